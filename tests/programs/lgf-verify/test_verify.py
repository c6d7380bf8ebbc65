"""lgf-verify on tables made here with NumPy, right and wrong in known ways."""

import json
import math
import re
import shlex
import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest
from support.plane_kernel import ALPHA, B, C, FLAGS, green

SQUARE = green(range(9), range(9))


def listing(n, m, values, header="n,m,value\n"):
    return header + "".join(f"{i},{j},{float(values[a, b])!r}\n"
                            for a, i in enumerate(n) for b, j in enumerate(m))


@pytest.fixture
def verify(run, tmp_path):
    """Saves an array as NPY, or text as CSV, and returns the report."""

    def verify_table(table, *flags, status=0, kernel=FLAGS):
        if isinstance(table, str):
            (tmp_path / "t.csv").write_text(table)
        else:
            np.save(tmp_path / "t.npy", table)
        name = "t.csv" if isinstance(table, str) else "t.npy"
        report = run("lgf-verify", *kernel, "--confirm", 1, *flags, name, status=status).stdout
        assert report.splitlines()[-1].startswith("FAIL" if status else "PASS")
        assert "contradicts" not in report
        return report

    return verify_table


def named(report):
    return re.findall(r"^  - (.*)", report, re.MULTILINE)


WRITERS = {
    "list.csv": lambda path, b: path.write_text(listing(range(12), range(9), b)),
    "bare.txt": lambda path, b: path.write_text(listing(range(12), range(9), b, "")),
    "named.csv": lambda path, b: path.write_text(listing(range(12), range(9), b, "i,j,G\n")),
    "utf16.txt": lambda path, b: path.write_text(listing(range(12), range(9), b), "utf-16"),
    "grid.csv": lambda path, b: np.savetxt(path, b, delimiter=","),
    "column.txt": lambda path, b: np.savetxt(path, b.ravel()),
    "c.npy": np.save,
    "fortran.npy": lambda path, b: np.save(path, np.asfortranarray(b)),
    "flat.npy": lambda path, b: np.save(path, b.ravel()),
    "table.raw": lambda path, b: b.tofile(path),
    "table.dat": lambda path, b: b.tofile(path),
}


@pytest.mark.parametrize("name", WRITERS)
def test_each_format_shows_the_one_wrong_entry(run, tmp_path, name):
    WRITERS[name](tmp_path / name, B)
    run("lgf-verify", *FLAGS, "--shape", "12,9", name)
    wrong = B.copy()
    wrong[7, 2] *= 1 + 1e-8
    WRITERS[name](tmp_path / name, wrong)
    result = run("lgf-verify", *FLAGS, "--shape", "12,9", name, status=1)
    assert "(7, 2)" in result.stderr and "1 of 108 entries" in result.stdout
    assert "Largest relative error  1.000e-08 at (7, 2)" in result.stdout
    assert re.search(r"Confirmed with Arb: (\d+) of the \1 worst", result.stdout)
    assert not named(result.stdout)


def test_standard_input(run):
    run("lgf-verify", *FLAGS, "-", input=listing(range(12), range(9), B))
    run("lgf-verify", *FLAGS, "--shape", "12,9", "-", input=B.tobytes())


@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_a_narrow_grid_is_not_taken_for_a_list(run, tmp_path, width):
    np.savetxt(tmp_path / "g.csv", B[:, :width], delimiter=",")
    assert f"m = 0:{width - 1}" in run("lgf-verify", *FLAGS, "g.csv").stdout


def test_indices_away_from_the_origin(verify):
    n, m = range(-7, 3), range(5, 9)
    verify(listing(n, m, green(n, m)))
    verify(green(n, m), "--n", "-7:2", "--m", "5:8")
    verify(green(n, m).T.copy(), "--n", "-7:2", "--m", "5:8", "--transposed")


def test_fortran_order_of_a_raw_file(run, tmp_path):
    B.T.tofile(tmp_path / "b.raw")
    run("lgf-verify", *FLAGS, "--shape", "12,9", "--transposed", "b.raw")
    report = run("lgf-verify", *FLAGS, "--shape", "12,9", "b.raw", status=1).stdout
    assert len(named(report)) == 1 and "n varies fastest" in report


@pytest.mark.parametrize("value", [math.nan, math.inf, -math.inf])
def test_a_value_that_is_not_finite_fails_at_any_tolerance(verify, value):
    wrong = B.copy()
    wrong[3, 4] = value
    for table in wrong, listing(range(12), range(9), wrong), np.full((2, 2), value):
        assert "NaN or infinite" in verify(table, "--atol", 1e308, "--rtol", 1e308, status=1)


