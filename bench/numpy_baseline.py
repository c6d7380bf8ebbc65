"""Algorithm 1 of Hou and Colonius as they state it, in NumPy: the baseline of the speed targets.

usage: numpy_baseline.py C ALPHA SIZE TOLERANCE
"""
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sampling import print_timings

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "examples"))
from paper_methods import algorithm_1  # noqa: E402


def green_table(c: float, alpha: float, size: int, tolerance: float) -> NDArray[np.float64]:
    """B(n, m) on [0, size)^2, indexed [n, m]."""
    return algorithm_1(c, alpha, range(size), range(size), tolerance)


def main() -> None:
    c, alpha, size, tolerance = map(float, sys.argv[1:])
    print_timings(lambda: green_table(c, alpha, int(size), tolerance))


if __name__ == "__main__":
    main()
