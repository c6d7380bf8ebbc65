"""Each warning and refusal about a text file is tested by doing what it says."""

import re

import numpy as np
import pytest

F = np.random.default_rng(5).normal(size=(5, 4)).round(3)
X, Y = np.linspace(-1, 1, 5), np.linspace(0.25, 1, 4)
PLANE = 2 * X[:, None] + 0.4 * Y


def lines(rows, gap=",", end=""):
    return "".join(gap.join(map(str, row)) + end + "\n" for row in rows)


def framed(f, corner=None, gap=","):
    """With x down the first column, and with a corner also y along the first row."""
    top = [] if corner is None else [[corner, *Y]]
    return lines(top + [[x, *row] for x, row in zip(X, f)], gap)


@pytest.fixture
def solve(run, tmp_path):
    def solve_text(text, *flags, status=0):
        (tmp_path / "f").write_text(text)
        axes = flags[flags.index("--shape") + 1].count(",") + 1 if "--shape" in flags else 2
        return run("lgf-solve", "--screening", 1, "--spacing", "1,2,3"[:2 * axes - 1], "-i", "f",
                   *flags, status=status)
    return solve_text


@pytest.fixture
def solution(run, tmp_path):
    def solve_array(f):
        np.save(tmp_path / "f.npy", f)
        return run("lgf-solve", "--screening", 1, "--spacing", "1,2,3"[:2 * f.ndim - 1],
                   "-i", "f.npy").stdout
    return solve_array


def followed(text, message, advice):
    """The file and the flags after one piece of advice in a message."""
    if "put # before" in advice:
        rows = text.splitlines(True)
        number = int(re.findall(r"line (\d+)", message)[-1])
        text = "".join(rows[:number - 1] + ["#"] + rows[number - 1:])
    return text, *" ".join(re.findall(r"--[\w-]+ (?:yes|no|[\d,]*\d)", advice)).split()


# The file, the shape that it is read in, and the array that the first piece of advice leads to.
DOUBTFUL = {
    "coordinates down": (framed(F), (5, 5), F),
    "coordinates beside a plane": (framed(PLANE), (5, 5), PLANE),
    "rounded coordinates": (lines([round(i / 3, 3), *row] for i, row in enumerate(F)), (5, 5), F),
    "named coordinates": ("lat,y=1,y=2,y=3,y=4\n" + framed(X[:, None] * Y), (5, 5), X[:, None] * Y),
    "coordinates across": (lines([Y, *F]), (6, 4), F),
    "coordinates under a header": ("a,b,c,d\n" + lines([Y, *F]), (6, 4), F),
    "both edges": (framed(F, 0), (6, 5), F),
    "both edges under a header": ("a,b,c,d,e\n" + framed(F, 7), (6, 5), F),
    "coordinates after labels": (",x,a,b,c,d\n" + lines(zip(range(5), X, *F.T)), (5, 5),
                                 np.column_stack([X, F])),
    "coordinates last": ("a,b,c,d,x\n" + lines(zip(*F.T, X)), (5, 5), np.column_stack([F, X])),
    "gnuplot": (lines([[3, 1, 2, 7], [0, *F[0, :3]], [9, *F[1, :3]]], " "), (3, 4), F[:2, :3]),
    "size": ("5 2\n" + lines(F[:, :2], " "), (6, 2), F[:, :2]),
    "named size": ("nx ny\n2 5\n" + lines(F[:, :2], " "), (6, 2), F[:, :2]),
    "length": ("5\n" + lines(F[:, :1]), (6, 1), F[:, :1]),
    "slices": (lines(F[:2]) + "\n" + lines(F[2:4]) + "\n", (4, 4), F[:4].reshape(2, 2, 4)),
    "titled slices": ("# 0\n" + lines(F[:2]) + "# 1\n" + lines(F[2:4]), (4, 4),
                      F[:4].reshape(2, 2, 4)),
    "rows as blocks": ("\n".join(lines(row[:, None]) for row in F), (20, 1), F),
    "blank line": (lines(F[:2]) + "\n" + lines(F[2:]), (5, 4), F),
    "empty row": (lines(F[:1]) + ",,,\n" + lines(F[1:]), (5, 4), F),
    "empty row of tabs": (lines(F[:4], "\t") + "\t\t\t\n" + lines(F[4:], "\t"), (5, 4), F),
    "empty first row": ("a,b,c,d\n,,,\n" + lines(F), (5, 4), F),
    "empty last row": (lines(F, ";") + ";;;\n", (5, 4), F),
    "first row of stars": (lines([["*****"] * 4, *F], " "), (5, 4), F),
    "masked first row": (lines([["--"] * 4, *F], " "), (5, 4), F),
    "first row of errors": (lines([["Err:502"] * 4, *F]), (5, 4), F),
    "empty cell": (lines(F[:2, :1]) + '""\n' + lines(F[2:, :1]), (5, 1), F[:, :1]),
    "empty first column": (lines(["", *row] for row in F), (5, 4), F),
    "empty last column": (lines(F, end=","), (5, 4), F),
}


@pytest.mark.parametrize("name", DOUBTFUL)
def test_a_warning_gives_the_shape_and_what_settles_it(solve, solution, name):
    text, shape, meant = DOUBTFUL[name]
    doubtful = solve(text)
    message, = doubtful.stderr.splitlines()
    assert f"the shape is {shape[0]},{shape[1]};" in message
    assert np.loadtxt(doubtful.stdout.splitlines(), delimiter=",", ndmin=2).shape == shape
    change, *keep = message.split("; ")[1:]
    for advice, expected in zip([change, *keep], [solution(meant), doubtful.stdout]):
        settled = solve(*followed(text, message, advice))
        assert (settled.stdout, settled.stderr) == (expected, "")


