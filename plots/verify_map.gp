# lgf-verify: the errors of a table, as maps over n and m.
#
# `data` defines the ends of the colour scales and $pixels, whose columns are n, m, the logarithms
# of the absolute error, the relative error and the error over the allowed one, and whether an
# entry is not finite.
load data

eval canvas(10.5, 3.5)
set multiplot
set label 1 heading at screen 0.5, 0.955 center noenhanced
if (not_finite > 0) { set label 2 "× NaN or infinite" at screen 0.98, 0.955 right }

unset grid
set tics front
set xlabel "n"
set ylabel "m"
set xrange [n_first - 0.5:n_last + 0.5]
set yrange [m_first - 0.5:m_last + 0.5]
set format xy "%.0f"
set format cb "10^{%g}"

# The first of 1, 2, 5, 10 ... that gives at most `most` steps.
decade(x) = 10.0 ** floor(log10(x < 1 ? 1 : x))
round_up(x) = decade(x) * (x <= decade(x) ? 1 : x <= 2 * decade(x) ? 2 : x <= 5 * decade(x) ? 5 : 10)
step(span, most) = round_up(1.0 * span / most)
set xtics step(n_last - n_first, 5)
if (abs(n_first) > 9999 || abs(n_last) > 9999) { set xtics (n_first, n_last) }
set ytics step(m_last - m_first, 5)

array titles = ["absolute error", "relative error", "error / tolerance"]
array lows = [absolute_low, relative_low, -4]
array highs = [absolute_high, relative_high, 4]
left = 0.04 + 0.0075 * strlen(sprintf("-%.0f", abs(m_first) > abs(m_last) ? abs(m_first) : abs(m_last)))

# Viewers blur an embedded image, so a small one is drawn square by square.
image = |$pixels| <= 2500 ? "image pixels" : "image"

do for [panel = 1:3] {
    set lmargin at screen (panel - 1) / 3.0 + left
    set rmargin at screen panel / 3.0 - 0.06
    set bmargin at screen 0.17
    set tmargin at screen 0.83
    set title titles[panel] offset 0, -0.5
    set cbrange [lows[panel]:highs[panel]]
    set cbtics step(highs[panel] - lows[panel], 6)
    if (panel == 3) {
        # Blue passes and red fails, with a break between them so that no entry is in doubt.
        set palette defined (-4 "#2166ac", 0 "#d1e5f0", 0 "#f4a582", 4 "#b2182b")
    }
    plot $pixels using 1:2:(column(panel + 2)) with @image, \
        for [marks = 1:(not_finite > 0)] $pixels using 1:($6 > 0 ? $2 : NaN) with points linestyle failed
    unset label
}
unset multiplot
