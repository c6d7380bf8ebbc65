# lgf-compare: time against c.
load data
time_on_x = shows_tolerances = 0
set xlabel (is_complex ? "|c|" : "c")
set ylabel "median time (s)"
load "compare_panels.gp"
