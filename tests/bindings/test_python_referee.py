"""lgf.verify and lgf.certified, against a kernel from NumPy and against closed forms."""

import json
import subprocess
import sys
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest
from support.binding import binding_environment, import_binding
from support.plane_kernel import ALPHA, B, C, green

pytestmark = pytest.mark.in_process


@pytest.fixture
def lgf(source_dir, build_dir, monkeypatch):
    environment = binding_environment(source_dir, build_dir)
    monkeypatch.setenv("LGF_LIBRARY", environment["LGF_LIBRARY"])
    return import_binding(source_dir, build_dir)


def test_a_right_table_passes_with_proof(lgf, tmp_path):
    audit = lgf.verify(B, C, ALPHA, require_proof=True, json=tmp_path / "a.json")
    assert audit and audit.proved and audit.verdict == "PASS" and str(audit) == audit.report
    assert json.loads((tmp_path / "a.json").read_text()) == audit.details
    audit.check()
    assert lgf.verify(-B.T, C, alpha=ALPHA, transposed=True, scale=-1)
    assert lgf.verify(green(range(-3, 4), range(2, 6)), C, ALPHA, n=range(-3, 4), m=(2, 5))
    assert lgf.verify(lgf.table(c_squared=1 - 2j, shape=5, order=4), c_squared=1 - 2j, order=4)


def test_a_failing_audit_reads_well_in_pytest(lgf):
    table = B.copy()
    table[3, 4] = 1
    audit = lgf.verify(table, C, ALPHA)
    assert (audit.passed, audit.proved, audit.verdict) == (False, True, "FAIL")
    with pytest.raises(AssertionError, match=r"FAIL: 1 of 108 .* worst at \(3, 4\): 1\S* for 0\.0"):
        assert audit
    with pytest.raises(AssertionError, match="Largest absolute error"):
        audit.check()


def test_a_pass_without_the_required_proof_is_no_pass(lgf):
    assert lgf.verify(B, C, ALPHA, arb_seconds=0, confirm=0)
    assert not lgf.verify(B, C, ALPHA, arb_seconds=0, confirm=0, require_proof=True)


def test_a_file_is_audited_and_never_replaced(lgf, tmp_path):
    np.save(tmp_path / "t.npy", B)
    assert lgf.verify(tmp_path / "t.npy", C, ALPHA)
    for output in "json", "junit":
        with pytest.raises(lgf.InvalidError, match="overwrite"):
            lgf.verify(tmp_path / "t.npy", C, ALPHA, **{output: tmp_path / "t.npy"})


def test_two_reports_need_a_file_each(lgf, tmp_path):
    with pytest.raises(lgf.InvalidError, match="overwrite junit"):
        lgf.verify(B, C, ALPHA, json=tmp_path / "r", junit=f"{tmp_path}/./r")
    assert not list(tmp_path.iterdir())


def test_keywords_take_the_values_of_python(lgf, tmp_path):
    n, m = np.arange(-3, 4), [2, 3, 4]
    assert lgf.verify(green(n, m), C, ALPHA, n=n, m=m)
    assert lgf.verify(B + 0j, c_squared=C * C, alpha=ALPHA, shape=np.array(B.shape))
    np.savetxt(tmp_path / "t", np.vstack([np.arange(B.shape[1]), B]))
    assert lgf.verify(tmp_path / "t", C, ALPHA, header=True, row_labels=False)


def test_the_summary_blames_an_entry_only_if_it_fails(lgf):
    assert "no finite number" in repr(lgf.verify(B * np.nan, C, ALPHA))
    undecided = lgf.verify(B, C, ALPHA, arb_seconds=0, confirm=0, require_proof=True)
    assert "UNDECIDED" in repr(undecided) and "worst" not in repr(undecided)


@pytest.mark.parametrize("table, keywords, words", [
    (B, {"n": [0, 2, 4]}, "steps of 1"), (B, {"junit": "-"}, "must name a file"),
    (B, {"colour": 1}, "--colour"), (B, {"order": 3}, "order"), (B, {"help": True}, "no audit"),
    (np.ma.masked_less(B, 0.01), {}, "masked")])
def test_what_the_audit_cannot_take_is_refused(lgf, table, keywords, words):
    with pytest.raises(lgf.InvalidError, match=words):
        lgf.verify(table, C, **keywords)


@pytest.mark.parametrize("c", [0.1, "0.1", Decimal("0.1")])
def test_the_origin_is_an_arithmetic_geometric_mean(lgf, c):
    with localcontext() as context:
        context.prec = 60
        square = Decimal(c) ** 2
        a, b = square + 4, (square * (square + 8)).sqrt()
        for _ in range(12):
            a, b = (a + b) / 2, (a * b).sqrt()
        assert abs(lgf.certified(c, 0, 0, digits=40) - 1 / a) < Decimal("1e-40")


def test_certified_indices_broadcast(lgf):
    values = lgf.certified(C, [[0], [3]], [0, 1, 2], alpha=ALPHA)
    assert values.shape == (2, 3) and isinstance(values[1, 2], Decimal)
    np.testing.assert_allclose(values.astype(float), B[[0, 3], :3], rtol=0, atol=1e-15)
    assert lgf.certified(C, [], 0).shape == (0,)


def test_certified_takes_a_third_index(lgf):
    """At c = 0 the equation at the origin gives G(0,0,0) - G(1,0,0) = 1/6."""
    origin, beside = lgf.certified(0, [0, 1], 0, l=0, digits=30)
    assert abs(Fraction(origin) - Fraction(beside) - Fraction(1, 6)) < 1e-29
    for keywords in {"period": 4}, {"alpha3": 2}:
        with pytest.raises(lgf.InvalidError):
            lgf.certified(1, 0, 0, **keywords)


def test_the_import_loads_neither(source_dir, build_dir, lgf, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", binding_environment(source_dir, build_dir)["PYTHONPATH"])
    subprocess.run([sys.executable, "-c", "import lgf, sys; assert 'verify' in dir(lgf); "
                    "assert 'lgf._commands' not in sys.modules"], check=True)


def test_certified_does_not_round_a_parameter(lgf):
    assert lgf.certified(Fraction(1, 4), 1, 0) == lgf.certified("0.25", 1, 0)
    with pytest.raises(lgf.InvalidError, match="no float holds"):
        lgf.certified(Fraction(1, 3), 1, 0)
