"""What the programs that write tables have in common: flags, formats and exit statuses."""

import io
import math
import re
import shlex
import shutil
import subprocess
from fractions import Fraction

import numpy as np
import pytest
from support.method_table import method_table

METHODS = [method["program"] for method in method_table()]
APPROXIMATIONS = [method["program"] for method in method_table() if method["errors"] == "none"]
PROBLEMS = {**{program: ["--c", 1] for program in METHODS},
            "lgf-3d": ["--c", 1, "--l", 0], "lgf-walk": ["--p1", 0.2, "--p2", 0.25]}
POINT = ["--n", 3, "--m", 4]


def rows(result):
    return np.loadtxt(io.StringIO(result.stdout), delimiter=",", skiprows=1, ndmin=2)


def origin_value(c, alpha):
    a, b = math.sqrt((c * c + 4) * (c * c + 4 * alpha)), c * math.sqrt(c * c + 4 + 4 * alpha)
    for _ in range(20):
        a, b = (a + b) / 2, math.sqrt(a * b)
    return 1 / a


@pytest.mark.parametrize("program", [*PROBLEMS, "lgf-solve"])
def test_the_examples_in_the_help_run(run, program, tmp_path):
    assert re.fullmatch(rf"{program} \d+\.\d+\.\d+\n", run(program, "--version").stdout)
    np.save(tmp_path / "f.npy", np.ones((3, 4)))
    examples = run(program, "--nonsense", "--help").stdout.split("Example:\n")[1].splitlines()
    assert examples
    for example in examples:
        assert run(*shlex.split(example)).stderr == ""


@pytest.mark.parametrize("program", PROBLEMS)
def test_every_format_holds_the_same_table(run, program, tmp_path):
    request = [*PROBLEMS[program], "--n", "-1:2", "--m", "3:5"]
    result = run(program, *request)
    third = "l," if program == "lgf-3d" else ""
    assert result.stdout.startswith(f"n,m,{third}value,error\n")
    table = rows(result)
    assert table[:, :2].tolist() == [[n, m] for n in range(-1, 3) for m in range(3, 6)]
    assert run(program, *request, "-o", "t.NPY", "--threads", 1).stdout == ""
    array = np.load(tmp_path / "t.NPY")
    assert array.shape == ((4, 3, 1) if third else (4, 3)) and array.dtype == "<f8"
    assert array.ravel().tolist() == table[:, -2].tolist()
    assert run(program, *request, "--format=raw", text=False).stdout == array.tobytes()


@pytest.mark.parametrize("program", PROBLEMS)
def test_every_exit_status(run, refuse, program, tmp_path):
    request = [*PROBLEMS[program], *POINT]
    promises = program not in APPROXIMATIONS
    missed = run(program, *request, "--tol", "1e-30", "-o", "t.csv", status=int(promises))
    assert len(missed.stderr.splitlines()) == promises
    assert len((tmp_path / "t.csv").read_text().splitlines()) == 2
    assert "empty" in refuse(program, *PROBLEMS[program], "--n", "5:4", "--m", 0)
    assert "no/t.csv" in refuse(program, *request, "-o", "no/t.csv", status=3)
    timed = run(program, *request, "--time", 2)
    times = re.fullmatch(r"seconds=([\d.]+) setup=([\d.]+)\n", timed.stderr)
    assert float(times[1]) > 0 and timed.stdout == run(program, *request).stdout


@pytest.mark.parametrize("program", ["lgf", "lgf-fft", "lgf-series", "lgf-certified"])
def test_c_and_alpha_reach_the_method(run, program):
    table = rows(run(program, "--c", "3.0D-01", "--alpha=2.5", "--n", 0, "--m", "0:1"))
    along_n = rows(run(program, "--c", 0.3, "--alpha", 2.5, "--n", 1, "--m", 0))[0, 2]
    assert table[0, 2] == pytest.approx(origin_value(0.3, 2.5), abs=1e-12)
    assert 7.09 * table[0, 2] - 5 * along_n - 2 * table[1, 2] == pytest.approx(1, abs=2e-11)


@pytest.mark.parametrize("program", ["lgf", "lgf-certified"])
def test_c_zero_needs_the_difference(run, refuse, program):
    assert "--difference" in refuse(program, "--c", 0, *POINT)
    value = rows(run(program, "--c", 0, "--difference", "--n", 1, "--m", 1))[0, 2]
    assert value == pytest.approx(-1 / math.pi, abs=2e-14)


@pytest.mark.parametrize("program, flag", [("lgf-fft", "--npts"), ("lgf-trapezoid", "--nodes"),
                                           ("lgf-series", "--terms"), ("lgf-bessel", "--tmax")])
