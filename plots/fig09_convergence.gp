load "parts/results.gp"

# The last row of each aspect has the order that is fitted to all its grids.
array orders[4]
stats data using (orders[column("aspect")] = column("order"), 1) nooutput

eval canvas(4.6, 3.6)

set xrange [1.0 / 160:1.0 / 13]; set yrange [1e-5:1e-1]
set xtics ("1/128" 1.0 / 128, "1/64" 1.0 / 64, "1/32" 1.0 / 32, "1/16" 1.0 / 16)
set xlabel "spacing Δy"; set ylabel "largest error"
set key top left

theirs = if_extra('using "dy":"error" with points linestyle failed linewidth 0.9 pointtype 6 \
    pointsize 4 * small title "with Algorithm 1"')

set logscale xy; set format y powers
plot for [k = 1:3] data using (only(column("aspect") == 2**(k - 1), "dy")):"error" \
         with linespoints linetype k \
         title sprintf("Δy/Δx = %d: order %.2f", 2**(k - 1), orders[2**(k - 1)]), \
     0.4 * x**2 linestyle bound title "second order" @theirs
