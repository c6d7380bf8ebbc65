"""The flags, output and exit statuses of the release's programs that compute."""

import io
import itertools
import re
from decimal import Decimal

import numpy as np
import pytest
from release_truth import WATSON, assert_close, kernel, plane, point_source

METHODS = ("lgf lgf-fft lgf-trapezoid lgf-series lgf-bessel lgf-asymptotic lgf-appell lgf-hyp4f3 "
           "lgf-certified").split()
OTHERS = "lgf-3d lgf-walk lgf-solve lgf-verify lgf-compare lgf-paper".split()
PLANE = "--c 0.5 --alpha 0.25"
WINDOW = [-1, 0, 1, 2], [3, 4, 5], [1, 2]
TIME_LINE = r"seconds=\d+\.\d+ setup=\d+\.\d+\n"
# Certified by Arb: B(0,0) at c = 0.5 and alpha = 1.
ORIGIN = Decimal("0.376855271769377274955234772634")


def read_csv(text, header):
    assert text.startswith(header + "\n") and text.endswith("\n")
    return np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1, ndmin=2)


def read_npy(data):
    array = np.load(io.BytesIO(data))
    assert array.dtype.str == "<f8" and array.flags.c_contiguous
    return array


def tabulated(program):
    """A program's own flags, its true table over WINDOW, and how near it has to come."""
    if program == "lgf-3d":
        return f"{PLANE} --alpha3 2", kernel(0.5, [0.25, 1, 2], *WINDOW), 2e-14
    if program == "lgf-walk":
        return f"--p1 {1 / 11} --p2 {4 / 11}", plane(*WINDOW[:2]) / plane([0], [0]), 2e-14
    if program in ("lgf-asymptotic", "lgf-hyp4f3"):
        truth = kernel(0.5, [1, 1], *WINDOW[:2])
        return "--c 0.5 --alpha 1", truth, truth / 5 if program == "lgf-asymptotic" else 1e-9
    return PLANE, plane(*WINDOW[:2]), 2e-14 if program == "lgf" else 1e-9


@pytest.mark.parametrize("program", METHODS + OTHERS)
def test_help_version_and_bad_usage(run, program):
    assert program in run(program, "--help").stdout and program in run(program, "-h").stdout
    assert re.search(r"\d+\.\d+\.\d+", run(program, "--version").stdout)
    refused = run(program, "--no-such-flag", status=2)
    assert refused.stderr and not refused.stdout


@pytest.mark.parametrize("program", METHODS + OTHERS[:2])
def test_tables_and_points(run, tmp_path, program):
    own, truth, tolerance = tabulated(program)
    names, window = "nml"[:truth.ndim], WINDOW[:truth.ndim]
    header = ",".join(names) + ",value,error"
    command = [program, *own.split(), "--tol", "1e-9"]
    ranges = [f"--{name}={index[0]}:{index[-1]}" for name, index in zip(names, window)]

    result = run(*command, *ranges, "--threads", 2, "--time", 2)
    assert re.fullmatch(TIME_LINE, result.stderr)
    rows = read_csv(result.stdout, header)
    assert rows[:, :-2].tolist() == [list(point) for point in itertools.product(*window)]
    assert_close(rows[:, -2].reshape(truth.shape), truth, tolerance)
    errors = rows[:, -1]
    assert np.all(np.isnan(errors) if program == "lgf-asymptotic" else errors <= 1e-9)

    assert run(*command, *ranges, "-o", "table.npy").stdout == ""
    assert_close(read_npy((tmp_path / "table.npy").read_bytes()), truth, tolerance)
    run(*command, *ranges, "--output", "table.dat", "--format", "raw")
    assert_close(np.fromfile(tmp_path / "table.dat", "<f8").reshape(truth.shape), truth, tolerance)

    points = "".join(",".join(f"{index:.0f}" for index in row[:-2]) + "\n" for row in rows[::-1])
    listed = read_csv(run(*command, "--points", "-", input=points).stdout, header)
    assert np.array_equal(listed[::-1, :-2], rows[:, :-2])
    assert_close(listed[::-1, -2].reshape(truth.shape), truth, tolerance)


@pytest.mark.parametrize("output, form", [
    ("-o t.csv", "csv"), ("-o t.txt", "csv"), ("-o t", "csv"), ("-o t.raw", "raw"),
    ("-o t.bin", "raw"), ("-o t.f64", "raw"), ("--format csv -o t.npy", "csv"),
    ("--format npy -o -", "npy"), ("--format raw -o -", "raw")])
def test_the_format_of_a_list_of_points(run, tmp_path, output, form):
    (tmp_path / "points.csv").write_text("m,n\n1,2\n0,2\n")
    result = run("lgf", *f"{PLANE} --points points.csv {output}".split(), text=False)
    data = result.stdout or (tmp_path / output.split()[-1]).read_bytes()
    readers = {"csv": lambda: read_csv(data.decode(), "n,m,value,error")[:, 2],
               "npy": lambda: read_npy(data), "raw": lambda: np.frombuffer(data, "<f8")}
    assert_close(readers[form](), plane([2], [1, 0])[0])


def aliased(nodes):
    """What a trapezoid rule of that many nodes along n makes of B(0,0)."""
    return kernel(0.5, [1, 1], [0], [0], period=nodes).item()


