"""lgf.mpi against the serial solver. tests/bindings/test_mpi_bindings.py runs it on four ranks,
and names the example that it runs first."""

import gc
import pickle
import runpy
import sys
import warnings

import numpy as np
from mpi4py import MPI

import lgf
import lgf.mpi

world = MPI.COMM_WORLD
SHAPE = (7, 6, 5)
# Uneven, and the last is empty.
first, block = [((0, 0, 0), (2, 6, 5)), ((2, 0, 0), (5, 1, 5)), ((2, 1, 0), (5, 5, 5)),
                ((0, 0, 0), (0, 0, 0))][world.rank]
f = np.random.default_rng(1).standard_normal((2, *SHAPE))


def own(whole, ghosts=0):
    return whole[(..., *(slice(a, a + n + 2 * ghosts * (n > 0)) for a, n in zip(first, block)))]


def all_raise(kind, words, call):
    try:
        call()
    except kind as error:
        assert words in str(error) and len(set(world.allgather(str(error)))) == 1, error
    else:
        raise AssertionError(f"no {kind}")


def same_as_serial():
    keywords = dict(spacing=(1, 2, 0.5), boundary="odd:open,periodic,open", order=4, ghosts=1)
    serial = lgf.Solver(SHAPE, **keywords)
    with lgf.mpi.Solver(world, SHAPE, first, block, **keywords) as solver:
        for given in f, f[0] * (1 - 2j), f.astype(np.float32):
            # The empty block is real whatever the others are.
            u = solver.solve(own(given) if all(block) else own(given).real)
            np.testing.assert_allclose(u, own(serial.solve(given), 1), rtol=0, atol=1e-14)
        # Every rank converts its f, and the empty block has no ghosts to put it between.
        assert solver.solve(own(f).astype(int)).shape == own(serial.solve(f), 1).shape
        assert solver.solve(own(f), dtype=np.float32).dtype == np.float32
        assert world.allreduce(solver.traffic[0]) > f.nbytes

        bad = f.copy()
        bad[1, 6, 5, 4] = np.nan
        all_raise(lgf.InvalidError, "f[1, 6, 5, 4]", lambda: solver.solve(own(bad)))
        all_raise(lgf.InvalidError, "rank 1",
                  lambda: solver.solve(f if world.rank == 1 else own(f)))
        all_raise(TypeError, "rank 2", lambda: solver.solve("f" if world.rank == 2 else own(f)))
        all_raise(TypeError, "pickled", lambda: pickle.dumps(solver))
    all_raise(lgf.InvalidError, "closed", lambda: solver.solve(own(f)))


def the_spectral_stencil():
    expected = lgf.Solver(SHAPE, stencil="spectral").solve(f)
    with lgf.mpi.Solver(world, SHAPE, first, block, stencil="spectral") as solver:
        np.testing.assert_allclose(solver.solve(own(f)), own(expected), rtol=0, atol=1e-14)
    all_raise(lgf.InvalidError, "differ between the ranks", lambda: lgf.mpi.Solver(
        world, SHAPE, first, block, stencil="spectral" if world.rank else "centred"))


def wall_values_and_diffusion():
    keywords = dict(boundary="even", ghosts=1, remove_mean=True)
    serial = lgf.Solver(SHAPE, **keywords)
    with lgf.mpi.Solver(world, SHAPE, first, block, **keywords) as solver:
        # One rank has the whole wall x-low, and it alone knows of its complex value.
        walls = {"z-high": own(f).sum((0, 3))}
        u = solver.solve(own(f), wall_values=walls | ({} if world.rank else {"x-low": 1j}))
        expected = serial.solve(f, wall_values={"z-high": f.sum((0, 3)), "x-low": 1j})
        np.testing.assert_allclose(u, own(expected, 1), rtol=0, atol=1e-14)
        np.testing.assert_allclose(solver.diffuse(own(f), 2), own(serial.diffuse(f, 2), 1), rtol=0,
                                   atol=1e-14)
        all_raise(lgf.InvalidError, "time", lambda: solver.diffuse(own(f), world.rank))
        all_raise(lgf.InvalidError, "whether to diffuse",
                  lambda: solver.diffuse(own(f), 1) if world.rank else solver.solve(own(f)))
        all_raise(lgf.InvalidError, "x-high",
                  lambda: solver.solve(own(f), wall_values={"x-high": np.ones((6, 5))}))


def the_mean_is_that_of_all_ranks():
    with lgf.mpi.Solver(world, SHAPE, first, block, boundary="periodic") as solver:
        for shift, expected in (0, []), (1e-3, [lgf.MeanWarning]):
            with warnings.catch_warnings(record=True) as caught:
                solver.solve(own(f[0] - f[0].mean() + shift).astype(np.float32))
            assert [warning.category for warning in caught] == expected


def bad_solvers():
    all_raise(lgf.InvalidError, "overlap", lambda: lgf.mpi.Solver(world, SHAPE, 0, SHAPE))
    all_raise(lgf.InvalidError, "rank 3", lambda: lgf.mpi.Solver(
        world, SHAPE, first, block, boundary="wall" if world.rank == 3 else "odd"))
    all_raise(lgf.InvalidError, "intra", lambda: lgf.mpi.Solver(MPI.COMM_NULL, SHAPE, 0, SHAPE))


def a_collected_solver_frees_its_communicators():
    """MPI copies an attribute to each duplicate of a communicator, and deletes it with that."""
    copies = []
    key = MPI.Comm.Create_keyval(copy_fn=lambda *_: copies.append(1) or True,
                                 delete_fn=lambda *_: copies.append(-1))
    marked = world.Dup()
    marked.Set_attr(key, True)
    solver = lgf.mpi.Solver(marked, SHAPE, first, block)
    assert sum(copies) >= 2
    del solver
    gc.collect()
    assert sum(copies) == 0
    marked.Free()


def on_a_communicator_that_is_then_freed():
    pair = world.Split(world.rank // 2)
    rows = slice(3 * pair.rank, 3 * pair.rank + 3)
    solver = lgf.mpi.Solver(pair, (6, 5), (rows.start, 0), (3, 5), screening=world.rank // 2)
    pair.Free()
    expected = lgf.Solver((6, 5), screening=world.rank // 2).solve(f[0, 0])
    np.testing.assert_allclose(solver.solve(f[0, 0, rows]), expected[rows], rtol=0, atol=1e-14)
    return solver


runpy.run_path(sys.argv[1])
same_as_serial()
the_spectral_stencil()
wall_values_and_diffusion()
the_mean_is_that_of_all_ranks()
bad_solvers()
a_collected_solver_frees_its_communicators()
left_open = on_a_communicator_that_is_then_freed()
MPI.Finalize()
del left_open
print("passed")
