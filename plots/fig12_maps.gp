load "parts/results.gp"

# A method that is not in the extra file has only the middle of each square.
whole = ""
if (has_extra) { eval collect("extra", "1"); whole = found }

# A method that is right to one rounding everywhere would have a blank panel, and gets a line of text.
eval collect("data", "1")
everyone = found
eval collect("data", 'place_in(whole, strcol("method")) || !(column("relative_error") <= 2.3e-16)')
exact = ""
do for [name in everyone] {
    if (!place_in(found, name)) { exact = exact . (exact eq "" ? "" : ", ") . method_label(name) }
}
count = words(found)
down = (count + 3) / 4
height = 1.75 * down + 0.7
eval canvas(7.2, height)
set multiplot layout down, 4 margins 0.075, 0.86, 0.72 / height, 1 - 0.3 / height \
    spacing 0.02, 0.4 / height

unset grid
set xrange [-0.5:99.5]; set yrange [-0.5:99.5]
set xtics 0, 25; set ytics 0, 25
set logscale cb; set cbrange [1e-16:1]; unset mcbtics
set cbtics ("≤ 10^{-16}" 1e-16, "10^{-12}" 1e-12, "10^{-8}" 1e-8, "10^{-4}" 1e-4, "≥ 1" 1)
set cblabel "relative error" offset -1, 0
set colorbox user origin screen 0.875, 0.72 / height size screen 0.015, 1 - 1.02 / height

# A logarithmic scale has no colour for an error of zero, or for one that is not finite.
shown(text) = text eq "inf" || text eq "nan" ? 1 : text + 0 < 1e-16 ? 1e-16 : text + 0

do for [i = 1:count] {
    name = word(found, i)
    sampled = !place_in(whole, name)
    lowest = i + 4 > count
    set title method_label(name) . (sampled && has_extra ? ", sampled" : "")
    set xlabel (lowest ? "n" : ""); set ylabel (i % 4 == 1 ? "m" : "") offset 0, 0
    set format x (lowest ? "%g" : ""); set format y (i % 4 == 1 ? "%g" : "")
    if (i == count && exact ne "") {
        set label 1 (has_extra ? "" : "All panels are sampled. ") . \
            "Right to one rounding at every sampled entry: " . exact \
            at screen 0.47, 0.14 / height center textcolor rgb "#555555"
    }
    # A panel that is dark throughout says how small its errors are.
    unset label 2
    if (!sampled) {
        unset logscale
        stats [*:*] [*:*] extra using (has("method", name) ? shown(strcol("error")) : 0) nooutput
        set logscale cb
        if (STATS_max < 1e-12) {
            set label 2 sprintf("at most %.1e", STATS_max) at graph 0.5, 0.5 center front \
                textcolor rgb "white"
        }
    }
    plot value(sampled ? "data" : "extra") using (only(has("method", name), "n")):"m":(2.75):(2.75):\
        (shown(strcol(sampled ? "relative_error" : "error"))) \
        with boxxyerror fillstyle solid noborder linecolor palette
    unset colorbox
}
unset multiplot
