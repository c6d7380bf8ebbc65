"""Ctrl-C and fork while the Python package is within the C library."""

import ctypes
import multiprocessing
import signal
import sys
import threading
import time
from contextlib import contextmanager

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from support.binding import import_binding

pytestmark = pytest.mark.in_process

PATIENCE = 60


@pytest.fixture(scope="module")
def lgf(source_dir, build_dir):
    return import_binding(source_dir, build_dir)


def helpers():
    return [thread for thread in threading.enumerate() if thread.name == "lgf"]


@contextmanager
def interrupted():
    """Presses Ctrl-C once the call has started. pytest-xdist may run tests off the main thread."""
    if threading.current_thread() is not threading.main_thread():
        pytest.skip("only the main thread gets signals")

    def press():
        deadline = time.monotonic() + PATIENCE
        while not helpers() and time.monotonic() < deadline:
            time.sleep(0.001)
        time.sleep(0.02)
        signal.raise_signal(signal.SIGINT)

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=press, daemon=True).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            yield
    finally:
        signal.signal(signal.SIGINT, handler)


def assert_the_work_ends():
    for thread in helpers():
        thread.join(PATIENCE)
    assert not helpers()


@pytest.mark.parametrize("method, c, size, threads", [
    ("series", 0.03, 600, 1), ("series", 0.03, 600, 2), ("trapezoid", 3e-4, 5000, 1),
    ("fft", 5e-5, 5000, 1)])
def test_ctrl_c_ends_a_long_call_and_its_work(lgf, method, c, size, threads):
    """Each would take several seconds at least, in pieces that are short."""
    errors = np.zeros((size, size))
    with interrupted():
        lgf.table(c, size, method=method, threads=threads, errors=errors)
    assert_the_work_ends()
    assert np.count_nonzero(errors) < errors.size / 2


@contextmanager
def held_in(lgf, monkeypatch, name):
    """The C function does not start before the block has ended."""
    function, arrived, go = getattr(lgf.Solver._library, name), threading.Event(), threading.Event()

    def wait(*arguments):
        if not arrived.is_set():
            arrived.set()
            assert go.wait(PATIENCE)
        return function(*arguments)

    monkeypatch.setattr(lgf.Solver._library, name, wait)
    yield arrived
    go.set()


def test_ctrl_c_does_not_wait_for_a_solver(lgf, monkeypatch):
    with held_in(lgf, monkeypatch, "lgf_solver_create_on"), interrupted():
        lgf.Solver((8, 8))
    assert_the_work_ends()
    solver = lgf.Solver((64, 64))
    assert_the_work_ends()
    with held_in(lgf, monkeypatch, "lgf_solver_apply_walls"):
        with interrupted(), solver:
            solver.solve(np.ones((257, 64, 64)))
        assert helpers()
    assert_the_work_ends()


def test_the_callers_limit_on_threads_holds_in_a_long_call(lgf):
    library = ctypes.CDLL(lgf.Solver._library._name)
    before = library.omp_get_max_threads()
    library.omp_set_num_threads(before + 3)
    seen = lgf._interrupt.interruptible(library.omp_get_max_threads, False)
    library.omp_set_num_threads(before)
    assert seen == before + 3


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_child_can_use_a_solver_that_another_thread_held(lgf, monkeypatch):
    solver, f = lgf.Solver((8, 8)), np.eye(8)
    expected, u = solver.solve(f), np.zeros((8, 8))

    def use():
        with solver:
            sys.exit(not np.array_equal(solver.solve(f), expected))

    thread = threading.Thread(target=solver.solve, args=(f, u))
    with held_in(lgf, monkeypatch, "lgf_solver_apply") as arrived:
        thread.start()
        assert arrived.wait(PATIENCE)
        child = multiprocessing.get_context("fork").Process(target=use)
        child.start()
        child.join(PATIENCE / 2)
        child.kill()
    thread.join()
    assert child.exitcode == 0
    assert_array_equal(u, expected)
