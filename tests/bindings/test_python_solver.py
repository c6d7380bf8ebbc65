"""The Python package's Solver, and its life among threads and processes."""

import copy
import multiprocessing
import pickle
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.binding import import_binding

pytestmark = pytest.mark.in_process


@pytest.fixture(scope="module")
def lgf(source_dir, build_dir):
    return import_binding(source_dir, build_dir)


@pytest.fixture
def solver(lgf):
    with lgf.Solver((6, 9), (0.5, 0.25), 1.5) as made:
        yield made


def source(shape):
    """Small whole numbers, which every type holds exactly."""
    return np.random.default_rng(1).integers(0, 100, shape).astype(float)


@pytest.mark.parametrize("shape, periodic",
                         [((7, 9), False), ((5, 6, 7), False), ((5, 6, 7), True)])
def test_the_stencil_gives_the_source_back(lgf, shape, periodic):
    spacing = [0.5, 0.25, 1.0][:len(shape)]
    f = source(shape)
    u = lgf.Solver(shape, spacing, 0.7, periodic=periodic).solve(f)
    back = 0.7**2 * u
    for axis, step in enumerate(spacing):
        back += (2 * u - np.roll(u, 1, axis) - np.roll(u, -1, axis)) / step**2
    inner = (slice(1, -1),) * (2 if periodic else len(shape))
    assert_allclose(back[inner], f[inner], rtol=0, atol=1e-11)


def test_a_point_source_gives_the_spectral_kernel(lgf):
    f = np.zeros((3, 4, 5))
    f[0, 0, 0] = 1
    solver = lgf.Solver(f.shape, screening=0.3, periodic=True, spectral=True, measure=True)
    assert_allclose(solver.solve(f), lgf.table_3d(0.3, f.shape, period=5, spectral=True),
                    rtol=0, atol=1e-13)


@pytest.mark.parametrize("convert", [
    np.asfortranarray, np.ndarray.tolist, lambda f: f.astype(">f8"), lambda f: f.astype("f4"),
    lambda f: f.astype("u1"), lambda f: np.repeat(f, 2, axis=1)[:, ::2],
    lambda f: f[::-1].copy()[::-1],
    lambda f: np.frombuffer(b"\0" + f.tobytes(), offset=1).reshape(f.shape),
])
def test_any_layout_and_real_type_gives_the_same(solver, convert):
    f = source(solver.shape)
    given = convert(f)
    assert_array_equal(solver.solve(given), solver.solve(f))
    assert_array_equal(given, source(solver.shape))


def test_the_output_may_be_strided_or_overlap_the_source(solver):
    f = source(solver.shape)
    expected = solver.solve(f)
    shifted = np.vstack([f, f[:1]])
    for given, out in (f, np.empty((9, 6)).T), (shifted[:-1], shifted[1:]), (f, f):
        assert solver.solve(given, out) is out
        assert_array_equal(out, expected)


def test_bad_arrays_are_refused(lgf, solver):
    f = source(solver.shape)
    for arguments in (f.T,), (f.ravel(),), (1.0,), (f, f[1:]), (f, np.broadcast_to(0.0, f.shape)):
        with pytest.raises(lgf.InvalidError):
            solver.solve(*arguments)
    for arguments in (f + 0j, f), (f.astype(str),), (f, f.astype("f2")), (f, f.astype(">f8")):
        with pytest.raises(TypeError):
            solver.solve(*arguments)
    f[2, 3] = np.nan
    with pytest.raises(lgf.InvalidError, match=r"2, ?3"):
        solver.solve(f)


@pytest.mark.parametrize("arguments, keywords", [
    ((8,), {}), (((2, 2, 2, 2),), {}), (((0, 4),), {}), (((4, 2**64 + 4),), {}), (((4, 4.5),), {}),
    (((4, 4), (1, 1, 1)), {}), (((4, 4), 0), {}), (((4, 4), 1, -1), {}),
    (((4, 4),), {"periodic": True}), (((4, 4, 4),), {"spectral": True}),
    *((((4, 4),), {name: value}) for name, value in [
        ("boundary", "wall"), ("boundary", ["odd"]), ("boundary", "periodic:open"), ("order", 3),
        ("boundary", "odd:odd:odd"), ("centring", "face"), ("ghosts", -1), ("ghosts", 2**32),
        ("screening_squared", -1 + 1j)]),
    (((4, 4), 1, 1), {"screening_squared": 1}),
])
def test_bad_solvers_are_refused(lgf, arguments, keywords):
    with pytest.raises(lgf.InvalidError):
        lgf.Solver(*arguments, **keywords)


