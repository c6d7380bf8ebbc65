# lgf-compare: time against c.
set xlabel "c"
set ylabel "median time (s)"
load "compare_panels.gp"
