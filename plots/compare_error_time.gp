# lgf-compare: the largest absolute error against time. A line runs through the tolerances.
set xlabel "median time (s)"
set ylabel "largest absolute error"
load "compare_panels.gp"
