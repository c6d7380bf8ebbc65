"""The field of a point source, on a grid of which each rank owns a slab.

    mpirun -n 2 python3 -m mpi4py slabs.py
"""

import numpy as np
from mpi4py import MPI

import lgf.mpi

world = MPI.COMM_WORLD
rows = range(40 * world.rank // world.size, 40 * (world.rank + 1) // world.size)
f = np.zeros((len(rows), 30))
if 18 in rows:
    f[rows.index(18), 10] = 1

with lgf.mpi.Solver(world, (40, 30), (rows.start, 0), f.shape, screening=0.3) as solver:
    u = solver.solve(f)
if 20 in rows:
    print(f"u(20,13) = {u[rows.index(20), 13]:.15e}")
