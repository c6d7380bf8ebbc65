"""The baseline of the speed targets has to compute the right table."""
import importlib
from pathlib import Path

import numpy as np
import pytest


@pytest.fixture
def baseline(monkeypatch):
    monkeypatch.syspath_prepend(str(Path(__file__).resolve().parents[2] / "examples"))
    return importlib.import_module("paper_methods")


@pytest.mark.parametrize("c", [0.3, 0.01])
def test_its_table_solves_the_equation(baseline, c):
    alpha, tolerance = 0.5, 1e-10
    b = baseline.algorithm_1(c, alpha, range(-1, 40), range(-1, 40), tolerance)
    source = ((c * c + 2 + 2 * alpha) * b[1:-1, 1:-1]
              - alpha * (b[2:, 1:-1] + b[:-2, 1:-1]) - (b[1:-1, 2:] + b[1:-1, :-2]))
    source[0, 0] -= 1
    assert np.abs(source).max() < tolerance


def test_it_takes_half_the_nodes_of_table_1(baseline):
    assert baseline.point_count(0.01, 1, 0, 1e-11) == 3222 // 2
    assert baseline.point_count(1, 1, 100, 1e-11) == 100
