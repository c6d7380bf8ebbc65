"""lgf-compare, with the built-in methods and with external ones that misbehave in known ways."""

import csv
import io
import os
import shlex
import shutil
import signal
import subprocess
import sys
import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest

SMALL = ("--c", 0.5, "--size", "6x4", "--tol", 1e-9, "--sample", 2, "--budget", 60)


def read_rows(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def svg_texts(path):
    return ["".join(node.itertext()).strip() for node in ElementTree.parse(path).iter()]


@pytest.fixture
def study(run):
    def run_study(*flags, **keywords):
        return list(csv.DictReader(io.StringIO(run("lgf-compare", *flags, "-o", "-",
                                                   **keywords).stdout)))

    return run_study


@pytest.fixture
def external(study, bin_dir):
    """The row of a shell function's body, in which $LGF is the lgf program."""

    def run_external(body, flags=SMALL):
        [row] = study(*flags, "--methods", "x", "--external", f"x=f() {{ {body}; }}; f",
                      env={"LGF": str(bin_dir / "lgf")})
        return row

    return run_external


def test_a_study_gives_a_table_a_csv_file_and_two_plots(run, tmp_path):
    table = run("lgf-compare", "--methods", "heat,fft", "--c", "1,0.05", "--size", "20x10",
                "--tol", "1e-3,1e-11", "--sample", 3, "--budget", 60, "--strict").stdout
    rows = read_rows(tmp_path / "lgf-compare.csv")
    assert [(row["c"], float(row["tol"]), row["method"]) for row in rows] == [
        (c, tol, method) for c in ("1", "0.05") for tol in (1e-3, 1e-11)
        for method in ("heat", "fft")]
    for row in rows:
        assert row["status"] == "met" and row["sample"] == "9" and int(row["runs"]) >= 5
        assert 0 < float(row["abs_error"]) <= float(row["tol"])
        assert min(float(row["seconds"]), float(row["setup"])) > 0 and float(row["spread"]) >= 0
    assert "n = 0,3,19 and m = 0,2,9" in table
    lines = table.split("\n\n")[1].splitlines()
    assert {line.rindex(" met") for line in lines[1:]} == {lines[0].index(" status")}
    assert {"heat", "fft", "c = 0.05, α = 0.5, 20 × 10"} <= set(
        svg_texts(tmp_path / "lgf-compare_error_time.svg"))
    assert "ε = 1e-11, α = 0.5, 20 × 10" in svg_texts(tmp_path / "lgf-compare_time_c.svg")


def test_statuses_of_the_built_in_methods(study):
    rows = study("--methods", "hyp4f3,series,heat", "--c", 1e-9, "--size", 2, "--tol", "1e-9,1e-25",
                 "--budget", 60, "--strict", status=1)
    assert [row["status"] for row in rows] == ["refused", "refused", "met",
                                               "refused", "refused", "missed"]
    assert "alpha = 1" in rows[0]["note"] and rows[0]["seconds"] == ""


def test_a_slow_method_does_not_stop_the_study(study):
    rows = study("--methods", "certified", "--c", "1,2", "--size", 100, "--tol", 1e-9,
                 "--budget", 0.05)
    assert [row["status"] for row in rows] == ["over budget"] * 2


def test_the_difference_at_c_0(external):
    row = external('"$LGF" "$@"', ("--c", 0, "--difference", *SMALL[2:]))
    assert row["status"] == "met" and float(row["abs_error"]) < 1e-13


def test_the_example_method(study, source_dir):
    command = shlex.join([sys.executable, str(source_dir / "examples/external_method.py")])
    rows = study("--c", "0.5,1e-12", *SMALL[2:], "--methods", "x", "--external", f"x={command}")
    assert [row["status"] for row in rows] == ["met", "refused"]
    assert rows[0]["setup"] == "0" and rows[0]["note"] == ""


def test_the_methods_of_the_paper_in_python(run, source_dir):
    command = [sys.executable, source_dir / "examples/paper_methods.py"]
    request = ["--c", 0.5, "--alpha", 0.5, "--n=-2:1", "--m", "3:4", "--tol", 1e-10]
    exact = np.loadtxt(io.StringIO(run("lgf-recurrence", *request).stdout), skiprows=1,
                       delimiter=",")
    for method in "quad", "direct":
        output = subprocess.check_output([*command, method, *map(str, request)], text=True)
        table = np.loadtxt(io.StringIO(output), skiprows=1, delimiter=",")
        assert table[:, :3] == pytest.approx(exact[:, :3], abs=1e-10, rel=0)
    doubtful = subprocess.run([*command, "quad", *"--c 0.5 --n 0 --m 0 --tol 1e-30".split()],
                              capture_output=True, text=True)
    assert doubtful.returncode == 1 and "roundoff" in doubtful.stderr.lower()


def test_every_entry_is_measured_where_arb_can(run, tmp_path, bin_dir):
    spoil = 'awk -F, \'/^17,13,/ { printf "17,13,%.17g,0\\n", $3 + 2e-9; next } 1\''
    table = run("lgf-compare", *"--c 0.5 --size 40x20 --tol 1e-9 --budget 60 --plots none".split(),
                "--methods", "box,continuum,recurrence", "--external",
                f'x=f() {{ "$LGF" "$@" | {spoil}; }}; f', env={"LGF": str(bin_dir / "lgf")}).stdout
    rows = read_rows(tmp_path / "lgf-compare.csv")
    assert [row["status"] for row in rows] == ["met", "missed", "met", "missed"]
    assert (rows[3]["worst_n"], rows[3]["worst_m"], rows[3]["sample"]) == ("17", "13", "800")
    assert "every entry for 40x20" in table


def test_a_table_too_large_for_arb_says_what_was_sampled(run):
    table = run("lgf-compare", *"--methods fft --order 8 --c 1 --size 2,1e9x3 --tol 1".split(),
                "--plots", "none").stdout
    assert "every entry for 2x2" in table and "order 8" in table
    assert ",999999999 and m = 0,1,2 for 1000000000x3" in table


@pytest.mark.parametrize("flags, program, statuses, entries", [
    ("--c 0.5 --size 5x4x3 --alpha3 2", "lgf-3d", "met refused met", 60),
    ("--c 0 --size 6 --period 4 --spectral", "lgf-3d", "met met refused", 144),
    ("--c-squared 0.5,-1 --size 5x4x3 --period 5 --order 4", "lgf-3d", "met refused met", 60),
    ("--c-squared 0,1 --size 5x4 --difference", "lgf", "met refused refused", 20),
    ("--c 1 --size 5x4 --stencil spectral", "lgf", "met refused refused", 20),
])
def test_every_entry_of_any_kernel_is_measured(study, bin_dir, flags, program, statuses, entries):
    """The external method is wrong in the last part of its last entry but one."""
    spoil = (f"awk -F, -v OFS=, 'NR == {entries} "
             "{ $(NF - 1) = sprintf(\"%.17g\", $(NF - 1) + 2e-9) } 1'")
    *rows, spoiled = study(*flags.split(), *"--tol 1e-9 --budget 60 --methods heat,fft,box".split(),
                           "--external", f'x=f() {{ "$LGF" "$@" | {spoil}; }}; f',
                           env={"LGF": str(bin_dir / program)})
    assert [row["status"] for row in rows] == statuses.split()
    assert float(rows[0]["abs_error"]) < 1e-14 and float(rows[0]["rel_error"]) < 1e-11
    assert (spoiled["status"], spoiled["sample"]) == ("missed", str(entries))
    assert float(spoiled["abs_error"]) == pytest.approx(2e-9, rel=1e-5)
    axes = "nml" if program == "lgf-3d" else "nm"
    assert [int(spoiled[f"size_{axis}"]) - int(spoiled[f"worst_{axis}"]) for axis in axes] == [
        1 + (axis == axes[-1]) for axis in axes]


def test_a_sample_in_three_dimensions(study):
    [row] = study(*"--c 1 --size 9x8x7 --sample 2 --tol 1e-9 --budget 60 --methods box".split())
    assert (row["status"], row["sample"]) == ("met", "8")


def test_a_row_says_how_to_repeat_it(run, study, bin_dir):
    external = f"x y={shlex.quote(str(bin_dir / 'lgf'))}"
    flags = [*map(str, SMALL), "--methods", "heat,fft", "--threads", "2", "--external", external]
    heat, _, mine = study(*flags)
    assert shlex.split(heat["command"]) == ["lgf-compare", *flags, "-o", "-"]
    assert heat["version"] in run("lgf", "--version").stdout.split()
    assert all(heat[name] for name in "processor cores isa compiler fftw gsl arb".split())
    assert (heat["threads"], heat["external"]) == ("2", "")
    assert len(run(*shlex.split(mine["external"])).stdout.splitlines()) == 1 + 6 * 4


def test_fast_is_offered_to_external_methods(external):
    taken = external('echo "$*" > flags; "$LGF" "$@"', (*SMALL, "--fast"))
    assert (taken["status"], taken["fast"]) == ("met", "1") and "--fast" in taken["external"]
    older = external('case "$*" in *--fast*) exit 2;; esac; "$LGF" "$@"', (*SMALL, "--fast"))
    assert (older["status"], older["fast"]) == ("met", "0") and "--fast" in older["note"]


def test_without_gnuplot_only_a_plot_that_was_asked_for_fails(run, tmp_path):
    flags, bare = [*SMALL, "--methods", "heat", "--table", "t.md"], {"PATH": str(tmp_path)}
    assert "gnuplot" in run("lgf-compare", *flags, env=bare).stderr
    assert {path.name for path in tmp_path.iterdir()} == {"lgf-compare.csv", "t.md"}
    assert "gnuplot" in run("lgf-compare", *flags, "--plots", "svg", env=bare, status=3).stderr
    run("lgf-compare", "--draw-only", "lgf-compare.csv", env=bare, status=3)


def test_the_order_reaches_the_methods_and_the_referee(study, bin_dir):
    box = shlex.quote(str(bin_dir / "lgf-box"))
    rows = study(*SMALL, "--order", 6, "--methods", "box,fft", "--external", f"x={box}",
                 "--external", f"second=f() {{ {box} --c 0.5 --alpha 0.5 --n 0:5 --m 0:3; }}; f")
    assert [row["status"] for row in rows] == ["met", "refused", "met", "missed"]
    assert {row["order"] for row in rows} == {"6"}


def test_fast_reaches_the_methods_that_take_it(study):
    rows = study(*"--c 0.01 --size 40 --tol 1e-5 --budget 60 --methods heat,fft --fast".split())
    assert [(row["status"], row["fast"]) for row in rows] == [("met", "1"), ("met", "1")]
    assert float(rows[0]["abs_error"]) > 1e-12


def test_later_methods_do_not_break_a_strict_study_or_an_external_name(study, bin_dir):
    rows = study(*SMALL, "--strict", "--external", f"box={shlex.quote(str(bin_dir / 'lgf'))}")
    assert [row["method"] for row in rows if row["status"] != "met"] == ["continuum"]
    assert [row["method"] for row in rows].index("box") == len(rows) - 1
    study(*SMALL, "--strict", "--methods", "continuum", status=1)


def test_speedups_are_over_the_baseline(run, bin_dir):
    externals = [f'--external={name}=f() {{ "$LGF" "$@"; echo seconds={seconds} >&2; }}; f'
                 for name, seconds in [("quick", 0.004), ("slow", 2)]]
    table = run("lgf-compare", *SMALL, "--methods", "hyp4f3", *externals, "--baseline", "slow",
                "--plots", "none", env={"LGF": str(bin_dir / "lgf")}).stdout
    speedups = table.split("Speedups over slow:")[1].split("\n\n")[0]
    assert speedups.split() == ["method", "c", "alpha", "size", "tol", "speedup",
                                "quick", "0.5", "0.5", "6x4", "1e-09", "500"]


def test_the_error_is_measured_and_not_taken_on_trust(external):
    row = external('"$LGF" "$@" | '
                   'awk -F, \'/^5,0,/ { printf "5,0,%.17g,0\\n", $3 + 2e-9; next } 1\'')
    assert (row["status"], row["worst_n"], row["worst_m"]) == ("missed", "5", "0")
    assert float(row["abs_error"]) == pytest.approx(2e-9, rel=1e-6)
    assert "no warning" in row["note"]


def test_reported_times_give_the_median_and_the_spread(external):
    row = external('"$LGF" "$@"; echo >> runs; '
                   'echo "seconds=$(wc -l < runs | tr -d " ") setup=7" >&2')
    assert (row["seconds"], row["spread"], row["runs"], row["setup"]) == ("4", "0.5", "5", "7")


@pytest.mark.parametrize("body, status, note", [
    ('case "$*" in *--time*) exit 2;; esac; "$LGF" "$@"', "met", "start to exit"),
    ('"$LGF" "$@" | sort -r', "met", ""),
    ('"$LGF" "$@"; echo unsure >&2; exit 1', "missed", "unsure"),
    ('"$LGF" "$@" | sed "s/^2,1,.*/2,1,nan,0/"', "missed", "(2, 1)"),
    ('"$LGF" "$@" | sed "s/^2,1,/2,2,/"', "failed", "twice"),
    ('"$LGF" "$@" | head -9', "failed", "8 rows"),
    ("echo 'too hard, sorry' >&2; exit 2", "refused", "too hard, sorry"),
    ("echo Traceback >&2; exit 1", "failed", "Traceback"),
    ("true", "failed", "its output"),
    ("./missing", "failed", "127"),
    (f"{shlex.quote(sys.executable)} missing.py", "failed", "missing.py"),
    ("sh missing.sh", "failed", "missing.sh"),
    ("if then", "failed", "error"),
    ("kill -KILL $$", "failed", "signal 9"),
    ("yes", "failed", "far more"),
])
def test_external_methods_that_misbehave(external, body, status, note):
    row = external(body)
    assert row["status"] == status and note in row["note"], row


def test_a_hung_external_method_is_over_budget(external):
    assert external("sleep 1000", (*SMALL[:-1], 0.1))["status"] == "over budget"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_study_keeps_its_rows_and_leaves_nothing_running(start, tmp_path, number):
    os.mkfifo(tmp_path / "alive")
    process = start("lgf-compare", *SMALL, "--methods", "heat,fft", "-o", "s.csv",
                    "--external", "slow=exec 3> alive; sleep 1000 & sleep 1000 #",
                    preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    with open(tmp_path / "alive") as alive:
        process.send_signal(number)
        assert process.wait() == -number
        assert alive.read() == ""
    assert [row["status"] for row in read_rows(tmp_path / "s.csv")] == ["met", "met"]
    assert {path.name for path in tmp_path.iterdir()} == {"alive", "s.csv"}


def test_a_closed_pipe_ends_the_study_after_one_row(start, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    process = start("lgf-compare", *SMALL, "--methods", "heat,fft", stdout=writer)
    os.close(writer)
    assert process.wait() == 3 and b"standard output" in process.stderr.read()
    assert len(read_rows(tmp_path / "lgf-compare.csv")) == 1


def test_names_and_paths_stay_text(run, tmp_path, bin_dir):
    names = ["a_b^{2} @x & <y>, \"z\" 'é'", "\\'`touch a`';system('touch b')#",
             "\\n$(touch c) 100%s", "]]> &#xz"]
    stem = "|touch d `touch e` '\n@f"
    externals = [f"--external={name}={shlex.quote(str(bin_dir / 'lgf'))}" for name in names]
    table = run("lgf-compare", *SMALL, "--methods", "heat", *externals, "-o", f"{stem}.csv").stdout
    plots = [f"{stem}_error_time.svg", f"{stem}_time_c.svg"]
    assert {path.name for path in tmp_path.iterdir()} == {f"{stem}.csv", *plots}
    assert [row["method"] for row in read_rows(tmp_path / f"{stem}.csv")] == ["heat", *names]
    assert all(name in table for name in names)
    for plot in plots:
        assert set(names) <= set(svg_texts(tmp_path / plot))


def test_a_moved_installation_plots_a_study_with_no_points(run, tmp_path, bin_dir, source_dir):
    prefix = tmp_path / "a prefix: 'moved'"
    shutil.copytree(source_dir / "plots", prefix / "share/lgf/plots")
    (prefix / "bin").mkdir()
    (tmp_path / "link").symlink_to(shutil.copy(bin_dir / "lgf-compare", prefix / "bin"))
    run(tmp_path / "link", *SMALL, "--methods", "hyp4f3")
    assert "hyp4f3" in svg_texts(tmp_path / "lgf-compare_time_c.svg")
    shutil.rmtree(prefix / "share")
    assert "share/lgf" in run(tmp_path / "link", *SMALL, "--methods", "hyp4f3", status=3).stderr


@pytest.mark.parametrize("flags, phrase", [
    (("--methods", "fast"), "trapezoid"),
    (("--methods", "fft,lgf-fft"), "twice"),
    (("--external", "x=true", "--external", "x=false"), "twice"),
    (("--external", "true"), "NAME=COMMAND"),
    (("--external", "a\nb=true"), "control"),
    (("--c", "1,0"), "--difference"),
    (("--c", "-1"), "c is -1"),
    (("--alpha", "1e9"), "alpha is"),
    (("--size", "0"), "--size"),
    (("--size", "4x"), "--size"),
    (("--size", "2x2x2x2"), "NxMxL"),
    (("--size", "4x4", "--period", "4"), "NxMxL"),
    (("--size", "4x4,4x4x4"), "NxMxL"),
    (("--spectral",), "--period"),
    (("--c", "1", "--c-squared", "1,1"), "either"),
    (("--c-squared", "-1,1"), "real part"),
    (("--stencil", "spectral", "--order", "4"), "order"),
    (("--table", "t.txt"), ".tex or .md"),
    (("--table", "t.md", "-o", "t.md"), "t.md"),
    (("--error", "relative", "--plots", "none"), "--error"),
    (("--draw-only", "lgf-compare.csv", "--c", "1"), "--c"),
    (("--draw-only", "lgf-compare.csv"), "lgf-compare.csv"),
    (("--tol", "nan"), "--tol"),
    (("--baseline", "appell"), "not in the study"),
    (("--baseline", "heat", "-o", "-"), "-o -"),
    (("--budget", "0"), "--budget"),
])
def test_bad_flags_leave_an_old_study_alone(refuse, tmp_path, flags, phrase):
    (tmp_path / "lgf-compare.csv").write_text("old")
    assert phrase in refuse("lgf-compare", *flags)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_an_output_that_cannot_be_written_is_found_before_the_work(refuse):
    assert "no/s.csv" in refuse("lgf-compare", "-o", "no/s.csv", status=3)
    assert "no/s.md" in refuse("lgf-compare", "--table", "no/s.md", status=3)
