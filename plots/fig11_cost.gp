load "parts/results.gp"
eval canvas(7.2, 4.2)
set lmargin at screen 0.1; set rmargin at screen 0.74

set logscale xy; set format xy powers
set xrange [5e-13:20]; set xtics 1e-12, 100
set ytics 1e-7, 10
set xlabel "screening constant c"; set ylabel "seconds for a table of 100 × 100"
set key at screen 0.755, graph 1 left top spacing 1.25

plot for [name in method_names] timings using (only(has("method", name), "c")):"seconds" \
         with linespoints linetype method_type(name) title method_label(name), \
     timings using (only(has("status", "missed"), "c")):"seconds" \
         with points linestyle failed linewidth 0.9 title "misses the tolerance"
