load "parts/results.gp"
across = "tmax"
scope = " at c = 0.3"
array published[2] = [6, 500]
set xlabel "cutoff T_{max}"
set xrange [35:315]; set xtics 50
load "parts/contest.gp"
