"""The results folder of each release is drawn, judged and checked by today's lgf-paper."""

import csv
import tarfile
import xml.etree.ElementTree as ElementTree

import pytest
from release_files import read_rows
from release_truth import RELEASES, STORED


def write_rows(path, rows):
    with open(path, "w", newline="", encoding="utf-8") as stream:
        writer = csv.DictWriter(stream, rows[0].keys(), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


@pytest.fixture(params=RELEASES)
def results(request, tmp_path):
    folder = tmp_path / "results"
    folder.mkdir()
    with tarfile.open(STORED / request.param / "results.tar.xz") as archive:
        for member in archive:
            (folder / member.name).write_bytes(archive.extractfile(member).read())
    return folder


def test_stored_results_are_drawn_and_judged(run, results):
    data = {path: path.read_bytes() for path in results.glob("*.csv") if path.stem != "claims"}
    figures = {path.stem.removesuffix("_timing").removesuffix("_extra")
               for path in results.glob("fig*.csv")}
    run("lgf-paper", "--draw-only")
    assert len(figures) >= 15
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
