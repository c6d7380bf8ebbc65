load "parts/results.gp"
eval collect("timings", 'has("status", "met")')
ever_met = found
eval collect("timings", "1")

# The first panel has the race that matters to most readers, and the second all other methods.
leading = "heat fft trapezoid series bessel"
others = "heat"
do for [name in found] { if (!place_in(leading, name)) { others = others . " " . name } }

eval canvas(7.2, 4.6)
set multiplot
set tmargin at screen 0.94; set bmargin at screen 0.33

set logscale xy; set format xy powers
set xrange [5e-13:20]; set yrange [5e-7:2e3]
set xlabel "screening constant c"

timed(name) = has("method", name) && column("samples") > 0
whole(name) = timed(name) && column("scaled") == 0
repeated(name) = whole(name) && column("samples") > 1
width(name) = name eq "heat" ? 2.8 : 1.4

do for [i = 1:2] {
    names = i == 1 ? leading : others
    if (i == 1) {
        set lmargin at screen 0.095; set rmargin at screen 0.55
        set title panel(1) . "the paper's methods and ours"
        set xtics 1e-12, 1000; set ytics ("1 µs" 1e-6, "" 1e-5, "" 1e-4, "1 ms" 1e-3, "" 1e-2, \
            "" 0.1, "1 s" 1, "" 10, "" 100, "1000 s" 1000)
        set ylabel "time for a table of 100 × 100, to 10^{-10}" offset 2.3, 0
        set key at screen 0.095, 0.22 left top vertical maxrows 3 width -2
    } else {
        set lmargin at screen 0.575; set rmargin at screen 0.985
        set title panel(2) . "references and approximations"
        unset ylabel; set ytics ("" 1e-6); do for [k = -5:3] { set ytics add ("" 10.0**k) }
        set key at screen 0.55, 0.22 left top vertical maxrows 4 \
            width (image_format eq "svg" ? -6 : -3)
        set label 1 "× misses the tolerance      dotted: a single run, or without marks an estimate \
from ten entries" at screen 0.54, 0.025 center textcolor rgb "#555555"
    }
    # A method that always misses has only crosses, in the key too.
    do for [name in names] {
        if (!place_in(ever_met, name) && method_type(name)) {
            set linetype method_type(name) pointtype 2 pointsize 1.5 * small
        }
    }
    plot for [name in names] timings using (only(timed(name), "c")):"seconds" \
             with lines linetype method_type(name) dashtype (1, 3), \
         for [name in names] timings using (only(repeated(name), "c")):"seconds" \
             with lines linetype method_type(name) linewidth width(name), \
         for [name in names] timings using (only(whole(name) && has("status", "met"), "c")):\
             "seconds" with points linetype method_type(name), \
         for [name in names] timings using (only(timed(name) && has("status", "missed"), "c")):\
             "seconds" with points linetype method_type(name) pointtype 2 \
             pointsize (place_in(ever_met, name) ? 2.2 : 1.5) * small, \
         for [name in names] keyentry with linespoints linetype method_type(name) \
             linewidth width(name) title method_label(name)
}
unset multiplot
