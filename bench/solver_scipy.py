"""The solve of (c^2 - Laplacian) u = f on a square grid, by scipy.signal.fftconvolve.

The kernel is B at every distance within the grid, and is made before the clock starts. The mode
"valid" gives just the grid, and lets SciPy choose its own transform lengths.

usage: solver_scipy.py C SIZE
"""
import sys

import numpy as np
from scipy.signal import fftconvolve

from numpy_baseline import green_table
from sampling import print_timings


def main() -> None:
    c, size = float(sys.argv[1]), int(sys.argv[2])
    kernel = np.pad(green_table(c, 1, size, 1e-14), (size - 1, 0), mode="reflect")
    source = np.random.default_rng(1).uniform(-1, 1, (size, size))
    print_timings(lambda: fftconvolve(kernel, source, mode="valid"))


if __name__ == "__main__":
    main()
