# lgf-verify: the errors of a table, as maps over two of its axes: one row of them in 2D, three in 3D.
#
# `data` defines the ends of the colour scales, the `first` and `last` index of each axis, and for
# each of the `views` its axes `across` and `up`, its `count` of pixels, and a block such as $view1.
# Its columns are the two indices, the logarithms of the absolute error, the relative error and the
# error over the allowed one, and whether an entry is not finite.
load data

# In inches.
row_height = 3.2
height = views * row_height + 0.3
eval canvas(10.5, height)
set multiplot
set label 1 heading at screen 0.5, 1 - 0.16 / height center noenhanced
if (not_finite > 0) { set label 2 "× NaN or infinite" at screen 0.98, 1 - 0.16 / height right }

unset grid
set tics front
set format xy "%.0f"
set format cb "10^{%g}"

# The first of 1, 2, 5, 10 ... that gives at most `most` steps.
decade(x) = 10.0 ** floor(log10(x < 1 ? 1 : x))
round_up(x) = decade(x) * (x <= decade(x) ? 1 : x <= 2 * decade(x) ? 2 : x <= 5 * decade(x) ? 5 : 10)
step(span, most) = round_up(1.0 * span / most)

array names = ["n", "m", "l"]
array titles = ["absolute error", "relative error", "error / tolerance"]
array lows = [absolute_low, relative_low, -4]
array highs = [absolute_high, relative_high, 4]
reach(axis) = abs(first[axis]) > abs(last[axis]) ? abs(first[axis]) : abs(last[axis])
left = 0.04 + 0.0075 * strlen(sprintf("-%.0f", reach(2) > reach(3) ? reach(2) : reach(3)))

do for [panel = 1:3] {
    set lmargin at screen (panel - 1) / 3.0 + left
    set rmargin at screen panel / 3.0 - 0.06
    set cbrange [lows[panel]:highs[panel]]
    set cbtics step(highs[panel] - lows[panel], 6)
    if (panel == 3) {
        # Blue passes and red fails, with a break between them so that no entry is in doubt.
        set palette defined (-4 "#2166ac", 0 "#d1e5f0", 0 "#f4a582", 4 "#b2182b")
    }
    do for [row = 1:views] {
        x_axis = across[row]
        y_axis = up[row]
        set bmargin at screen ((views - row) * row_height + 0.6) / height
        set tmargin at screen ((views - row) * row_height + 2.9) / height
        set title titles[panel].(views > 1 ? ", worst along ".names[6 - x_axis - y_axis] : "") offset 0, -0.5
        set xlabel names[x_axis]
        set ylabel names[y_axis]
        set xrange [first[x_axis] - 0.5:last[x_axis] + 0.5]
        set yrange [first[y_axis] - 0.5:last[y_axis] + 0.5]
        set xtics step(last[x_axis] - first[x_axis], 5)
        if (reach(x_axis) > 9999) { set xtics (first[x_axis], last[x_axis]) }
        set ytics step(last[y_axis] - first[y_axis], 5)

        # Viewers blur an embedded image, so a small one is drawn square by square.
        block = "$view".row
        eval "plot ".block." using 1:2:(column(panel + 2)) with image".(count[row] <= 2500 ? " pixels" : "") \
            .(not_finite > 0 ? ", ".block." using 1:($6 > 0 ? $2 : NaN) with points linestyle failed" : "")
        unset label
    }
}
unset multiplot
