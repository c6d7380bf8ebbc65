#!/usr/bin/env python3
"""A method for lgf-compare to judge, in plain Python: the midpoint rule on

    B(n,m) = (1/pi) int_0^pi cos(n t) K^-m / R dt,
    w = c^2 + 4 alpha sin^2(t/2),  R = sqrt(w (w + 4)),  K = 1 + (w + R)/2.

Put your own method in `midpoint`, and enter it with

    lgf-compare --methods heat,fft --external 'midpoint=python3 external_method.py'
"""

import argparse
import math
import sys
import time
import warnings
from collections.abc import Callable, Iterable

NODES_MAX = 10**6
STATUS_MISSED = 1
STATUS_REFUSED = 2

Table = Iterable[Iterable[float]]


class Refusal(Exception):
    """The method declines this problem."""


def index_range(text: str) -> range:
    first, _, last = text.partition(":")
    return range(int(first), int(last or first) + 1)


def node_count(c: float, alpha: float, n_max: int, tol: float) -> int:
    """The error is about 2 B(2 nodes - n, m), and B falls by exp(-rate) a step along n."""
    rate = 2 * math.asinh(c / (2 * math.sqrt(alpha)))
    steps = max(0.0, -math.log(tol * c)) / rate
    return math.ceil((steps + n_max) / 2) + 1


def midpoint(flags: argparse.Namespace) -> Table:
    c, alpha, ns, ms = flags.c, flags.alpha, flags.n, flags.m
    nodes = node_count(c, alpha, max(-ns[0], ns[-1]), flags.tol)
    if nodes > NODES_MAX:
        raise Refusal(f"the midpoint rule would need {nodes} nodes")
    angles = [math.pi * (k + 0.5) / nodes for k in range(nodes)]
    ws = [c * c + 4 * alpha * math.sin(t / 2) ** 2 for t in angles]
    roots = [math.sqrt(w * (w + 4)) for w in ws]
    decays = [[(1 + (w + r) / 2) ** -abs(m) / r for w, r in zip(ws, roots)] for m in ms]
    waves = [[math.cos(n * t) for t in angles] for n in ns]
    return [[sum(map(float.__mul__, wave, decay)) / nodes for decay in decays] for wave in waves]


def serve(parser: argparse.ArgumentParser, method: Callable[[argparse.Namespace], Table],
          clock: Callable[[], float] = time.perf_counter) -> int:
    """Read the flags, time the method and write its table. A warning means a missed tolerance."""
    parser.add_argument("--c", type=float, required=True)
    parser.add_argument("--alpha", type=float, default=1.0)
    parser.add_argument("--n", type=index_range, required=True)
    parser.add_argument("--m", type=index_range, required=True)
    parser.add_argument("--tol", type=float, default=1e-12)
    parser.add_argument("--time", type=int, default=0, help="compute this often; report the best")
    flags = parser.parse_args()
    if not (flags.c > 0 and flags.alpha > 0 and flags.tol > 0 and flags.n and flags.m):
        parser.error("c, alpha and tol must be positive, and the ranges must not be empty")

    best = math.inf
    with warnings.catch_warnings(record=True) as doubts:
        for _ in range(max(1, flags.time)):
            start = clock()
            try:
                values = method(flags)
            except Refusal as reason:
                print(reason, file=sys.stderr)
                return STATUS_REFUSED
            best = min(best, clock() - start)
    if flags.time:
        print(f"seconds={best} setup=0", file=sys.stderr)
    if doubts:
        print(*str(doubts[0].message).split(), file=sys.stderr)

    print("n,m,value,error")
    for n, row in zip(flags.n, values):
        for m, value in zip(flags.m, row):
            print(f"{n},{m},{float(value)!r},nan")
    return STATUS_MISSED if doubts else 0


if __name__ == "__main__":
    sys.exit(serve(argparse.ArgumentParser(description="B(n,m) by the midpoint rule"), midpoint))
