# lgf-compare: the largest error against time. A line runs through the tolerances.
load data
time_on_x = 1
shows_tolerances = !int(relative)
set xlabel "median time (s)"
set ylabel (relative > 0 ? "largest relative error" : "largest absolute error")
load "compare_panels.gp"
