"""lgf-verify on every kind of kernel and of storage, its proofs, and its reports for CI."""

import itertools
import json
import subprocess
import xml.etree.ElementTree as ElementTree

import h5py
import numpy as np
import pytest
from test_verify import declaration, named

SERIES = [1, 1 / 12, 1 / 90, 1 / 560]
NO_ARB = ["--confirm", 0, "--arb-seconds", 0]


def kernel(couplings, c_squared=1.0, order=2, period=48, spectral=False, size=4):
    """By an FFT on a box so large that at |c| = 1 its aliases are under 1e-15."""
    symbol = c_squared
    for axis, coupling in enumerate(couplings):
        angle = 2 * np.pi * np.fft.fftfreq(period if axis == 2 else 48)
        term = sum(w * (2 - 2 * np.cos(angle)) ** k for k, w in enumerate(SERIES[:order // 2], 1))
        symbol = np.add.outer(symbol, coupling * (angle**2 if spectral and axis == 2 else term))
    table = np.fft.ifftn(1 / symbol)[(slice(size),) * len(couplings)]
    return table if isinstance(c_squared, complex) else table.real


def listing(table, header="", keep=lambda at: True):
    def parts(value):
        return [value.real, value.imag] if np.iscomplexobj(value) else [value]
    return header + "".join(",".join([*map(str, at), *(f"{x:.17g}" for x in parts(value))]) + "\n"
                            for at, value in np.ndenumerate(table) if keep(at))


@pytest.fixture
def verify(run, tmp_path):
    def verify_content(content, flags, status=0, arb=NO_ARB):
        with open(tmp_path / "t", "wb") as stream:
            if isinstance(content, np.ndarray):
                np.save(stream, content)
            else:
                stream.write(content.encode() if isinstance(content, str) else content)
        return run("lgf-verify", *flags.split(), *arb, "t", status=status)

    return verify_content


CUBE = kernel([0.5, 1, 0.75])
SPACE = "--c 1 --alpha 0.5 --alpha3 0.75"
KERNELS = {
    SPACE: CUBE,
    "--c 1": kernel([1, 1, 1]),
    "--c 1 --order 8 --alpha 0.5": kernel([0.5, 1], order=8),
    "--c 1 --order 4 --period 5": kernel([1, 1, 1], order=4, period=5),
    "--c 1 --period 6 --spectral": kernel([1, 1, 1], period=6, spectral=True),
    "--c-squared 1,0.5 --alpha 0.5": kernel([0.5, 1], 1 + 0.5j),
    "--c-squared 1,-1 --order 6": kernel([1, 1, 1], 1 - 1j, 6),
}


@pytest.mark.parametrize("flags", KERNELS)
def test_every_kernel_in_every_form(verify, flags):
    table = KERNELS[flags].copy()
    names = "n,m,l,"[:2 * table.ndim] + ("real,imag\n" if np.iscomplexobj(table) else "value\n")
    shape = " --shape " + ",".join("4" * table.ndim)
    verify(table, flags)
    place = (1, 3, 2)[:table.ndim]
    table[place] += 1e-9j if np.iscomplexobj(table) else 1e-9
    for content, more in [(table, ""), (listing(table), ""), (listing(table, names), ""),
                          (table.T.tobytes(), shape + " --transposed")]:
        result = verify(content, flags + more, status=1)
        assert f"FAIL: 1 of {table.size} " in result.stdout and str(place) in result.stderr


@pytest.mark.parametrize("made, given, slip", [
    ("--c 1 --order 8 --alpha 0.5", "--c 1 --order 6 --alpha 0.5", "order 8"),
    ("--c 1 --order 4 --period 5", "--c 1 --period 5", "order 4"),
    ("--c 1 --period 6 --spectral", "--c 1 --period 6", "spectral"),
    ("--c-squared 1,0.5 --alpha 0.5", "--c-squared 1,-0.5 --alpha 0.5", "conjugate"),
    (SPACE, SPACE + " --transposed", "transposition")])
def test_another_kernel_is_recognised(verify, run, made, given, slip):
    report = verify(-KERNELS[made], given, status=1).stdout
    assert slip in named(report)[0] and named(report)[1:] == ["its sign"]
    run(*declaration(report))


def test_a_slice_and_a_cube_in_rows(verify):
    verify(CUBE[:, :, 2], SPACE + " --l 2")
    verify(CUBE[1], SPACE + " --n 1")
    verify(CUBE.reshape(16, 4), SPACE + " --shape 4,4,4")


@pytest.mark.parametrize("flags, table", [(SPACE, CUBE), ("--c 1 --alpha 0.5", kernel([0.5, 1]))])
@pytest.mark.parametrize("side", ["lower", "upper"])
def test_one_wedge(verify, run, flags, table, side):
    def inside(at):
        return list(at) == sorted(at, reverse=side == "lower")

    points = [at for at in np.ndindex(table.shape) if inside(at)]
    packed = np.array([table[at] for at in points])
    shape, wedge = " --shape " + ",".join("4" * table.ndim), f" --wedge {side}"
    rows = "\n".join(" ".join(f"{table[at]:.17g}" for at in row)
                     for _, row in itertools.groupby(points, lambda at: at[:-1]))
    verify(rows, flags + (wedge if table.ndim == 3 else ""))
    verify(packed, flags + wedge)
    assert shape in verify(packed, flags, status=2).stderr
    report = verify(packed.tobytes(), flags + shape, status=int(side == "upper")).stdout
    if side == "upper":
        run(*declaration(report))
    half = np.zeros_like(table)
    half[tuple(zip(*points))] = packed
    for content in half, listing(table, keep=inside):
        assert wedge in verify(content, flags + shape, status=1).stdout
        assert f"of {len(points)} " in verify(content, flags + shape + wedge).stdout
    short = listing(table, keep=lambda at: at in points[:2] + points[3:])
    assert str(points[2]) in verify(short, flags + shape + wedge, status=1).stderr


def test_a_verdict_is_proved_only_by_arb(verify):
    table, flags = kernel([0.5, 1]), "--c 1 --alpha 0.5"
    sampled = ["--arb-seconds", 0, "--confirm", 1]
    report = verify(table, flags, arb=[]).stdout
    assert "every entry was measured" in report and "is proved" in report
    report = verify(table, flags, arb=sampled).stdout
    assert "a sample" in report and "--arb-seconds 1 " in report and "proved" not in report
    table[2, 2] += 1e-9
    assert "is proved" in verify(table, flags, 1, sampled).stdout
    assert "proved" not in verify(table, flags, 1).stdout
    for flags in "--c-squared 1,0.5 --alpha 0.5", SPACE:
        report = verify(KERNELS[flags][(slice(1),) * KERNELS[flags].ndim], flags, arb=[]).stdout
        assert "is proved" in report and "contradicts" not in report


def test_arb_sees_one_rounding_anywhere(verify, run, tmp_path):
    """The heat kernel's own error would hide this."""
    window = "--c 0.1 --n -20:20 --m 3:30"
    run("lgf-recurrence", *window.split(), "-o", "right.npy")
    table = np.load(tmp_path / "right.npy")
    assert "is proved" in verify(table, window + " --rtol 2.3e-16", arb=[]).stdout
    table[::7, ::5] *= 1 + 7e-16
    report = verify(table, window + " --rtol 2.3e-16", 1, ["--confirm", 1]).stdout
    assert f"FAIL: {table[::7, ::5].size} of" in report


def test_the_map_in_three_dimensions(verify, tmp_path):
    table = CUBE.copy()
    table[1, 3, 2] += 1e-3
    verify(-table, SPACE + " --map map.svg", status=1)
    nodes = ElementTree.parse(tmp_path / "map.svg").iter()
    texts = ["".join(node.itertext()).strip() for node in nodes]
    assert {f"error / tolerance, worst along {axis}" for axis in "nml"} <= set(texts)
    assert "t, under its own convention" in texts


def test_reports_for_ci_keep_a_name_as_text(run, bin_dir, tmp_path):
    name, dataset = "-<a&\"b'\\\x1b[2J\udcff\n$(touch c)\u00e9.h5", "]]>`touch d`\x07"
    table = -CUBE
    table[1, 3, 2] = np.nan
    with h5py.File(tmp_path / "t", "w") as file:
        file.update({dataset: table, "right": CUBE})
    (tmp_path / "t").rename(tmp_path / name)
    flags = [*SPACE.split(), *NO_ARB, "--junit", "r.xml", "--json", "-", "--dataset"]
    outcome = json.loads(run("lgf-verify", *flags, dataset, "--", name, status=1).stdout)
    convention = outcome["convention"]
    assert (outcome["verdict"], outcome["declared"]["failed"]) == ("FAIL", 64)
    assert (convention["scale"], convention["failed"]) == (-1, 1)
    assert convention["worst"][0]["at"] == [1, 3, 2] and convention["worst"][0]["value"] is None
    case = ElementTree.parse(tmp_path / "r.xml").find("testsuite[@failures='1']/testcase")
    assert outcome["file"] == "-<a&\"b'\\?[2J?\n$(touch c)\u00e9.h5"
    assert case.get("name") == outcome["file"].replace("\n", " ")
    assert "(1, 3, 2)" in case.find("failure").get("message")
    again = subprocess.run(["bash", "-c", f"{bin_dir}/{convention['command']}"], cwd=tmp_path,
                           capture_output=True)
    assert json.loads(again.stdout)["declared"]["failed"] == 1

    outcome = json.loads(run("lgf-verify", *flags, "right", "--", name).stdout)
    assert outcome["verdict"] == "PASS" and outcome["convention"] is None
    assert ElementTree.parse(tmp_path / "r.xml").find(".//failure") is None
    assert {path.name for path in tmp_path.iterdir()} == {name, "r.xml"}


@pytest.mark.parametrize("flags, at", [
    ("--c 1 --order 4", "60,60"), ("--c-squared 1,0.5", "60,60"),
    ("--c 1 --period 256", "60,60,60")])
@pytest.mark.parametrize("value", ["-1e-26", "-1e-30", "0"])
def test_a_wrong_far_tail_fails_with_proof(verify, flags, at, value):
    names = "n,m,l,"[:2 * len(at.split(","))]
    parts = ("real,imag", value + ",0") if "squared" in flags else ("value", value)
    row = f"{names}{parts[0]}\n{at},{parts[1]}\n"
    assert "The verdict is proved.\nFAIL" in verify(row, flags + " --rtol 1e-10", 1, arb=[]).stdout


def test_a_true_value_less_certain_than_the_tolerance_decides_nothing(verify, tmp_path):
    flags = "--c 1 --order 4 --rtol 1e-10 --json j"
    assert "UNDECIDED" in verify("n,m,value\n60,60,-1e-26\n", flags, 1).stdout
    report = json.loads((tmp_path / "j").read_text())
    assert (report["verdict"], report["proved"]) == ("UNDECIDED", False)
