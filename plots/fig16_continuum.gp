load "parts/results.gp"
eval canvas(7.2, 3.6)
set multiplot layout 1, 2 margins 0.09, 0.975, 0.14, 0.92 spacing 0.11

set logscale xy; set format xy powers

# c = 0 has no place on a logarithmic axis, and stands apart on the left.
zero = 3e-9
set title panel(1) . "absolute error"
set xlabel "screening constant c"; set ylabel "right from the distance r"
set xrange [zero / 3:20]; set yrange [0.7:1e6]
set xtics ("0" zero, "10^{-6}" 1e-6, "10^{-4}" 1e-4, "10^{-2}" 1e-2, "1" 1)
set ytics 1, 10
set key top right
array tolerances[2] = [1e-12, 1e-6]
at(k) = column("tol") == tolerances[k]
plot for [k = 1:2] data using (only(at(k) && column("c") > 0, "c")):"distance" \
         with lines linetype k title sprintf("to 10^{%.0f}", log10(tolerances[k])), \
     for [k = 1:2] for [way in "table rays"] data \
         using (at(k) && has("searched", way) ? (column("c") > 0 ? column("c") : zero) : NaN):\
         "distance" with points linetype k pointtype (way eq "table" ? 7 : 6), \
     keyentry with points linetype 1 pointtype 7 title "every entry", \
     keyentry with points linetype 1 pointtype 6 title "sampled"

set title panel(2) . "relative error on the axis"
set xlabel "distance r"; set ylabel "relative error"
set xrange [0.7:4e6]; set yrange [1e-13:100]
set xtics 1, 100; set ytics 1e-12, 1e3
set key bottom left
plot for [k = 0:4] extra using (only(abs(log10(column("c")) + k) < 0.1, "n")):"relative_error" \
         with linespoints linetype k + 3 pointsize small title sprintf("c = %g", 10.0**-k)
unset multiplot
