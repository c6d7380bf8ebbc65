"""A user's mpi4py program for release 1.1.0, on two ranks, with every keyword of lgf.mpi."""

import numpy as np
from mpi4py import MPI

import lgf.mpi

world = MPI.COMM_WORLD
f = np.random.default_rng(1).standard_normal((4, 3, 4))
first = 2 * world.rank
for keywords in [dict(screening=1, periodic=True, spectral=True, measure=True, threads=1),
                 dict(spacing=(1, 2, 3), boundary="odd:open,even,periodic", centring="node",
                      order=4, screening_squared=1j, ghosts=1)]:
    whole = lgf.Solver(f.shape, **keywords).solve(f)
    with lgf.mpi.Solver(communicator=world, shape=f.shape, first=(first, 0, 0), block=(2, 3, 4),
                        **keywords) as solver:
        u = solver.solve(f=f[first:first + 2], out=None, dtype=None)
        assert np.abs(u - whole[first:first + len(u)]).max() < 1e-13
        assert solver.shape == (2, 3, 4) and min(solver.traffic) > 0
lgf.mpi.Solver(world, f.shape, (first, 0, 0), (2, 3, 4), 1.0, 1.0).close()
print("passed")
