"""No output replaces an input or another output, by whatever path it is named."""

import os
import re
import subprocess

import pytest
from conftest import ROOT

VERIFY = ["lgf-verify", "--c", 1, "--confirm", 0, "--arb-seconds", 0]
POINTS = ["lgf", "--c", 1, "--points"]
SOLVE = ["lgf-solve", "--screening", 1, "--spacing", "1,1"]


@pytest.fixture
def table(run, tmp_path):
    """t.csv, which is a table and a list of points, and other ways to name it."""
    run("lgf", "--c", 1, "--n", "0:1", "--m", "0:1", "-o", "t.csv")
    (tmp_path / "folder").mkdir()
    (tmp_path / "soft.svg").symlink_to("t.csv")
    os.link(tmp_path / "t.csv", tmp_path / "hard.csv")
    return tmp_path / "t.csv"


@pytest.mark.parametrize("command, flag, path", [
    (VERIFY, "--json", "t.csv"), (VERIFY, "--junit", "folder/../t.csv"),
    (VERIFY, "--map", "soft.svg"), (POINTS, "--output", "hard.csv"), (POINTS, "--output", "t.csv")])
def test_an_input_is_kept(refuse, table, command, flag, path):
    before = table.read_bytes()
    assert f"{flag} would overwrite t.csv" in refuse(*command, "t.csv", flag, path)
    with table.open() as stream:
        assert "standard input" in refuse(*command, "-", flag, path, stdin=stream)
    assert table.read_bytes() == before


@pytest.mark.parametrize("first, second", [
    ("new", "folder/../new"), ("new", "link"), ("-", "-"), ("-", "/dev/stdout"), ("old", "./old")])
def test_two_outputs_need_a_file_each(refuse, table, tmp_path, first, second):
    (tmp_path / "link").symlink_to("new")
    (tmp_path / "old").write_text("kept")
    assert "a file each" in refuse(*VERIFY, "t.csv", "--json", first, "--junit", second)
    assert not (tmp_path / "new").exists() and (tmp_path / "old").read_text() == "kept"


@pytest.mark.parametrize("first, second", [("r", "folder/r"), ("/dev/null", "/dev/null")])
def test_separate_outputs_are_allowed(run, table, first, second):
    run(*VERIFY, "t.csv", "--json", first, "--junit", second)


def test_both_streams_may_lead_to_one_log(run, table):
    log = run(*VERIFY, "t.csv", "--json", "/dev/stdout", "--junit", "/dev/stderr",
              stderr=subprocess.STDOUT).stdout
    assert '"verdict"' in log and "</testsuite>" in log


def test_the_values_on_a_wall_are_kept(refuse, tmp_path):
    (tmp_path / "w.csv").write_text("0.5,2\n")
    assert "overwrite w.csv" in refuse(*SOLVE, "--boundary", "odd,odd", "-i", "-", "-o", "w.csv",
                                       "--wall-values", "x-low=w.csv", input="0.5,2\n3,4\n")
    assert (tmp_path / "w.csv").read_text() == "0.5,2\n"


def test_a_solution_may_replace_its_source(run, tmp_path):
    (tmp_path / "f.csv").write_text("0.5,2\n3,4\n")
    expected = run(*SOLVE, "-i", "f.csv").stdout
    run(*SOLVE, "-i", "f.csv", "-o", "f.csv")
    assert (tmp_path / "f.csv").read_text() == expected


def test_every_flag_that_names_a_file_to_write_claims_it():
    """A new flag that takes a FILE has flag_output as its parser, or is listed here as an input."""
    inputs = {"input", "points"}
    flags = [match for folder in ("src", "experiments") for path in (ROOT / folder).rglob("*.c")
             for match in re.findall(r'"([\w-]+)",\s+"FILE",.*?\b(flag_\w+)', path.read_text(),
                                     re.S)]
    assert flags and {name for name, parser in flags if parser != "flag_output"} <= inputs