def test_copies_outlive_the_original(lgf, solver):
    f = source(solver.shape)
    expected = solver.solve(f)
    copies = [copy.copy(solver), copy.deepcopy(solver), pickle.loads(pickle.dumps(solver))]
    solver.close()
    with pytest.raises(lgf.InvalidError, match="closed"):
        solver.solve(f)
    for each in copies:
        assert_array_equal(each.solve(f), expected)


def test_threads_share_a_solver_until_one_of_them_closes_it(lgf):
    solver = lgf.Solver((150, 120), threads=1)
    f = source(solver.shape)
    expected = solver.solve(f)
    all_have_solved = threading.Barrier(8, timeout=60)

    def work(number):
        for turn in range(10000):
            assert_array_equal(solver.solve(2**number * f), 2**number * expected)
            if turn == 5:
                all_have_solved.wait()
            if turn == 7 and number == 0:
                solver.close()

    with ThreadPoolExecutor(8) as pool:
        for future in [pool.submit(work, number) for number in range(8)]:
            with pytest.raises(lgf.InvalidError, match="closed"):
                future.result()


def test_python_runs_while_the_library_does(lgf):
    """With the GIL held, no thread could see one end of the table filled before the other."""
    errors = np.zeros((2000, 2000))
    with ThreadPoolExecutor(1) as pool:
        for _ in range(50):
            errors[:] = 0
            future = pool.submit(lgf.table, 1e-3, errors.shape, threads=1, errors=errors)
            while not future.done():
                if any(errors.item(a) and not errors.item(b) for a, b in [(0, -1), (-1, 0)]):
                    return
    pytest.fail("no Python ran during the call")


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_can_use_threads_as_its_parent_did(lgf):
    expected = lgf.table(0.01, 1000, threads=2)
    child = multiprocessing.get_context("fork").Process(
        target=lambda: sys.exit(not np.array_equal(lgf.table(0.01, 1000, threads=2), expected)))
    child.start()
    child.join(60)
    child.kill()
    assert child.exitcode == 0


def test_a_child_can_solve_whenever_it_was_forked(lgf):
    """Among threads that share a solver, one has often won its lock and still waits for the GIL."""
    solver, f = lgf.Solver((16, 16), threads=1), np.ones((16, 16))
    expected, stop = solver.solve(f), threading.Event()

    def keep_solving():
        while not stop.is_set():
            solver.solve(f)

    with ThreadPoolExecutor(4) as pool:
        for _ in range(4):
            pool.submit(keep_solving)
        try:
            for _ in range(25):
                child = multiprocessing.get_context("fork").Process(
                    target=lambda: sys.exit(not np.array_equal(solver.solve(f), expected)))
                child.start()
                child.join(30)
                child.kill()
                assert child.exitcode == 0
        finally:
            stop.set()


@pytest.mark.parametrize("spacing", [
    [[1, 2, 3, 4], 1], (np.ones(4), np.ones(5)), np.ones((2, 4)), np.ones(4), [[1, 2], [1, 2]]])
def test_a_list_of_steps_is_told_that_the_grid_is_uniform(lgf, spacing):
    with pytest.raises(lgf.InvalidError, match="must be uniform"):
        lgf.Solver((4, 5), spacing)


@pytest.mark.parametrize("shift", [0, 1, -5, 30])
def test_a_packed_f_may_overlap_its_u(lgf, shift):
    """Packed arrays take a short way to C, and a list the general one."""
    memory = np.random.default_rng(2).standard_normal(100)
    f, u = (memory[start:start + 30].reshape(6, 5) for start in (35, 35 + shift))
    solver = lgf.Solver(f.shape, boundary="periodic")
    with pytest.warns(lgf.MeanWarning) as caught:
        expected = solver.solve(f.tolist())
        assert solver.solve(f, u) is u
    assert [warning.filename for warning in caught] == [__file__] * 2
    assert_array_equal(u, expected)


def test_explain_names_the_route_of_each_axis(lgf):
    with lgf.Solver((6, 8), boundary=("periodic", "open")) as solver:
        assert solver.explain()[:5] == (("closed", "padding"), (6, 14), 1, 1, 1)
    with pytest.raises(lgf.InvalidError, match="closed"):
        solver.explain()
    choices = lgf.Solver((512, 640), threads=2).explain()
    assert (choices.routes, choices.lengths, choices.threads) == (("james",) * 2, (512, 640), 2)
    assert 1 < choices.bytes / (8 * 512 * 640) < 2
