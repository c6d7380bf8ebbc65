# The layout of lgf-compare's plots: panels on the same axes, under one legend.
#
# `data` has defined titles[] and $points, whose columns are panel, method, x, y, whether the
# tolerance was missed, the spread of the time, whether that is a single run, and the tolerance.
# $tolerances has each of those once. The methods are name_1 to name_<method_count>, and
# lacks_fast[] marks those that ran without --fast while others took it.
# The script sets time_on_x and shows_tolerances.

has_points = |$points| > 0
panels = |titles|
across = int(panels <= 3 ? panels : panels == 4 ? 2 : panels <= 9 ? 3 : 4)
down = (panels + across - 1) / across
count = int(method_count)
name(i) = value(sprintf("name_%d", i))
label(i) = name(i) . (lacks_fast[i] ? ", without --fast" : "")

# A method keeps its line type from the paper's figures. External ones take the colours from the
# other end of the list, with markers that no other method has.
array markers = [3, 12, 10, 14, 1]
externals = 0
do for [i = 1:count] {
    set style line i linetype method_type(name(i))
    if (method_type(name(i)) == 0) {
        set style line i linetype linetypes - externals % linetypes \
            pointtype markers[externals % |markers| + 1]
        externals = externals + 1
    }
}

# The marks that the legend explains after the methods, if the plot has them.
has_missed = has_single = 0
if (has_points) {
    stats $points using 5 nooutput; has_missed = STATS_max > 0
    stats $points using 7 nooutput; has_single = STATS_max > 0
}
has_tolerances = has_points && shows_tolerances
entries = count + 1 + has_missed + has_single + has_tolerances
single = 110
set style line single linecolor rgb "black" linewidth 0.8 pointtype 4 \
    pointsize (image_format eq "pdf" ? 1.1 : 1.5)

# The bar of a time is as long as the interquartile range of its runs, and is centred on the
# logarithmic axis.
x_end(side) = $3 * (time_on_x ? stretch(side) : 1)
y_end(side) = $4 * (time_on_x ? 1 : stretch(side))
stretch(side) = sqrt(1 + $6 ** 2 / 4) + side * $6 / 2

# Sizes in inches.
longest = strlen("missed the tolerance")
do for [i = 1:count] { longest = strlen(label(i)) > longest ? strlen(label(i)) : longest }
entry_width = 0.5 + 0.07 * longest
width = 3.4 * across < entry_width + 0.4 ? entry_width + 0.4 : 3.4 * across
key_across = int((width - 0.3) / entry_width)
key_height = 0.15 + 0.18 * ((entries + key_across - 1) / key_across)
height = 2.7 * down + key_height
eval canvas(width, height)

# Whole decades around the points of all the panels, with a little room.
x_low = y_low = 0
x_high = y_high = 1
if (has_points) {
    stats $points using (log10(x_end(-1))):(log10(y_end(-1))) nooutput
    x_low = floor(STATS_min_x); y_low = floor(STATS_min_y)
    stats $points using (log10(x_end(1))):(log10(y_end(1))) nooutput
    x_high = ceil(STATS_max_x + 1e-9 * (STATS_max_x == x_low)); y_high = floor(STATS_max_y) + 1
}
if (has_tolerances) {
    stats $points using (log10($8)) nooutput
    y_low = STATS_min < y_low ? floor(STATS_min) : y_low
    y_high = STATS_max >= y_high ? floor(STATS_max) + 1 : y_high
}
room(low, high) = 0.04 * (high - low)
step(low, high) = ceil((high - low) / 7.0)
set logscale xy
set format xy powers
left = 10.0 ** (x_low - room(x_low, x_high)); right = 10.0 ** (x_high + room(x_low, x_high))
set xrange [left:right]
set yrange [10.0 ** (y_low - room(y_low, y_high)):10.0 ** (y_high + room(y_low, y_high))]
# Each tic is named, because gnuplot 6 places none of its own on an axis of one decade.
set xtics (10.0 ** x_high); set ytics (10.0 ** y_high)
set for [power = x_high:x_low:-step(x_low, x_high)] xtics add (10.0 ** power)
set for [power = y_high:y_low:-step(y_low, y_high)] ytics add (10.0 ** power)
unset mxtics; unset mytics

set datafile missing NaN
set multiplot
unset key
set size 1.0 / across, 2.7 / height
do for [panel = 1:panels] {
    set origin ((panel - 1) % across) * 1.0 / across, (down - 1 - (panel - 1) / across) * 2.7 / height
    set title titles[panel] offset 0, -0.5
    drawn = has_points ? count : 0
    plot NaN, \
        for [i = 1:has_tolerances] $tolerances using (left):($1):(right - left):(0) \
            with vectors nohead linestyle guide, \
        for [i = 1:drawn] $points \
            using (x_end(-1)):($1 == panel && $2 == i && $6 > 0 ? y_end(-1) : NaN) \
                :(x_end(1) - x_end(-1)):(y_end(1) - y_end(-1)) \
            with vectors heads size screen 0.025 / width, 90 fixed linestyle i linewidth 0.8, \
        for [i = 1:drawn] $points \
            using 3:($1 == panel && $2 == i ? $4 : NaN) with linespoints linestyle i, \
        for [i = 1:has_single] $points \
            using 3:($1 == panel && $7 > 0 ? $4 : NaN) with points linestyle single, \
        for [i = 1:has_missed] $points \
            using 3:($1 == panel && $5 > 0 ? $4 : NaN) with points linestyle failed
}

# The legend is a plot of nothing.
unset title; unset xlabel; unset ylabel; unset tics; unset border; unset grid
set key noenhanced
key_x(i) = (0.65 + entry_width * ((i - 1) % key_across)) / width
key_y(i) = 1 - (0.17 + 0.18 * ((i - 1) / key_across)) / height
plot NaN, \
    for [i = 1:count] keyentry with linespoints linestyle i \
        title label(i) at screen key_x(i), key_y(i), \
    keyentry with xerrorbars linecolor rgb "#555555" linewidth 0.8 pointsize 0 \
        title "spread of the time" \
        at screen key_x(count + 1), key_y(count + 1), \
    for [i = count + 2:count + 1 + has_tolerances] keyentry with lines linestyle guide \
        title "tolerances" at screen key_x(i), key_y(i), \
    for [i = entries - has_missed:entries - has_missed - 1 + has_single] \
        keyentry with points linestyle single title "a single run" at screen key_x(i), key_y(i), \
    for [i = entries:entries - 1 + has_missed] keyentry with points linestyle failed \
        title "missed the tolerance" at screen key_x(i), key_y(i)
unset multiplot
