"""The drift check fails when it should, and only then."""

import csv
import math
import os
import re
import shutil
import xml.etree.ElementTree as ElementTree
from collections import Counter

import pytest
from support.method_table import method_table
from support.projects import shell

METHODS = [method["method"] for method in method_table()]
OTHER_OUTPUTS = "difference walk kernel_3d kernel_periodic solver_2d solver_3d solver_periodic"
QUICK_ITEMS = ["fig02", "fig03", "misprints", "outputs"]


@pytest.fixture
def committed(source_dir):
    return source_dir / "results"


@pytest.fixture
def copy(committed, tmp_path):
    return shutil.copytree(committed, tmp_path / "results",
                           ignore=shutil.ignore_patterns("*.svg", "*.pdf"))


def read_rows(path):
    with open(path, newline="", encoding="utf-8") as stream:
        return list(csv.reader(stream))


def write_rows(path, rows):
    with open(path, "w", newline="", encoding="utf-8") as stream:
        csv.writer(stream, lineterminator="\n").writerows(rows)


def scale_column(source, target, column, factor):
    """Scales the numbers of one column, and counts those that changed."""
    rows = read_rows(source)
    changed = 0
    for row in rows[1:]:
        try:
            number = float(row[column])
        except (ValueError, IndexError):
            continue
        if number != 0 and math.isfinite(number):
            row[column] = repr(number * factor)
            changed += 1
    write_rows(target, rows)
    return changed


