"""Files that the release wrote open whole, and today's programs write the same layout."""

import csv
import tarfile
import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest
from release_truth import STORED, assert_close

PLANE = "--c 0.5 --alpha 0.25".split()
COMMANDS = {"table": ["lgf", *PLANE, *"--n -1:2 --m 0:2".split()],
            "points": ["lgf", *PLANE, "--points", STORED / "points.csv"],
            "kernel": ["lgf-3d", *PLANE, *"--alpha3 2 --n 0:1 --m 0:2 --l 0:3".split()],
            "field": "lgf-solve --screening 1 --spacing 1,0.5 -i f.csv".split()}


def read_rows(path):
    with open(path, newline="", encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def write_rows(path, rows):
    with open(path, "w", newline="", encoding="utf-8") as stream:
        writer = csv.DictWriter(stream, rows[0].keys(), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def contents(path):
    """The header and the numbers of a file, less the column of error bounds."""
    if path.suffix == ".raw":
        return None, np.fromfile(path, "<f8")
    if path.suffix == ".npy":
        array = np.load(path)
        return (array.dtype.str, array.flags.c_contiguous), array
    lines = path.read_text().splitlines()
    if path.stem == "field":
        return None, np.loadtxt(lines, delimiter=",")
    return lines[0], np.loadtxt(lines[1:], delimiter=",")[:, :-1]


@pytest.mark.parametrize("form", ["csv", "npy", "raw"])
@pytest.mark.parametrize("stem", COMMANDS)
def test_the_same_command_writes_the_same_layout(run, tmp_path, stem, form):
    name = f"{stem}.{form}"
    (tmp_path / "f.csv").write_text("1,0,0\n" + "0,0,0\n" * 3)
    run(*COMMANDS[stem], "-o", name)
    (header, numbers), (stored_header, stored) = contents(tmp_path / name), contents(STORED / name)
    assert header == stored_header
    assert_close(numbers, stored)


@pytest.mark.parametrize("name, flags", [
    ("table.csv", "--n -1:2 --m 0:2"), ("table.npy", "--n -1:2 --m 0:2"),
    ("table.raw", "--n -1:2 --m 0:2"), ("points.csv", ""), ("digits.csv", "--shape 2,2")])
def test_a_stored_table_passes_its_audit(run, name, flags):
    run("lgf-verify", *PLANE, "--rtol", 1e-13, *flags.split(), STORED / name)
    run("lgf-verify", "--c", 0.5, "--rtol", 1e-13, *flags.split(), STORED / name, status=1)


def test_a_stored_table_serves_as_a_list_of_points(run, tmp_path):
    run(*COMMANDS["kernel"][:7], "--points", STORED / "kernel.csv", "-o", "again.raw")
    assert_close(np.fromfile(tmp_path / "again.raw"), np.fromfile(STORED / "kernel.raw"))


@pytest.mark.parametrize("name", ["field.csv", "field.npy", "table.npy", "kernel.npy"])
def test_a_stored_array_serves_as_a_source(run, tmp_path, name):
    """At a screening K this large, u is f / K^2 to eleven digits."""
    f = contents(STORED / name)[1]
    run("lgf-solve", "--screening", 1e6, "--spacing", ",".join("1" * f.ndim), "-i", STORED / name,
        "-o", "u.npy")
    assert_close(np.load(tmp_path / "u.npy") * 1e12, f, 1e-11)


def test_a_study_keeps_its_columns_and_its_cells(run, tmp_path):
    run("lgf-compare", *"--methods heat,fft,hyp4f3 --c 1,0.5 --size 4x3 --tol 1e-8".split(),
        "--budget", 60, "-o", "study.csv")
    for plot in "error_time", "time_c":
        ElementTree.parse(tmp_path / f"study_{plot}.svg")
    stored, fresh = read_rows(STORED / "study.csv"), read_rows(tmp_path / "study.csv")
    assert len(fresh) == len(stored) == 6
    for was, now in zip(stored, fresh):
        assert list(now)[:len(was)] == list(was)
        assert list(now.values())[:7] == list(was.values())[:7]
        assert all(bool(now[column]) == bool(was[column]) for column in list(was)[7:-1])
        if now["status"] == "met":
            assert float(now["seconds"]) > 0 and float(now["abs_error"]) <= 1e-8


@pytest.fixture
def results(tmp_path):
    folder = tmp_path / "results"
    folder.mkdir()
    with tarfile.open(STORED / "results.tar.xz") as archive:
        for member in archive:
            (folder / member.name).write_bytes(archive.extractfile(member).read())
    return folder


def test_stored_results_are_drawn_and_judged(run, results):
    data = {path: path.read_bytes() for path in results.glob("*.csv") if path.stem != "claims"}
    figures = {path.stem.removesuffix("_timing") for path in results.glob("fig*.csv")}
    run("lgf-paper", "--draw-only")
    assert len(figures) == 15
    for figure in figures:
        assert len(ElementTree.parse(results / f"{figure}.svg").findall(".//{*}path")) > 10, figure
        assert (results / f"{figure}.pdf").read_bytes().startswith(b"%PDF")

    (results / "claims.csv").unlink()
    run("lgf-paper", "report")
    claims = read_rows(results / "claims.csv")
    assert list(claims[0])[:5] == ["id", "claim", "published", "measured", "verdict"]
    assert "reproduced" in {claim["verdict"] for claim in claims}
    assert all(path.read_bytes() == stored for path, stored in data.items())


def test_every_stored_data_file_is_checked(run, results, tmp_path):
    """Later releases may judge the same data otherwise, so the report alone may have moved."""
    result = run("lgf-paper", "--check", "--against", results, "--junit", "j.xml", status=None)
    assert result.returncode in (0, 1), result.stderr
    cases = ElementTree.parse(tmp_path / "j.xml").findall(".//testcase")
    passed = {case.get("name") for case in cases
              if case.find("failure") is None and case.find("skipped") is None}
    data = {path.name for path in results.glob("*.csv") if not path.stem.endswith("_timing")}
    assert data - passed <= {"claims.csv"}


def test_stored_outputs_are_recomputed_and_a_change_is_caught(run, results):
    run("lgf-paper", "--check", "outputs")
    rows = read_rows(results / "outputs.csv")
    rows[-1]["value"] = repr(float(rows[-1]["value"]) * (1 + 1e-8))
    write_rows(results / "outputs.csv", rows)
    run("lgf-paper", "--check", "outputs", status=1)
