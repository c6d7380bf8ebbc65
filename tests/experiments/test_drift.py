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
QUICK_ITEMS = ["fig02", "fig03", "misprints"]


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


def scale_column(rows, target, column, factor):
    """Writes the rows with the numbers of one column scaled, and counts those that changed."""
    rows = [row.copy() for row in rows]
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


# The test of the demands checks `outputs` on the widest instruction set.
@pytest.mark.parametrize("environment, items", [
    ({}, QUICK_ITEMS), ({"LGF_ISA": "portable", "OMP_NUM_THREADS": "3"}, [*QUICK_ITEMS, "outputs"])
], ids=["widest", "portable"])
def test_every_instruction_set_passes(run, committed, environment, items):
    result = run("lgf-paper", "--check", "-o", committed, *items, "report", env=environment)
    assert result.stdout.count("ok  ") == len(items) + 2


@pytest.fixture
def perturbed(build_dir):
    program = build_dir / "tests" / "lgf-paper-perturbed"
    if not program.exists():
        pytest.skip("it needs a linker with --wrap")
    return program


@pytest.fixture
def moved_by(run, perturbed, committed, tmp_path):
    """The source of each row that moves by more than it may. The check must count each."""

    def perturb(*names):
        run(perturbed, "--check", "-o", committed, "outputs", "--scratch", "scratch", "--junit",
            "drift.xml", status=1, env={"LGF_PERTURB": "".join(f"[{name}]" for name in names)})
        both = zip(read_rows(committed / "outputs.csv")[1:],
                   read_rows(tmp_path / "scratch/outputs.csv")[1:])
        moved = [was[0] for was, now in both
                 if abs(float(was[4]) - float(now[4])) > 1e-12 * abs(float(now[4])) + float(now[7])]
        assert len(moved) <= moved_counts(tmp_path / "drift.xml")["outputs.csv"] <= 2 * len(moved)
        return Counter(moved)

    return perturb


@pytest.fixture
def sources(committed):
    return {row[0] for row in read_rows(committed / "outputs.csv")[1:]}


@pytest.mark.parametrize("half", range(2))
def test_a_change_of_1e_8_in_an_output_is_caught(moved_by, half):
    names = (METHODS + OTHER_OUTPUTS.split())[half::2]
    # The walk is made of the heat kernel.
    assert moved_by(*names) == dict.fromkeys(names + ["walk"] * ("heat" in names), 3)


def test_a_change_of_1e_8_under_any_option_is_caught(moved_by, sources):
    """But for the rows whose tolerance is 1e-4."""
    probes = {source for source in sources if " " in source and "loose" not in source}
    assert len(probes) > 100 and probes - set(moved_by("plans", "solvers", "late digit")) == set()


def test_a_change_in_the_imaginary_part_the_fast_origin_or_a_late_digit_is_caught(moved_by):
    moved = set(moved_by("imaginary", "fast origin", "late digit"))
    assert {"heat complex table", "heat complex point imag", "box complex table imag",
            "certified complex point", "solver complex imag", "heat fast table",
            "heat fast+3d table", "appell later_digits plane", "certified later_digits 3d"} <= moved
    assert all(re.search("complex|fast|later_digits", source) for source in moved)


def test_every_demand_that_a_method_or_the_solver_meets_has_a_row(run, perturbed, committed):
    """If this fails, add a line to a table in experiments/outputs, and compute `outputs` again."""
    printed = run(perturbed, "--check", "-o", committed, "outputs",
                  env={"LGF_COVERAGE": "1"}).stdout
    assert "newer rows" not in printed
    lacking = dict(re.findall(r"^(.+) lacks the demands (\w+)$", printed, re.M))
    assert lacking == dict.fromkeys([*METHODS, "the solver", "the walk"], "0")


def test_every_option_of_the_header_has_a_row(source_dir):
    """If this fails, do the same. The table of methods stands for their constants."""
    header = re.sub(r"/\*.*?\*/", "", (source_dir / "include/lgf.h").read_text(), flags=re.S)
    probes = "".join(path.read_text() for path in source_dir.glob("experiments/outputs/*.c")
                     if path.name != "mode_sum.c")
    fields = re.findall(r"(\w+)(?:\[\d+\])*;", "".join(
        re.findall(r"typedef struct (?!lgf_range|lgf_choices)\w+ \{(.*?)\}", header, re.S)))
    constants = re.findall(r"(LGF_(?!METHOD|ISA)\w+) = [1-9]", "".join(
        re.findall(r"typedef enum (?!lgf_status|lgf_route)\w+ \{(.*?)\}", header, re.S)))
    solves = re.findall(r"lgf_status (lgf_solver_(?!explain)\w+)\(", header)
    assert len(fields) > 25 and len(constants) > 5 and len(solves) > 3
    assert [name for name in set(fields) - {"reserved"}
            if not re.search(rf"[.>]{name}\b", probes)] == []
    assert [name for name in constants + solves if not re.search(rf"\b{name}\b", probes)] == []


def test_the_outputs_are_right(committed):
    """But for the approximations, and the sums and integrals that are cut short."""
    rough = {method["method"] for method in method_table() if method["errors"] == "none"}
    rough |= {"forced", "cut", "oscillatory"}
    for source, *_, error, rounding in read_rows(committed / "outputs.csv")[1:]:
        assert rough & set(source.split()) or float(error) <= max(float(rounding), 1e-13), source