@pytest.mark.parametrize("command, value, tolerance", [
    ("lgf --c 0 --difference --n 1 --m 1", -1 / np.pi, 2e-14),
    ("lgf-certified --c 0 --difference --n 1 --m 1", -1 / np.pi, 2e-16),
    ("lgf --c 0.5 --n 0 --m 0 --tol 1e-2", ORIGIN, 2e-14),
    ("lgf-fft --c 0.5 --n 0 --m 0", ORIGIN, 1e-12),
    ("lgf-fft --c 0.5 --n 0 --m 0 --planning quick --npts 4", aliased(8), 2e-14),
    ("lgf-fft --c 0.5 --n 0 --m 0 --planning measure", ORIGIN, 1e-12),
    ("lgf-trapezoid --c 0.5 --n 0 --m 0 --nodes 6", aliased(6), 2e-14),
    ("lgf-series --c 0.5 --n 0 --m 0 --terms 3", 1 / 4.25 + 4 / 4.25**3, 2e-14),
    ("lgf-bessel --c 0.5 --n 0 --m 0 --bessel fast --form modified", ORIGIN, 1e-12),
    ("lgf-bessel --c 0.5 --n 0 --m 0 --bessel gsl --tmax 200", ORIGIN, 1e-11),
    # At the origin the two integrands start as 1, and as (1 + c^2 / 4) t.
    ("lgf-bessel --c 0.5 --n 0 --m 0 --tmax 1e-6", 1e-6, 1e-11),
    ("lgf-bessel --c 2 --n 0 --m 0 --form oscillatory --tmax 1e-3", 1e-6, 1e-11),
    ("lgf-3d --c 0 --n 0 --m 0 --l 0", WATSON, 2e-14),
    ("lgf-3d --c 0 --period 1 --n 1 --m 0 --l 7", -0.25, 2e-14),
    ("lgf-3d --c 0.5 --period 5 --n 1 --m 0 --l -2",
     kernel(0.5, [1, 1, 1], [1], [0], [2], period=5).item(), 2e-14),
    ("lgf-3d --c 0.5 --period 4 --spectral --n 1 --m 0 --l 1",
     kernel(0.5, [1, 1, 1], [1], [0], [1], period=4, spectral=True).item(), 2e-14),
], ids=lambda case: case if isinstance(case, str) else "")
def test_the_flags_of_one_program(run, command, value, tolerance):
    _, line = run(*command.split()).stdout.splitlines()
    assert_close(float(line.split(",")[-2]), float(value), tolerance)


@pytest.mark.parametrize("program", ["lgf-appell", "lgf-hyp4f3", "lgf-certified"])
def test_digits(run, program):
    header, line = run(program, *"--c 0.5 --n 0 --m 0 --digits 25".split()).stdout.splitlines()
    value = Decimal(line.split(",")[2])
    assert header == "n,m,value,error" and len(value.as_tuple().digits) == 25
    assert abs(value - ORIGIN) <= Decimal("1e-25")


@pytest.mark.parametrize("command, status", [
    ("lgf-fft --c 0.5 --n 0 --m 0 --tol 1e-25", 1),
    ("lgf --c 0.5 --n 0 --m 0 --tol 1e-25", 1),
    ("lgf --c -1 --n 0 --m 0", 2),
    ("lgf --c 0 --n 0 --m 0", 2),
    ("lgf --n 0 --m 0", 2),
    ("lgf-walk --p1 0.4 --p2 0.4 --n 0 --m 0", 2),
    ("lgf --c 1 --points missing.csv", 3),
    ("lgf --c 1 --n 0 --m 0 -o missing/table.csv", 3),
    ("lgf-solve --screening 1 --spacing 1,1 -i missing.npy", 3),
])
def test_the_exit_statuses(run, command, status):
    result = run(*command.split(), status=status)
    assert result.stderr
    if status == 1:
        assert_close(read_csv(result.stdout, "n,m,value,error")[0, 2], float(ORIGIN))
    else:
        assert not result.stdout


def test_a_solve_in_two_dimensions(run, tmp_path):
    f, u = point_source((4, 3))
    np.savetxt(tmp_path / "f.csv", f, "%g", ",")
    command = "lgf-solve --screening 1 --spacing 1,0.5".split()
    result = run(*command, "-i", "-", "--threads", 2, "--time", 2, "--planning", "measure",
                 input=(tmp_path / "f.csv").read_text())
    assert re.fullmatch(TIME_LINE, result.stderr)
    assert_close(np.loadtxt(io.StringIO(result.stdout), delimiter=","), u)
    run(*command, "--input", "f.csv", "--output", "u", "--format", "raw", "--planning", "quick")
    assert_close(np.fromfile(tmp_path / "u", "<f8"), u.ravel())
    np.save(tmp_path / "f.npy", np.asfortranarray(f, ">f4"))
    run(*command, "-i", "f.npy", "-o", "f.npy")
    assert_close(read_npy((tmp_path / "f.npy").read_bytes()), u)


@pytest.mark.parametrize("flags, last_axis", [
    ("", {}), ("--periodic", {"period": 4}),
    ("--periodic --spectral", {"period": 4, "spectral": True})])
def test_a_solve_in_three_dimensions(run, tmp_path, flags, last_axis):
    f, u = point_source((2, 3, 4), **last_axis)
    np.save(tmp_path / "f.npy", f)
    command = f"lgf-solve --screening 1 --spacing 1,0.5,2 -i f.npy {flags}".split()
    rows = read_csv(run(*command).stdout, "n,m,l,value")
    assert rows[:, :3].tolist() == [list(point) for point in np.ndindex(u.shape)]
    assert_close(rows[:, 3], u.ravel())
    assert_close(read_npy(run(*command, "--format", "npy", text=False).stdout), u)
