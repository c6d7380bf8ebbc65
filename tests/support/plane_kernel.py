"""A 2D kernel computed with NumPy alone, and the flags that name it."""

import numpy as np

C, ALPHA = 0.3, 0.5
FLAGS = ("--c", C, "--alpha", ALPHA)


def green(n, m, c=C, alpha=ALPHA):
    """B over the lists n and m by the midpoint rule, to an absolute 1e-15."""
    angle = np.pi * (np.arange(1000) + 0.5) / 1000
    w = c * c + 4 * alpha * np.sin(angle / 2) ** 2
    root = np.sqrt(w * (w + 4))
    decay = (1 + (w + root) / 2) ** -np.abs(np.array(m, float))[:, None] / root
    return np.cos(np.outer(n, angle)) @ decay.T / 1000


B = green(range(12), range(9))
