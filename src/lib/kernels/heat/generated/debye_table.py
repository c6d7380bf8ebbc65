"""Writes debye_table.h: python3 debye_table.py | clang-format > debye_table.h"""
from fractions import Fraction

ORDER = 15
TRUNCATION = 3e-17

Polynomial = list[Fraction]


def next_polynomial(u: Polynomial, k: int) -> Polynomial:
    """u_(k+1) from u_k, by U' = p^2 (1 - p^2) dU/dp / 2 + integral of (1 - 5 p^2) U / 8."""
    result = [Fraction(0)] * (len(u) + 1)
    for j, coefficient in enumerate(u):
        power = k + 2 * j
        result[j] += coefficient * (Fraction(power, 2) + Fraction(1, 8 * (power + 1)))
        result[j + 1] -= coefficient * (Fraction(power, 2) + Fraction(5, 8 * (power + 3)))
    return result


def array(name: str, numbers: list[str]) -> str:
    return f"static const double {name}[{len(numbers)}] = {{{', '.join(numbers)}}};"


def main() -> None:
    u = [[Fraction(1)]]
    for k in range(ORDER + 1):
        u.append(next_polynomial(u[k], k))
    terms = [(k, j, u[k][j]) for k in range(ORDER + 1) for j in range(k + 1)]
    values = [repr(float(c)) for _, _, c in terms]
    ratios = [repr(float(c * (k + 2 * j + Fraction(1, 2)))) for k, j, c in terms]
    # On [0, 1], |u_k| is largest at 0.
    radii = [f"{(float(u[k + 1][0]) / TRUNCATION) ** (1 / (k + 1)):.3g}" for k in range(ORDER + 1)]
    print(f"""\
/* Debye's uniform expansion (DLMF 10.41), written by debye_table.py.
 *
 * With R = sqrt(n^2 + x^2) and p = n / R, for any n >= 0 and large R,
 *
 *   exp(-x) I_n(x) = exp(R - x - n asinh(n/x)) U / sqrt(2 pi R),   U = sum of u_k(p^2) / R^k,
 *   I_(n+1)(x) / I_n(x) = x / (R + n) - (x / R^2) W / U,           W = sum of w_k(p^2) / R^k.
 *
 * The coefficient of p^(2j) in u_k or w_k is entry k (k + 1) / 2 + j of its table.
 */
#ifndef LGF_DEBYE_TABLE_H
#define LGF_DEBYE_TABLE_H

enum {{ DEBYE_ORDER = {ORDER} }};

/* The terms up to k leave out less than {TRUNCATION} where R >= debye_radius[k]. */
{array("debye_radius", radii)}

{array("debye_u", values)}

{array("debye_w", ratios)}

#endif""")


if __name__ == "__main__":
    main()
