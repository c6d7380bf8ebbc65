"""Algorithm 1 of Hou and Colonius as they state it, in NumPy: the baseline of the speed targets.

Each m is one call, which evaluates its N_pts + 1 samples and takes their inverse real FFT.

usage: numpy_baseline.py C ALPHA SIZE TOLERANCE
"""
import math
import sys

import numpy as np
from numpy.typing import NDArray

from sampling import print_timings

DELTA = 0.01


def point_count(c: float, alpha: float, length: int, tolerance: float) -> int:
    """N_pts as printed: half of N_ap, and no less than the length of a row."""
    scaled_c = c / math.sqrt(alpha)
    gamma = 2 * math.asinh((1 - DELTA) * scaled_c / 2)
    margin = math.log(1 / (tolerance * scaled_c * math.sqrt(DELTA * (2 - DELTA)))) / gamma
    return max(math.ceil((margin + length) / 2), length)


def algorithm_1(c: float, alpha: float, m: int, points: int) -> NDArray[np.float64]:
    """The trapezoid rule of 2 * points nodes for B(n, m), at every n."""
    half_angle = np.pi / (2 * points) * np.arange(points + 1)
    w = 4 * alpha * np.sin(half_angle) ** 2 + c**2
    r = np.sqrt((w + 4) * w)
    k = (w + r) / 2 + 1
    return np.fft.irfft(k**-m / r)


def green_table(c: float, alpha: float, size: int, tolerance: float) -> NDArray[np.float64]:
    """B(n, m) on [0, size)^2, indexed [n, m]."""
    points = point_count(c, alpha, size, tolerance)
    table = np.empty((size, size), order="F")
    for m in range(size):
        table[:, m] = algorithm_1(c, alpha, m, points)[:size]
    return table


def main() -> None:
    c, alpha, size, tolerance = map(float, sys.argv[1:])
    print_timings(lambda: green_table(c, alpha, int(size), tolerance))


if __name__ == "__main__":
    main()
