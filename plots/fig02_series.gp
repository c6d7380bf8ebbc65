load "parts/results.gp"

# The points are drawn at random, so their names come from the data.
array points[5]
stats data using (points[column("point")] = sprintf("(%d,%d)", column("n"), column("m")), 1) \
    nooutput

eval canvas(7.2, 5)
set multiplot layout 2, 2 margins 0.1, 0.97, 0.09, 0.88 spacing 0.11, 0.14

set logscale y; set format y powers
set xlabel "terms N"; set ylabel "absolute error"
eval legend_above(1)

cs = "0.5 0.75 1 1.5"
do for [i = 1:4] {
    c = word(cs, i) + 0
    set title panel(i) . "c = " . word(cs, i)
    set ytics 1e-18, 1e3
    plot for [p = 1:5] \
         data using (only(column("c") == c && column("point") == p, "terms")):"error" \
             with linespoints linetype p title points[p], \
         data using (only(column("c") == c && column("point") == 1, "terms")):"bound" \
             with lines linestyle bound title "bound"
    unset key
}
unset multiplot
