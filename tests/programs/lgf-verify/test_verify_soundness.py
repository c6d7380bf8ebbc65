"""The verdicts of lgf-verify are sound: a right table never fails, and a wrong one never passes.

LGF_SWEEP=K repeats the seeded tests with K times as many draws.
"""

import decimal
import functools
import json
import os
import re
import xml.etree.ElementTree as ElementTree
from decimal import Decimal

import numpy as np
import pytest

SWEEP = int(os.environ.get("LGF_SWEEP", 1))
DIGITS = decimal.Context(prec=80)
PI = Decimal("3.1415926535897932384626433832795028841971693993751058209749445923078164062862090")


def cosine(x):
    total, term = Decimal(0), Decimal(1)
    for k in range(0, 100, 2):
        total, term = total + term, -term * x * x / ((k + 1) * (k + 2))
    return total


def axis_rule(nodes, length, order):
    """The symbol at the angles 2 pi k / nodes up to pi, and the trapezoid rule's weights there."""
    cosines = [cosine(2 * PI * k / nodes) for k in range(nodes // 2 + 1)]
    symbol = [(2 * PI * k / nodes) ** 2 if order is None else
              sum((2 - 2 * cos) ** (p + 1) / [1, 12, 90, 560][p] for p in range(order // 2))
              for k, cos in enumerate(cosines)]
    weights = [[cosines[min(n * k % nodes, -n * k % nodes)] * (2 if 2 * k % nodes else 1) / nodes
                for k in range(len(cosines))] for n in range(length)]
    return np.array(symbol), np.array(weights)


def fourier_sum(shape, alpha=1, order=2, imaginary=0, period=None, spectral=False):
    """The kernel at Re c^2 = 9, as its real and imaginary parts in Decimal.

    The trapezoid rule runs in 80 digits, with aliases under 1e-20 of each entry. So entries far
    under the origin's keep their digits, by a method that lgf does not use.
    """
    with decimal.localcontext(DIGITS):
        symbol, all_weights = np.array(Decimal(9)), []
        for axis, length in enumerate(shape):
            periodic = period and axis == 2
            term, weights = axis_rule(period if periodic else 2 * length + 48, length,
                                      None if periodic and spectral else order)
            symbol = np.add.outer(symbol, term * Decimal(alpha if axis == 0 else 1))
            all_weights.append(weights)
        square = symbol * symbol + imaginary**2
        parts = [symbol / square, -imaginary / square] if imaginary else [1 / symbol]
        for weights in reversed(all_weights):
            parts = [np.tensordot(weights, part, (1, len(shape) - 1)) for part in parts]
        return parts


# Each table reaches entries under 1e-25 of its origin.
SCREENED = {
    "--c 3 --alpha 0.5": dict(shape=(33, 3), alpha=0.5),
    "--c 3 --order 4": dict(shape=(33, 3), order=4),
    "--c 3 --order 8": dict(shape=(3, 33), order=8),
    "--c-squared 9,4": dict(shape=(33, 2), imaginary=4),
    "--c 3": dict(shape=(28, 2, 2)),
    "--c 3 --order 6": dict(shape=(2, 30, 2), order=6),
    "--c 3 --period 64": dict(shape=(2, 2, 33), period=64),
    "--c 3 --period 4 --spectral": dict(shape=(28, 2, 3), period=4, spectral=True),
    "--c-squared 9,-2 --order 4 --period 3": dict(shape=(30, 2, 2), order=4, imaginary=-2,
                                                  period=3),
}
# These fall too slowly for that sum, so their tables come from the library, to 2e-14.
SLOW = ["--c 0 --difference", "--c 0 --difference --order 6", "--c 0 --alpha3 2 --order 4",
        "--c 0 --period 4", "--c 0.01 --alpha3 1 --difference",
        "--c 0.5 --stencil spectral", "--c 0 --alpha3 1 --stencil mehrstellen --order 6",
        "--c 0 --difference --stencil mehrstellen-left"]

ROUTES = {"whole": [], "worst": ["--arb-seconds", 0, "--confirm", 2],
          "heat": ["--arb-seconds", 0, "--confirm", 0]}
# Each is (atol, rtol), or None for the default. Only the first three suit the library's tables.
TOLERANCES = [None, (1e-12, 0), (1e-11, 1e-7), (0, 1e-10), (0, 3e-16), (1e-24, 1e-13)]


@functools.cache
def exact_parts(flags):
    return fourier_sum(**SCREENED[flags])


def right_table(flags, run, tmp_path):
    if flags in SCREENED:
        parts = [part.astype(float) for part in exact_parts(flags)]
        return parts[0] + 1j * parts[1] if len(parts) == 2 else parts[0]
    cube = "--alpha3" in flags or "--period" in flags
    run("lgf-3d" if cube else "lgf", *flags.split(), "--n", "0:8", "--m", "0:3",
        *(["--l", "0:2"] if cube else []), "-o", "right.npy")
    return np.load(tmp_path / "right.npy")


@pytest.fixture
def audit(run, tmp_path):
    """Gives the JSON of an audit, after checking what must hold for any."""

    def audit_table(table, *flags):
        if isinstance(table, str):
            (tmp_path / "t").write_text(table)
        else:
            with open(tmp_path / "t", "wb") as stream:
                np.save(stream, table)
        words = [word for flag in flags for word in str(flag).split()]
        result = run("lgf-verify", *words, "--json", "-", "t", status=None)
        outcome = json.loads(result.stdout)
        report, declared = outcome["report"], outcome["declared"]
        assert result.returncode == (outcome["verdict"] != "PASS") == (not outcome["passed"])
        assert report.splitlines()[-1].startswith(outcome["verdict"])
        assert ("The verdict is proved" in report) == outcome["proved"]
        assert "contradicts" not in report
        if outcome["proved"] and outcome["verdict"] != "FAIL":
            assert outcome["passed"] and declared["undecided"] == 0
            assert declared["measured_against_arb"] == outcome["entries"]
        return outcome

    return audit_table


def assert_printed_digits_are_known(report, exact):
    rows = re.findall(r"^((?: +\d+){2,3}) +\S+e\S+ +(\S+|0 \+- \S+) +\S+ +\S+(?:  \w+)?$", report,
                      re.MULTILINE)
    assert rows
    for at, text in rows:
        true = exact[tuple(map(int, at.split()))]
        if "+-" in text:
            assert abs(true) <= Decimal(text.split()[-1])
        else:
            assert abs(true - Decimal(text)) <= Decimal(1).scaleb(Decimal(text).as_tuple().exponent)


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("flags", [*SCREENED, *SLOW])
def test_a_right_table_never_fails_and_a_spoiled_one_never_passes(audit, run, tmp_path, flags,
                                                                  route):
    case = [*SCREENED, *SLOW].index(flags) + list(ROUTES).index(route)
    random = np.random.default_rng([case, len(route)])
    unscaled = right_table(flags, run, tmp_path)
    for draw in range(SWEEP):
        tolerance = TOLERANCES[(case + draw) % (len(TOLERANCES) if flags in SCREENED else 3)]
        scale = random.choice([1, 1, -0.25])
        table = scale * unscaled
        atol, rtol = tolerance or (1e-11 * abs(table).max(), 1e-10)
        given = [flags, "--scale", scale, *ROUTES[route]]
        given += ["--atol", atol, "--rtol", rtol] if tolerance else []

        outcome = audit(table, *given)
        assert outcome["verdict"] != "FAIL", outcome["report"]
        assert outcome["proved"] == (route == "whole"), outcome["report"]
        if flags in SCREENED and scale == 1 and not np.iscomplexobj(table):
            assert_printed_digits_are_known(outcome["report"], exact_parts(flags)[0])

        # Half the draws take the smallest entry. Without Arb, an entry within the heat kernel's
        # error of the limit passes, which is at most two more tolerances.
        place = abs(table).argmin() if random.random() < 0.5 else random.integers(table.size)
        at = np.unravel_index(place, table.shape)
        own_error = 3e-16 * abs(table[at]) if flags in SCREENED else 1e-13
        excess = (1.001 if route == "whole" else 3.001) * (atol + rtol * abs(table[at])) + own_error
        table[at] += random.choice([1, -1, 1j] if np.iscomplexobj(table) else [1, -1]) * excess
        outcome = audit(table, *given)
        assert not outcome["passed"], outcome["report"]
        if route == "whole":
            assert outcome["proved"] and outcome["declared"]["failed"] == 1, outcome["report"]
            assert outcome["declared"]["worst"][0]["at"] == list(at)


@pytest.mark.parametrize("flags", ["--c 3 --alpha 0.5", "--c 3 --order 4", "--c 0 --period 4"])
def test_an_entry_exactly_on_the_limit_passes_without_proof(audit, run, tmp_path, flags):
    """With --rtol 1 the error of a 0 equals its tolerance, however narrow the ball."""
    table = right_table(flags, run, tmp_path)[:3]
    assert audit(table, flags, "--rtol 1 --require-proof")["proved"]
    table[2, 1] = 0
    outcome = audit(table, flags, "--rtol 1")
    assert outcome["passed"] and not outcome["proved"] and outcome["declared"]["undecided"] > 0
    assert audit(table, flags, "--rtol 1 --require-proof")["verdict"] == "UNDECIDED"


@pytest.mark.parametrize("flags", ["--c 3 --order 4", "--c-squared 9,4"])
def test_zeros_never_pass_for_a_far_window(audit, flags):
    for route, verdict in ("whole", "FAIL"), ("worst", "UNDECIDED"), ("heat", "UNDECIDED"):
        outcome = audit(np.zeros((2, 2)), flags, "--n 40:41 --m 0:1", *ROUTES[route])
        assert (outcome["verdict"], outcome["proved"]) == (verdict, verdict == "FAIL")


def test_a_tolerance_finer_than_a_double_is_decided(audit):
    exact = exact_parts("--c 3 --order 4")[0][5, 1]
    rounding = float(abs(Decimal(float(exact)) / exact - 1))
    for scale in 1, -4:
        for rtol, verdict in (1.01 * rounding, "PASS"), (0.99 * rounding, "FAIL"):
            outcome = audit(f"n,m,value\n5,1,{scale * float(exact)!r}\n", "--c 3 --order 4",
                            "--scale", scale, "--rtol", rtol)
            assert (outcome["verdict"], outcome["proved"]) == (verdict, True)


def test_an_offset_does_not_round_the_error_away(audit):
    """The difference is exactly -1/4 at (1,0), so the only error is that of rounding 1.1 - 1024."""
    error = float(abs(Decimal(1.1 - 1024) - (Decimal(1.1) - 1024)))
    flags = "--c 0 --difference --scale 4096 --offset 1.1 --atol"
    for atol, verdict in (1.01 * error, "PASS"), (0.99 * error, "FAIL"):
        outcome = audit(f"n,m,value\n1,0,{1.1 - 1024!r}\n", flags, atol)
        assert (outcome["verdict"], outcome["proved"]) == (verdict, True)


def test_the_advice_of_an_undecided_verdict_decides_it(audit, run, tmp_path):
    table, flags = right_table("--c 3 --order 4", run, tmp_path), "--c 3 --order 4 --rtol 1e-10"
    outcome = audit(table, flags, *ROUTES["heat"], "--junit r.xml")
    assert outcome["verdict"] == "UNDECIDED" and outcome["declared"]["untested"] > 0
    assert ElementTree.parse(tmp_path / "r.xml").find(".//failure").get("type") == "UNDECIDED"
    seconds = re.search(r"--arb-seconds \d+(?= would let Arb decide)", outcome["report"])[0]
    assert audit(table, flags, seconds)["passed"]
    atol = re.search(r"--atol \S+(?= would)", outcome["report"])[0]
    assert audit(table, flags, atol, *ROUTES["heat"])["passed"]


def test_require_proof(audit, run, tmp_path):
    table, flags = right_table("--c 3", run, tmp_path), "--c 3 --require-proof"
    assert audit(table, flags)["passed"]
    outcome = audit(table, flags, *ROUTES["worst"])
    assert outcome["verdict"] == "UNDECIDED" and "--require-proof" in outcome["report"]
    seconds = re.search(r"--arb-seconds \d+", outcome["report"])[0]
    assert audit(table, flags, seconds)["passed"]
    assert audit(2 * table, flags, *ROUTES["heat"])["verdict"] == "FAIL"


@pytest.mark.parametrize("shape", [(40, 3), (40, 4), (40, 5), (2, 3), (1, 3)])
def test_an_array_of_zeros_is_not_a_list_of_origins(audit, shape):
    text = "\n".join(",".join("0" * shape[1]) for _ in range(shape[0]))
    for table in np.zeros(shape), text:
        outcome = audit(table, "--c 0 --difference", *ROUTES["heat"])
        assert outcome["verdict"] == "FAIL" and outcome["entries"] == shape[0] * shape[1]
    if shape[1] == 3:
        assert "--format points" in outcome["report"]
        assert audit(text, "--c 0 --difference --format points")["passed"]


def test_an_array_of_its_offset_is_not_a_list_of_far_points(audit):
    assert audit(np.full((40, 3), 1000.0), "--c 1 --offset 1000")["verdict"] == "FAIL"


def test_a_list_of_the_origin_and_an_array_that_starts_with_whole_numbers(audit):
    """These are Watson's integral, and the potential kernel of the walk in the plane."""
    assert audit("0,0,0,0.2527310098586630\n", "--c 0")["passed"]
    potential = np.array([[0, 1, 4 - 8 / np.pi], [1, 4 / np.pi, 8 / np.pi - 1]])
    assert audit(potential, "--c 0 --difference --scale -4 --shape 2,3")["passed"]


@pytest.mark.parametrize("route", ROUTES)
def test_a_small_scale_hides_no_error(audit, route):
    table = exact_parts("--c 3 --alpha 0.5")[0].astype(float)
    flags = ["--c 3 --alpha 0.5 --rtol 1e-10", *ROUTES[route], "--scale"]
    for scale, at in (1e-300, (0, 0)), (-1e-285, (8, 0)), (1e-250, (32, 2)):
        scaled = scale * table
        assert audit(scaled, *flags, scale)["passed"]
        scaled[at] = 0
        assert audit(scaled, *flags, scale)["verdict"] == "FAIL"


def test_underflow_excuses_a_tail_but_no_whole_table(audit):
    """At c = 1 the kernel is 2e-295 at (700,0), 2e-303 at (719,0) and 6e-421 at (1000,0)."""
    for n in 700, 719:
        zero, flags = f"n,m,value\n{n},0,0\n", "--c 1 --rtol 1e-10"
        for outcome in audit(zero, flags), audit(zero, "--c 1"):
            assert (outcome["verdict"], outcome["proved"]) == ("FAIL", True)
        true = outcome["declared"]["worst"][0]["true_value"]
        assert audit(f"n,m,value\n{n},0,{true!r}\n", flags, "--require-proof")["passed"]
        outcome = audit(zero + "0,0,0.2540498400242646\n", flags)
        assert outcome["passed"] and "any error under 1e-290 passes: 1." in outcome["report"]
    for route in ROUTES.values():
        outcome = audit("n,m,value\n1000,0,0\n", "--c 1", *route)
        assert outcome["passed"] and "counts as 0" in outcome["report"]


def test_the_report_says_what_a_large_offset_leaves_untested(audit):
    report = audit(np.full((6, 6), 1e12), "--c 1 --offset 1e12")["report"]
    assert "so near the offset that it alone would pass: 36." in report
    table = exact_parts("--c 3 --alpha 0.5")[0].astype(float)
    assert "errors of up to 0.00012" in audit(table + 1e6, "--c 3 --alpha 0.5")["report"]


def test_only_the_known_digits_of_an_error_are_printed(audit):
    """Without Arb, the true value is uncertain by about 1e-15."""
    exact = exact_parts("--c 3 --order 4")[0][0, 0]
    value = float(exact) + 3.21e-14
    report = audit(f"n,m,value\n0,0,{value!r}\n", "--c 3 --order 4", *ROUTES["heat"])["report"]
    printed = Decimal(re.search(r"absolute error  (\S+)", report)[1])
    unit = Decimal(1).scaleb(printed.as_tuple().exponent)
    assert unit >= 1e-15 and abs(printed - (Decimal(value) - exact)) <= unit


def test_a_hopeless_proof_is_refused_with_the_reason(audit):
    """Each of these entries needs hundreds of digits, and factors of its own."""
    outcome = audit(np.zeros((50000, 1)), "--c 0.005 --order 8 --n 50000:99999 --m 70000",
                    "--rtol 1e-10 --arb-seconds 1e9 --confirm 0")
    assert outcome["verdict"] == "UNDECIDED"
    assert re.search(r"No --arb-seconds would .*: .*would need", outcome["report"])


def test_the_map_gives_untested_entries_no_colour(audit, tmp_path):
    """The deepest blue is on the colour scale, and once more for each entry that passes well."""
    blues = {}
    for atol, verdict in (0, "UNDECIDED"), (1e-6, "PASS"):
        assert audit(np.zeros((2, 2)), "--c 3 --order 4 --n 40:41 --m 0:1 --map map.svg --atol",
                     atol, *ROUTES["heat"])["verdict"] == verdict
        drawn = (tmp_path / "map.svg").read_text()
        blues[verdict] = len(re.findall(r"rgb\( *33, *102, *172\)", drawn))
    assert blues["UNDECIDED"] <= 1 and blues["PASS"] > 4
