"""A user's Python for release 1.0.0: every function, class and keyword, and its pickles."""

import copy
import pickle

import numpy as np
import pytest
from release_truth import STORED, WATSON, assert_close, kernel, plane, point_source
from support.binding import import_binding

pytestmark = pytest.mark.in_process

# The arguments of Solver, and the last axis that they describe.
SOLVERS = {
    "2d": (dict(shape=(4, 3), spacing=(1, 0.5), screening=1), {}),
    "3d": (dict(shape=(2, 3, 4), spacing=(1, 0.5, 2), screening=1, threads=2), {}),
    "periodic": (dict(shape=(2, 3, 4), spacing=(1, 0.5, 2), screening=1, periodic=True),
                 {"period": 4}),
    "spectral": (dict(shape=(2, 3, 4), spacing=(1, 0.5, 2), screening=1, periodic=True,
                      spectral=True, measure=True), {"period": 4, "spectral": True}),
}


@pytest.fixture(scope="module")
def lgf(source_dir, build_dir):
    return import_binding(source_dir, build_dir)


@pytest.mark.parametrize("method", ["heat", "fft", "trapezoid", "series"])
def test_tables_and_values_by_each_method(lgf, method):
    truth, errors = plane(range(-1, 3), range(2, 5)), np.full((4, 3), np.nan)
    shared = dict(c=0.5, alpha=0.25, difference=False, method=method, tol=1e-9, threads=2)
    table = lgf.table(shape=(4, 3), first=(-1, 2), errors=errors, **shared)
    assert table.dtype == np.float64 and np.all(errors <= 1e-9)
    assert_close(table, truth, errors + 1e-16)
    errors[:] = np.nan
    assert_close(lgf.value(n=np.arange(-1, 3)[:, None], m=[2, 3, 4], errors=errors, **shared),
                 truth, 2e-14 if method == "heat" else 1e-9)
    assert np.all(errors <= 1e-9)


def test_positions_defaults_and_broadcasting(lgf):
    assert_close(lgf.table(0.5, (2, 3), 0.25), plane(range(2), range(3)))
    assert_close(lgf.table(0.5, 2, first=3), kernel(0.5, [1, 1], [3, 4], [3, 4]))
    assert isinstance(lgf.value(0.5, 2, 1, 0.25), float)
    assert_close(lgf.value([0.5, 1], 2, 1.0, [0.25, 2]),
                 [plane([2], [1]).item(), kernel(1, [2, 1], [2], [1]).item()])
    assert_close(lgf.value(0, 1, [0, 1], difference=True), [-0.25, -1 / np.pi])
    assert_close(lgf.table(0, (1, 2), difference=True), [[0, -0.25]])
    far = lgf.value(0.5, 20, 10, method="asymptotic")
    assert 1e-4 < abs(far / kernel(0.5, [1, 1], [20], [10]).item() - 1) < 0.02
    assert_close(lgf.table_3d(0, 1), [[[WATSON]]])
    assert_close(lgf.value_3d(0, [0, 1], 0, 0), [WATSON, WATSON - 1 / 6])
    assert isinstance(lgf.__version__, str)


@pytest.mark.parametrize("last_axis", [{"period": None, "spectral": False}, {"period": 5},
                                       {"period": 4, "spectral": True}])
def test_three_dimensions(lgf, last_axis):
    indices = [1, 2], [0, 1, 2], [-1, 0, 1, 2]
    truth = kernel(0.5, [0.25, 1, 2], *indices, **last_axis)
    n, m, k = np.ix_(*indices)
    errors = np.full((2, 2, 3, 4), np.nan)
    shared = dict(c=0.5, alpha=0.25, alpha3=2, tol=1e-9, threads=1, **last_axis)
    assert_close(lgf.table_3d(shape=(2, 3, 4), first=(1, 0, -1), errors=errors[0], **shared), truth)
    assert_close(lgf.value_3d(n=n, m=m, l=k, errors=errors[1], **shared), truth)
    assert np.all((errors > 0) & (errors < 1e-12))
    assert_close(lgf.table_3d(0.5, (2, 3, 4), 0.25, 2, first=(1, 0, -1), **last_axis), truth)
    assert_close(lgf.value_3d(0.5, n, m, k, 0.25, 2, **last_axis), truth)


def test_the_walk(lgf):
    truth, errors = plane([1, 2], [0, 1, 2]) / plane([0], [0]), np.full((2, 2, 3), np.nan)
    shared = dict(p1=1 / 11, p2=4 / 11, tol=1e-9, threads=1)
    assert_close(lgf.walk_table(shape=(2, 3), first=(1, 0), errors=errors[0], **shared), truth)
    assert_close(lgf.walk(n=[[1], [2]], m=[0, 1, 2], errors=errors[1], **shared), truth)
    assert np.all((errors > 0) & (errors < 1e-12))
    assert_close(lgf.walk_table(1 / 11, 4 / 11, 3)[1:], truth)
    assert_close(lgf.walk([1 / 11, 0.25], [4 / 11, 0.25], 2, 1), [truth[1, 1], 1])


def test_the_exceptions(lgf):
    for error, base in [(lgf.InaccurateError, ArithmeticError), (lgf.InvalidError, ValueError),
                        (lgf.NoMemoryError, MemoryError), (lgf.UnsupportedError, ValueError),
                        (lgf.TooCostlyError, RuntimeError)]:
        assert issubclass(error, lgf.Error) and issubclass(error, base)
        assert error.__name__ in lgf.__all__
    with pytest.raises(lgf.InaccurateError) as missed:
        lgf.table(0.5, 2, 0.25, method="fft", tol=1e-25)
    assert_close(missed.value.values, plane([0, 1], [0, 1]))
    for error, call in [(lgf.InvalidError, lambda: lgf.value(-1, 0, 0)),
                        (lgf.InvalidError, lambda: lgf.Solver((2, 2)).solve([[1, np.nan], [0, 0]])),
                        (lgf.UnsupportedError, lambda: lgf.value(1, 5, 5, 2, method="asymptotic")),
                        (lgf.TooCostlyError, lambda: lgf.table(1e-20, 2, method="series")),
                        (TypeError, lambda: lgf.table("one", 2))]:
        with pytest.raises(error):
            call()


@pytest.mark.parametrize("name", SOLVERS)
def test_a_solver_and_its_stored_pickle(lgf, name):
    keywords, last_axis = SOLVERS[name]
    f, u = point_source(keywords["shape"], **last_axis)
    made = lgf.Solver(**keywords)
    stored = pickle.loads((STORED / f"v1.0.0/solver_{name}.pickle").read_bytes())
    for solver in made, stored, copy.deepcopy(stored), pickle.loads(pickle.dumps(stored)):
        assert isinstance(solver, lgf.Solver) and solver.shape == keywords["shape"]
        assert_close(solver.solve(f), u)
        solver.close()
        solver.close()


def test_the_ways_to_call_a_solver(lgf):
    f, u = point_source((4, 3))
    with lgf.Solver((4, 3), (1, 0.5), 1) as solver:
        assert_close(solver.solve(f.astype(int).tolist()), u)
        out = np.empty((3, 4)).T
        assert solver.solve(f=f, out=out) is out and solver.solve(f, f) is f
        assert_close([out, f], [u, u])
    with pytest.raises(lgf.InvalidError):
        solver.solve(f)
    assert_close(lgf.Solver((2, 2)).solve([[1, 0], [0, 0]]), [[0, -0.25], [-0.25, -1 / np.pi]])
    assert_close(lgf.Solver((1, 1, 1), 2).solve([[[1]]]), [[[4 * WATSON]]])
