load "parts/results.gp"
across = "tmax"
scope = " at c = 0.1"
array published[2] = [20, 1650]
set xlabel "cutoff T_{max}"
set xrange [350:3150]; set xtics 500
load "parts/contest.gp"