@pytest.mark.parametrize("text", [
    framed(F, "x"), framed(F, "latitude", " "), framed(F, "y\\x", "\t"), framed(F, ""),
    lines([["x", 0, 1, 2, 3]]) + framed(F), "5 4\n" + lines(F, " ")])
def test_the_advice_in_a_refusal_leads_to_the_array(solve, solution, text):
    message = solve(text, status=2).stderr
    settled = solve(*followed(text, message, message))
    assert (settled.stdout, settled.stderr) == (solution(F), "")


@pytest.mark.parametrize("flag", ["--header", "--row-labels"])
def test_half_of_the_advice_on_a_pivot_table_leads_to_the_rest(solve, solution, flag):
    text = lines([["lat", 0.5, 0.7, 3, 4], *([x ** 3, *row] for x, row in zip(X, F))])
    message = solve(text, flag, "yes").stderr
    settled = solve(*followed(text, message, message.split("; ")[1]), flag, "yes")
    assert (settled.stdout, settled.stderr) == (solution(F), "")


@pytest.mark.parametrize("header", ["", '"rho","Points:0","Points:1","Points:2"\n'])
def test_a_list_of_points_is_named_whichever_columns_hold_them(solve, header):
    text = header + lines([F[i, j], Y[j], 0, X[i]] for i in range(5) for j in range(4))
    message = solve(text).stderr
    assert "list of points" in message and "20,4" in message
    assert not solve(*followed(text, message, message)).stderr


@pytest.mark.parametrize("corner, rows, flags", [
    ("z,x", 6, []), (",", 5, []), (",", 5, ["--row-labels", "yes"]), (None, 6, [])])
def test_an_index_of_two_levels_is_noticed_in_a_wide_table(solve, corner, rows, flags):
    header = f"{corner},a,b,c,d,e,f,g,h\n" if corner else ""
    text = header + lines([i // 3, i % 3, *F[i % 5], *F[i % 4]] for i in range(rows))
    assert "coordinates" in solve(text, *flags, status=None).stderr


def test_a_wall_is_not_advised_to_take_the_flags_of_f(solve, tmp_path):
    flags = ["--boundary", "odd,odd", "--wall-values"]
    np.arange(4.0).tofile(tmp_path / "w.bin")
    (tmp_path / "w.csv").write_text("0\n1\n\n2\n3\n")
    text, raw = (solve(lines(F), *flags, f"x-low=w.{kind}") for kind in ("csv", "bin"))
    assert (text.stdout, text.stderr) == (raw.stdout, "")
    np.savez(tmp_path / "w.npz", a=Y, b=Y)
    assert "face alone as NPY" in solve(lines(F), *flags, "x-low=w.npz", status=2).stderr


@pytest.mark.parametrize("declaration", ["NODATA_value -9999", "# _FillValue = -9.999e3"])
def test_a_declared_missing_value_is_refused_with_its_index(solve, solution, declaration):
    f = F.copy()
    assert solve(f"{declaration}\n{lines(f, ' ')}").stdout == solution(F)
    f[3, 1] = -9999
    assert "(3, 1)" in solve(f"{declaration}\n{lines(f, ' ')}", status=2).stderr


def test_numpy_prints_complex_arrays_that_read_back(solve, solution):
    f = (F + 1j * F[::-1]).round(2)
    f[0, :2] = 1 - 0.25j, -2 + 1j
    for text in str(f), repr(f.astype("c8")), "f = np." + repr(f):
        assert solve(text).stdout == solution(f)


def test_points_in_parentheses_and_in_rows_with_a_gap(run):
    expected = run("lgf", "--c", 1, "--points", "-", input="1,2\n3,4\n").stdout
    for text in "(1,2)\n(3,4)\n", "(1, 2), (3, 4)", "1,2\n,\n3,4\n":
        result = run("lgf", "--c", 1, "--points", "-", input=text)
        assert result.stdout == expected and ("line 2" in result.stderr) == ("\n,\n" in text)


def test_a_bad_index_is_not_blamed_on_a_third_axis(refuse):
    assert "lgf-3d" not in refuse("lgf", "--c", 1, "--points", "-", input="n,m,note\n0.5,2,a\n")


def test_the_audit_warns_of_a_dropped_row_but_not_about_a_list(run):
    table = run("lgf", "--c", 1, "--n", "0:2", "--m", "0:1").stdout.splitlines()[1:]
    rows = [row.split(",")[:3] for row in table]
    audit = ["lgf-verify", "--c", 1, "--confirm", 0, "--arb-seconds", 0, "-"]
    assert not run(*audit, input="\n".join(lines(rows[i:i + 2], " ") for i in (0, 2, 4))).stderr
    grid = lines([rows[i][2], rows[i + 1][2]] for i in (0, 2, 4))
    assert "empty cells" in run(*audit, input=grid + ",\n").stderr


@pytest.mark.parametrize("line", ["   1.0e+03 *", "Common scale factor is 1000"])
def test_a_factor_above_the_numbers_is_never_dropped(refuse, tmp_path, line):
    (tmp_path / "f.txt").write_text(f"A =\n\n{line}\n\n  1.0 2.0 3.5\n  3.0 4.1 9.0\n")
    said = refuse("lgf-solve", *"--screening 1 --spacing 1,1 -i f.txt".split())
    assert "line 3: this is a factor" in said
