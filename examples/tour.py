"""A table, values that broadcast, and a solve."""

import numpy as np

import lgf

table = lgf.table(0.3, (16, 64), alpha=0.5)
print(f"B(15,63) = {table[15, 63]:.12e}")

diagonal = lgf.value(0.0, [1, 2, 3], [1, 2, 3], difference=True)
print("resistances along the diagonal:", -2 * diagonal)

f = np.zeros((40, 30))
f[20, 10] = 1
with lgf.Solver(f.shape, spacing=1.0, screening=0.3) as solver:
    u = solver.solve(f)
print(f"u(22,13) = {u[22, 13]:.12e}")
