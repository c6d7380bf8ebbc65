"""lgf-paper, the verdicts and Makefile.paper."""

import csv
import os
import re
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree

import pytest
from support.method_table import method_table


@pytest.fixture
def results(source_dir, tmp_path):
    return shutil.copytree(source_dir / "results", tmp_path / "results",
                           ignore=shutil.ignore_patterns("*.svg", "*.pdf"))


def read_rows(path):
    with open(path, newline="", encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def set_column(path, column, value, **only):
    rows = read_rows(path)
    chosen = [row for row in rows if all(row[key] == text for key, text in only.items())]
    assert chosen
    for row in chosen:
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
    figures = {item for item in items if item.startswith("fig")}
    assert figures == {path.stem for path in source_dir.glob("experiments/figures/*.c")}
    others = {path.stem for path in source_dir.glob("experiments/*.c")}
    others |= {path.stem for path in source_dir.glob("experiments/*/*.c")
               if path.stem == path.parent.name}
    assert items == figures | others | {"report"}
    assert figures == {path.stem for path in source_dir.glob("plots/fig*.gp")}
    assert figures | {"overview"} == {path.stem for path in source_dir.glob("results/*.svg")}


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


def test_every_figure_draws_without_a_warning(run, source_dir, results):
    result = run("lgf-paper", "--draw-only")
    scripts = list(source_dir.glob("plots/fig*.gp"))
    assert result.stderr == "" and len(result.stdout.splitlines()) == 2 * len(scripts) + 1
    assert all(5e3 < path.stat().st_size < 1.5e6 for path in results.glob("*.svg"))
    cost = "".join(ElementTree.parse(results / "fig11_cost.svg").getroot().itertext())
    timed = {row["method"] for row in read_rows(results / "fig11_cost_timing.csv")}
    assert all(row["label"] in cost for row in method_table() if row["method"] in timed)
    overview = "".join(ElementTree.parse(results / "overview.svg").getroot().itertext())
    assert all(row["label"] in overview for row in method_table()[:5])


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
    assert {name for name in found if found[name] == "corrected"} == {
        name for name in found if name.startswith("misprint_")}
    assert found["table1_optimiser"] == "not tested"
    assert all(f"`{name}`: **{verdict}**" in page for name, verdict in found.items())
    assert not re.search(r"\bnan\b", page)
    for link in re.findall(r"\]\(([^)]+)\)", page):
        path, _, anchor = link.partition("#")
        assert (source_dir / "results" / path).exists() if path else f'id="{anchor}"' in page, link


YES, NO = "reproduced", "not reproduced"
HERE, NOT_HERE = "holds here", "does not hold here"
EXCEEDED, CLOSE = "exceeded here", "too close to call"
FFT, TRAPEZOID = {"method": "fft"}, {"method": "trapezoid"}
SERIES = {"method": "double_series"}
THEIRS = {"pair": "printed_finer"}
IN_NUMPY = [f"fig0{figure}_{method}_numpy_timing" for figure in "568"
            for method in ("trapezoid", "fft")]

# Each is a claim, the file and column to change, the value, the rows, and the verdict to follow.
# The cases of a round are applied together, so none may touch what another of them is judged by.
ROUNDS = [[
    ("table1_numbers", "table1", "n_ap", "73", {"n_ap": "72"}, NO),
    ("table1_gap", "table1", "re", "0.006", {"ratio": "1"}, NO),
    ("fig01_rate", "fig01_asymptotic", "relative_error", "0.1", {"part": "diagonal"}, NO),
    ("fig01_near_field", "fig01_asymptotic", "relative_error", "0.009",
     {"part": "axis", "r": "1"}, NO),
    ("fig02_bound", "fig02_series", "error", "nan", {"terms": "50"}, NO),
    ("fig03_size", "fig03_trapezoid", "error", "9e-8", {}, YES),
    ("fig04_bound", "fig04_rounding_extra", "error", "1e-13", {**THEIRS, "n": "0"}, NO),
    ("fig04_cause", "fig04_rounding_extra", "error", "1e-14", {"pair": "ours_arb"}, NO),
    ("fig05_tolerance", "fig05_short", "error", "2e-10", {"method": "fft"}, NO),
    ("fig05_fft_timing", "fig05_short_timing", "speedup", "187", FFT, NOT_HERE),
    ("fig05_trapezoid_timing", "fig05_short_timing", "speedup", "600", TRAPEZOID, EXCEEDED),
    ("fig06_tolerance", "fig06_medium", "error", "2e-10", {"method": "trapezoid"}, NO),
    ("fig06_fft_timing", "fig06_medium_timing", "speedup", "4390", FFT, HERE),
    ("fig06_trapezoid_timing", "fig06_medium_timing", "speedup", "13.4", TRAPEZOID, HERE),
    ("fig07_bessel", "fig07_long", "error", "1e-11", {"method": "bessel", "tmax": "50000"}, NO),
    ("fig07_tolerance", "fig07_long", "error", "nan", {"method": "fft"}, NO),
    ("fig07_speedup_timing", "fig07_long_timing", "speedup", "4", FFT, NOT_HERE),
    ("fig08_failure", "fig08_infinite", "failures", "0", {}, NO),
    ("fig08_silent", "fig08_infinite", "error", "1e-11", {"method": "bessel_converged"}, NO),
    ("fig08_tolerance", "fig08_infinite", "error", "2e-10", {"method": "fft"}, NO),
    ("fig08_fft_timing", "fig08_infinite_timing", "speedup", "749", FFT, NOT_HERE),
    ("fig08_trapezoid_timing", "fig08_infinite_timing", "speedup", "nan", TRAPEZOID, NOT_HERE),
    *((claim, "numpy_timing", "speedup", "1", {}, NOT_HERE) for claim in IN_NUMPY),
    ("fig13_lead_timing", "fig13_fastest_timing", "seconds", "1", {"method": "heat"}, "not found"),
    ("verbatim_tolerance", "verbatim", "error", "2e-10", {"c": "0.3"}, NO),
    ("fig09_order", "fig09_convergence_extra", "error", "0.1", {"dy": "0.0625"}, NO),
    ("fig09_order_heat", "fig09_convergence", "error", "0.01", {"aspect": "2"}, NO),
    ("fig10_methods", "fig10_walk_extra", "error", "1e-9", {"method": "trapezoid"}, NO),
    ("fig10_decay", "fig10_walk_extra", "worst_value", "1e-17", {"m": "99"}, NO),
    ("fig10_decay_heat", "fig10_walk", "value", "1e-17", {"m": "99"}, NO),
    ("fig14_tails", "fig14_aliasing", "relative_error", "0.009", {}, "not found"),
    ("fig15_bound", "fig15_decay", "bound", "0.1", {}, NO),
    ("fig17_orders", "fig17_orders", "error", "1e-7", {"stencil": "8"}, "not found"),
    ("fig17_spectral", "fig17_orders_extra", "error", "2e-13", {"domain": "half_open"},
     "not found"),
    ("fig16_reach", "fig16_continuum", "distance", "999", {"c": "0.01"}, "not found"),
    ("whole_bounds", "whole_squares", "bound", "0.1", {"kind": "decay"}, NO),
    ("truncation_loss", "truncation", "loss", "2e-10", {"c": "1"}, NO),
    ("truncation_threshold", "truncation_extra", "loss", "1e-11", {}, "not found"),
    ("f4_ratio_timing", "f4_timing", "seconds", "1e-6", {**SERIES, "c": "0.3"}, NOT_HERE),
    ("f4_practical_timing", "f4_timing", "seconds", "1e-6", {**SERIES, "c": "0.1"}, NOT_HERE),
    *((f"misprint_{name}", "misprints", "error", "0", {"misprint": name}, YES)
      for name in ("appell", "hyp4f3", "bound", "entries", "nodes")),
], [
    # Under the corrected bound, and over the printed one.
    ("fig03_bound", "fig03_trapezoid", "bound", "1.1e-7", {"alpha": "0.64"}, NO),
    ("fig03_size", "fig03_trapezoid", "error", "1e-7", {"alpha": "0.64"}, NO),
    ("fig04_bound", "fig04_rounding_extra", "error", "1e-16", THEIRS, NO),
    ("fig05_fft_timing", "fig05_short_timing", "speedup", "188", FFT, CLOSE),
    ("fig05_trapezoid_timing", "fig05_short_timing", "speedup", "12", TRAPEZOID, HERE),
    ("fig06_fft_timing", "fig06_medium_timing", "speedup", "4410", FFT, EXCEEDED),
    ("fig06_trapezoid_timing", "fig06_medium_timing", "speedup", "13.3", TRAPEZOID, CLOSE),
    ("fig07_speedup_timing", "fig07_long_timing", "speedup", "9", {}, HERE),
    ("fig08_fft_timing", "fig08_infinite_timing", "speedup", "1000", FFT, CLOSE),
    ("fig08_trapezoid_timing", "fig08_infinite_timing", "speedup", "1e4", TRAPEZOID, HERE),
    *((claim, "numpy_timing", "speedup", "1e5", {}, HERE if "08" in claim else EXCEEDED)
      for claim in IN_NUMPY),
    ("fig13_lead_timing", "fig13_fastest_timing", "seconds", "1e-9", {"method": "heat"},
     "our finding"),
    ("whole_bounds", "whole_squares", "error", "1", {"kind": "series"}, NO),
    ("f4_ratio_timing", "f4_timing", "seconds", "100", {**SERIES, "c": "0.3"}, HERE),
    ("f4_practical_timing", "f4_timing", "seconds", "1e4", {**SERIES, "c": "0.1"}, HERE),
    ("misprint_bound", "misprints", "error", "1", {"misprint": "bound"}, NO),
]]


def test_every_rule_can_come_out_either_way(run, results, tmp_path):
    for path in results.glob("*_timing.csv"):
        set_column(path, "spread", "0")
    steady = shutil.copytree(results, tmp_path / "steady")
    seen = {row["id"]: set() if row["id"].endswith("_timing") else {row["verdict"]}
            for row in read_rows(results / "claims.csv") if row["verdict"] != "not tested"}
    for cases in ROUNDS:
        for _, name, column, value, only, _ in cases:
            set_column(results / f"{name}.csv", column, value, **only)
        found = verdicts(run, results)
        for claim, name, *_, verdict in cases:
            assert found[claim] == verdict, claim
            seen[claim].add(verdict)
            shutil.copy(steady / f"{name}.csv", results)
    assert [claim for claim in seen if len(seen[claim]) < 2] == []


def test_a_wide_spread_leaves_a_verdict_open(run, results):
    timings = results / "fig08_infinite_timing.csv"
    set_column(timings, "speedup", "600", **FFT)
    for spread, verdict in [("0.3", NOT_HERE), ("0.4", CLOSE)]:
        set_column(timings, "spread", spread)
        assert verdicts(run, results)["fig08_fft_timing"] == verdict


def test_a_lead_within_the_spread_is_a_tie_and_rests_on_several_runs(source_dir):
    rows = read_rows(source_dir / "results/fig13_fastest_timing.csv")
    leaders = [row for row in rows if row["fastest"] == "1"]
    assert len(leaders) == 48 and any(int(row["tied"]) > 1 for row in leaders)
    for leader in leaders:
        cell = [row for row in rows if row["status"] == "met"
                and (row["c"], row["size"]) == (leader["c"], leader["size"])]
        assert sum(row["tied"] != "0" for row in cell) == int(leader["tied"])
        for row in cell:
            lag = float(row["seconds"]) / float(leader["seconds"]) - 1
            noise = max(0.1, float(row["spread"]) + float(leader["spread"]))
            # The file rounds each spread to two digits.
            assert lag > 0.9 * noise if row["tied"] == "0" else lag < 1.1 * noise
            assert row["tied"] == row["tied_of_paper"] == "0" or int(row["samples"]) >= 3


# Stands in for Python. It takes the table from lgf, but Algorithm 1's for the wrong alpha.
PYTHON = """#!/bin/sh
[ -f "$2" ] || exit 2
case $3 in quad) time=12 alpha=0.5;; direct) time=2 alpha=0.5;; fft) time=0.1 alpha=0.6;; esac
echo "seconds=$time setup=0" >&2
exec "$LGF" --c "${4#*=}" --alpha $alpha --n "${6#*=}" --m "${7#*=}"
"""


def test_numpy_is_on_request_and_a_wrong_table_gets_no_speedup(run, bin_dir, results, tmp_path):
    (results / "numpy_timing.csv").unlink()
    assert not set(IN_NUMPY) & set(verdicts(run, results))
    assert "numpy (on request)" in re.sub(r" .*\(", " (", run("lgf-paper", "--list").stdout)
    assert "needs Python" in run("lgf-paper", "numpy", status=3, env={"PYTHON": "false"}).stderr

    (tmp_path / "python").write_text(PYTHON)
    (tmp_path / "python").chmod(0o755)
    run("lgf-paper", "numpy", env={"PYTHON": str(tmp_path / "python"), "LGF": str(bin_dir / "lgf")})
    found = verdicts(run, results)
    assert [found[claim] for claim in IN_NUMPY[:4]] == [HERE, NOT_HERE, NOT_HERE, NOT_HERE]
    assert re.search(r"\| near 6 \|[^|]+\|[^|]+\| 6.0 \| holds here",
                     (results / "README.md").read_text(encoding="utf-8"))


# Stands in for lgf-paper, and logs what it is asked to do.
DRIVER = """#!/bin/sh
[ "$1" = --list ] && exec printf 'table1 A\\nfig01_a B\\nnumpy D (on request)\\nreport C\\n'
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

    for name in ("experiments/table1.c experiments/figures/fig01_a.c experiments/driver/report.c "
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
                       ("experiments/figures/fig01_a.c", everything[1:]),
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
