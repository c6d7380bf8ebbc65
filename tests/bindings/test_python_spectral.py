"""The Python package's solver with the spectral stencil."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.binding import import_binding

pytestmark = pytest.mark.in_process


@pytest.fixture(scope="module")
def lgf(source_dir, build_dir):
    return import_binding(source_dir, build_dir)


def factor(side):
    """A function of the node that the grid resolves, and its second derivative."""
    if side == "periodic":
        wave = np.cos(np.pi / 2 * np.arange(4))
        return 1 + wave, -np.pi**2 / 4 * wave
    x = np.arange(26) + 0.5 if side == "odd:open" else np.arange(52) - 25.5
    value = np.exp(-x**2 / 16) * (x if side == "odd:open" else 1)
    return value, (x**2 / 64 - (3 if side == "odd:open" else 1) / 8) * value


@pytest.mark.parametrize("square", [0, 1e-12j, 2 - 1j, 1e11])
@pytest.mark.parametrize("boundary, spacing", [
    ("open,open", (1e-6, 1)), ("open,open", (1e6, 1)), ("odd:open,open", (3, 1)),
    ("open,periodic", (1e-6, 1)), ("odd:open,periodic", (1e-6, 1)), ("periodic,open", (1e6, 1)),
    ("open,periodic,open", (1e-3, 1, 1e3))])
def test_a_resolved_solution_comes_back_at_any_scale(lgf, boundary, spacing, square):
    """On a stretched grid the sum of |G f| is far larger than u, and sets the rounding."""
    u, f = np.ones(()), np.full((), square)
    for side, step in zip(boundary.split(","), spacing):
        value, curvature = factor(side)
        f = np.multiply.outer(f, value) - np.multiply.outer(u, curvature) / step**2
        u = np.multiply.outer(u, value)
    solver = lgf.Solver(u.shape, spacing, boundary=boundary, screening_squared=square,
                        stencil="spectral")
    impulse = np.zeros(u.shape)
    impulse[tuple(length // 2 for length in u.shape)] = 1
    largest_sum = abs(solver.solve(impulse)).max() * abs(f).sum()
    assert_allclose(solver.solve(f), u, rtol=0, atol=1e-15 * largest_sum)


def test_a_copy_keeps_the_stencil(lgf):
    solver = lgf.Solver((5, 4), 0.5, 2, stencil="spectral")
    f = np.zeros((2, 5, 4))
    f[:, 0, 0] = 4
    u = pickle.loads(pickle.dumps(solver)).solve(f)
    assert_array_equal(u, solver.solve(f))
    assert_allclose(u[1], lgf.table(1, (5, 4), stencil="spectral"), rtol=0, atol=1e-15)


def test_what_does_not_go_with_a_stencil_is_refused_by_name(lgf):
    with pytest.raises(lgf.InvalidError, match="takes no order"):
        lgf.Solver((5, 4), stencil="spectral", order=2)
    with pytest.raises(lgf.UnsupportedError, match="Mehrstellen"):
        lgf.Solver((5, 4), stencil="mehrstellen")
    with pytest.raises(lgf.InvalidError, match="stencil"):
        lgf.Solver((5, 4), stencil="fourier")
    u = np.ones((5, 4))
    solver = lgf.Solver(u.shape, boundary="odd", stencil="spectral")
    with pytest.raises(lgf.UnsupportedError, match="y-low.*spectral stencil"):
        solver.solve(u, u, wall_values={"y-low": 1})
    assert (u == 1).all()
