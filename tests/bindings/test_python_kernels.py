"""The Python package's higher orders, complex c^2 and differences, against NumPy's FFT."""

import inspect

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.binding import import_binding

pytestmark = pytest.mark.in_process

SERIES = [0, 1, 1 / 12, 1 / 90, 1 / 560]


@pytest.fixture(scope="module")
def lgf(source_dir, build_dir):
    return import_binding(source_dir, build_dir)


def on_a_box(c_squared, order, couplings, lengths):
    """The kernel with every axis periodic. The images 56 steps away are under 1e-17."""
    total = c_squared
    for coupling, k, length in zip(couplings, np.ix_(*map(range, lengths)), lengths):
        s = 4 * np.sin(np.pi * k / length)**2
        total = total + coupling * np.polynomial.polynomial.polyval(s, SERIES[:order // 2 + 1])
    return np.fft.ifftn(1 / total)


@pytest.mark.parametrize("difference", [False, True])
@pytest.mark.parametrize("order, screening", [
    (2, {"c_squared": 3j}), (4, {"c": 1.5}), (6, {"c_squared": 2 - 1j}), (8, {"c": 1.25})])
@pytest.mark.parametrize("space", [{}, {"alpha3": 2}, {"alpha3": 2, "period": 5}])
def test_tables_and_values(lgf, space, order, screening, difference):
    axes = 3 if space else 2
    table, value = (lgf.table_3d, lgf.value_3d) if space else (lgf.table, lgf.value)
    c_squared = screening.get("c_squared") or screening["c"]**2
    box = on_a_box(c_squared, order, [0.5, 1, 2], [60, 60, space.get("period", 60)][:axes])
    shape, first = (3, 4, 5)[:axes], (-2, 1, -1)[:axes]
    indices = np.ix_(*(range(start, start + length) for start, length in zip(first, shape)))
    expected = box[indices] - difference * box.flat[0]
    keywords = {**screening, **space, "alpha": 0.5, "order": order, "difference": difference}
    for call in (lambda **more: table(shape=shape, first=first, **more),
                 lambda **more: value(**dict(zip("nml", indices)), **more)):
        errors = np.full(shape[::-1], np.nan).T
        result = call(errors=errors, **keywords)
        assert result.dtype == (complex if "c_squared" in screening else float)
        assert np.all(abs(result - expected) <= errors + 2e-16) and np.all(errors < 1e-13)


def test_c_squared_broadcasts_and_one_number_gives_one(lgf):
    squares = np.array([3j, 2, -3j, 3j, 2 + 3j])
    errors = np.full((2, 5), np.nan)
    values = lgf.value(None, 1, 0, [[1], [0.5]], c_squared=squares, errors=errors)
    expected = [[on_a_box(each, 2, [alpha, 1], [60, 60])[1, 0] for each in squares]
                for alpha in (1, 0.5)]
    assert_allclose(values, expected, rtol=0, atol=4e-15)
    assert np.all((errors > 0) & (errors < 1e-13))
    assert type(lgf.value(c_squared=2, n=0, m=0)) is complex
    assert lgf.value(c_squared=1j, n=[], m=0).dtype == complex


def test_a_missed_tolerance_keeps_complex_values(lgf):
    with pytest.raises(lgf.InaccurateError) as caught:
        lgf.table(c_squared=3j, shape=1, tol=1e-30)
    assert_allclose(caught.value.values, on_a_box(3j, 2, [1, 1], [60, 60])[0, 0], rtol=2e-14)


@pytest.mark.parametrize("keywords, error, words", [
    ({}, "TypeError", "either c or c_squared"),
    ({"c": 1, "c_squared": 1}, "TypeError", "either c or c_squared"),
    ({"c": 1j}, "TypeError", "as c_squared"),
    ({"c_squared": "1j"}, "TypeError", "c_squared must be a number"),
    ({"c": 1, "shape": None}, "TypeError", "shape is missing"),
    ({"c_squared": -1 + 1j}, "InvalidError", "real part"),
    ({"c_squared": complex(1, np.nan)}, "InvalidError", "nan"),
    ({"c_squared": [1j, 2j]}, "InvalidError", "one number"),
    ({"c": 1, "order": 3}, "InvalidError", "2, 4, 6 or 8"),
    ({"c": 1, "order": 0}, "InvalidError", "order"),
    ({"c": 1, "order": 4.5}, "InvalidError", "integer"),
    ({"c": 1, "order": 2**32 + 4}, "InvalidError", "too large"),
    ({"c": 1, "order": 4, "method": "fft"}, "UnsupportedError", "order"),
    ({"c_squared": 1j, "method": "series"}, "UnsupportedError", "complex"),
])
def test_refusals(lgf, keywords, error, words):
    with pytest.raises(getattr(lgf, error, TypeError), match=words):
        lgf.table(**{"shape": 2, **keywords})


@pytest.mark.parametrize("name", ["table", "value", "table_3d", "value_3d", "walk", "walk_table"])
def test_help_explains_every_argument(lgf, name):
    text = inspect.getdoc(getattr(lgf, name))
    for argument in inspect.signature(getattr(lgf, name)).parameters:
        assert f"\n{argument}\n    " in text
    assert ("differs from C's" in text) != name.startswith("walk")
