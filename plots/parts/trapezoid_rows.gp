# The four panels of Figures 3 and 4. The caller sets `sizes` (two values of N_pts), `ms`, and
# `level`: an error that is drawn for the larger size, with a band on the points over it, or NaN.
eval canvas(7.2, 5)
set multiplot layout 2, 2 margins 0.1, 0.97, 0.09, 0.86 spacing 0.11, 0.14

set format y powers
set xlabel "n"; set ylabel "absolute error"
eval legend_above(2)

in_row(m) = in_panel(0) && column("m") == m
in_panel(x) = column("alpha") == alpha && column("npts") == npts
theirs = if_extra('using (only(in_panel(0) && has("pair", "printed_finer"), "n")):"error" \
    with lines linecolor rgb "#777777" linewidth 1.2 title "as printed"')
do for [i = 1:4] {
    npts = word(sizes, (i + 1) / 2) + 0
    alpha = i % 2 ? 1 : 0.64
    limit = i > 2 ? level : NaN
    set title panel(i) . sprintf("N_{pts} = %d, α = %g", npts, alpha)
    set xrange [0:npts]; set xtics npts / 4
    first_over = npts
    unset logscale
    stats [*:*] [*:*] data using (in_panel(0) && column("error") > limit && \
        column("n") < first_over ? (first_over = column("n")) : 0) nooutput
    set logscale y
    unset object
    if (first_over < npts) {
        set object rectangle from first first_over - 0.5, graph 0 to graph 1, 1 behind \
            fillcolor rgb "#fbe3d0" fillstyle solid noborder
    }
    plot for [k = 1:words(ms)] data using (only(in_row(word(ms, k) + 0), "n")):"error" \
             with linespoints linetype k linewidth 1 pointtype int(word("6 4 8 12 7", k)) \
             pointsize small * (1 + 0.35 * (words(ms) - k)) title "m = " . word(ms, k), \
         data using (only(in_row(0), "n")):"bound" with lines linestyle bound title "bound", \
         for [k = 1:(limit > 0)] limit linestyle guide, \
         for [k = 1:(level > 0)] keyentry with lines linestyle guide title "published limit" \
         @theirs
    unset key
}
unset multiplot
