load "parts/results.gp"

# An earlier folder may lack the columns of the ties and of the small panels, and the row c = 1e-5.
set datafile nocolumnheaders; set datafile separator "\n"
stats timings every ::0::0 using (header = strcol(1), 0) nooutput
set datafile columnheaders; set datafile separator comma
eval collect("timings", "1")
entrants = strstrt(header, "slowdown") ? found : ""
first_place = strstrt(header, "tied") ? "tied" : "fastest"
eval collect("timings", 'column(first_place) + column(first_place . "_of_paper") > 0')
winners = found

# In inches.
down = (words(entrants) + 3) / 4
below = down ? 1.55 * down + 0.95 : 0
height = 4.3 + below
eval canvas(7.2, height)
place(left, width, bottom, tall) = sprintf("set lmargin at screen %f; set rmargin at screen %f; \
    set bmargin at screen %f; set tmargin at screen %f", \
    left, left + width, bottom / height, (bottom + tall) / height)
set multiplot

across(condition) = condition ? log(column("size")) / log(4) : NaN
up(name) = log10(column(name))
digits(x) = sprintf(x < 0.995 ? "%.2f" : x < 9.95 ? "%.1f" : "%.0f", x)
duration(s) = s < 0.9995e-3 ? digits(s * 1e6) . " µs" : \
              s < 0.9995 ? digits(s * 1e3) . " ms" : digits(s) . " s"

unset grid
set xrange [-0.5:5.5]; set yrange [-6.5:1.5]
set xtics ("1" 0, "4^2" 1, "16^2" 2, "64^2" 3, "256^2" 4, "1024^2" 5)
set ytics -6, 1; set format y "10^{%g}"
set xlabel "entries of the table"; set ylabel "screening constant c"
set style fill solid 0.45 border linecolor rgb "white"
eval legend_above(2)

# A cell has a stripe for each of the methods that tie in it. Its rows follow each other, so `seen`
# counts the stripes so far. Each cell names its method too, so that it can be read without colour.
stripe(count) = count > 0 ? \
    (offset = (seen + 0.5) / count, seen = (seen + 1) % count, across(1) - 0.5 + offset) : NaN
do for [i = 1:2] {
    among = i == 1 ? "_of_paper" : ""
    tied = first_place . among
    leader = "fastest" . among
    eval place(0.085 + 0.465 * (i - 1), 0.435, below + 0.5, 3.05)
    set title panel(i) . (i == 1 ? "the paper's methods" : "all methods")
    seen = 0
    plot timings using (stripe(int(column(tied)))):(up("c")):\
             (column(tied) > 0 ? 0.5 / column(tied) : 0):(0.5):(method_type(strcol("method"))) \
             with boxxyerror fillstyle solid 0.45 noborder linecolor variable, \
         timings using (across(column(leader) == 1)):(up("c")):(0.5):(0.5) \
             with boxxyerror fillstyle empty linecolor rgb "white" linewidth 1.5, \
         for [name in winners] keyentry with boxes linetype method_type(name) \
             title method_label(name), \
         timings using (across(column(leader) == 1)):(up("c") + 0.19):\
             ("{/*0.75 " . (column(tied) > 1 ? "tie" : strcol("method")) . "}") with labels, \
         timings using (across(column(leader) == 1)):(up("c") - 0.19):\
             ("{/*0.85 " . duration(column("seconds")) . "}") with labels
    unset key; unset ylabel
    set format y ""
}

set style fill solid 1 border linecolor rgb "white"

# Classes of colour, which are finest near the front.
class(ratio) = column(first_place) > 0 ? 0 : \
    1 + (ratio >= 2) + (ratio >= 4) + (ratio >= 10) + (ratio >= 100)
set palette maxcolors 6 defined (0 "#fde725", 1 "#7ad151", 2 "#22a884", 3 "#2a788e", \
    4 "#414487", 5 "#440154")
set cbrange [-0.5:5.5]
set cbtics ("first, or tie" 0, "under 2×" 1, "2 to 4×" 2, "4 to 10×" 3, "10 to 100×" 4, "slower" 5) \
    scale 0
set colorbox user origin screen 0.865, 0.7 / height size screen 0.015, (1.55 * down - 0.35) / height
set label 2 "× misses the tolerance      • a single run      white: not run" \
    at screen 0.47, 0.13 / height center textcolor rgb "#555555"
set label 1 panel(3) . "each method's time over that of the fastest" at screen 0.47, (below - 0.2) / height center
set ytics -6, 2
do for [i = 1:words(entrants)] {
    name = word(entrants, i)
    lowest = i + 4 > words(entrants)
    eval place(0.085 + 0.195 * ((i - 1) % 4), 0.18, 0.7 + 1.55 * (down - 1 - (i - 1) / 4), 1.2)
    set title method_label(name)
    set xtics ((lowest ? "1" : "") 0, (lowest ? "16^2" : "") 2, (lowest ? "256^2" : "") 4)
    set xlabel (lowest ? "entries" : ""); set ylabel (i % 4 == 1 ? "c" : "") offset 1.8, 0
    set format y (i % 4 == 1 ? "10^{%g}" : "")
    with_status(status) = has("method", name) && has("status", status)
    plot timings using (across(with_status("met"))):(up("c")):(0.5):(0.5):\
             (class(column("slowdown"))) with boxxyerror linecolor palette, \
         timings using (across(with_status("missed"))):(up("c")) \
             with points linestyle failed linewidth 0.9 pointsize 2 * small, \
         timings using (across(with_status("met") && column("samples") == 1)):(up("c")) \
             with points linecolor rgb "white" pointtype 7 pointsize small
    unset colorbox; unset label
}
unset multiplot
