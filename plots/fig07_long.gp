load "parts/results.gp"
across = "tmax"
scope = " at c = 0.01"
array published[2] = [NaN, NaN]
set xlabel "cutoff T_{max}"
set xrange [35000:315000]; set xtics 100000; set format x "%.0f"
load "parts/contest.gp"