def test_the_tolerances_are_sharp(verify):
    verify(B + 1e-9, "--atol", 1.01e-9)
    verify(B + 1e-9, "--atol", 0.99e-9, status=1)
    verify(B * (1 + 1e-7), "--rtol", 1.01e-7)
    verify(B * (1 + 1e-7), "--rtol", 0.99e-7, status=1)
    verify(B * (1 + 1e-7) + 1e-9, "--rtol", 1.01e-7, "--atol", 1.01e-9)


def test_noise_in_the_tail_passes_by_default_but_not_rtol_alone(verify):
    far = green(range(200), range(3))
    assert "0 would pass" in verify(far)
    assert not named(verify(far, "--rtol", 1e-3, status=1))


def test_zeros_do_not_pass_for_a_far_window(verify):
    assert not named(verify(np.zeros((5, 5)), "--n", "300:304", "--m", "0:4", status=1))


def test_arb_decides_a_tolerance_of_one_rounding(verify):
    """B(1,0) - B(0,0) is exactly -1/4 at c = 0."""
    flags = ("--rtol", 1e-16)
    kernel = ("--c", 0, "--difference")
    verify("n,m,value\n1,0,-0.25\n0,0,0\n", *flags, kernel=kernel)
    verify(f"n,m,value\n1,0,{math.nextafter(-0.25, -1)!r}\n", *flags, kernel=kernel, status=1)


def test_every_copy_of_a_repeated_point_is_checked(verify):
    text = listing(range(12), range(9), B)
    assert "Repeated points: 1" in verify(text + f"0,0,{float(B[0, 0])!r}\n")
    verify(text + "0,0,0.5\n", status=1)
    verify(text.replace("\n", "\n0,0,0.5\n", 1), status=1)


def test_a_list_must_cover_the_shape_that_is_given(run):
    lines = listing(range(12), range(9), B).splitlines(keepends=True)
    text = "".join(lines[:21] + lines[20:21] + lines[22:-3])
    run("lgf-verify", *FLAGS, "-", input=text)
    result = run("lgf-verify", *FLAGS, "--shape", "12,9", "-", input=text, status=1)
    assert "4 missing" in result.stdout and "(2, 2)" in result.stderr


WRAPPED = [*range(6), *range(-4, 0)]
DIAGNOSES = {
    "sign": (-B, ["its sign"]),
    "factor": (B * 0.0625, ["factor of 0.0625"]),
    "tiny factor": (B * -3e-20, ["factor of -3e-20"]),
    "offset": (B + 0.125, ["offset of 0.125"]),
    "difference": (B - B[0, 0], ["needs --difference"]),
    "sign and offset": (7 - B, ["its sign", "offset of 7"]),
    "factor and offset": (4 * B - 2, ["factor of 4", "offset of -2"]),
    "transposed": (B.T, ["transposition"]),
    "transposed square": (SQUARE.T, ["transposition"]),
    "transposed and sign": (-B.T, ["transposition", "its sign"]),
    "transposed and scaled": (3 * B.T + 1, ["transposition", "factor of 3", "offset of 1"]),
    "alpha": (green(range(12), range(9), alpha=2), ["1/alpha"]),
    "root": (green(range(12), range(9), c=math.sqrt(C)), ["sqrt(c)"]),
    "one-based": (listing(range(1, 13), range(1, 10), B), ["count from 1"]),
    "centred": (-green(range(-5, 6), range(-3, 4)), ["origin is at (5, 3)", "its sign"]),
    "wrapped": (green(WRAPPED, WRAPPED), ["wrap-around"]),
}


def declaration(report):
    return shlex.split(re.search(r"^  (lgf-verify .*)", report, re.MULTILINE)[1])


@pytest.mark.parametrize("name", DIAGNOSES)
def test_diagnosis(verify, run, name):
    table, phrases = DIAGNOSES[name]
    report = verify(table, status=1)
    assert "is right except for" in report and len(named(report)) == len(phrases)
    assert all(phrase in line for phrase, line in zip(phrases, named(report))), report
    if name not in ("one-based", "wrapped"):
        run(*declaration(report))


@pytest.mark.parametrize("name", sorted(DIAGNOSES.keys() - {"one-based"}))
def test_wrong_entries_do_not_hide_a_convention(verify, name):
    table, phrases = DIAGNOSES[name]
    table = table.copy()
    table[1, 0], table[7, 2], table[3, 6] = math.nan, table[7, 2] * 1.001, table[3, 5]
    report = verify(table, status=1)
    assert len(named(report)) == len(phrases) and "3 of" in report.split("still fail")[0][-25:]
    assert all(phrase in line for phrase, line in zip(phrases, named(report))), report


