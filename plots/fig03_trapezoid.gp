load "parts/results.gp"
sizes = "20 40"
ms = "0 10 20"
level = 1e-7
set ytics 1e-20, 100
load "parts/trapezoid_rows.gp"
