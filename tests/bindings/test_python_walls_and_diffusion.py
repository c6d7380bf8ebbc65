"""The Python package's wall values, diffusion and remove_mean."""

import pickle
import runpy
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.binding import import_binding

pytestmark = pytest.mark.in_process

X, Y = np.meshgrid(0.5 * np.arange(-1, 6), 2.0 * np.arange(-1, 5), indexing="ij")
BILINEAR = (1 + X) * (3 - Y)
INNER = (slice(1, -1),) * 2
WALLS = {"x-low": BILINEAR[1, 1:-1], "x_high": 3 - Y[0, 1:-1], "y-low": 1 + X[1:-1, 0],
         "y-high": BILINEAR[1:-1, -2]}


@pytest.fixture(scope="module")
def lgf(source_dir, build_dir):
    return import_binding(source_dir, build_dir)


@pytest.fixture
def box(lgf):
    return lgf.Solver((5, 4), (0.5, 2), boundary="dirichlet:neumann,neumann:dirichlet", order=6,
                      centring="node", ghosts=1)


def test_wall_values_give_a_bilinear_u(box):
    assert_allclose(box.solve(np.zeros((5, 4)), wall_values=WALLS), BILINEAR, rtol=0, atol=1e-13)
    stacked = {side: [values, 2j * values] for side, values in WALLS.items()}
    assert_allclose(box.solve(np.zeros((2, 5, 4), np.float32), wall_values=stacked),
                    [BILINEAR, 2j * BILINEAR], rtol=0, atol=1e-13)
    assert_allclose(box.solve(np.zeros((5, 4)), wall_values={"x-low": 2, "y-high": 2})[INNER], 2)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("centring, steps", [("cell", (7, 9)), ("node", (6, 8))])
def test_fluxes_balance_a_single_precision_f_to_its_own_rounding(lgf, centring, steps):
    solver = lgf.Solver((7, 9), (0.3, 0.2), boundary="neumann", centring=centring)
    f = np.full((2, 7, 9), -6.1, np.float32)
    fluxes = {"x-low": 2.1 * 0.3 * steps[0], "y-high": np.full((2, 7), 4 * 0.2 * steps[1])}
    solver.solve(f, wall_values=fluxes)
    fluxes["y-high"][1] *= 1.0001
    with pytest.warns(lgf.MeanWarning, match=r"f\[1\], with the fluxes"):
        solver.solve(f, wall_values=fluxes)


def test_wall_values_may_lie_in_the_array_that_gets_u(box):
    u = BILINEAR.copy()
    own = WALLS | {"x-low": u[1, 1:-1], "y-high": u[1:-1, -2]}
    box.solve(np.zeros((5, 4), int), u, wall_values=own)
    assert_allclose(u, BILINEAR, rtol=0, atol=1e-13)


@pytest.mark.parametrize("walls, words", [
    ({"x-low": np.ones(5)}, r"x-low have the shape \(5\), but that face of f has \(4\)"),
    ({"y-low": np.ones((1,) * 4)}, "y-low have 4 axes"), ({"z-low": 0}, "z-low"),
    ({"left": 1}, "'left'"), ({"y-high": np.nan}, "y-high must all be finite"),
    ({"x-low": 1, "x_low": 1}, "twice")])
def test_bad_wall_values_leave_out_alone(lgf, box, walls, words):
    out = np.full((7, 6), 7.0)
    with pytest.raises(lgf.InvalidError, match=words):
        box.solve(np.ones((5, 4)), out, wall_values=walls)
    assert (out == 7).all()


def test_uniform_charge_between_plates_is_of_second_order_at_order_8(lgf):
    """What the manual says of a mirrored solution that is not smooth."""
    def error(n):
        x = (np.arange(n)[:, None] + 0.5) / n
        solver = lgf.Solver((n, 1), 1 / n, boundary="odd,periodic", order=8)
        return abs(solver.solve(2 + 0 * x, wall_values={"x-high": 1}) - x * (2 - x)).max()

    assert error(32) / error(64) == pytest.approx(4, rel=0.01)


def test_remove_mean_silences_the_warning_and_survives_a_pickle(lgf):
    f = np.arange(12.0).reshape(3, 4)
    with pytest.warns(lgf.MeanWarning, match="remove_mean") as caught:
        expected = lgf.Solver((3, 4), boundary="periodic").solve(f)
    assert caught[0].filename == __file__
    solver = pickle.loads(pickle.dumps(lgf.Solver((3, 4), boundary="periodic", remove_mean=True)))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert_array_equal(solver.solve(f), expected)


def test_diffusion_is_that_of_numpys_fft(lgf):
    f = np.random.default_rng(1).standard_normal((2, 12, 9))
    theta = np.ix_(*(2 * np.pi * np.fft.fftfreq(n) for n in (12, 9)))
    symbol = 0.01 + 4 * np.sin(theta[0] / 2)**2 + np.sin(theta[1] / 2)**2
    solver = lgf.Solver((12, 9), (1, 2), 0.1, boundary="periodic")
    for t in 0, 0.3, 40:
        expected = np.fft.ifft2(np.exp(-t * symbol) * np.fft.fft2(f))
        assert_allclose(solver.diffuse(f, t), expected.real, rtol=0, atol=4e-15)
        u = f * 1j
        assert solver.diffuse(u, t, u) is u
        assert_allclose(u, 1j * expected, rtol=0, atol=4e-15)
    with pytest.raises(lgf.InvalidError, match="time of diffusion is -1"):
        solver.diffuse(f, -1)
    with pytest.raises(TypeError, match="t is missing"):
        solver.diffuse(f, None)


def test_the_lamb_oseen_vortex_tends_to_its_closed_form_at_fourth_order(lgf, source_dir):
    errors = runpy.run_path(str(source_dir / "examples/lamb_oseen.py"))["errors"]
    coarse, fine = np.array(errors(40)), np.array(errors(80))
    assert_allclose(coarse / fine, 16, rtol=0.1)
    assert (fine < 1e-5).all()
