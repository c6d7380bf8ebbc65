# The style of every figure. It is loaded before a figure's script:
#
#   gnuplot -e "image_format = 'svg'" style.gp figure.gp > figure.svg
#
# image_format is svg (the default), pdf or png. A script starts with
# `eval canvas(WIDTH, HEIGHT)`, in inches, and never sets the terminal or the output itself.

if (!exists("image_format")) { image_format = "svg" }

# The font sizes differ because the terminals' points do; all three come out at about 8 pt.
svg_canvas(w, h) = sprintf("set terminal svg size %d,%d dynamic enhanced font 'sans-serif,12' \
    background 'white' rounded linewidth 1.1", 110 * w, 110 * h)
pdf_canvas(w, h) = sprintf("set terminal pdfcairo size %fin,%fin enhanced font 'sans-serif,11' \
    background 'white' rounded linewidth 1 dashlength 1.3", w, h)
png_canvas(w, h) = sprintf("set terminal pngcairo size %d,%d enhanced font 'sans-serif,9' \
    fontscale 2 background 'white' rounded linewidth 1.7 dashlength 2.5 pointscale 2", \
    220 * w, 220 * h)
canvas(w, h) = image_format eq "pdf" ? pdf_canvas(w, h) : \
               image_format eq "png" ? png_canvas(w, h) : svg_canvas(w, h)

set encoding utf8
set datafile separator comma
set datafile missing ""

set border 15 linewidth 0.8 linecolor rgb "#333333"
set tics nomirror out scale 0.6, 0.3
set grid xtics ytics back linetype 1 linewidth 0.6 linecolor rgb "#e2e2e2" dashtype solid
set key Left reverse samplen 2 noautotitle
set pointsize (image_format eq "pdf" ? 0.45 : 0.6)

# The colours of Okabe and Ito, which colour-blind readers can tell apart, and some of Paul Tol's.
# Each has its own marker, so that the lines differ in grey too.
set linetype 1 linecolor rgb "#0072b2" linewidth 1.4 pointtype 7
set linetype 2 linecolor rgb "#e69f00" linewidth 1.4 pointtype 5
set linetype 3 linecolor rgb "#009e73" linewidth 1.4 pointtype 9
set linetype 4 linecolor rgb "#cc79a7" linewidth 1.4 pointtype 13
set linetype 5 linecolor rgb "#d55e00" linewidth 1.4 pointtype 11
set linetype 6 linecolor rgb "#56b4e9" linewidth 1.4 pointtype 15
set linetype 7 linecolor rgb "#332288" linewidth 1.4 pointtype 6
set linetype 8 linecolor rgb "#999933" linewidth 1.4 pointtype 4
set linetype 9 linecolor rgb "#777777" linewidth 1.4 pointtype 8
set linetype 10 linecolor rgb "#882255" linewidth 1.4 pointtype 12
set linetype 11 linecolor rgb "#2b2b2b" linewidth 1.4 pointtype 10
set linetype 12 linecolor rgb "#aa44ee" linewidth 1.4 pointtype 14
set linetype 13 linecolor rgb "#8c510a" linewidth 1.4 pointtype 3
set linetype 14 linecolor rgb "#117733" linewidth 1.4 pointtype 1
linetypes = 14
set linetype cycle linetypes

# The programs pass the table of methods: the words of method_names, and method_label_NAME for each.
# A method's place there is its line type in every figure. Any other name gives 0.
if (!exists("method_names")) { method_names = "" }
place_in(list, name) = int(sum [place_i = 1:words(list)] \
    (word(list, place_i) eq name ? place_i : 0))
method_type(name) = place_in(method_names, name)
method_label(name) = method_type(name) ? value("method_label_" . name) : name

# For `linestyle`: a bound, a tolerance or a guide line, and the cross on a point that misses its
# tolerance. A mark has one meaning in all figures.
bound = 101
guide = 102
failed = 103
set style line bound linecolor rgb "black" linewidth 1.3 dashtype (6, 4)
set style line guide linecolor rgb "#555555" linewidth 1.2 dashtype (1, 4)
set style line failed linecolor rgb "black" linewidth 1.4 pointtype 2 \
    pointsize (image_format eq "pdf" ? 0.9 : 1.2)

# Maps use five stops of viridis, whose lightness rises steadily.
set palette defined (0 "#440154", 1 "#3b528b", 2 "#21918c", 3 "#5ec962", 4 "#fde725")

# For `set format` on a logarithmic axis.
powers = "10^{%T}"
