load "parts/results.gp"
eval collect("timings", "1")
eval canvas(7.2, 4.6)
set lmargin at screen 0.1; set rmargin at screen 0.72

set logscale xy; set format xy powers
set xrange [5e-13:20]; set xtics 1e-12, 100
set ytics 1e-7, 10
set xlabel "screening constant c"; set ylabel "seconds for a table of 100 × 100"
set key at screen 0.73, graph 1 left top spacing 1.25

timed(name, scaled) = has("method", name) && column("scaled") <= scaled
plot for [name in found] timings using (only(timed(name, 1), "c")):"seconds" \
         with lines linetype method_type(name) dashtype (1, 3), \
     for [name in found] timings using (only(timed(name, 0), "c")):"seconds" \
         with linespoints linetype method_type(name), \
     for [name in found] keyentry with linespoints linetype method_type(name) \
         title method_label(name), \
     keyentry with lines linestyle guide title "scaled from ten entries", \
     timings using (only(has("status", "missed"), "c")):"seconds" \
         with points linestyle failed linewidth 0.7 title "misses the tolerance"
