"""The solver's equation, for checking its results."""

import numpy as np

# Of the second derivative, at the distances 0, 1, ...
WEIGHTS = {2: [-2, 1], 4: [-5 / 2, 4 / 3, -1 / 12], 6: [-49 / 18, 3 / 2, -3 / 20, 1 / 90]}


def apply_stencil(u, spacing, square, order):
    """(square - Laplacian) u over the last axes, within order / 2 ghost nodes."""
    reach = order // 2
    f = square * u
    for axis, step in enumerate(spacing, -len(spacing)):
        for shift in range(-reach, reach + 1):
            f = f - WEIGHTS[order][abs(shift)] * np.roll(u, shift, axis) / step**2
    return f[(..., *[slice(reach, -reach)] * len(spacing))]
