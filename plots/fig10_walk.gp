load "parts/results.gp"
eval canvas(7.2, 3.4)
set multiplot layout 1, 2 margins 0.1, 0.83, 0.14, 0.91 spacing 0.09

set logscale y; set format y powers
set xrange [0:100]; set yrange [*:1.01]; set xtics 20
set ylabel "chance of reaching the origin"
set key at screen 0.85, 0.91 left top samplen 1.5 spacing 1.25

lines = "axis diagonal"
theirs = if_extra('using (only(has("line", word(lines, i)) && int(column("m")) % 4 == 0, "m")):\
    "worst_value" with points linestyle failed pointtype 7 pointsize 0.6 * small \
    title "Algorithm 1"')
do for [i = 1:2] {
    set title panel(i) . (i == 1 ? "along n = 0" : "along n = m")
    set xlabel "m"
    set ytics 1e-50, (i == 1 ? 1e5 : 1e10)
    plot for [k = 1:9] data \
        using (only(has("line", word(lines, i)) && column("log10_pk") == (k - 11) / 2.0, "m")):\
        "value" with linespoints linetype k pointinterval 14 \
        title sprintf("p_k = 10^{%g}", (k - 11) / 2.0) @theirs
    unset key; unset ylabel
}
unset multiplot
