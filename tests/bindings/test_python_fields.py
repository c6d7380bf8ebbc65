"""What the Python package's Solver solves, the arrays that it takes, and the tutorial's example."""

import inspect
import pickle
import runpy
import tracemalloc
from collections import deque

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.binding import import_binding
from support.stencils import apply_stencil

pytestmark = [pytest.mark.in_process, pytest.mark.filterwarnings("error")]

SHAPE, SPACING = (5, 6, 7), (0.5, 0.25, 1.0)


@pytest.fixture(scope="module")
def lgf(source_dir, build_dir):
    return import_binding(source_dir, build_dir)


def source(*shape):
    return np.random.default_rng(1).standard_normal(shape)


@pytest.mark.parametrize("square, factor", [(0.5, 1), (0.5, 1 - 2j), (0.5 + 2j, 1), (0, 1)])
@pytest.mark.parametrize("boundary", ["periodic, odd:open, even", ["periodic", ("odd", "open"),
                                                                   "even:even"]])
def test_a_stack_with_every_option_and_its_pickle(lgf, boundary, square, factor):
    f = factor * source(3, *SHAPE)
    solver = lgf.Solver(SHAPE, SPACING, screening_squared=square, boundary=boundary, order=6,
                        ghosts=3, threads=2)
    u = solver.solve(f)
    assert u.dtype == (square * f).dtype
    assert_allclose(apply_stencil(u, SPACING, square, 6), f, rtol=0, atol=1e-12)
    for outside, inside in [(u[:, 0], u[:, 5]), (u[:, :, 2], -u[:, :, 3]), (u[..., 2], u[..., 3])]:
        assert_allclose(outside, inside, rtol=0, atol=1e-13)
    again = pickle.loads(pickle.dumps(solver)).solve(f[1])
    assert again.dtype == u.dtype
    assert_array_equal(again, u[1])


def test_a_spectral_mode_between_walls_on_nodes(lgf):
    x, y = np.ogrid[:8, :5]
    f = np.cos(np.pi * x / 2) * np.sin(np.pi * y / 4)
    made = lgf.Solver(f.shape, boundary=("periodic", "odd"), centring="node", spectral=True)
    for solver in made, pickle.loads(pickle.dumps(made)):
        assert_allclose(solver.solve(f) * (np.pi**2 / 4 + 2 - 2**0.5), f, rtol=0, atol=1e-14)


@pytest.mark.parametrize("kind", [float, complex])
def test_strided_fields_are_not_copied(lgf, kind):
    """A flow solver's array: three components last, and ghost cells."""
    solver = lgf.Solver((100, 120), screening=1, ghosts=1)
    state = source(102, 122, 3).astype(kind)
    fields = np.moveaxis(state, -1, 0)[:, ::-1]
    expected = solver.solve(fields[:, 1:-1, 1:-1].copy())
    tracemalloc.start()
    solver.solve(fields[0, 1:-1, 1:-1], fields[1])
    solver.solve(fields[::2, 1:-1, 1:-1], fields[::2])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert_array_equal(fields, expected[[0, 0, 2]])
    assert peak < fields[0].nbytes / 4


def test_a_source_that_is_out_of_place_within_u_is_copied(lgf):
    solver = lgf.Solver((4, 4), ghosts=1)
    u = source(6, 6)
    for part in lambda: u[:4, :4], lambda: u[1:5, 1:5].T:
        expected = solver.solve(part().copy())
        assert_array_equal(solver.solve(part(), u), expected)


@pytest.mark.parametrize("kind, wide", [(np.float32, float), (np.complex64, complex)])
def test_single_precision_on_request(lgf, kind, wide):
    solver = lgf.Solver(SHAPE)
    f = source(2, *SHAPE).astype(kind)
    u = solver.solve(f)
    assert u.dtype == wide and solver.solve(f, dtype=kind).dtype == kind
    assert_array_equal(u, solver.solve(f.astype(wide)))
    assert_array_equal(solver.solve(f, f), u.astype(kind))
    with pytest.raises(lgf.InvalidError, match="overflows"):
        solver.solve(1e50 * u, dtype=kind)
    for keywords in {"dtype": int}, {"dtype": kind, "out": u}:
        with pytest.raises(TypeError):
            solver.solve(f, **keywords)


@pytest.mark.parametrize("kind", [np.float64, np.float32, np.complex64])
def test_a_mean_gives_a_warning_unless_it_is_rounding(lgf, kind):
    solver = lgf.Solver((9, 8), boundary=("even", "periodic"), centring="node")
    f = source(9, 8)
    f -= np.average(f.mean(axis=1), weights=[0.5, *[1] * 7, 0.5])
    u = solver.solve(f.astype(kind))
    with pytest.warns(lgf.MeanWarning, match=r"f\[1\] has a mean") as caught:
        assert_allclose(solver.solve(np.array([f, f + 1e-4], kind)), [u, u], rtol=0, atol=1e-6)
    assert caught[0].filename == __file__


class OnDisk:
    def __array__(self, *_, **__):
        return np.ma.array([1.0, 2.0], mask=[0, 1])


def test_masks_are_found_at_any_depth(lgf):
    row = np.ma.array([1.0, 2.0], mask=[0, 1])
    solver = lgf.Solver((2, 2))
    for f in ([row, row], ([1, 2], row), [[[1, 2], row]], deque([row, row]), [row.data, OnDisk()],
              [[1, 2], [3, np.ma.masked]], OnDisk()):
        for call in solver.solve, lambda n: lgf.value(1, n, 0), lambda c: lgf.value(c, 0, 0):
            with pytest.raises(lgf.InvalidError, match="masked"):
                call(f)
    assert_array_equal(solver.solve([np.ma.array([1, 2])] * 2), solver.solve([[1, 2]] * 2))


def test_help_explains_every_argument(lgf):
    for call in lgf.Solver, lgf.Solver((1, 1)).solve:
        for name in inspect.signature(call).parameters:
            assert f"\n{name}\n    " in inspect.getdoc(call)


@pytest.fixture
def example(lgf, source_dir):
    return runpy.run_path(str(source_dir / "examples/vortex_pair.py"))


def test_the_vortex_pair_tends_to_its_closed_form_at_fourth_order(example):
    coarse, fine = (example["error"](example["solve"](cells)) for cells in (50, 100))
    assert fine < 1e-4 and np.log2(coarse / fine) == pytest.approx(4, abs=0.1)


@pytest.mark.filterwarnings("ignore")
def test_the_vortex_pair_is_drawn(example, sanitized, tmp_path):
    if sanitized:
        pytest.skip("Matplotlib is slow under the sanitizers")
    image = pytest.importorskip("matplotlib.image", reason="the picture needs Matplotlib")
    example["draw"](example["solve"](20), tmp_path / "picture.png")
    assert image.imread(tmp_path / "picture.png").std() > 0.05
