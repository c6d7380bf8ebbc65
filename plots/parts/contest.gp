# The two panels of Figures 5 to 8. The caller sets up the x axis, and sets `across` to its column,
# `scope` to the end of the titles, and `published` to the paper's speedups of the trapezoid rule
# and of Algorithm 1, or NaN.
eval canvas(7.2, 3.5)
set multiplot layout 1, 2 margins 0.1, 0.97, 0.14, 0.8 spacing 0.12

set logscale y; set format y powers
set offsets 0, 0, graph 0.04, graph 0.04
entrants = "bessel trapezoid fft heat"

eval legend_above(2)
set title panel(1) . "error" . scope
set ylabel "largest absolute error"
set ytics 1e-18, 100
set label 1 "tolerance" at graph 0.16, first 1e-10 offset 0, -0.55 textcolor rgb "#555555"
plot for [name in entrants] data using (only(has("method", name), across)):"error" \
         with linespoints linetype method_type(name) title method_label(name), \
     1e-10 linestyle bound, \
     data using (only(column("failures") > 0, across)):"error" \
         with points linestyle failed title "reports a failure", \
     data using (only(column("failures") == 0 && column("error") > 1e-10, across)):\
         "error" with points linestyle failed pointtype 6 pointsize 3.5 * small \
         title "misses the tolerance"

unset key; unset label
if (published[1] > 0) {
    set for [k = 1:2] label k "published" at graph 0.98, first published[k] right \
        offset 0, -0.55 textcolor rgb "#555555"
}
set title panel(2) . "speed" . scope
set ylabel "speedup over the Bessel integral"
set ytics 0.01, 10
plot for [name in entrants] timings using (only(has("method", name), across)):"speedup" \
         with linespoints linetype method_type(name), \
     for [k = 1:2] timings using (only(has("method", "fft"), across)):(published[k]) \
         with lines linetype method_type(word("trapezoid fft", k)) dashtype (2, 3)
unset multiplot
