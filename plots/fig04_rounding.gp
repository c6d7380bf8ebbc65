load "parts/results.gp"
sizes = "1000 2000"
ms = "0 10 20 40 80"
level = NaN
set ytics 1e-21, 1e3
load "parts/trapezoid_rows.gp"
