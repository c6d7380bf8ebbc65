"""SciPy's k0 at the distances of random points, which are computed before the clock starts.

usage: scipy_k0.py C EXTENT COUNT
"""
import sys

import numpy as np
from scipy.special import k0

from sampling import print_timings


def main() -> None:
    c, extent, count = float(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
    z = c * np.hypot(*np.random.default_rng(1).integers(1, extent, (2, count)))
    values = np.empty(count)
    print_timings(lambda: k0(z, out=values))


if __name__ == "__main__":
    main()
