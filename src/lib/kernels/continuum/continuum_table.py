"""Writes continuum_table.h: python3 continuum_table.py | clang-format > continuum_table.h"""
from collections import defaultdict
from fractions import Fraction
from math import comb, factorial

import mpmath

NEAR_TERMS = 13
FAR_TERMS = 24
CORRECTIONS = 3

# The coefficient of beta^b e^(2 i l psi) has the key (b, l).
Series = dict[tuple[int, int], Fraction]


def symbol_term(j: int) -> Series:
    """The symbol's term in k^(2j + 2): beta^j cos^(2j + 2) + sin^(2j + 2), times a constant."""
    term: Series = defaultdict(Fraction)
    for wave in range(-j - 1, j + 2):
        weight = Fraction((-1) ** j * 2 * comb(2 * j + 2, j + 1 + wave),
                          factorial(2 * j + 2) * 4 ** (j + 1))
        term[j, wave] += weight
        term[0, wave] += -weight if wave % 2 else weight
    return term


def inverse_terms() -> list[Series]:
    """Those of 1/symbol, in k^(2j - 2)."""
    terms: list[Series] = [{(0, 0): Fraction(1)}]
    for j in range(1, CORRECTIONS + 1):
        terms.append(defaultdict(Fraction))
        for i in range(1, j + 1):
            for (b, wave), first in symbol_term(i).items():
                for (other_b, other_wave), second in terms[j - i].items():
                    terms[j][b + other_b, wave + other_wave] -= first * second
    return terms


def correction(j: int, term: Series) -> list[list[Fraction]]:
    """The Fourier transform of k^(2j - 2) cos(2 l psi) is 0 for l < j, and otherwise
    (-1)^l 2^(2j - 1) (l + j - 1)! / (l - j)! T_l(t) / (2 pi r^(2j))."""
    rows = [[Fraction(0)] * (CORRECTIONS + 1) for _ in range(2 * CORRECTIONS + 1)]
    for (b, wave), value in term.items():
        if wave >= j:
            size = value * (-1) ** wave * 4 ** j * factorial(wave + j - 1) / factorial(wave - j)
            for k in range(wave // 2 + 1):
                power = wave - 2 * k
                rows[power][b] += size * Fraction((-1) ** k * wave * comb(wave - k, k) * 2 ** power,
                                                  2 * (wave - k))
    return rows


def scaled_k0(s: mpmath.mpf) -> mpmath.mpf:
    z = 4 / (s + 1)
    return mpmath.sqrt(z) * mpmath.exp(z) * mpmath.besselk(0, z)


def braces(item: object) -> str:
    if isinstance(item, list):
        return "{" + ", ".join(map(braces, item)) + "}"
    if isinstance(item, Fraction):
        return f"{item.numerator}.0 / {item.denominator}" if item else "0"
    return repr(float(mpmath.mpf(item)))


def main() -> None:
    mpmath.mp.dps = 40
    near = [mpmath.mpf(1) / factorial(k) ** 2 for k in range(NEAR_TERMS)]
    far = mpmath.chebyfit(scaled_k0, [-1, 1], FAR_TERMS)[::-1]
    corrections = [correction(j, term) for j, term in enumerate(inverse_terms()) if j > 0]
    print(f"""\
/* The coefficients of the continuum's kernel, written by continuum_table.py. Powers ascend. */
#ifndef LGF_CONTINUUM_TABLE_H
#define LGF_CONTINUUM_TABLE_H

enum {{ K0_NEAR_TERMS = {NEAR_TERMS}, K0_FAR_TERMS = {FAR_TERMS}, CORRECTIONS = {CORRECTIONS} }};

/* K_0(z) = k0_regular(u) - k0_logarithmic(u) ln(u) / 2 with u = z^2/4 <= 1 (DLMF 10.31.2). */
static const double k0_regular[K0_NEAR_TERMS] =
{braces([term * mpmath.digamma(k + 1) for k, term in enumerate(near)])};
static const double k0_logarithmic[K0_NEAR_TERMS] = {braces(near)};

/* K_0(z) = k0_far(4/z - 1) exp(-z) / sqrt(z) for z >= 2, by Chebyshev interpolation. */
static const double k0_far[K0_FAR_TERMS] = {braces(far)};

/* Entry [j][p][b] multiplies cos^p(2 phi) / (alpha^b r^(2j + 2)) in 2 pi sqrt(alpha) D. */
static const double far_field[CORRECTIONS][2 * CORRECTIONS + 1][CORRECTIONS + 1] =
{braces(corrections)};

#endif""")


if __name__ == "__main__":
    main()
