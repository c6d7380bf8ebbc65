load "parts/results.gp"
eval canvas(7.2, 3.3)
set multiplot layout 1, 3 margins 0.09, 0.99, 0.15, 0.83 spacing 0.02

set logscale xy; set format y powers
set xrange [1.0 / 270:1.0 / 7]; set yrange [1e-16:1]; set ytics 1e2
set xtics ("1/128" 1.0 / 128, "1/64" 1.0 / 64, "1/32" 1.0 / 32, "1/16" 1.0 / 16, "1/8" 1.0 / 8)
set xlabel "spacing"; set ylabel "largest error"
eval legend_above(1)

array domains[3] = ["open", "half_open", "doubly_periodic"]
array titles[3] = ["open × open", "open × half-open", "periodic × periodic × open"]
is_line(i, k) = has("domain", domains[i]) && column("stencil") == 2 * k
spectral = if_extra('using (only(has("domain", domains[i]), "spacing")):"error" \
    with linespoints linetype 7 title "spectral"')

# The finest grid's row has the order that is fitted to all of them.
do for [i = 1:3] {
    set title panel(i) . titles[i]
    plot for [k = 1:4] data using (only(is_line(i, k), "spacing")):"error" \
             with linespoints linetype k title sprintf("order %d", 2 * k), \
         for [k = 1:4] data using (only(is_line(i, k) && column("spacing") == 1.0 / 128, "spacing")):\
             "error":(sprintf("%.2f", column("order"))) with labels right offset -1, 0 @spectral
    unset key; unset ylabel; set format y ""
}
unset multiplot
