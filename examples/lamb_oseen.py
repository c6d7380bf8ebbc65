"""A Lamb-Oseen vortex spreads by viscosity, in an unbounded plane.

Its vorticity only diffuses, since the flow runs along its contours. So each time step is one call
of `diffuse`, of any length, and the same solver gives the stream function.

    python3 lamb_oseen.py
"""

import numpy as np
from numpy.typing import NDArray

import lgf

Array = NDArray[np.float64]

VISCOSITY = 0.01
START = 0.25  # the age of the vortex, which began as a point with the circulation 1
STEPS = (0.01, 0.04, 0.2, 0.5)


def closed_form(x: Array, y: Array, age: float) -> tuple[Array, Array]:
    """The vorticity, and the velocity along y."""
    squared, core = x**2 + y**2, 4 * VISCOSITY * age
    return (np.exp(-squared / core) / (np.pi * core),
            -x * np.expm1(-squared / core) / (2 * np.pi * squared))


def errors(cells: int) -> tuple[float, float]:
    """Those of the last vorticity and velocity, each over its largest value, with this many cells
    in a length of 1."""
    h = 1 / cells
    line = (np.arange(3 * cells) + 0.5) * h - 1.5
    x, y = np.meshgrid(line, line, indexing="ij")
    vorticity = closed_form(x, y, START)[0]

    with lgf.Solver(x.shape, h, order=4, ghosts=2) as solver:
        for step in STEPS:
            vorticity = solver.diffuse(vorticity, VISCOSITY * step)[2:-2, 2:-2]
        psi = solver.solve(vorticity)[:, 2:-2]
    velocity = -(8 * (psi[3:-1] - psi[1:-3]) - (psi[4:] - psi[:-4])) / (12 * h)

    exact = closed_form(x, y, START + sum(STEPS))
    return (float(abs(vorticity - exact[0]).max() / exact[0].max()),
            float(abs(velocity - exact[1]).max() / exact[1].max()))


if __name__ == "__main__":
    print("the vorticity is within {:.0e} of the closed form, and the velocity {:.0e}"
          .format(*errors(100)))
