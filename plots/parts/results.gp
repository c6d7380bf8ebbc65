# What the scripts of lgf-paper share. It sets `data` and `timings` to the paths of an experiment's
# two files.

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

panel(i) = "(" . "abcdefgh"[i:i] . ") "