@pytest.mark.parametrize("factor, words, power", [
    (-1, "its sign", 2), (-2, "-2", 12), (2 * math.pi, "= 2 pi", 2), (-4 * math.pi, "= -4 pi", 4),
    (1 / (4 * math.pi**2), "= 1/(4 pi^2)", 12)])
def test_errors_that_grow_far_out_are_reported_under_the_convention(verify, factor, words, power):
    reach = np.hypot(*np.indices(B.shape)) / math.hypot(11, 8)
    report = verify(factor * (B + 8e-4 * reach**power), status=1)
    assert len(named(report)) == 1 and named(report)[0].endswith(words)
    assert f"Largest absolute error  {abs(factor) * 8e-4:.3e} at (11, 8)" in report
    assert float(declaration(report)[declaration(report).index("--scale") + 1]) == factor


def test_a_declared_convention_is_tested_sharply(verify):
    flags = ("--scale", -3, "--offset", 2, "--atol")
    verify(2 - 3 * B + 1e-9, *flags, 1.01e-9)
    verify(2 - 3 * B + 1e-9, *flags, 0.99e-9, status=1)
    assert named(verify(2 + 3 * B, *flags, 1e-9, status=1)) == ["its sign"]


@pytest.mark.parametrize("form, words", [("%.4f", "4 decimals"), ("%.8e", "9 significant digits"),
                                         ("%g", "6 significant digits")])
def test_a_table_that_is_right_to_its_digits(verify, run, form, words):
    def written(table):
        return "\n".join(",".join(form % value for value in row) for row in table)

    for factor in 1, -2:
        report = verify(written(factor * B), status=1)
        assert f"is right to the {words}" in report and len(named(report)) == (factor != 1)
        run(*declaration(report))
    wrong = B.copy()
    wrong[4, 4] += 2e-4
    assert "1 of 108 entries still fail" in verify(written(wrong), status=1)


def test_diagnosis_at_c_0(verify):
    """Resistances along the diagonal of a grid of unit resistors are -2 times the difference."""
    resistance = np.cumsum([0] + [2 / math.pi / (2 * k - 1) for k in range(1, 10)])

    def diagonal(values):
        return "".join(f"{k},{k},{float(value)!r}\n" for k, value in enumerate(values))

    kernel = ("--c", 0, "--difference")
    verify(diagonal(-resistance / 2), kernel=kernel)
    assert named(verify(diagonal(resistance), kernel=kernel, status=1)) == [
        "a constant factor of -2"]
    assert named(verify(diagonal(resistance / 2 - 0.25), kernel=kernel, status=1)) == [
        "its sign", "an offset of -0.25"]


def test_single_precision(verify):
    report = verify(B.astype(np.float32), status=1)
    assert "single precision" in report and not named(report)
    verify(B.astype(np.float32), "--rtol", 1e-6, "--atol", 1e-37)
    report = verify(-B.astype(np.float32), status=1)
    assert "about six digits" in report and named(report) == ["its sign"]


def test_no_false_diagnosis(verify):
    random = np.random.default_rng(5)
    two_swapped = SQUARE.copy()
    two_swapped[[1, 2], [2, 1]] = SQUARE[[2, 1], [1, 2]]
    tables = [B * (1 + 1e-6 * random.normal(size=B.shape)), B + 1e-3 * random.normal(size=B.shape),
              random.random(B.shape), np.zeros_like(B), np.ones_like(B), np.full(B.shape, 1e300),
              green(range(12), range(9), alpha=0.51),
              two_swapped, np.array([[0.7]]), np.array([[0.7, 0.3]])]
    for table in tables:
        assert not named(verify(table, status=1))
    assert not named(verify(B + 1e-9 * random.random(B.shape), "--atol", 0.9e-9, status=1))
    # Only the origin is above this tolerance, so any error there looks like a factor.
    peak = green(range(5), range(5), c=100)
    peak[0, 0] *= 2
    assert not named(verify(peak, "--atol", 1e-7, kernel=("--c", 100, "--alpha", ALPHA), status=1))


@pytest.mark.parametrize("seed", range(8))
def test_random_mismatches_are_named_and_noise_is_not(verify, run, tmp_path, seed):
    """At small c a transposition, 1/alpha and a factor undo each other, which must not show."""
    random = np.random.default_rng(seed)
    first = random.integers(-4, 1, 2)
    kernel = ("--c", 10 ** random.uniform(-30, 0), "--alpha", 10 ** random.uniform(-6, 2),
              "--n", f"{first[0]}:5", "--m", f"{first[1]}:7")
    run("lgf", *kernel, "-o", "right.npy")
    right = np.load(tmp_path / "right.npy")
    factor = random.integers(2, 100)
    assert named(verify(factor * right, kernel=kernel, status=1)) == [
        f"a constant factor of {factor}"]
    noisy = right + 1e-5 * right.max() * random.normal(size=right.shape)
    assert not named(verify(noisy, kernel=kernel, status=1))


