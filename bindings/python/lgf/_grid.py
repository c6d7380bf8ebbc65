"""A solver's arguments as C's lgf_grid."""

import ctypes
from collections.abc import Sequence
from typing import Any, Literal, Optional, Union, get_args

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments as arguments
from ._errors import InvalidError
from ._library import Grid

Boundary = Union[str, Sequence[Union[str, Sequence[str]]]]
Centring = Literal["cell", "node"]

# In the order of lgf_boundary.
SIDES = ("open", "periodic", "even", "odd")
OTHER_NAMES = {"neumann": "even", "dirichlet": "odd"}


def _sides(given: Union[str, Sequence[str]]) -> tuple[int, int]:
    names = [name.strip() for name in given.split(":")] if isinstance(given, str) else list(given)
    known = (*SIDES, *OTHER_NAMES)
    if len(names) not in (1, 2) or not all(name in known for name in names):
        raise InvalidError(f"a boundary is {given!r}; use one of {', '.join(known)}, or a pair "
                           "such as 'odd:open'")
    low, high = (SIDES.index(OTHER_NAMES.get(name, name)) for name in (names[0], names[-1]))
    return low, high


def _boundary(given: Optional[Boundary], periodic: bool, axes: int) -> list[tuple[int, int]]:
    if arguments.flag("periodic", periodic):
        if given is not None:
            raise TypeError("give either boundary or periodic")
        if axes != 3:
            raise InvalidError("periodic needs a third axis; in two dimensions, use boundary")
        given = "open,open,periodic"
    given = "open" if given is None else given
    if isinstance(given, str):
        given = given.split(",") if "," in given else [given] * axes
    if len(given) != axes:
        raise InvalidError(f"boundary has {len(given)} entries, but there are {axes} axes")
    return [_sides(axis) for axis in given]


def _spacings(spacing: ArrayLike, axes: int) -> list[float]:
    """Refuses a list of steps for one axis, whether alone or in the place of one spacing."""
    if not isinstance(spacing, (int, float)):
        given: Any = spacing if isinstance(spacing, (list, tuple)) else np.atleast_1d(spacing)
        if len(given) > 3 or any(isinstance(step, (list, tuple)) or np.ndim(step) > 0
                                 for step in given):
            raise InvalidError(f"spacing must be one number or {axes}, one for each axis: the grid "
                               "must be uniform")
    return arguments.for_each_axis("spacing", arguments.reals("spacing", spacing), axes)


def describe(shape: ArrayLike, spacing: ArrayLike, screening: float, *,
             screening_squared: Optional[complex] = None, boundary: Optional[Boundary] = None,
             periodic: bool = False, centring: Centring = "cell", ghosts: int = 0,
             remove_mean: bool = False) -> Grid:
    lengths = arguments.integers("shape", shape)
    if lengths.shape not in ((2,), (3,)):
        raise InvalidError(f"shape is {lengths.tolist()}; it must have two or three lengths")
    axes = lengths.size
    if centring not in get_args(Centring):
        raise InvalidError(f"centring is {centring!r}; use 'cell' or 'node'")
    layers = arguments.one("ghosts", arguments.integers("ghosts", ghosts))
    if abs(layers) > arguments.INT32_MAX:
        raise InvalidError(f"ghosts is {layers}, which is far too large")
    square = 0 if screening_squared is None else arguments.one(
        "screening_squared", arguments.numbers("screening_squared", screening_squared, True))
    steps = _spacings(spacing, axes)
    return Grid(size=ctypes.sizeof(Grid), axes=axes, is_complex=isinstance(square, complex),
                shape=tuple(lengths.tolist()), spacing=tuple(steps),
                boundary=tuple(_boundary(boundary, periodic, axes)),
                centring=get_args(Centring).index(centring), ghosts=layers,
                screening=arguments.real("screening", screening),
                screening_squared=(square.real, square.imag),
                remove_mean=arguments.flag("remove_mean", remove_mean))


def keywords(grid: Grid) -> dict[str, Any]:
    """The arguments that describe this grid, as plain Python values."""
    square = complex(*grid.screening_squared) if grid.is_complex else grid.screening_squared[0]
    return {
        "shape": grid.shape[:grid.axes],
        "spacing": grid.spacing[:grid.axes],
        "screening": grid.screening,
        "screening_squared": square,
        "boundary": [(SIDES[low], SIDES[high]) for low, high in grid.boundary[:grid.axes]],
        "centring": get_args(Centring)[grid.centring],
        "ghosts": grid.ghosts,
        "remove_mean": bool(grid.remove_mean),
    }
