load "parts/results.gp"
eval canvas(7.2, 3.9)
set multiplot layout 2, 4 margins 0.075, 0.86, 0.12, 0.92 spacing 0.02, 0.12

unset grid
set xrange [-0.5:99.5]; set yrange [-0.5:99.5]
set xtics 0, 25; set ytics 0, 25
set logscale cb; set cbrange [1e-16:1]; unset mcbtics
set cbtics ("≤ 10^{-16}" 1e-16, "10^{-12}" 1e-12, "10^{-8}" 1e-8, "10^{-4}" 1e-4, "≥ 1" 1)
set cblabel "relative error" offset -1, 0
set colorbox user origin screen 0.875, 0.12 size screen 0.015, 0.8

# A logarithmic scale has no colour for an error of zero.
shown(error) = error < 1e-16 ? 1e-16 : error

names = "heat appell hyp4f3 asymptotic fft trapezoid series bessel"
do for [i = 1:words(names)] {
    set title method_label(word(names, i))
    set xlabel (i > 4 ? "n" : ""); set ylabel (i % 4 == 1 ? "m" : "") offset 0, 0
    set format x (i > 4 ? "%g" : ""); set format y (i % 4 == 1 ? "%g" : "")
    plot data using (only(has("method", word(names, i)), "n")):"m":(2.75):(2.75):\
        (shown(column("relative_error"))) with boxxyerror fillstyle solid noborder linecolor palette
    unset colorbox
}
unset multiplot
