"""The values on a solver's walls, as C's array of lgf_face. C checks their sides and shapes."""

from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike

from . import _arguments as arguments
from ._errors import InvalidError
from ._fields import TYPES, Field
from ._library import Face

WallValues = Mapping[str, ArrayLike]

# In the order of lgf_side.
NAMES = ("x-low", "x-high", "y-low", "y-high", "z-low", "z-high")


def read(given: WallValues) -> dict[int, Field]:
    """The numbers for each side that has some."""
    if not isinstance(given, Mapping):
        raise TypeError("wall_values must map sides to values, as in {'x-low': 1.5}")
    walls = {}
    for key, values in given.items():
        name = key.replace("_", "-") if isinstance(key, str) else key
        if name not in NAMES:
            raise InvalidError(f"wall_values has the side {key!r}; use one of {', '.join(NAMES)}")
        if NAMES.index(name) in walls:
            raise InvalidError(f"wall_values has {name} twice")
        walls[NAMES.index(name)] = arguments.numbers(f"wall_values[{key!r}]", values, True)
    return walls


def faces(walls: dict[int, Field], is_complex: bool) -> Any:
    """Holds a copy of each face, which may therefore be a part of the array that gets u."""
    made: Any = (Face * len(NAMES))()
    made.copies = {side: values.astype(TYPES[is_complex][0], order="C")
                   for side, values in walls.items()}
    for side, values in made.copies.items():
        made[side] = Face(values.ctypes.data, values.ndim, values.shape[:3])
    return made
