load "parts/results.gp"
eval canvas(7.2, 3.7)
set multiplot

set lmargin at screen 0.09; set rmargin at screen 0.43
set bmargin at screen 0.13; set tmargin at screen 0.92
set title panel(1) . "c = 0.001"
set logscale xy
set format xy powers
set xrange [0.7:25000]; set yrange [1e-3:30]
set xlabel "distance r"; set ylabel "relative error"
set key bottom left
plot data using (only(has("part", "axis"), "r")):"relative_error" \
         with linespoints linetype 1 title "along an axis", \
     data using (only(has("part", "diagonal"), "r")):"relative_error" \
         with points linetype 5 pointtype 4 pointsize 2.4 * small title "along the diagonal", \
     [20:25000] 250 / x linestyle bound title "slope of 1/r"

unset logscale; unset grid; unset key
set format xy "%g"
set xrange [-0.5:19.5]; set yrange [-0.5:19.5]
set xtics 5; set ytics 5
set logscale cb; set format cb powers
set cbrange [1e-15:1]; set cbtics 1e-15, 1e3; unset mcbtics
set cblabel "absolute error"
set colorbox user origin screen 0.875, 0.13 size screen 0.015, 0.79
cs = "0.1 0.2 0.5 1"
do for [i = 1:4] {
    left = 0.525 + 0.178 * ((i - 1) % 2)
    bottom = i <= 2 ? 0.615 : 0.13
    set lmargin at screen left; set rmargin at screen left + 0.157
    set bmargin at screen bottom; set tmargin at screen bottom + 0.305
    set title (i == 1 ? panel(2) : "") . "c = " . word(cs, i)
    set xlabel (i > 2 ? "n" : ""); set ylabel (i % 2 ? "m" : "") offset 0, 0
    set format y (i % 2 ? "%g" : "")
    plot data using (only(has("part", "near") && column("c") == word(cs, i) + 0, "n")):"m":\
        (0.55):(0.55):"error" with boxxyerror fillstyle solid noborder linecolor palette
    unset colorbox
}
unset multiplot
