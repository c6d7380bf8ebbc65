"""--order, --c-squared, --difference and --fast in the programs that write kernels."""

import io

import numpy as np
import pytest
from support.method_table import method_table

WINDOW = ["--n", "-2:3", "--m", "0:4"]


def box_kernel(c_squared, axes, size=64):
    """Order 4, by an FFT of 1/symbol."""
    s = 4 * np.sin(np.pi * np.arange(size) / size) ** 2
    return np.fft.ifftn(1 / (c_squared + sum(np.ix_(*[s + s * s / 12] * axes))))


def test_complex_values_in_every_format(run, tmp_path):
    expected = box_kernel(1 + 2j, 2)[np.arange(-2, 4), :5]
    kernel = ["--order", 4, "--c-squared", "1,2"]
    text = run("lgf", *kernel, *WINDOW).stdout
    assert text.startswith("n,m,real,imag,error\n")
    n, m, real, imag, error = np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1).T
    assert np.all(abs(real + 1j * imag - expected.ravel()) <= error) and error.max() < 3e-15
    run("lgf", *kernel, *WINDOW, "-o", "b.npy")
    table = np.load(tmp_path / "b.npy")
    assert table.dtype == np.complex128 and np.array_equal(table.ravel(), real + 1j * imag)
    raw = run("lgf", *kernel, "--points", "-", "--format", "raw", input="3,4\n-2,0\n", text=False)
    assert np.frombuffer(raw.stdout, complex) == pytest.approx(expected[[5, 0], [4, 0]], abs=3e-15)


def test_a_difference_in_three_dimensions(run, tmp_path):
    box = box_kernel(4, 3, 32).real
    run("lgf-3d", "--order", 4, "--c", 2, "--difference", *WINDOW, "--l", "0:1", "-o", "d.npy")
    expected = box[np.arange(-2, 4), :5, :2] - box[0, 0, 0]
    assert np.load(tmp_path / "d.npy") == pytest.approx(expected, abs=1e-15)


def test_only_fast_spends_a_tolerance(run):
    far = ["--c", 1, "--n", 60, "--m", 0, "--tol", 1e-10]
    assert run("lgf", *far, "--fast").stdout.endswith("60,0,0,1e-10\n")
    assert 0 < float(run("lgf", *far).stdout.split(",")[-2]) < 1e-25


def test_fast_does_not_go_with_digits(refuse):
    flags = ["--c", 1, "--fast", "--tol", 1e-6, "--digits", 30]
    assert "--digits" in refuse("lgf-certified", *flags, *WINDOW)


@pytest.mark.parametrize("flags, words", [
    (["--c-squared", "-1,1"], "waves"), (["--c-squared", "1"], "imaginary part"),
    (["--c", 1, "--c-squared", "1,1"], "not both"), (["--c", 1, "--order", 3], "--order"),
    (["--c", 1, "--fast"], "--tol")])
def test_bad_kernels_are_refused(refuse, flags, words):
    assert words in refuse("lgf", *flags, *WINDOW)


@pytest.mark.parametrize("program", [method["program"] for method in method_table()])
def test_a_program_refuses_by_name_what_its_help_leaves_out(run, refuse, program):
    offered = run(program, "--help").stdout
    for flag, *rest in [["--order", 4, "--c", 1], ["--c-squared", "1,1"],
                        ["--fast", "--tol", 1e-6, "--c", 1]]:
        if f"  {flag}" in offered:
            run(program, flag, *rest, "--n", 1, "--m", 0)
        else:
            assert flag in refuse(program, flag, *rest, "--n", 1, "--m", 0)
