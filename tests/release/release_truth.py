"""True values that owe nothing to the library: the trapezoid rule on 1/symbol, in NumPy."""

from pathlib import Path

import numpy as np

HERE = Path(__file__).resolve().parent
STORED = HERE / "stored"
RELEASES = sorted((path.name for path in STORED.iterdir()),
                  key=lambda name: [int(number) for number in name[1:].split(".")])
WATSON = 0.252731009858663  # G(0,0,0) at c = 0
BOX = 128  # For c >= 0.5 and couplings up to 2, the images of the source add under 1e-18.


def kernel(c, couplings, *indices, period=None, spectral=False):
    """The table over those lists of indices. `period` and `spectral` are the last axis's."""
    lengths = [BOX] * (len(couplings) - 1) + [period or BOX]
    angles = [2 * np.pi * np.fft.fftfreq(length) for length in lengths]
    symbols = [4 * np.sin(angle / 2) ** 2 for angle in angles]
    if spectral:
        symbols[-1] = angles[-1] ** 2
    table = 1 / sum(np.ix_(*(a * symbol for a, symbol in zip(couplings, symbols))), c**2)
    for angle, index in zip(angles, indices):
        table = np.tensordot(table, np.cos(np.outer(angle, index)) / angle.size, (0, 0))
    return table


def plane(n, m):
    """B at c = 0.5 and alpha = 0.25."""
    return kernel(0.5, [0.25, 1], n, m)


def point_source(shape, **last_axis):
    """f and u for a unit source in the first entry, at screening 1 and spacings 1, 0.5 and 2."""
    f = np.zeros(shape)
    f.flat[0] = 1
    return f, kernel(0.5, [0.25, 1, 1 / 16][:len(shape)], *map(range, shape), **last_axis) / 4


def assert_close(values, truth, tolerance=2e-14):
    assert np.shape(values) == np.shape(truth)
    assert np.all(np.abs(np.subtract(values, truth)) <= tolerance), (values, truth)
