"""B(n, m) on [0, size)^2 from mpmath's appellf4, at its default precision of a double.

usage: mpmath_appell.py C ALPHA SIZE
"""
import importlib
import math
import sys

from sampling import print_timings

# mpmath has no type annotations to import.
mpmath = importlib.import_module("mpmath")


def green(c: float, alpha: float, n: int, m: int) -> float:
    """Theorem 2.1 of Hou and Colonius, corrected."""
    a = 1 + alpha + c * c / 2
    s = n + m
    f4 = mpmath.appellf4((s + 1) / 2, s / 2 + 1, n + 1, m + 1, (alpha / a) ** 2, 1 / a**2)
    return math.comb(s, n) * alpha**n / (2 * a) ** (s + 1) * float(f4)


def main() -> None:
    c, alpha, size = float(sys.argv[1]), float(sys.argv[2]), int(sys.argv[3])
    print_timings(lambda: [green(c, alpha, n, m) for n in range(size) for m in range(size)], runs=1)


if __name__ == "__main__":
    main()
