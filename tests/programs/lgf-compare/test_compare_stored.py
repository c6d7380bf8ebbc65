"""What lgf-compare makes of a stored study: its tables and its plots."""

import csv
import re
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree

import pytest

COLUMNS = "method,c,alpha,size_n,size_m,tol,status,seconds,spread,runs,setup,abs_error,rel_error"
NAMES = ["a_b^{2} & 100% #$~\\", "[*]|<b>--`x`", "]]>", "Möbius λ₀ ≤ 2⁻⁴"]


def svg_texts(path):
    return {"".join(node.itertext()).strip()
            for node in ElementTree.parse(path).findall(".//{*}text")}


def markdown_rows(path):
    lines = [line for line in path.read_text(encoding="utf-8").splitlines() if line[:1] == "|"]
    header, _, *rows = ([cell.strip() for cell in re.split(r"(?<!\\)\|", line)[1:-1]]
                        for line in lines)
    assert all(len(row) == len(header) for row in rows)
    return [dict(zip(header, row)) for row in rows]


@pytest.fixture
def store(tmp_path):
    """Writes s.csv from the name, status, seconds, spread and runs of each method."""

    def write(*methods):
        with open(tmp_path / "s.csv", "w", newline="", encoding="utf-8") as stream:
            csv.writer(stream, quoting=csv.QUOTE_NONNUMERIC).writerows([
                COLUMNS.split(","),
                *([name, 0.5, 1, 4, 3, 1e-8, *timed, 0.1, 1e-9, 1e-3] for name, *timed in methods)])

    return write


def test_a_lead_within_the_spread_is_a_tie(run, store, tmp_path):
    store(("base", "met", 1, 0.2, 9), ("near", "met", 0.8, 0.1, 9), ("sure", "met", 0.75, 0.01, 9),
          ("slow", "met", 400, "nan", 1), ("wrong", "missed", 0.001, 0.1, 9),
          ("none", "refused", "", "", ""))
    printed = run("lgf-compare", *"--draw-only s.csv --baseline base --table t.md".split()).stdout
    rows = markdown_rows(tmp_path / "t.md")
    assert [row["speedup over base"] for row in rows] == [
        "1.0", "1.2 (tie)", "1.3", "0.0025", "1000", "–"]
    assert [row["method"] for row in rows if "**" in row["time (s)"]] == ["near", "sure"]
    assert rows[3]["spread"] == "1 run" and printed.count("(a tie)") == 1
    assert {"a single run", "missed the tolerance", "tolerances", "largest absolute error"} <= (
        svg_texts(tmp_path / "s_error_time.svg"))


def test_the_relative_error_and_a_choice_of_methods(run, store, tmp_path):
    store(("one", "met", 1, 0.1, 9), ("other", "missed", 2, "nan", 1))
    run("lgf-compare", *"--draw-only s.csv --strict --plots none".split(), status=1)
    run("lgf-compare", *"--draw-only s.csv --strict --error relative --methods one".split())
    texts = svg_texts(tmp_path / "s_error_time.svg")
    assert {"one", "largest relative error", "10-3"} <= texts
    assert not {"other", "tolerances", "a single run", "10-9"} & texts


def test_names_stay_text_in_tables(run, store, tmp_path):
    store(*((name, "met", 1, 0.1, 9) for name in NAMES))
    for table in "t.md", "t.tex":
        run("lgf-compare", "--draw-only", "s.csv", "--table", table, "--plots", "none")
    assert [re.sub(r"\\(.)", r"\1", row["method"])
            for row in markdown_rows(tmp_path / "t.md")] == NAMES
    latex = (tmp_path / "t.tex").read_text(encoding="utf-8")
    assert (r"a\_b\textasciicircum{}\{2\} \& 100\% \#\$\textasciitilde{}\textbackslash{} & "
            in latex)
    assert r"{[}{*}{]}\textbar{}\textless{}b\textgreater{}-{}-" in latex
    assert [line.count(" & ") for line in latex.splitlines() if " & " in line] == [11] * 5
    assert r"Möbius ${\lambda}$${_0}$ ${\le}$ 2${^-}$${^4}$ & " in latex
    if shutil.which("pdflatex"):
        subprocess.run(["pdflatex", "-halt-on-error", r"\documentclass{article}\begin{document}"
                        r"\input{t.tex}\end{document}"], cwd=tmp_path, check=True,
                       stdin=subprocess.DEVNULL, capture_output=True)


