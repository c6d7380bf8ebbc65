load "parts/results.gp"
eval canvas(7.2, 4.2)
set multiplot layout 1, 2 margins 0.085, 0.985, 0.115, 0.82 spacing 0.03

cs = "0.000001 0.0001 0.001 0.01 0.1 1 10"
sizes = "1 4 16 64 256 1024"
place(list, number) = sum [k = 1:words(list)] (word(list, k) + 0 == number ? k : 0)
across(condition) = condition ? place(sizes, column("size")) : NaN
up(name) = place(cs, column(name))
digits(x) = sprintf(x < 0.995 ? "%.2f" : x < 9.95 ? "%.1f" : "%.0f", x)
duration(s) = s < 0.9995e-3 ? digits(s * 1e6) . " µs" : \
              s < 0.9995 ? digits(s * 1e3) . " ms" : digits(s) . " s"

unset grid
set xrange [0.5:words(sizes) + 0.5]; set yrange [0.5:words(cs) + 0.5]
set xtics ("1" 1, "4^2" 2, "16^2" 3, "64^2" 4, "256^2" 5, "1024^2" 6)
set ytics ("10^{-6}" 1, "10^{-4}" 2, "10^{-3}" 3, "10^{-2}" 4, "10^{-1}" 5, "1" 6, "10" 7)
set xlabel "entries of the table"; set ylabel "screening constant c"
set style fill solid 0.55 border linecolor rgb "white"
eval legend_above(2)

# Each cell names its method too, so that it can be read without colour.
names = "fft trapezoid series bessel heat"
short(name) = name eq "trapezoid" ? "trap." : name eq "fft" ? "FFT" : \
              name eq "bessel" ? "Bessel" : name
do for [i = 1:2] {
    winner = i == 1 ? "fastest_of_paper" : "fastest"
    set title panel(i) . (i == 1 ? "the paper's methods" : "with the heat kernel")
    plot for [name in names] timings \
             using (across(column(winner) == 1 && has("method", name))):(up("c")):(0.5):(0.5) \
             with boxxyerror linetype method_type(name), \
         for [name in names] keyentry with boxes linetype method_type(name) \
             title method_label(name), \
         timings using (across(column(winner) == 1)):(up("c") + 0.18):\
             ("{/*0.85 " . short(strcol("method")) . "}") with labels, \
         timings using (across(column(winner) == 1)):(up("c") - 0.18):\
             ("{/*0.85 " . duration(column("seconds")) . "}") with labels
    unset key; unset ylabel
    unset ytics
}
unset multiplot
