"""The Python package's kernels, against closed forms and the equation, and on bad input."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.binding import import_binding

pytestmark = pytest.mark.in_process

WATSON = 0.252731009858663


@pytest.fixture(scope="module")
def lgf(source_dir, build_dir):
    return import_binding(source_dir, build_dir)


def origin(c, alpha):
    """B(0,0) from the arithmetic-geometric mean."""
    a, b = np.sqrt((c**2 + 4) * (c**2 + 4 * alpha)), c * np.sqrt(c**2 + 4 + 4 * alpha)
    for _ in range(12):
        a, b = (a + b) / 2, np.sqrt(a * b)
    return 1 / a


def assert_solves_the_equation(table, c, coefficients, centre):
    """The stencil with those coefficients along the axes gives 1 at `centre` and 0 elsewhere."""
    inner = (slice(1, -1),) * table.ndim
    result = c**2 * table
    for axis, coefficient in enumerate(coefficients):
        result += coefficient * (2 * table - np.roll(table, 1, axis) - np.roll(table, -1, axis))
    result[centre] -= 1
    assert_allclose(result[inner], 0, atol=1e-13)


def test_a_table_is_indexed_by_n_and_then_m(lgf):
    table = lgf.table(0.3, (9, 14), 0.25, first=(-3, -5))
    assert table.shape == (9, 14) and table.dtype == np.float64
    assert_solves_the_equation(table, 0.3, [0.25, 1], (3, 5))
    assert_allclose(lgf.table(0.3, 1), [[origin(0.3, 1)]], rtol=1e-14)


@pytest.mark.parametrize("method, accuracy", [
    ("heat", 1e-15), ("fft", 1e-12), ("trapezoid", 1e-12), ("series", 1e-12)])
def test_each_method_is_within_its_own_error_bound(lgf, method, accuracy):
    errors = np.full((5, 4), np.nan).T
    table = lgf.table(1.0, (4, 5), 0.5, method=method, errors=errors)
    assert abs(table[0, 0] - origin(1.0, 0.5)) <= min(accuracy, errors[0, 0] + 2e-16)
    assert np.all((errors > 0) & (errors <= 1e-12))


def test_the_method_and_the_tolerance_reach_the_library(lgf):
    with pytest.raises(lgf.UnsupportedError, match="asymptotic.*alpha = 1"):
        lgf.value(0.1, 30, 40, 0.5, method="asymptotic")
    assert 1e-9 < origin(1.0, 1) - lgf.value(1.0, 0, 0, method="series", tol=1e-3) <= 1e-3


def test_values_broadcast_over_the_parameters_too(lgf):
    c, alpha = np.array([2, 0.1, 2, 1e-6]), np.array([[0.5], [3.0]])
    errors = np.zeros((2, 4))
    assert_allclose(lgf.value(c, 0, 0, alpha, errors=errors), origin(c, alpha), rtol=1e-14)
    assert np.all((errors > 0) & (errors < 1e-13))

    n, m = np.ogrid[-4:5, 0:7]
    values = lgf.value(c[:, None, None], n, m, 0.5)
    for each, table in zip(c, values):
        assert_allclose(table, lgf.table(each, (9, 7), 0.5, first=(-4, 0)), rtol=2e-14)


def test_numbers_give_a_float_and_nothing_gives_nothing(lgf):
    assert type(lgf.value(1, 0, 0)) is float
    assert lgf.value([1], 0, 0).shape == (1,)
    assert lgf.value(1, [], 0).shape == (0,)
    assert lgf.value([1, 2], np.zeros((0, 1), int), 0).shape == (0, 2)


@pytest.mark.parametrize("two", [
    2.0, np.int8(-2), np.uint64(2), np.float16(2), np.longdouble(2), Fraction(4, 2), [2],
    np.array(2, ">i4"), np.array([9, 2, 9])[1::2], np.broadcast_to(2, (3, 2)).T, range(2, 3),
    np.frombuffer(b"\0" + np.int64(2).tobytes() * 2, np.int64, offset=1), np.ma.array([2]),
])
def test_any_whole_number_is_an_index(lgf, two):
    assert_allclose(lgf.value(0, two, 0, difference=True), 2 / np.pi - 1, rtol=0, atol=2e-14)


def test_the_3d_kernels(lgf):
    assert_allclose(lgf.value_3d(0, 0, 0, 0), WATSON, rtol=1e-14)
    for period in None, 5:
        table = lgf.table_3d(0.2, (5, 6, 7), 0.5, 2.0, period=period, first=(-2, -3, -1))
        assert_solves_the_equation(table, 0.2, [0.5, 1, 2], (2, 3, 1))
        assert_allclose(lgf.value_3d(0.2, [-2, 1], 2, 4, 0.5, 2.0, period=period),
                        table[[0, 3], 5, 5], rtol=0, atol=4e-14)
    assert_allclose(table[..., 0], table[..., 5], rtol=0, atol=4e-14)


@pytest.mark.parametrize("stencil, order, at_origin", [
    ("spectral", None, 0.1943878374091), ("mehrstellen", None, 0.19608535908126),
    ("mehrstellen", 6, 0.20397331767579), ("mehrstellen-left", 4, 0.31698304315308)])
def test_the_other_stencils(lgf, stencil, order, at_origin):
    chosen = {"stencil": stencil, "order": order}
    assert_allclose(lgf.value_3d(0, 0, 0, 0, **chosen), at_origin, rtol=1e-12)
    assert_allclose(lgf.table_3d(0, 2, **chosen)[0, 0, 0], at_origin, rtol=1e-12)
    in_the_plane = lgf.value(0, 1, 0, difference=True, **chosen)
    assert abs(in_the_plane + 0.25) > 1e-3  # which is the three-point stencil's
    assert_allclose(lgf.table(0, 2, difference=True, **chosen)[1, 0], in_the_plane, rtol=1e-13)
    with pytest.raises(lgf.InvalidError, match="order"):
        lgf.table_3d(0, 2, stencil=stencil, order=2)
    with pytest.raises(lgf.InvalidError, match="use one of centred"):
        lgf.table_3d(0, 2, stencil=stencil.upper())


def test_the_spectral_symbol(lgf):
    expected = (origin(0.2, 1) + 2 * origin(np.hypot(0.2, 2 * np.pi / 3), 1)) / 3
    assert_allclose(lgf.value_3d(0.2, 0, 0, 0, period=3, spectral=True), expected, rtol=1e-13)
    assert_allclose(lgf.table_3d(0.2, 1, period=3, spectral=True), expected, rtol=1e-13)


def test_the_walk_is_the_mean_over_its_first_step(lgf):
    chance = lgf.walk_table(0.1, 0.3, (4, 5))
    assert_allclose(chance[0, 0], 1, rtol=1e-14)
    assert_allclose(chance[2, 1], 0.1 * (chance[1, 1] + chance[3, 1])
                    + 0.3 * (chance[2, 0] + chance[2, 2]), rtol=1e-13)
    assert_allclose(lgf.walk([0.1, 0.25], [0.3, 0.25], -2, 1), [chance[2, 1], 1], rtol=1e-13)


@pytest.mark.parametrize("arguments, keywords, words", [
    ((1, 0.5, 0), {}, "n must be an integer, not 0.5"),
    ((1, 0, [1, np.nan]), {}, "m must be an integer, not nan"),
    ((1, np.inf, 0), {}, "integer"),
    ((1, Fraction(1, 3), 0), {}, "integer"),
    ((1, 10**9 + 1, 0), {}, "indices must be within"),
    ((1, 2**64 - 1, 0), {}, "too large"),
    ((1, 2**64 + 1, 0), {}, "too large"),
    ((1, [-1, 2**63], 0), {}, "too large"),
    ((1, -2**63, 0), {}, "too large"),
    ((1, 1e300, 0), {}, "too large"),
    ((10**400, 0, 0), {}, "too large"),
    ((1, [1, 2], [1, 2, 3]), {}, "broadcast"),
    ((1, np.ma.array([1, 2], mask=[0, 1]), 0), {}, "masked"),
    ((np.nan, 0, 0), {}, "c is nan"),
    (([1, -1], 0, 0), {}, "c is -1"),
    ((0, 0, 0), {}, "difference"),
    ((1, 0, 0, 0), {}, "alpha is 0"),
    ((1, 0, 0), {"method": "best"}, "use one of"),
    ((1, 0, 0), {"tol": 0}, "positive"),
    ((1, 0, 0), {"threads": 2**32 + 1}, "too large"),
    ((1, 0, 0), {"threads": 0}, "too small"),
    ((1, [0, 1], 0), {"errors": np.zeros(1)}, "shape"),
    ((1, [0, 1], 0), {"errors": np.broadcast_to(0.0, 2)}, "read-only"),
])
def test_bad_values_are_refused(lgf, arguments, keywords, words):
    with pytest.raises(ValueError, match=words) as caught:
        lgf.value(*arguments, **keywords)
    assert caught.type is lgf.InvalidError


@pytest.mark.parametrize("arguments, keywords", [
    ((1j, 0, 0), {}), (("1", 0, 0), {}), ((None, 0, 0), {}), ((1, np.ones(2, complex), 0), {}),
    ((1, [True], 0), {}), ((1, 0, 0), {"difference": "no"}),
    ((1, [0], 0), {"errors": np.zeros(1, np.float32)}), ((1, [0], 0), {"errors": [0.0]}),
])
def test_the_wrong_kind_of_thing_is_a_type_error(lgf, arguments, keywords):
    with pytest.raises(TypeError):
        lgf.value(*arguments, **keywords)


@pytest.mark.parametrize("arguments, keywords", [
    (([1, 2], 3), {}), ((1, (2, 3, 4)), {}), ((1, (2,)), {}), ((1, (0, 3)), {}), ((1, -1), {}),
    ((1, 2.5), {}), ((1, 2), {"first": (0, 0, 0)}), ((1, 2), {"first": 10**9}),
    ((1, 2), {"first": 2**64}), ((1, 2), {"errors": np.zeros(4)}),
])
def test_bad_tables_are_refused(lgf, arguments, keywords):
    with pytest.raises(lgf.InvalidError):
        lgf.table(*arguments, **keywords)


def test_a_period_is_a_positive_integer(lgf):
    for period in 0, -1, 2.5, 2**64 + 4:
        with pytest.raises(lgf.InvalidError, match="period"):
            lgf.table_3d(1, 2, period=period)


def test_hopeless_work_is_refused(lgf):
    with pytest.raises(lgf.TooCostlyError, match="heat kernel"):
        lgf.table(1e-12, 4, method="fft")
    with pytest.raises(lgf.TooCostlyError):
        lgf.table_3d(1, 10**9)


def test_a_missed_tolerance_raises_and_keeps_all_the_values(lgf):
    with pytest.raises(lgf.InaccurateError, match="1e-20") as caught:
        lgf.value([0.5, 1], 0, 0, tol=1e-20)
    assert_allclose(caught.value.values, origin(np.array([0.5, 1]), 1), rtol=1e-14)
    assert_array_equal(pickle.loads(pickle.dumps(caught.value)).values, caught.value.values)
    with pytest.raises(lgf.InaccurateError) as caught:
        lgf.table(1, 1, method="fft", tol=1e-20)
    assert_allclose(caught.value.values, [[origin(1, 1)]], rtol=1e-14)


def test_fast_spends_the_tolerance(lgf):
    exact = lgf.table(0.5, 80)
    fast = lgf.table(0.5, 80, tol=1e-9, fast=True)
    assert abs(fast - exact).max() <= 1e-9 and fast[-1, -1] == 0 < exact[-1, -1]
    by_fft = lgf.table(0.5, 80, method="fft", tol=1e-9, fast=True)
    assert abs(by_fft - exact).max() <= 1e-9 and not by_fft[50:].any()
    with pytest.raises(lgf.InvalidError, match="tolerance"):
        lgf.value_3d(0.5, 1, 2, 3, fast=True)