def test_a_forced_size_promises_no_tolerance(run, refuse, program, flag):
    request = ["--c", 0.3, "--n", 0, "--m", 0]
    assert 1e-4 < abs(rows(run(program, *request, flag, 4))[0, 2] - origin_value(0.3, 1)) < 1
    assert flag in refuse(program, *request, flag, 0)
    assert "unknown" in refuse("lgf", *request, flag, 4)


@pytest.mark.parametrize("flags", [["--bessel", "gsl"], ["--form", "oscillatory"]])
def test_the_other_bessel_integrands(run, flags):
    request = ["--c", 1, "--n", 0, "--m", 0, "--tol", 1e-6]
    other = run("lgf-bessel", *request, *flags)
    assert rows(other)[0, 2] == pytest.approx(origin_value(1, 1), abs=1e-6)
    assert other.stdout != run("lgf-bessel", *request).stdout


def test_digits_of_a_whole_window_and_of_its_points_agree(run, tmp_path):
    request = ["--c", "0.7", "--digits", 30]
    (tmp_path / "points.csv").write_text("-1,2\n-1,3\n0,2\n0,3\n")
    outputs = [run("lgf-recurrence", *request, "--n", "-1:0", "--m", "2:3"),
               run("lgf-recurrence", *request, "--points", "points.csv"),
               run("lgf-appell", *request, "--points", "points.csv")]
    tables = [[line.rpartition(",")[0] for line in out.stdout.splitlines()] for out in outputs]
    assert len(tables[0]) == 5 and tables[0] == tables[1] == tables[2]


@pytest.mark.parametrize("program", ["lgf-appell", "lgf-hyp4f3", "lgf-certified"])
def test_digits_take_c_as_an_exact_decimal(run, refuse, program):
    request = ["--c", "0.7", "--digits", 60]
    result = run(program, *request, "--points", "-", "--time", 2, input="0,0\n0,-1\n")
    origin, neighbour = (Fraction(line.split(",")[2]) for line in result.stdout.split()[1:])
    assert abs(Fraction("4.49") * origin - 4 * neighbour - 1) < 1e-58
    assert run(program, *request, "--n", 0, "--m", "-1:0").stdout.split()[:0:-1] == \
        result.stdout.split()[1:]
    assert "CSV" in refuse(program, *request, *POINT, "-o", "t.npy")
    assert "1e-80" in run(program, *request, *POINT, "--tol", 1e-80, status=1).stderr


@pytest.mark.parametrize("program", ["lgf", "lgf-fft", "lgf-walk"])
def test_points_keep_their_order(run, program, tmp_path):
    points = [[5, -2], [0, 0], [5, -2], [-1, 7]]
    np.savetxt(tmp_path / "p.txt", np.fliplr(points), header="m n")
    listed = rows(run(program, *PROBLEMS[program], "--points", "p.txt"))
    table = rows(run(program, *PROBLEMS[program], "--n", "0:5", "--m", "0:7"))[:, 2].reshape(6, 8)
    assert listed[:, :2].tolist() == points
    assert listed[:, 2] == pytest.approx([table[abs(n), abs(m)] for n, m in points], abs=2e-12)
    run(program, *PROBLEMS[program], "--points", "p.txt", "-o", "v.npy")
    assert np.load(tmp_path / "v.npy").tolist() == listed[:, 2].tolist()


@pytest.mark.parametrize("flags, at_origin", [
    ("spectral", 0.1943878374091), ("mehrstellen", 0.19608535908126),
    ("mehrstellen-left --order 6", 0.30574963546711)])
def test_the_stencil_flag_chooses_the_kernel(run, flags, at_origin):
    printed = run("lgf-3d", "--c", 0, "--stencil", *flags.split(), "--n", 0, "--m", 0, "--l", 0)
    assert rows(printed)[0, 3] == pytest.approx(at_origin, abs=1e-13)


@pytest.mark.parametrize("flags", [[], ["--period", 5], ["--period", 5, "--spectral"]])
def test_the_3d_kernel_solves_its_equation(run, flags):
    problem = ["--c", 0.5, "--alpha", 2, "--alpha3", 3, *flags]
    g = rows(run("lgf-3d", *problem, "--n", "0:1", "--m", "0:1", "--l", "0:4"))[:, 3]
    g = g.reshape(2, 2, 5)
    along_l = 2 * (g[0, 0, 0] - g[0, 0, 1])
    if "--spectral" in flags:
        along_l = np.fft.ifft((2 * np.pi * np.fft.fftfreq(5)) ** 2 * np.fft.fft(g[0, 0]))[0].real
    assert 6.25 * g[0, 0, 0] - 4 * g[1, 0, 0] - 2 * g[0, 1, 0] + 3 * along_l == \
        pytest.approx(1, abs=1e-12)
    assert (g[0, 0, 1] == pytest.approx(g[0, 0, 4])) == bool(flags)
    listed = rows(run("lgf-3d", *problem, "--points", "-", input="L;N;M\n3;-1;0\n"))
    assert listed[0, :4] == pytest.approx([-1, 0, 3, g[1, 0, 3]], abs=1e-13)


