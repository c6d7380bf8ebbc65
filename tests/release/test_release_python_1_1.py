"""A user's Python for release 1.1.0: every new keyword, and its pickles."""

import json
import pickle

import numpy as np
import pytest
from release_truth import STORED, WATSON, assert_close, kernel, plane, point_source
from support.binding import import_binding

pytestmark = pytest.mark.in_process

SOLVERS = [pytest.param(path.with_name(f"solver_{name}.pickle"), keywords,
                        id=f"{path.parent.name}-{name}")
           for path in sorted(STORED.glob("*/solvers.json"))
           for name, keywords in json.loads(path.read_text()).items()]


@pytest.fixture(scope="module")
def lgf(source_dir, build_dir):
    return import_binding(source_dir, build_dir)


def stencil(line):
    """Minus the second difference of order 4, at the middle of five values."""
    return np.dot([1, -16, 30, -16, 1], line) / 12


def test_complex_screening(lgf):
    root = np.sqrt(0.5 + 0.5j)
    flat, deep = kernel(root, [2, 1], [0, 1], [0, 1]), kernel(root, [1, 1, 2], [1], [0], [2])
    assert_close(lgf.table(c_squared=0.5 + 0.5j, shape=2, alpha=2), flat)
    assert_close(lgf.value(c_squared=[0.5 + 0.5j], n=1, m=0, alpha=2), flat[1, :1])
    assert_close(lgf.table_3d(c_squared=0.5 + 0.5j, shape=1, alpha3=2, first=(1, 0, 2)), deep)
    assert_close(lgf.value_3d(c_squared=0.5 + 0.5j, n=1, m=0, l=2, alpha3=2), deep.item())


def test_orders_and_differences(lgf):
    line = np.arange(-2, 3)
    assert_close(stencil(lgf.table(0, (5, 1), first=(-2, 0), order=4, difference=True)), [1 / 2])
    assert_close(stencil(lgf.value(0, line, 0, order=4, difference=True)), 1 / 2)
    assert_close(stencil(lgf.table_3d(0, (5, 1, 1), first=(-2, 0, 0), order=4).ravel()), 1 / 3)
    assert_close(stencil(lgf.value_3d(0, line, 0, 0, order=4)), 1 / 3)
    assert_close(lgf.table_3d(0, (1, 1, 2), difference=True), [[[0, -1 / 6]]])
    assert_close(lgf.value_3d(0, 1, 0, 0, difference=True), -1 / 6)


def test_fast_and_the_new_methods(lgf):
    truth = plane(range(3), range(3))
    for keywords in dict(fast=True), dict(method="box"):
        assert_close(lgf.table(0.5, 3, 0.25, tol=1e-7, **keywords), truth, 1e-7)
        assert_close(lgf.value(0.5, 2, 1, 0.25, tol=1e-7, **keywords), truth[2, 1], 1e-7)
    assert_close(lgf.table_3d(0, 1, tol=1e-7, fast=True), [[[WATSON]]], 1e-7)
    assert_close(lgf.value_3d(0, 0, 0, 0, tol=1e-7, fast=True), WATSON, 1e-7)
    far = lgf.value(0.5, 20, 10, method="continuum")
    assert 1e-3 < abs(far / kernel(0.5, [1, 1], [20], [10]).item() - 1) < 0.1


@pytest.mark.parametrize("boundary", ["even:open,odd", [("even", "open"), "odd"]])
@pytest.mark.parametrize("centring, image", [("cell", 0), ("node", 1)])
def test_walls_and_ghost_nodes(lgf, boundary, centring, image):
    f = np.zeros((4, 3))
    f[1, 1] = 1
    u = lgf.Solver(f.shape, (1, 0.5), boundary=boundary, centring=centring, order=4, ghosts=2,
                   screening_squared=1 + 2j).solve(f)
    assert_close((1 + 2j) * u[3, 3] + stencil(u[1:6, 3]) + 4 * stencil(u[3, 1:6]), 1, 2e-13)
    assert_close([u[image, 3], -u[3, image]], [u[3, 3]] * 2)


def test_stacks_types_and_the_mean(lgf):
    f, u = point_source((4, 3))
    solver = lgf.Solver((4, 3), (1, 0.5), 1)
    assert_close(solver.solve([f, 2j * f]), [u, 2j * u])
    assert solver.solve(f.astype(np.float32)).dtype == np.float64
    single = solver.solve(f, dtype=np.float32)
    assert single.dtype == np.float32
    assert_close(single, u, 1e-7)
    assert issubclass(lgf.MeanWarning, UserWarning)
    with pytest.warns(lgf.MeanWarning):
        assert_close(lgf.Solver((1, 2), boundary="periodic").solve([[2, 0]]), [[0.25, -0.25]])


@pytest.mark.parametrize("path, keywords", SOLVERS)
def test_a_stored_pickle_solves_as_a_new_solver_does(lgf, path, keywords):
    if "screening_squared" in keywords:
        keywords = {**keywords, "screening_squared": complex(*keywords["screening_squared"])}
    f = np.random.default_rng(1).standard_normal(keywords["shape"])
    stored = pickle.loads(path.read_bytes())
    for solver in stored, pickle.loads(pickle.dumps(stored)):
        assert_close(solver.solve(f), lgf.Solver(**keywords).solve(f))
