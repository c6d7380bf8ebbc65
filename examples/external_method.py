#!/usr/bin/env python3
"""A method for lgf-compare to judge, in plain Python: the midpoint rule on

    B(n,m) = (1/pi) int_0^pi cos(n t) K^-m / R dt,
    w = c^2 + 4 alpha sin^2(t/2),  R = sqrt(w (w + 4)),  K = 1 + (w + R)/2.

Put your own method in `table`, and enter it with

    lgf-compare --methods heat,fft --external 'midpoint=python3 external_method.py'
"""

import argparse
import math
import sys
import time

NODES_MAX = 10**6
STATUS_REFUSED = 2


def index_range(text: str) -> range:
    first, _, last = text.partition(":")
    return range(int(first), int(last or first) + 1)


def node_count(c: float, alpha: float, n_max: int, tol: float) -> int:
    """The error is about 2 B(2 nodes - n, m), and B falls by exp(-rate) a step along n."""
    rate = 2 * math.asinh(c / (2 * math.sqrt(alpha)))
    steps = max(0.0, -math.log(tol * c)) / rate
    return math.ceil((steps + n_max) / 2) + 1


def table(c: float, alpha: float, ns: range, ms: range, nodes: int) -> list[list[float]]:
    angles = [math.pi * (k + 0.5) / nodes for k in range(nodes)]
    ws = [c * c + 4 * alpha * math.sin(t / 2) ** 2 for t in angles]
    roots = [math.sqrt(w * (w + 4)) for w in ws]
    decays = [[(1 + (w + r) / 2) ** -abs(m) / r for w, r in zip(ws, roots)] for m in ms]
    waves = [[math.cos(n * t) for t in angles] for n in ns]
    return [[sum(map(float.__mul__, wave, decay)) / nodes for decay in decays] for wave in waves]


def main() -> int:
    parser = argparse.ArgumentParser(description="B(n,m) by the midpoint rule")
    parser.add_argument("--c", type=float, required=True)
    parser.add_argument("--alpha", type=float, default=1.0)
    parser.add_argument("--n", type=index_range, required=True)
    parser.add_argument("--m", type=index_range, required=True)
    parser.add_argument("--tol", type=float, default=1e-12)
    parser.add_argument("--time", type=int, default=0, help="compute this often; report the best")
    flags = parser.parse_args()
    if not (flags.c > 0 and flags.alpha > 0 and flags.tol > 0 and flags.n and flags.m):
        parser.error("c, alpha and tol must be positive, and the ranges must not be empty")

    nodes = node_count(flags.c, flags.alpha, max(-flags.n[0], flags.n[-1]), flags.tol)
    if nodes > NODES_MAX:
        print(f"the midpoint rule would need {nodes} nodes", file=sys.stderr)
        return STATUS_REFUSED

    best = math.inf
    for _ in range(max(1, flags.time)):
        start = time.perf_counter()
        values = table(flags.c, flags.alpha, flags.n, flags.m, nodes)
        best = min(best, time.perf_counter() - start)
    if flags.time:
        print(f"seconds={best} setup=0", file=sys.stderr)

    print("n,m,value,error")
    for n, row in zip(flags.n, values):
        for m, value in zip(flags.m, row):
            print(f"{n},{m},{value!r},nan")
    return 0


if __name__ == "__main__":
    sys.exit(main())