@pytest.mark.parametrize("content, flags, phrase", [
    (b"", (), "empty"),
    (b"n,m,value\n", (), "standard input"),
    (b"n,m,value\n0,0,x\n", (), "line 2"),
    (b"n,m,l,value\n0,0,0,1\n", ("--shape", "1,1"), "column l"),
    (b"0.1,0.2\n0.3\n0.4,0.5\n", (), "line 2"),
    (b"0.1\n", ("--scale", 0), "--scale"),
    (b"0.1,0.2\n", ("--shape", "1,2", "--period", 4), "three numbers"),
    (b"0.1,0.2\n0.3,0.4\n", ("--alpha3", 2), "three axes"),
    (b"0.1,0.2\n0.3,0.4\n0.5,0.6\n", ("--wedge", "lower"), "square"),
    (b"0,0,0.2\n0.5,1,0.1\n", (), "row 2"),
    (B.tobytes(), (), "--shape"),
    (B.tobytes(), ("--shape", "12,10"), "standard input"),
    (b"0.1,0.2\n0.3,0.4\n0.5,0.6\n", ("--shape", "2,3"), "--transposed"),
    (b"0.1\n", ("--shape", "2"), "two numbers"),
    (b"0.1\n", ("--shape", "2,2", "--n", "0:5"), "differ"),
    (b"0.1\n", ("--rtol", "-1"), "--rtol"),
    (b"0.1\n", ("--map", "map.gif"), ".svg"),
], ids=range(17))
def test_bad_input(refuse, content, flags, phrase):
    assert phrase in refuse("lgf-verify", *FLAGS, *flags, "-", input=content)


def test_c_0_needs_the_difference_and_a_missing_file_is_a_failure(refuse):
    assert "--difference" in refuse("lgf-verify", "--c", 0, "-", input="0,-0.25\n")
    assert "none.csv" in refuse("lgf-verify", "--c", 1, "none.csv", status=3)


@pytest.mark.parametrize("name", ["<touch a; '`touch b`' \"@x_1^2\" \\ &.npy", "]]>&#x41;.npy"])
def test_names_stay_text_in_the_map(run, tmp_path, name):
    image = "|touch c `touch d`\n.svg"
    np.save(tmp_path / name, np.where(B > 0.1, math.nan, B))
    run("lgf-verify", *FLAGS, "--map", image, name, status=1)
    assert {path.name for path in tmp_path.iterdir()} == {name, image}
    nodes = ElementTree.parse(tmp_path / image).iter()
    texts = ["".join(node.itertext()).strip() for node in nodes]
    assert name in texts and "× NaN or infinite" in texts


@pytest.mark.parametrize("table", [B[:1, :1], B[:1], "n,m,value\n1000000000,-1000000000,0\n"],
                         ids=["entry", "row", "far"])
def test_maps_of_thin_tables(verify, tmp_path, table):
    """The deepest blue is on the colour scale, and once more for each entry that passes well."""
    entries = 1 if isinstance(table, str) else table.size
    verify(table, "--atol", 1e-6, "--map", "map.svg")
    blues = re.findall(r"rgb\( *33, *102, *172\)", (tmp_path / "map.svg").read_text())
    assert len(blues) > entries


def test_a_map_without_gnuplot_keeps_the_old_one(run, tmp_path):
    (tmp_path / "map.svg").write_text("old")
    result = run("lgf-verify", *FLAGS, "--shape", "12,9", "--map", "map.svg", "-",
                 input=B.tobytes(), env={"PATH": str(tmp_path)}, status=3)
    assert "gnuplot" in result.stderr and "PASS" in result.stdout
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("flag", ["--json", "--junit", "--map"])
def test_no_output_replaces_the_table(refuse, tmp_path, flag):
    np.save(tmp_path / "t.npy", B)
    (tmp_path / "link.svg").symlink_to("t.npy")
    assert flag in refuse("lgf-verify", *FLAGS, flag, "link.svg", "t.npy")
    assert np.array_equal(np.load(tmp_path / "t.npy"), B)


def test_the_json_says_where_it_came_from(run, tmp_path):
    np.save(tmp_path / "a b.npy", B)
    words = ["lgf-verify", "--c", "0.3", "--alpha", "0.5", "--shape", "12,9", "--threads", "1",
             "--json", "-", "a b.npy"]
    provenance = json.loads(run(*words).stdout)["provenance"]
    assert shlex.split(provenance["command"]) == words and provenance["threads"] == 1
    assert provenance["version"] in run("lgf-verify", "--version").stdout
    assert all(provenance[key] for key in ("processor", "compiler", "fftw", "gsl", "arb"))
