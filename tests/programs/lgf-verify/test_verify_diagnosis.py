"""The diagnosis of lgf-verify names a kernel only if the table shows it."""

import numpy as np
import pytest
from scipy.special import k0
from test_verify import declaration, named

NO_CONVENTION = "No convention explains the table."


@pytest.fixture
def make(run, tmp_path):
    def make_table(flags, side=8, axes=3, first=0):
        window = [word for axis in "nml"[:axes]
                  for word in (f"--{axis}", f"{first}:{first + side - 1}")]
        run("lgf-3d" if axes == 3 else "lgf", *flags.split(), *window, "-o", "made.npy")
        return np.load(tmp_path / "made.npy")

    return make_table


@pytest.fixture
def diagnose(run, tmp_path):
    def diagnose_table(table, flags):
        np.save(tmp_path / "t.npy", table)
        report = run("lgf-verify", *flags.split(), "--arb-seconds", 0, "--confirm", 0, "t.npy",
                     status=1).stdout
        assert (NO_CONVENTION in report) == (not named(report))
        return report

    return diagnose_table


def radii(side, axes, alpha=1):
    squares = np.indices((side,) * axes) ** 2.0
    return np.sqrt(squares[0] / alpha + squares[1:].sum(axis=0))


with np.errstate(divide="ignore"):
    CONTINUA = {
        "--c 0": (1 / (4 * np.pi * radii(16, 3)), ["1/(4 pi r)"]),
        "--c 0 --order 8": (-1 / radii(8, 3), ["1/(4 pi r)", "-4 pi"]),
        "--c 0.2 --alpha 4": (np.exp(-0.2 * radii(8, 3, 4)) / (8 * np.pi * radii(8, 3, 4)),
                              ["exp(-c r)"]),
        "--c 0.1": (k0(0.1 * radii(20, 2)) / (2 * np.pi), ["K0"]),
        "--c 0 --difference": (-np.log(radii(20, 2)) / (2 * np.pi) - 0.25, ["ln(r)", "-0.25"]),
    }


@pytest.mark.parametrize("flags", CONTINUA)
def test_the_kernel_of_the_continuum(diagnose, flags):
    table, phrases = CONTINUA[flags]
    for origin in 0, np.inf:
        table.flat[0] = origin
        found = named(diagnose(table, flags))
        assert "continuum" in found[0] and len(found) == len(phrases)
        assert all(phrase in line for phrase, line in zip(phrases, found)), found


@pytest.mark.parametrize("axes, flags", [(3, "--c 0"), (2, "--c 0 --difference")])
def test_a_stencil_that_fits_only_far_out_is_not_named(diagnose, make, axes, flags):
    """The mean of two orders is the kernel of no stencil, but far out it agrees with both."""
    side = 20 if axes == 3 else 64
    mean = (make(flags + " --order 6", side, axes) + make(flags + " --order 8", side, axes)) / 2
    assert not named(diagnose(mean, flags))


def test_fitted_numbers_do_not_explain_a_small_smooth_error_far_out(diagnose, make):
    """A factor with an offset fits this window to six digits, and so do offsets that cancel."""
    table = make("--c 1e-3 --order 4 --alpha 1.000001", side=58, axes=2)[50:, :8]
    assert not named(diagnose(table, "--c 1e-3 --n 50:57"))
    assert "factor of 2.99" in named(diagnose(3 * table, "--c 1e-3 --n 50:57"))[0]


@pytest.mark.parametrize("c, alpha, first", [(1e-3, 1.00001, 0), (1e-3, 1.001, 50),
                                             (1e-3, 1.1, 500), (0.05, 1.00001, 500)])
def test_a_wrong_alpha_is_not_put_down_to_a_factor_or_to_c(diagnose, run, tmp_path, c, alpha,
                                                           first):
    flags = f"--c {c} --n {first}:{first + 7} --m 0:7"
    run("lgf", *flags.split(), "--alpha", alpha, "-o", "made.npy")
    assert not named(diagnose(np.load(tmp_path / "made.npy"), flags))


def test_a_stencil_is_named_only_if_no_other_fits_as_well(diagnose, make):
    assert "order 8" in named(diagnose(make("--c 0 --order 8"), "--c 0 --atol 2e-3"))[0]
    far = make("--c 0 --order 8", side=3, first=200)
    assert not named(diagnose(far, "--c 0 --n 200:202 --m 200:202 --l 200:202"))


@pytest.mark.parametrize("made, given, axes, factor", [
    ("0.0010000001", "0.001", 3, 1), ("0.0010000001", "0.001", 3, -4 * np.pi),
    ("0.00100001", "0.001", 2, 1), ("0.31", "0.3", 2, -1), ("0", "0.001", 3, 1),
    ("0.002", "0", 3, 1)])
def test_c_is_fitted_before_an_offset(diagnose, make, run, made, given, axes, factor):
    report = diagnose(factor * make(f"--c {made}", axes=axes), f"--c {given}")
    assert named(report)[0] == f"another c: it was made with c = {made}"
    assert len(named(report)) == 1 + (factor != 1) and "offset" not in report
    run(*declaration(report))


def test_an_offset_is_named_where_no_c_fits_as_well(diagnose, make):
    [found] = named(diagnose(make("--c 0.001") - 1e-10, "--c 0.001"))
    assert found.startswith("an offset of -")
    [found] = named(diagnose(make("--c 1e-12", axes=2) + 0.125, "--c 1e-12"))
    assert "another c" in found and "equally well an offset of 0.125" in found


STENCILS = {"--stencil spectral": "the spectral stencil",
            "--stencil mehrstellen": "full Mehrstellen stencil of order 4",
            "--stencil mehrstellen --order 6": "full Mehrstellen stencil of order 6",
            "--stencil mehrstellen-left": "left Mehrstellen stencil of order 4",
            "--stencil mehrstellen-left --order 6": "left Mehrstellen stencil of order",
            "--order 2": "made with order 2"}


@pytest.mark.parametrize("axes, flags, offset", [(3, "--c 0", 0), (2, "--c 0 --difference", -0.05)])
@pytest.mark.parametrize("made", STENCILS)
def test_each_stencil_is_named(diagnose, make, run, made, axes, flags, offset):
    given = "--order 4" if "spectral" in made else "--stencil spectral"
    report = diagnose(make(f"{flags} {made}", axes=axes) + offset, f"{flags} {given}")
    assert STENCILS[made] in named(report)[0] and len(named(report)) == 1 + (offset != 0)
    assert STENCILS[made].removeprefix("made with ") in run(*declaration(report)).stdout
