# The README's picture: Figure 11(a) for c from 1e-6 up, with each name beside its line.
load "parts/results.gp"
names = "heat fft trapezoid series bessel"

eval canvas(6, 3.3)
set logscale xy; set format x powers
set xrange [7e-7:14]; set yrange [1e-6:30]
set xtics 1e-6, 10
set ytics ("1 µs" 1e-6, "1 ms" 1e-3, "1 s" 1)
set title "Time for a table of 100 × 100 values, each within 10^{-10}"
set xlabel "screening constant c"
set label 1 "dotted: single runs      × misses the tolerance" at graph 0.015, 0.05 \
    textcolor rgb "#555555"
unset key

timed(name) = has("method", name) && column("samples") > 0 && column("scaled") == 0
repeated(name) = timed(name) && column("samples") > 1
width(name) = name eq "heat" ? 3.2 : 1.8

# Each name stands beside its line's point at this c, so many characters across and up.
array label_c = [1e-4, 1e-3, 1e-3, 0.1, 1e-2]
array label_across = [0, -11, 9, 4.5, -12]
array label_up = [0.9, -0.2, 0.4, 0.5, 1]

plot for [name in names] timings using (only(timed(name), "c")):"seconds" \
         with lines linetype method_type(name) linewidth 1.8 dashtype (1, 2), \
     for [name in names] timings using (only(repeated(name), "c")):"seconds" \
         with lines linetype method_type(name) linewidth width(name), \
     for [name in names] timings using (only(timed(name) && has("status", "missed"), "c")):\
         "seconds" with points linestyle failed, \
     for [i = 1:words(names)] timings \
         using (only(timed(word(names, i)) && column("c") == label_c[i], "c")):"seconds":\
             ("{/:Bold " . method_label(word(names, i)) . "}") \
         with labels offset label_across[i], label_up[i] \
         textcolor linetype method_type(word(names, i))
