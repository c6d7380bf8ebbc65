# What the scripts of lgf-paper share. It sets `data`, `extra` and `timings` to the paths of an
# experiment's files. An earlier folder has no `extra`, so a script ends its `plot` with a macro
# that is empty then: `marks = if_extra('using ...')`, and `plot ... @marks`.
has_extra = exists("extra")
if_extra(clause) = has_extra ? ", extra " . clause : ""

set datafile columnheaders
set datafile missing NaN

# For `using`: a column in the rows where a condition holds. Lines pass over the other rows.
only(condition, name) = condition ? column(name) : NaN
has(name, text) = strcol(name) eq text

set title offset 0, -0.6
set xtics offset 0, 0.3
set xlabel offset 0, 0.7
set ylabel offset 0.8, 0
unset mxtics
unset mytics

# `eval legend_above(ROWS)` puts one legend over all the panels, clear of the data.
legend_above(rows) = sprintf("set key at screen 0.53, 0.99 center top vertical maxrows %d", rows)

small = image_format eq "pdf" ? 0.28 : 0.38

# `eval collect(FILE, CONDITION)`, with both as text, sets `found` to the methods that have a row
# there which meets the condition, in the order of the file.
note(name) = place_in(found, name) ? 0 : (found = found . " " . name, 0)
collect(file, condition) = sprintf("found = ''; stats [*:*] [*:*] %s using \
    (%s ? note(strcol('method')) : 0) nooutput", file, condition)

panel(i) = "(" . "abcdefgh"[i:i] . ") "
