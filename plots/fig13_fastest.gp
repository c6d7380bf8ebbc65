load "parts/results.gp"

# An earlier folder has no column for the small panels, and no row at c = 1e-5.
set datafile nocolumnheaders; set datafile separator "\n"
stats timings every ::0::0 using (header = strcol(1), 0) nooutput
set datafile columnheaders; set datafile separator comma
eval collect("timings", "1")
entrants = strstrt(header, "slowdown") ? found : ""
eval collect("timings", 'column("fastest") + column("fastest_of_paper") > 0')
winners = found

# In inches.
down = (words(entrants) + 3) / 4
below = down ? 1.55 * down + 0.75 : 0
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

# Each cell names its method too, so that it can be read without colour.
do for [i = 1:2] {
    winner = i == 1 ? "fastest_of_paper" : "fastest"
    eval place(0.085 + 0.465 * (i - 1), 0.435, below + 0.5, 3.05)
    set title panel(i) . (i == 1 ? "the paper's methods" : "all methods")
    plot for [name in winners] timings \
             using (across(column(winner) == 1 && has("method", name))):(up("c")):(0.5):(0.5) \
             with boxxyerror linetype method_type(name), \
         for [name in winners] keyentry with boxes linetype method_type(name) \
             title method_label(name), \
         timings using (across(column(winner) == 1)):(up("c") + 0.19):\
             ("{/*0.75 " . strcol("method") . "}") with labels, \
         timings using (across(column(winner) == 1)):(up("c") - 0.19):\
             ("{/*0.85 " . duration(column("seconds")) . "}") with labels
    unset key; unset ylabel
    set format y ""
}

set style fill solid 1 border linecolor rgb "white"
set logscale cb; set cbrange [1:1e5]; unset mcbtics
set cbtics ("1" 1, "10" 10, "10^2" 1e2, "10^3" 1e3, "10^4" 1e4, "≥ 10^5" 1e5)
set cblabel "time over that of the fastest" offset -1, 0
set colorbox user origin screen 0.875, 0.5 / height size screen 0.015, (1.55 * down - 0.35) / height
set label 1 panel(3) . "each method" at screen 0.47, (below - 0.2) / height center
set ytics -6, 2
do for [i = 1:words(entrants)] {
    name = word(entrants, i)
    lowest = i + 4 > words(entrants)
    eval place(0.085 + 0.197 * ((i - 1) % 4), 0.18, 0.5 + 1.55 * (down - 1 - (i - 1) / 4), 1.2)
    set title method_label(name)
    set xtics ((lowest ? "1" : "") 0, (lowest ? "16^2" : "") 2, (lowest ? "256^2" : "") 4)
    set xlabel (lowest ? "entries" : ""); set ylabel (i % 4 == 1 ? "c" : "")
    set format y (i % 4 == 1 ? "10^{%g}" : "")
    plot timings using (across(has("method", name) && column("samples") > 0)):(up("c")):\
             (0.5):(0.5):"slowdown" with boxxyerror linecolor palette, \
         timings using (across(has("method", name) && has("status", "missed"))):(up("c")) \
             with points linestyle failed linecolor rgb "#ff5533" pointsize 2 * small
    unset colorbox; unset label 1
}
unset multiplot
