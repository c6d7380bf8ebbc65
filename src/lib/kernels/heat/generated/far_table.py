"""Writes far_table.h: python3 far_table.py | clang-format > far_table.h"""
from fractions import Fraction
from math import factorial

ORDER = 6

Polynomial = list[Fraction]


def corrections() -> list[Polynomial]:
    """The q_j. With X = n^2 / 4 tau, term k of Hankel's expansion of P_n(2 tau) is (-1)^k / k!
    times the product of X - (2i - 1)^2 / 16 tau over i <= k. They are multiplied by exp(X)."""
    result = [[Fraction(0)] * (2 * j + 1) for j in range(ORDER + 1)]
    product = [Fraction(1)]  # entry j multiplies X^(k - j) / tau^j
    for k in range(3 * ORDER + 1):
        for j, coefficient in enumerate(product[:ORDER + 1]):
            for power in range(k - j, 2 * j + 1):
                divisor = factorial(k) * factorial(power - (k - j))
                result[j][power] += (-1) ** k * coefficient / divisor
        shift = Fraction((2 * k + 1) ** 2, 16)
        product = [a - shift * b for a, b in zip([*product, Fraction(0)], [Fraction(0), *product])]
    return result


def main() -> None:
    numbers = [repr(float(coefficient)) for q in corrections() for coefficient in q]
    print(f"""\
/* Written by far_table.py. With X = n^2 / 4 tau,
 *
 *   P_n(2 tau) ~ exp(-X) times the sum of q_j(X) / tau^j.
 *
 * q_j has the degree 2j, and its coefficients ascend from entry j^2 on. */
#ifndef LGF_HEAT_FAR_TABLE_H
#define LGF_HEAT_FAR_TABLE_H

enum {{ FAR_ORDER = {ORDER}, FAR_TERMS = {len(numbers)} }};

static const double far_q[FAR_TERMS] = {{{', '.join(numbers)}}};

#endif""")


if __name__ == "__main__":
    main()
