load "parts/results.gp"
across = "c"
scope = ""
array published[2] = [15, 1000]
set xlabel "screening constant c"
set logscale x; set xrange [0.0008:0.25]
load "parts/contest.gp"
