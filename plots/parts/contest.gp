# The two panels of Figures 5 to 8. The caller sets up the x axis, and sets `across` to its column,
# `scope` to the end of the titles, and `published` to the paper's speedups of the trapezoid rule
# and of Algorithm 1, or NaN.
eval collect("timings", "1")
entrants = found
eval canvas(7.2, 3.7)
set multiplot layout 1, 2 margins 0.1, 0.97, 0.13, 0.78 spacing 0.12

set logscale y; set format y powers
set offsets 0, 0, graph 0.04, graph 0.04

# The last is ours. Its line is broken and its mark hollow, so that it hides none of the others.
ours(name) = name eq word(entrants, words(entrants))
do for [name in entrants] {
    set style line method_type(name) linetype method_type(name)
    if (ours(name)) {
        set style line method_type(name) dashtype (5, 5) pointtype 12 pointsize 3.2 * small
    }
}
do for [k = 1:2] {
    set style line 90 + k linetype method_type(word("trapezoid fft", k)) linewidth 1.6
}
set style line 91 dashtype (1, 3); set style line 92 dashtype (8, 3, 1, 3)
quoted = published[1] > 0 ? 2 : 0

eval legend_above(3)
set title panel(1) . "error" . scope
set ylabel "largest absolute error"
set ytics 1e-18, 100
set label 1 "tolerance" at graph 0.16, first 1e-10 offset 0, -0.55 textcolor rgb "#555555"
plot for [name in entrants] data using (only(has("method", name), across)):"error" \
         with linespoints linestyle method_type(name) title method_label(name), \
     1e-10 linestyle bound, \
     data using (only(!has("method", "bessel_converged") && column("error") > 1e-10, across)):"error" \
         with points linestyle failed title "misses the tolerance", \
     data using (only(column("failures") > 0, across)):"error" \
         with points linestyle failed pointtype 4 pointsize 3.8 * small title "reports a failure", \
     for [k = 1:quoted] keyentry with lines linestyle 90 + k \
         title "published, " . word("'trapezoid rule' 'Algorithm 1'", k)

unset key; unset label
set title panel(2) . "speed" . scope
set ylabel "speedup over the Bessel integral"
set ytics 0.01, 10
plot for [name in entrants] timings using (only(has("method", name), across)):"speedup" \
         with linespoints linestyle method_type(name), \
     for [k = 1:quoted] timings using (only(has("method", "fft"), across)):(published[k]) \
         with lines linestyle 90 + k
unset multiplot