@pytest.mark.parametrize("line, cause", [
    ("lgf", "--c is missing"),
    ("lgf --c 1 --n 0", "--m is missing"),
    ("lgf --c 1 --n 0 --m", "needs a value"),
    ("lgf --c --n 0 --m 0", "needs a value"),
    ("lgf -c 1 --n 0 --m 0", "write --c"),
    ("lgf --c 1 --c 2 --n 0 --m 0", "twice"),
    ("lgf --c 1 --n 0 --m 0 extra", "unexpected argument 'extra'"),
    ("lgf --c 1 --n 0 --m 0 --difference=no", "takes no value"),
    ("lgf --c 1 --n 0 --points -", "not both"),
    ("lgf --c nan --n 0 --m 0", "finite"),
    ("lgf --c 0,5 --n 0 --m 0", "decimal point"),
    ("lgf --c '1\n2' --n 0 --m 0", "not a number"),
    ("lgf --c 1e-999 --difference --n 0 --m 0", "too small"),
    ("lgf --c -1 --n 0 --m 0", "within"),
    ("lgf --c 1 --alpha 0 --n 0 --m 0", "alpha"),
    ("lgf --c 1 --n 0:9:2 --m 0", "range"),
    ("lgf --c 1 --n 0.5 --m 0", "not an integer"),
    ("lgf --c 1 --n 0:18446744073709551615 --m 0", "out of range"),
    ("lgf --c 1 --n 0 --m 0 --tol 0", "positive"),
    ("lgf --c 1 --n 0 --m 0 --tol -1e-9", "positive"),
    ("lgf --c 1 --n 0 --m 0 --threads 0", "--threads"),
    ("lgf --c 1 --n 0 --m 0 --time 0", "--time"),
    ("lgf --c 1 --n 0 --m 0 --format json", "csv, npy, raw, hdf5"),
    ("lgf --c 1 --n 0 --m 0 -o t.xlsx", "--format"),
    ("lgf --c 1 --n 0 --m 0 -o ''", "empty"),
    ("lgf --c 1 --n 0:9999 --m 0:9999 --time 1000000", "--time"),
    ("lgf --c 1 --n -1e9:1e9 --m -1e9:1e9 -o t.npy", "hours"),
    ("lgf-3d --c 1 --n -1e9:1e9 --m -1e9:1e9 --l -1e9:1e9", "hours"),
    ("lgf-3d --c 1 --period 0 --n 0 --m 0 --l 0", "--period"),
    ("lgf-3d --c 1 --spectral --n 0 --m 0 --l 0", "--period"),
    ("lgf --c 1 --stencil spectral --order 2 --n 0 --m 0", "takes no order"),
    ("lgf --c 1 --stencil mehrstellen --n 0 --m 0", "needs c = 0"),
    ("lgf-3d --c 0 --stencil mehrstellen --order 8 --n 0 --m 0 --l 0", "4 or 6"),
    ("lgf-fft --c 1 --stencil spectral --n 0 --m 0", "spectral stencil"),
    ("lgf-3d --c -1 --n 0 --m 0 --l 0 -o t.npy", "within"),
    ("lgf-walk --p1 0.3 --p2 0.3 --n 0 --m 0", "probability"),
    ("lgf-series --c 1e-6 --n 0 --m 0", "(lgf)"),
    ("lgf-fft --c 1e-12 --n 0 --m 0", "(lgf)"),
    ("lgf-appell --c 1e-8 --n 0 --m 0 --digits 20", "lgf-certified"),
    ("lgf-hyp4f3 --c 1 --alpha 2 --n 0 --m 0", "alpha = 1"),
    ("lgf-asymptotic --c 1 --alpha 2 --n 1 --m 0", "alpha = 1"),
])
def test_bad_requests_name_their_cause(refuse, line, cause, tmp_path):
    assert cause in refuse(*shlex.split(line), timeout=20)
    assert not list(tmp_path.iterdir())


def test_a_locale_with_decimal_commas_changes_nothing(run, tmp_path):
    if not shutil.which("localedef") or subprocess.run(
            ["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE"]).returncode:
        pytest.skip("needs localedef and its sources")
    german = {"LOCPATH": str(tmp_path), "LC_ALL": "de_DE"}
    assert subprocess.check_output([shutil.which("printf"), "%.1f", "1"], env=german) == b"1,0"
    for request in (["lgf", "--c", 0.5, "--points", "-", "--tol", 1.5e-30],
                    ["lgf-solve", "--screening", 0.5, "--spacing", "0.1,0.2", "-i", "-"]):
        ours, theirs = (run(*request, input="1.0,2.0\n", env=env, status=None)
                        for env in ({"LC_ALL": "C"}, german))
        assert ours.stdout and (ours.stdout, ours.stderr) == (theirs.stdout, theirs.stderr)
