"""The flow of a vortex pair that sinks towards a wall. docs/recipes.md explains it.

    python3 vortex_pair.py picture.png
"""

import sys
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import lgf

Array = NDArray[np.float64]

CORE = 0.1
VORTICES = [(-0.4, 0.8, -1.0), (0.4, 0.8, 1.0)]  # x, y and the circulation
WIDTH, HEIGHT = 2.5, 1.5


class Flow(NamedTuple):
    x: Array
    y: Array
    vorticity: Array
    psi: Array
    velocity: Array  # its two components


def solve(cells: int) -> Flow:
    """On a grid with this many cells in a length of 1, above a wall at y = 0."""
    h = 1 / cells
    x, y = np.meshgrid(np.arange(h / 2, WIDTH, h) - WIDTH / 2, np.arange(h / 2, HEIGHT, h),
                       indexing="ij")
    vorticity = np.zeros_like(x)
    for x0, y0, circulation in VORTICES:
        squared = (x - x0)**2 + (y - y0)**2
        vorticity += circulation / (np.pi * CORE**2) * np.exp(-squared / CORE**2)

    with lgf.Solver(x.shape, h, boundary=("open", "odd:open"), order=4, ghosts=2) as solver:
        psi = solver.solve(vorticity)

    def slope(field: Array) -> Array:
        """Of fourth order, along the first axis. It uses up the ghost nodes."""
        inner = field[:, 2:-2]
        return (8 * (inner[3:-1] - inner[1:-3]) - (inner[4:] - inner[:-4])) / (12 * h)

    return Flow(x, y, vorticity, psi[2:-2, 2:-2], np.stack([slope(psi.T).T, -slope(psi)]))


def closed_form(x: Array, y: Array) -> Array:
    """The velocity of each Gaussian vortex, and of its image below the wall."""
    velocity = np.zeros((2, *x.shape))
    for x0, y0, circulation in VORTICES:
        for sign in 1, -1:
            dx, dy = x - x0, y - sign * y0
            squared = dx**2 + dy**2
            turning = -sign * circulation * np.expm1(-squared / CORE**2) / (2 * np.pi * squared)
            velocity += turning * np.stack([-dy, dx])
    return velocity


def error(flow: Flow) -> float:
    """The largest, over the largest component of the velocity."""
    exact = closed_form(flow.x, flow.y)
    return float(abs(flow.velocity - exact).max() / abs(exact).max())


def draw(flow: Flow, path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 3.7), layout="constrained")
    axes = figure.subplots()
    colours = axes.pcolormesh(flow.x, flow.y, flow.vorticity, cmap="RdBu_r", rasterized=True)
    axes.contour(flow.x, flow.y, flow.psi, np.linspace(-0.3, 0.3, 24), colors="0.55",
                 linewidths=0.6, linestyles="solid")
    few = (slice(len(flow.x) // 34, None, len(flow.x) // 17),) * 2
    axes.quiver(flow.x[few], flow.y[few], flow.velocity[0][few], flow.velocity[1][few],
                pivot="middle", width=0.003, scale=16)
    axes.axhspan(-0.05, 0, color="0.4")
    axes.set(xlabel="x", ylabel="y", ylim=(-0.05, HEIGHT), aspect="equal")
    figure.colorbar(colours, label="vorticity")
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    result = solve(100)
    print(f"the velocity is within {error(result):.0e} of the closed form")
    if len(sys.argv) > 1:
        draw(result, sys.argv[1])
