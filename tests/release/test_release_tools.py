"""The flags, output and exit statuses of the release's lgf-verify, lgf-compare and lgf-paper."""

import csv
import io
import shlex
import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest
from release_truth import plane

SIGNATURES = {"svg": b"<svg", "pdf": b"%PDF", "png": b"PNG"}
ITEMS = ("table1 fig01_asymptotic fig02_series fig03_trapezoid fig04_rounding fig05_short "
         "fig06_medium fig07_long fig08_infinite fig09_convergence fig10_walk fig11_cost "
         "fig12_maps fig13_fastest fig14_aliasing fig15_decay truncation f4 misprints outputs "
         "report").split()


def assert_drawn(path):
    assert SIGNATURES[path.suffix[1:]] in path.read_bytes()[:400]


@pytest.fixture
def verify(run, tmp_path):
    """Runs lgf-verify among tables of B(n,m) for n < 5 and m < 6."""
    table = plane(range(5), range(6))
    table.tofile(tmp_path / "table.raw")
    table.T.tofile(tmp_path / "fortran.raw")
    np.savetxt(tmp_path / "grid.csv", table, delimiter=",")
    np.savetxt(tmp_path / "points.csv", [(*at, table[at]) for at in np.ndindex(5, 6)], "%.17g", ",")
    for name, array in [("table", table), ("window", table[::-1, 2:]), ("rough", table + 1e-7),
                        ("scaled", table * (1 + 1e-7)), ("difference", table - table[0, 0])]:
        np.save(tmp_path / name, array)
    return lambda flags, **keywords: run("lgf-verify", "--c", 0.5, "--alpha", 0.25, *flags.split(),
                                         **keywords)


@pytest.mark.parametrize("flags, status", [
    ("table.npy --format auto --threads 2 --confirm 3", 0), ("table.npy --format npy", 0),
    ("grid.csv --format grid", 0), ("points.csv --format points", 0),
    ("table.raw --format raw --shape 5,6", 0), ("fortran.raw --shape 5,6 --transposed", 0),
    ("fortran.raw --shape 5,6", 1), ("window.npy --n -4:0 --m 2:5", 0), ("window.npy", 1),
    ("points.csv --shape 5,7", 1), ("difference.npy --difference", 0), ("difference.npy", 1),
    ("rough.npy", 1), ("rough.npy --atol 2e-7", 0), ("rough.npy --rtol 2e-7", 1),
    ("scaled.npy --rtol 2e-7", 0), ("scaled.npy --atol 1e-8 --rtol 1e-8", 1),
    ("table.npy --atol -1", 2), ("missing.npy", 3)])
def test_an_audit(verify, flags, status):
    report = verify(flags, status=status).stdout
    if status < 2:
        assert report.splitlines()[-1].startswith(["PASS", "FAIL"][status])


@pytest.mark.parametrize("form", SIGNATURES)
def test_the_map_of_a_table_from_standard_input(verify, tmp_path, form):
    verify(f"--map errors.{form} -", input=(tmp_path / "table.npy").read_bytes())
    assert_drawn(tmp_path / f"errors.{form}")


def read_rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_a_study_of_every_released_method(run):
    methods = "heat,fft,trapezoid,series,bessel,asymptotic,appell,hyp4f3,certified"
    result = run("lgf-compare", "--methods", methods, *"--c 2 --alpha 1 --size 2".split(),
                 *"--tol 1e-6 --budget 60 --sample 2 --threads 1 -o -".split())
    statuses = {row["method"]: row["status"] for row in read_rows(result.stdout)}
    assert statuses.pop("asymptotic") in ("missed", "refused")
    assert statuses == {name: "met" for name in methods.split(",") if name != "asymptotic"}


def test_an_external_method_gets_the_released_flags(run, bin_dir, tmp_path):
    (tmp_path / "mine.sh").write_text(
        f'echo "$*" > flags\nexec {shlex.quote(str(bin_dir / "lgf"))} "$@"\n')
    run("lgf-compare", "--external", "mine=sh mine.sh", "--methods", "mine", "--difference",
        *"--c 0 --alpha 2 --size 3x2 --tol 1e-6 --budget 60 --strict --plots none".split())
    [row] = read_rows((tmp_path / "lgf-compare.csv").read_text())
    assert (row["method"], row["status"]) == ("mine", "met") and not list(tmp_path.glob("*.svg"))
    flags = (tmp_path / "flags").read_text().split()
    assert {flag for flag in flags if flag.startswith("--")} == {
        "--c", "--alpha", "--n", "--m", "--tol", "--difference", "--time"}
    assert "0:2" in flags and "0:1" in flags


@pytest.mark.parametrize("form", ["pdf", "png"])
def test_a_strict_study_that_misses_is_still_drawn(run, tmp_path, form):
    run("lgf-compare", *"--methods fft --c 1 --size 2 --tol 1e-25 --budget 60 --strict".split(),
        "--plots", form, "--output", "s.csv", status=1)
    assert read_rows((tmp_path / "s.csv").read_text())[0]["status"] == "missed"
    assert_drawn(tmp_path / f"s_error_time.{form}")
    assert_drawn(tmp_path / f"s_time_c.{form}")


def test_the_items_keep_their_names(run):
    listed = run("lgf-paper", "--list").stdout.splitlines()
    assert set(ITEMS) <= {line.split()[0] for line in listed}
    for name in "fig02", "fig2", "series":
        assert run("lgf-paper", "--list", name).stdout.split()[0] == "fig02_series"
    run("lgf-paper", "no_such_item", status=2)


def test_an_item_is_computed_drawn_and_checked(run, tmp_path):
    assert run("lgf-paper", "fig2", "--data-only").stdout == "results/fig02_series.csv\n"
    assert not list(tmp_path.glob("results/*.svg"))
    written = run("lgf-paper", "fig2", "-o", "mine").stdout.split()
    assert {f"mine/fig02_series.{ending}" for ending in ("csv", "svg", "pdf")} <= set(written)
    run("lgf-paper", *"fig2 --check --results mine --scratch kept --junit j.xml".split())
    assert (tmp_path / "kept/fig02_series.csv").exists()
    junit = ElementTree.parse(tmp_path / "j.xml")
    assert junit.findall(".//testcase") and not junit.findall(".//failure")
    run("lgf-paper", "fig2", "--check", "--against", "mine")
