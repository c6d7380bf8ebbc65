"""lgf-certified honours the flags of every kernel, or refuses them by name."""

from fractions import Fraction

import pytest


def values(result):
    return [Fraction(line.split(",")[-2]) for line in result.stdout.split()[1:]]


def test_digits_at_order_4_solve_its_stencil(run):
    result = run("lgf-certified", "--c", "0.7", "--order", 4, "--n", 0, "--m", "0:2",
                 "--digits", 40)
    origin, first, second = (Fraction(line.split(",")[2]) for line in result.stdout.split()[1:])
    assert abs(Fraction("5.49") * origin - 16 * first / 3 + second / 3 - 1) < 1e-38


def test_a_complex_table_solves_its_stencil(run):
    result = run("lgf-certified", "--c-squared", "0.5,-2", "--n", 0, "--m", "0:1")
    header, *rows = (line.split(",") for line in result.stdout.split())
    assert header == ["n", "m", "real", "imag", "error"]
    origin, first = (complex(float(row[2]), float(row[3])) for row in rows)
    assert abs((4.5 - 2j) * origin - 4 * first - 1) < 4e-16
    assert all(0 < float(row[4]) < 3e-17 for row in rows)


def test_digits_far_down_the_tail_solve_the_stencil(run):
    """The values are near 1e-130, and alpha has no finite binary form."""
    def line(n, m):
        return values(run("lgf-certified", "--c", 1, "--alpha", "0.3", "--order", 4, "--n", n,
                          "--m", m, "--digits", 15))
    along, across = line(0, "298:302"), line("1:2", 300)
    alpha = Fraction("0.3")
    residual = ((1 + (1 + alpha) * 5 / 2) * along[2] - (along[1] + along[3]) * 4 / 3
                + (along[0] + along[4]) / 12 - alpha * (across[0] * 8 / 3 - across[1] / 6))
    assert 0 < abs(along[2]) < 1e-120 and abs(residual) < 1e-13 * abs(along[2])


@pytest.mark.parametrize("period", [[], ["--period", 5]])
def test_digits_in_three_dimensions_solve_the_stencil(run, tmp_path, period):
    points = tmp_path / "points.csv"
    points.write_text("n,m,l\n0,0,0\n1,0,0\n0,-1,0\n0,0,1\n")
    result = run("lgf-certified", "--c", "0.7", "--alpha", "0.3", "--alpha3", "1.1", *period,
                 "--points", points, "--digits", 30)
    assert result.stdout.startswith("n,m,l,value,error")
    origin, *others = values(result)
    weights = [Fraction(text) for text in ("0.6", "2", "2.2")]
    total = Fraction("5.29") * origin - sum(w * value for w, value in zip(weights, others))
    assert abs(total - 1) < 1e-28


@pytest.mark.parametrize("kernel", [
    "--c 0", "--c 0.2 --order 6 --alpha3 3 --period 7 --spectral", "--c 0 --stencil spectral",
    "--c 0 --stencil mehrstellen --order 6 --difference", "--c-squared 0.1,1 --alpha 2"])
def test_a_table_in_three_dimensions_is_that_of_the_heat_kernel(run, kernel):
    request = f"{kernel} --n -1:2 --m 3:5 --l -8:1".split()
    certified, heat = (run(name, *request).stdout.split() for name in ("lgf-certified", "lgf-3d"))
    assert certified[0] == heat[0] and len(certified) == len(heat) == 121
    for first, second in zip(certified[1:], heat[1:]):
        *exact, radius = map(float, first.split(","))
        *computed, error = map(float, second.split(","))
        assert radius < 1e-16
        assert all(abs(x - y) <= error + radius for x, y in zip(exact, computed))


def test_what_cannot_be_done_is_refused(refuse):
    request = ["--n", 0, "--m", 300, "--digits", 9]
    assert "--c-squared" in refuse("lgf-certified", "--c-squared", "0,1", *request)
    assert "--l" in refuse("lgf-certified", "--c", 1, "--period", 4, *request)
    assert "would need" in refuse("lgf-certified", "--c", 1, "--order", 4, "--l", 10**8, *request)
    assert "--period" in refuse("lgf-certified", "--c", 1, "--spectral", "--l", 0, *request)
