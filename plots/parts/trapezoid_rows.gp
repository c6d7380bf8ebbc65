# The four panels of Figures 3 and 4. The caller sets `sizes` (two values of N_pts), `ms`, and
# `level`: an error that is drawn for the larger size, with crosses on the points over it, or NaN.
eval canvas(7.2, 5)
set multiplot layout 2, 2 margins 0.1, 0.97, 0.09, 0.88 spacing 0.11, 0.14

set logscale y; set format y powers
set xlabel "n"; set ylabel "absolute error"
eval legend_above(1)

in_row(m) = column("alpha") == alpha && column("npts") == npts && column("m") == m
do for [i = 1:4] {
    npts = word(sizes, (i + 1) / 2) + 0
    alpha = i % 2 ? 1 : 0.64
    limit = i > 2 ? level : NaN
    set title panel(i) . sprintf("N_{pts} = %d, α = %g", npts, alpha)
    set xrange [0:npts]; set xtics npts / 4
    plot for [k = 1:words(ms)] data using (only(in_row(word(ms, k) + 0), "n")):"error" \
             with linespoints linetype k linewidth 1 pointtype int(word("6 4 8 12 7", k)) \
             pointsize small * (1 + 0.35 * (words(ms) - k)) title "m = " . word(ms, k), \
         data using (only(in_row(0), "n")):"bound" with lines linestyle bound title "bound", \
         data using (only(in_row(0), "n")):(limit) with lines linestyle guide, \
         data using (only(in_row(column("m")) && \
                          (column("error") > column("bound") || column("error") > limit), "n")):\
             "error" with points linestyle failed pointsize 2.5 * small
    unset key
}
unset multiplot
