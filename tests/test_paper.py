"""lgf-paper, the verdicts and Makefile.paper."""

import csv
import os
import re
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree

import pytest


@pytest.fixture
def results(source_dir, tmp_path):
    return shutil.copytree(source_dir / "results", tmp_path / "results",
                           ignore=shutil.ignore_patterns("*.svg", "*.pdf"))


def read_rows(path):
    with open(path, newline="", encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def set_column(path, column, value, **only):
    rows = read_rows(path)
    for row in rows:
        if all(row[key] == text for key, text in only.items()):
            row[column] = value
    with open(path, "w", newline="", encoding="utf-8") as stream:
        writer = csv.DictWriter(stream, rows[0].keys())
        writer.writeheader()
        writer.writerows(rows)


def verdicts(run, results):
    run("lgf-paper", "report")
    return {row["id"]: row["verdict"] for row in read_rows(results / "claims.csv")}


def test_each_item_has_a_source_and_each_figure_a_script(run, source_dir):
    items = {line.split()[0] for line in run("lgf-paper", "--list").stdout.splitlines()}
    assert items == {path.stem for path in source_dir.glob("experiments/*.c")} | {"report"}
    figures = {item for item in items if item.startswith("fig")}
    assert figures == {path.stem for path in source_dir.glob("plots/fig*.gp")}
    assert figures == {path.stem for path in source_dir.glob("results/*.svg")}


def test_an_item_is_computed_and_drawn_in_any_folder(run, tmp_path):
    folder = "it's `new`/a b"
    names = [f"{folder}/fig02_series.{ending}" for ending in ("csv", "svg", "pdf")]
    result = run("lgf-paper", "fig2", "-o", folder)
    assert result.stdout.splitlines() == names and "Figure 2" in result.stderr
    assert "bound" in "".join(ElementTree.parse(tmp_path / names[1]).getroot().itertext())
    assert (tmp_path / names[2]).read_bytes().startswith(b"%PDF")

    run("lgf-paper", "series", "--data-only", env={"OMP_NUM_THREADS": "1"})
    assert os.listdir(tmp_path / "results") == ["fig02_series.csv"]
    assert (tmp_path / "results/fig02_series.csv").read_text() == (tmp_path / names[0]).read_text()


def test_every_figure_draws_without_a_warning(run, results):
    result = run("lgf-paper", "--draw-only")
    assert result.stderr == "" and len(result.stdout.splitlines()) == 30
    assert all(5e3 < path.stat().st_size < 1e6 for path in results.glob("*.svg"))


@pytest.mark.parametrize("arguments, status, words", [
    (["fig99"], 2, "--list"),
    (["--junit", "x"], 2, "needs --check"),
    (["--check", "--draw-only"], 2, "not both"),
    (["--check"], 2, "no folder results"),
    (["--draw-only", "fig3"], 2, "lgf-paper fig03_trapezoid"),
    (["outputs", "-o", "/dev/null/results"], 3, "cannot make the folder"),
])
def test_bad_requests_are_refused(refuse, tmp_path, arguments, status, words):
    assert words in refuse("lgf-paper", *arguments, status=status)
    assert not os.listdir(tmp_path)


def test_the_report_is_whole(run, source_dir, results):
    found = verdicts(run, results)
    page = (results / "README.md").read_text(encoding="utf-8")
    assert page == (source_dir / "results/README.md").read_text(encoding="utf-8")
    assert list(found.values()).count("corrected") == 6
    assert all(f"`{name}`: **{verdict}**" in page for name, verdict in found.items())
    assert not re.search(r"\bnan\b", page)
    for link in re.findall(r"\]\(([^)]+)\)", page):
        assert f'id="{link[1:]}"' in page or (source_dir / "results" / link).exists(), link


@pytest.mark.parametrize("claim, name, column, value, only, verdict", [
    ("table1_numbers", "table1", "n_ap", "73", {"n_ap": "72"}, "not reproduced"),
    ("table1_gap", "table1", "re", "0.006", {"ratio": "1"}, "not reproduced"),
    ("fig01_rate", "fig01_asymptotic", "relative_error", "0.1", {}, "not reproduced"),
    ("fig02_bound", "fig02_series", "error", "nan", {"terms": "50"}, "not reproduced"),
    ("fig03_size", "fig03_trapezoid", "error", "9e-8", {}, "reproduced"),
    ("fig03_size", "fig03_trapezoid", "error", "2e-6", {}, "not reproduced"),
    ("fig04_bound", "fig04_rounding", "error", "2e-13", {"n": "0"}, "not reproduced"),
    ("fig05_tolerance", "fig05_short", "error", "2e-10", {"method": "fft"}, "not reproduced"),
    ("fig05_fft_timing", "fig05_short_timing", "speedup", "249", {}, "not reproduced"),
    ("fig05_fft_timing", "fig05_short_timing", "speedup", "250", {}, "machine-dependent"),
    ("fig07_bessel", "fig07_long", "error", "1e-11", {}, "not reproduced"),
    ("fig08_failure", "fig08_infinite", "failures", "0", {}, "not reproduced"),
    ("fig08_silent", "fig08_infinite", "error", "1e-11", {}, "not reproduced"),
    ("fig08_fft_timing", "fig08_infinite_timing", "speedup", "999", {}, "not reproduced"),
    ("fig09_order", "fig09_convergence", "order", "1.8", {"aspect": "2"}, "not reproduced"),
    ("fig10_decay", "fig10_walk", "value", "1e-17", {"m": "99"}, "not reproduced"),
    ("fig15_bound", "fig15_decay", "bound", "0.1", {}, "not reproduced"),
    ("truncation_loss", "truncation", "loss", "2e-10", {"c": "1"}, "not reproduced"),
    ("misprint_hyp4f3", "misprints", "error", "0", {"form": "printed"}, "reproduced"),
    ("misprint_bound", "misprints", "error", "1", {"form": "corrected"}, "not reproduced"),
])
def test_a_verdict_follows_the_data(run, results, claim, name, column, value, only, verdict):
    set_column(results / f"{name}.csv", column, value, **only)
    assert verdicts(run, results)[claim] == verdict


# Stands in for lgf-paper, and logs what it is asked to do.
DRIVER = """#!/bin/sh
[ "$1" = --list ] && exec printf 'table1 A\\nfig01_a B\\nreport C\\n'
echo "$3${4:+ $4}" >> log
case $3 in
--data-only) [ ! -e broken ] && touch "$2/$4.csv" && echo "$2/$4.csv" ;;
--draw-only) touch "$2/$4.svg" "$2/$4.pdf" ;;
report) touch "$2/claims.csv" "$2/README.md" ;;
esac
"""


def test_make_does_what_is_stale_and_no_more(source_dir, tmp_path):
    def age():
        for path in filter(os.path.isfile, tmp_path.rglob("*")):
            os.utime(path, ns=(0, path.stat().st_mtime_ns - 10**10))

    def make(status=0):
        (tmp_path / "log").write_text("")
        done = subprocess.run(["make", "-j4", "-f", source_dir / "Makefile.paper", "paper"],
                              cwd=tmp_path, env={"PATH": os.environ["PATH"]}, capture_output=True)
        assert done.returncode == status, done.stderr
        age()
        return (tmp_path / "log").read_text().splitlines()

    for name in ("experiments/table1.c experiments/fig01_a.c experiments/driver/report.c "
                 "plots/style.gp plots/fig01_a.gp build/lib/liblgf.a build/bin/lgf-paper "
                 "results/table1.csv results/fig01_a.csv results/fig01_a.svg "
                 "results/claims.csv results/README.md").split():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(DRIVER)
    (tmp_path / "build/bin/lgf-paper").chmod(0o755)
    age()

    everything = ["--data-only table1", "--data-only fig01_a", "report", "--draw-only fig01_a"]
    assert make() == everything
    assert make() == []
    for name, work in [("plots/fig01_a.gp", everything[3:]), ("plots/style.gp", everything[3:]),
                       ("results/fig01_a.csv", everything[2:]),
                       ("experiments/fig01_a.c", everything[1:]),
                       ("build/lib/liblgf.a", everything)]:
        (tmp_path / name).touch()
        assert make() == work, name
    for name, work in [("fig01_a.pdf", everything[3:]), ("README.md", ["report"]),
                       ("table1.csv", ["--data-only table1", "report"])]:
        (tmp_path / "results" / name).unlink()
        assert make() == work, name

    (tmp_path / "results/fig01_a.csv").unlink()
    (tmp_path / "broken").touch()
    make(status=2)
    (tmp_path / "broken").unlink()
    assert make() == everything[1:]