def test_a_change_of_1e_8_in_any_committed_number_is_caught(run, committed, copy, tmp_path):
    files = {path: read_rows(path) for path in committed.glob("*.csv")
             if not path.name.endswith(("_timing.csv", "claims.csv"))}
    assert len(files) >= 17
    for column in range(max(len(rows[0]) for rows in files.values())):
        item_of = {path: path.stem.removesuffix("_extra") for path in files}
        items = {item_of[path] for path, rows in files.items() if column < len(rows[0])}
        changed = {path.name: scale_column(rows, copy / path.name, column, 1 + 1e-8)
                   for path, rows in files.items() if item_of[path] in items}
        run("lgf-paper", "--check", "--against", committed, "--junit", "drift.xml", *items,
            status=1)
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
        scale_column(read_rows(path), path, 3, 1e-6)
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
    item = "report" if name in ("claims.csv", "README.md") else name.split(".")[0]
    run("lgf-paper", "--check", "--against", committed, "--junit", "drift.xml", item, status=1)
    assert name in moved_counts(tmp_path / "drift.xml")


@pytest.mark.parametrize("name", ["fig01_asymptotic.csv", "fig12_maps.csv", "table1.csv"])
@pytest.mark.parametrize("edit, message", [
    (lambda rows: rows.pop(3), "is missing"),
    (lambda rows: rows.insert(3, rows[3]), "is no longer computed"),
    (lambda rows: rows.insert(3, rows.pop(4)), "now comes before")])
def test_one_changed_row_is_one_finding(run, committed, copy, tmp_path, name, edit, message):
    rows = read_rows(copy / name)
    edit(rows)
    write_rows(copy / name, rows)
    result = run("lgf-paper", "--check", "--against", committed, "--junit", "drift.xml", name[:-4],
                 status=1)
    assert moved_counts(tmp_path / "drift.xml") == {name: 1} and message in result.stdout


@pytest.mark.parametrize("item", ["fig11_cost", "fig13_fastest"])
@pytest.mark.parametrize("ending", ["_extra.csv", "_timing.csv"])
@pytest.mark.parametrize("old, new", [("met", "missed"), ("missed", "met"), ("missed", "not run")])
def test_a_flipped_status_of_a_race_is_caught(run, committed, copy, item, ending, old, new):
    path = copy / f"{item}{ending}"
    path.write_text(re.sub(rf",{old}\b", f",{new}", path.read_text(), count=1))
    printed = run("lgf-paper", "--check", "--against", committed, item, status=1).stdout
    assert re.findall(rf"{item}{ending}: .* status was (.+), and is now (\w+)", printed) == [
        (new, old)]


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


def unpack(source_dir, release, folder):
    folder.mkdir()
    archive = source_dir / f"tests/release/stored/{release}/results.tar.xz"
    shell(["cmake", "-E", "tar", "xf", archive], folder)
    return folder


def drop_line(path, text):
    lines = path.read_text(encoding="utf-8").splitlines(keepends=True)
    path.write_text("".join(line for line in lines if text not in line), encoding="utf-8")


def test_todays_report_is_checked_word_for_word_without_its_mark(run, committed, copy):
    drop_line(copy / "README.md", "<!-- edition")
    replace_in(copy / "README.md", "Rule: no error exceeds", "Rule: an error exceeds")
    assert "an error exceeds" in run("lgf-paper", "--check", "report", status=1).stdout


@pytest.mark.parametrize("release", ["v1.0.0", "v1.1.0"])
@pytest.mark.parametrize("edits", [
    [],
    [("README.md", "`misprint_bound`: **corrected", "`misprint_bound`: **reproduced")],
    [("README.md", "ε corrected | corrected", "ε corrected | reproduced")],
    [("README.md", "`misprint_bound`: **corrected", "`misprint_bound`: **reproduced"),
     ("README.md", "ε corrected | corrected", "ε corrected | reproduced"),
     ("README.md", "N_ap nodes meet", "The nodes meet"),
     ("claims.csv", "N_ap nodes meet", "The nodes meet"),
     ("claims.csv", 'ε corrected",corrected', 'ε corrected",reproduced')],
    [("README.md", "misprint_bound", None), ("claims.csv", "misprint_bound", None)],
], ids=["none", "under the figure", "in the table", "reworded", "removed"])
def test_an_edited_verdict_of_a_release_is_caught(run, source_dir, tmp_path, release, edits):
    old = unpack(source_dir, release, tmp_path / "results")
    if edits:
        drop_line(old / "README.md", "<!-- edition")
    for name, text, replacement in edits:
        replace_in(old / name, text, replacement) if replacement else drop_line(old / name, text)
    printed = run("lgf-paper", "--check", "report", status=1 if edits else 0).stdout
    assert ("misprint_bound" in printed) == bool(edits)


def test_a_release_must_keep_the_rows_that_its_report_counts(run, source_dir, tmp_path):
    drop_line(unpack(source_dir, "v1.1.0", tmp_path / "results") / "outputs.csv", "box,")
    assert "54 rows of outputs.csv" in run("lgf-paper", "--check", "report", status=1).stdout


def test_results_of_the_first_edition_agree_with_todays(run, source_dir, committed, tmp_path):
    old = unpack(source_dir, "v1.0.0", tmp_path / "results")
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
