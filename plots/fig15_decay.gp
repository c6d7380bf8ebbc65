load "parts/results.gp"
eval canvas(7.2, 3.2)
set multiplot layout 1, 3 margins 0.1, 0.975, 0.15, 0.82 spacing 0.085

set logscale y; set format y powers
set xrange [0:100]; set xtics 25
set xlabel "distance n + m"; set ylabel "B(n,m)"
eval legend_above(1)

cs = "0.3 1 3"
lines = "n_axis m_axis diagonal"
labels = "'along m = 0' 'along n = 0' 'along n = m'"
on_line(k) = has("line", word(lines, k)) && column("c") == word(cs, i) + 0
do for [i = 1:3] {
    set title panel(i) . "c = " . word(cs, i)
    plot for [k = 1:3] data using (only(on_line(k), "distance")):"value" \
             with linespoints linetype k pointsize small title word(labels, k), \
         data using (only(on_line(1), "distance")):"bound" with lines linestyle bound title "bound"
    unset key; unset ylabel
}
unset multiplot