def replace_in(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def moved_counts(path):
    return {case.get("name"): int(failure.get("message").split()[0])
            for case in ElementTree.parse(path).iter("testcase")
            for failure in case.iter("failure")}


@pytest.mark.parametrize("environment", [{}, {"LGF_ISA": "portable"}], ids=["widest", "portable"])
def test_every_instruction_set_passes(run, committed, environment):
    result = run("lgf-paper", "--check", "-o", committed, *QUICK_ITEMS, "report", env=environment)
    assert result.stdout.count("ok  ") == len(QUICK_ITEMS) + 2


@pytest.mark.parametrize("third", range(3))
def test_a_change_of_1e_8_in_an_output_is_caught(run, build_dir, committed, third):
    sources = (METHODS + OTHER_OUTPUTS.split())[third::3]
    program = build_dir / "tests" / "lgf-paper-perturbed"
    if not program.exists():
        pytest.skip("it needs a linker with --wrap")
    result = run(program, "--check", "-o", committed, "outputs", status=1,
                 env={"LGF_PERTURB": "".join(f"[{source}]" for source in sources)})
    moved = Counter(re.findall(r"\(source=(\w+),.*: value was ", result.stdout))
    # The walk is made of the heat kernel.
    assert moved == dict.fromkeys(sources + ["walk"] * ("heat" in sources), 3)


def test_a_change_of_1e_8_in_any_committed_number_is_caught(run, committed, copy, tmp_path):
    files = [path for path in committed.glob("*.csv")
             if not path.name.endswith(("_timing.csv", "claims.csv"))]
    assert len(files) >= 17
    for column in range(max(len(read_rows(path)[0]) for path in files)):
        changed = {path.name: scale_column(path, copy / path.name, column, 1 + 1e-8)
                   for path in files}
        run("lgf-paper", "--check", "--against", committed, "--junit", "drift.xml",
            *{path.stem.removesuffix("_extra") for path in files}, status=1)
        assert moved_counts(tmp_path / "drift.xml") == {k: v for k, v in changed.items() if v}


def test_the_message_names_the_file_the_row_and_both_values(run, copy):
    rows = read_rows(copy / "outputs.csv")
    old = rows[5][4]
    rows[5][4] = new = repr(float(old) * (1 + 1e-8))
    write_rows(copy / "outputs.csv", rows)
    result = run("lgf-paper", "--check", "outputs", "--scratch", "scratch", status=1)
    now = read_rows(copy.parent / "scratch" / "outputs.csv")[5][4]
    assert "results/outputs.csv: row 5 (source=fft, n=0, m=1, l=0): " in result.stdout
    assert f"value was {new}, and is now {now}" in result.stdout
    assert read_rows(copy / "outputs.csv") == rows


def test_timings_and_their_verdicts_never_fail_it(run, committed, copy):
    for path in copy.glob("*_timing.csv"):
        scale_column(path, path, 3, 1e-6)
    run("lgf-paper", "report")
    assert read_rows(copy / "claims.csv") != read_rows(committed / "claims.csv")
    run("lgf-paper", "--check", "--against", committed)
    for path in copy.glob("*_timing.csv"):
        path.unlink()
    run("lgf-paper", "--check", "--against", committed)


@pytest.mark.parametrize("name, old, new", [
    ("claims.csv", ",corrected", ",reproduced"),
    ("README.md", "42 of 42", "41 of 42"),
    ("table1.md", "41510", "41511"),
    ("table1.tex", "41510", "41511"),
    ("outputs.csv", "heat,", "<&\x01>,"),
    ("outputs.csv", "reference", "truth"),
    ("truncation.csv", "\n4,", "\n4,1,1,1,1\n4,"),
    ("truncation.csv", "\n4,", "\n"),
])
def test_other_damage_is_caught(run, committed, copy, tmp_path, name, old, new):
    replace_in(copy / name, old, new)
    run("lgf-paper", "--check", "--against", committed, "--junit", "drift.xml", status=1)
    assert name in moved_counts(tmp_path / "drift.xml")


def test_a_missing_file_fails_with_a_full_report(run, committed, copy, tmp_path):
    folder = copy.rename(tmp_path / os.fsdecode(b"caf\xc3\xa9 & \xff"))
    (folder / "fig02_series.csv").unlink()
    run("lgf-paper", "--check", "-o", folder, "--against", committed, "--junit", "drift.xml",
        status=1, text=False)
    suite = ElementTree.parse(tmp_path / "drift.xml").find("testsuite")
    assert suite.get("failures") == "1" and int(suite.get("tests")) == len(suite) > 20
    assert "café & ?/fig02_series.csv" in suite.find("testcase/failure").text


@pytest.mark.parametrize("name", ["fig04_rounding_extra.csv", "verbatim.csv"])
def test_a_newer_file_is_missed_if_the_report_names_it(run, committed, copy, tmp_path, name):
    (copy / name).unlink()
    run("lgf-paper", "--check", "--against", committed, "--junit", "drift.xml", status=1)
    assert list(moved_counts(tmp_path / "drift.xml")) == [name]


@pytest.mark.parametrize("source, name", [("fft", "outputs.csv"), ("box", "README.md")])
def test_the_loss_of_a_methods_rows_is_caught(run, committed, copy, tmp_path, source, name):
    rows = read_rows(copy / "outputs.csv")
    write_rows(copy / "outputs.csv", [row for row in rows if row[0] != source])
    run("lgf-paper", "--check", "--against", committed, "--junit", "drift.xml", status=1)
    assert name in moved_counts(tmp_path / "drift.xml")


def test_results_of_the_first_edition_agree_with_todays(run, source_dir, committed, tmp_path):
    old = tmp_path / "results"
    old.mkdir()
    archive = source_dir / "tests/release/stored/v1.0.0/results.tar.xz"
    shell(["cmake", "-E", "tar", "xf", archive], old)
    for kept, other in (old, committed), (committed, old):
        lines = run("lgf-paper", "--check", "-o", kept, "--against", other).stdout
        assert "left out  fig16_continuum" in lines and "ok        claims.csv" in lines
    run("lgf-paper", "--check", "fig16", "--against", committed, status=1)

    replace_in(old / "claims.csv", "42 of 42 equal,reproduced", "42 of 42 equal,corrected")
    assert "table1_numbers was corrected" in run("lgf-paper", "--check", "report", status=1).stdout
    run("lgf-paper", "report")
    verdicts = {row[0]: row[4] for row in read_rows(old / "claims.csv")}
    assert verdicts["fig09_order"] == verdicts["f4_practical_timing"] == "not tested"
    assert "ok        README.md" in run("lgf-paper", "--check", "--against", committed).stdout


def test_it_leaves_nothing_behind_and_spares_the_results(run, refuse, copy, tmp_path):
    (tmp_path / "tmp").mkdir()
    run("lgf-paper", "--check", "truncation", "report", env={"TMPDIR": str(tmp_path / "tmp")})
    assert not list((tmp_path / "tmp").iterdir())
    assert "another folder" in refuse("lgf-paper", "--check", "--scratch", "./results/")
