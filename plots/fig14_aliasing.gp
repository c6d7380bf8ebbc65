load "parts/results.gp"
eval canvas(7.2, 3.2)
set multiplot layout 1, 3 margins 0.1, 0.98, 0.15, 0.82 spacing 0.025

set logscale y; set format y powers
set xrange [0:103]; set yrange [1e-17:1e17]; set ytics 1e-16, 1e8
set xlabel "n = m"; set ylabel "relative error"
eval legend_above(1)

negative = 1
set style line negative linecolor rgb "black" linewidth 0.8 pointtype 10 pointsize 1.8 * small

on_curve(name) = has("method", name) && column("log10_pk") == power
do for [i = 1:3] {
    power = (i - 4) / 2.0
    set title panel(i) . sprintf("p_k = %.3g", 10**power)
    plot for [name in "fft heat"] data \
             using (only(on_curve(name) && column("value") >= 0, "m")):"relative_error" \
             with points linetype method_type(name) pointsize small title method_label(name), \
         data using (only(on_curve("fft") && column("value") < 0, "m")):"relative_error" \
             with points linestyle negative, \
         keyentry with points linestyle negative title "negative value"
    unset key; unset ylabel
    set format y ""
}
unset multiplot
