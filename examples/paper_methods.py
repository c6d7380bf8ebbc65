#!/usr/bin/env python3
"""The three methods that Hou and Colonius time, in NumPy and SciPy as they do, for lgf-compare.

    quad    the Bessel integral, by scipy.integrate.quad and scipy.special.ive
    direct  one trapezoid sum for each entry
    fft     Algorithm 1: for each m, one inverse real FFT of N_pts + 1 samples
"""

import argparse
import math
import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import quad
from scipy.special import ive

from external_method import Refusal, Table, serve

DELTA = 0.01
NODES_MAX = 10**8


def node_count(c: float, alpha: float, n: int, tolerance: float) -> int:
    """N_ap as printed."""
    scaled_c = c / math.sqrt(alpha)
    gamma = 2 * math.asinh((1 - DELTA) * scaled_c / 2)
    margin = math.log(1 / (tolerance * scaled_c * math.sqrt(DELTA * (2 - DELTA)))) / gamma
    if margin + n > NODES_MAX:
        raise Refusal(f"the trapezoid rule would need {margin + n:.3g} nodes")
    return max(math.ceil(margin + n), 1)


def point_count(c: float, alpha: float, length: int, tolerance: float) -> int:
    """N_pts as printed: half of N_ap, and no less than the length of a row."""
    return max(math.ceil(node_count(c, alpha, length, tolerance) / 2), length)


def samples(c: float, alpha: float, m: int, half_angle: NDArray[np.float64]) -> NDArray[np.float64]:
    w = 4 * alpha * np.sin(half_angle) ** 2 + c**2
    r = np.sqrt((w + 4) * w)
    k = (w + r) / 2 + 1
    values: NDArray[np.float64] = k**-abs(m) / r
    return values


def algorithm_1(c: float, alpha: float, ns: range, ms: range,
                tolerance: float) -> NDArray[np.float64]:
    """Indexed [n, m]. Each m is one call of the algorithm, which shares nothing with the others."""
    points = point_count(c, alpha, max(-ns[0], ns[-1]) + 1, tolerance)
    wanted = np.abs(np.arange(ns.start, ns.stop))
    table = np.empty((len(ns), len(ms)), order="F")
    for column, m in enumerate(ms):
        half_angle = np.pi / (2 * points) * np.arange(points + 1)
        table[:, column] = np.fft.irfft(samples(c, alpha, m, half_angle))[wanted]
    return table


def trapezoid_sum(c: float, alpha: float, n: int, m: int, tolerance: float) -> float:
    nodes = node_count(c, alpha, abs(n), tolerance)
    half_angle = np.pi / nodes * np.arange(nodes)
    return float(np.cos(2 * n * half_angle) @ samples(c, alpha, m, half_angle)) / nodes


def bessel_table(flags: argparse.Namespace) -> Table:
    c2, alpha = flags.c**2, flags.alpha

    def integrand(t: float, n: int, m: int) -> float:
        value: float = math.exp(-c2 * t) * ive(n, 2 * alpha * t) * ive(m, 2 * t)
        return value

    return [[quad(integrand, 0, flags.tmax, (n, m), epsabs=flags.tol, epsrel=0)[0]
             for m in flags.m] for n in flags.n]


def table(flags: argparse.Namespace) -> Table:
    c, alpha, tolerance = flags.c, flags.alpha, flags.tol
    if flags.method == "quad":
        return bessel_table(flags)
    if flags.tmax != math.inf:
        raise Refusal("--tmax is for quad")
    if flags.method == "fft":
        return algorithm_1(c, alpha, flags.n, flags.m, tolerance)
    return [[trapezoid_sum(c, alpha, n, m, tolerance) for m in flags.m] for n in flags.n]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("method", choices=["quad", "direct", "fft"])
    parser.add_argument("--tmax", type=float, default=math.inf, help="where quad's range ends")
    # These methods use one thread, so CPU time is their time, less the waits of a busy machine.
    sys.exit(serve(parser, table, time.process_time))
