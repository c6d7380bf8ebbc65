"""lgf-certified honours --order and --c-squared, or refuses them by name."""

from fractions import Fraction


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


def test_what_has_no_digits_is_refused(refuse):
    request = ["--n", 0, "--m", 300, "--digits", 9]
    assert "--c-squared" in refuse("lgf-certified", "--c-squared", "0,1", *request)
    assert "--digits" in refuse("lgf-certified", "--c", 1, "--order", 4, *request)