def test_a_stored_study_gives_what_the_study_gave(run, tmp_path):
    flags = "--table t.tex --baseline box".split()
    run("lgf-compare", *"--c-squared 1,-2 --c-squared 0,1 --size 3x2x2 --period 4 --spectral "
        "--order 4 --methods heat,box,fft --tol 1e-6 --budget 60 -o s.csv".split(), *flags)
    first = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for path in first.keys() - {tmp_path / "s.csv"}:
        path.unlink()
    run("lgf-compare", "--draw-only", "s.csv", *flags)
    assert len(first) == 4 and {path: path.read_bytes() for path in tmp_path.iterdir()} == first
    assert b"spectral period 4, order 4" in first[tmp_path / "t.tex"]


def test_the_study_of_each_release_is_drawn(run, source_dir, tmp_path):
    stored = sorted(source_dir.glob("tests/release/stored/*/study*.csv"))
    assert len(stored) >= 3
    for path in stored:
        shutil.copy(path, tmp_path / "s.csv")
        printed = run("lgf-compare", "--draw-only", "s.csv", "--table", "t.md").stdout
        with open(path, newline="", encoding="utf-8") as stream:
            was = [(row["method"], row["status"]) for row in csv.DictReader(stream)]
        now = markdown_rows(tmp_path / "t.md")
        assert [(row["method"], row["status"].split(",")[0]) for row in now] == was
        assert ("Kernel: difference" in printed) == path.match("study_difference.csv")
        # In that release only the heat kernel took the option.
        legend = svg_texts(tmp_path / "s_error_time.svg")
        for text in now[1]["status"], printed, "".join(legend):
            assert ("without --fast" in text) == path.match("v1.1.0/study.csv")
        assert {name for name, _ in was} <= {text.split(",")[0] for text in legend}


def test_csv_under_the_name_of_a_table_gets_a_warning(run, tmp_path):
    """The releases wrote CSV to any name, and a script may rely on that."""
    flags = "--methods heat --c 1 --size 2 --tol 1 --plots none -o s.tex".split()
    assert "--table" in run("lgf-compare", *flags).stderr
    assert (tmp_path / "s.tex").read_text().startswith("method,")


def test_a_table_names_a_borrowed_mode_and_is_the_same_when_redrawn(run, tmp_path):
    run("lgf-compare", *"--methods heat,fft --c 0,1 --period 2 --size 2 --tol 1e-6 --budget 60 "
        "--plots none -o s.csv --table s.md".split())
    assert [row["status"] for row in markdown_rows(tmp_path / "s.md")] == [
        "met", "met, mean mode by the heat kernel", "met", "met"]
    run("lgf-compare", *"--draw-only s.csv --plots none --table t.md".split())
    assert (tmp_path / "t.md").read_bytes() == (tmp_path / "s.md").read_bytes()


@pytest.mark.parametrize("old, new, flags, phrase", [
    ("abs_error", "other", "", "not a study"), ("met\"", "won\"", "", "line 2: status"),
    ('met",1,', 'met",,', "", "seconds is missing"), (",4,3,", ",4.5,3,", "", "size_n"),
    (",0.5,", ",half,", "", "half"), ("", "", "--methods two", "'two'"),
    ("", "", "--baseline two", "'two'")])
def test_a_bad_stored_study_is_refused(refuse, store, tmp_path, old, new, flags, phrase):
    store(("one", "met", 1, 0.1, 9))
    (tmp_path / "s.csv").write_text((tmp_path / "s.csv").read_text().replace(old, new))
    assert phrase in refuse("lgf-compare", "--draw-only", "s.csv", *flags.split())
    assert [path.name for path in tmp_path.iterdir()] == ["s.csv"]
