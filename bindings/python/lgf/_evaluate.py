"""The two shapes of call that every kernel shares: a table, and points that broadcast."""

import ctypes
import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments as arguments
from ._arguments import Array
from ._errors import InaccurateError, InvalidError, TooCostlyError
from ._interrupt import interruptible
from ._library import Range, check
from ._sources import Address, Parameters, Source

# Of doubles, or for c_squared of complex numbers. The values have the widest of their types.
NamedArrays = dict[str, NDArray[Any]]

# The heat kernel takes a small part of a second for this many points, or for a table with this many
# entries along its axes and the square of that in all.
BRIEF_POINTS = 1024


def _address(array: Optional[NDArray[Any]]) -> Address:
    return None if array is None else array.ctypes.data_as(ctypes.c_void_p)


def _run(source: Source, call: Callable[[], int], points: float) -> Optional[InaccurateError]:
    """Returns a missed tolerance, and raises for a status that left no values."""
    options = source.options
    is_slow = options.method or options.spectral or options.stencil
    is_brief = points <= BRIEF_POINTS and not is_slow
    try:
        interruptible(lambda: check(call()), is_brief)
    except InaccurateError as error:
        return error
    return None


def _raise_with(values: Any, missed: Optional[InaccurateError]) -> None:
    if missed is not None:
        missed.values = values
        raise missed


def table(source: Source, parameters: NamedArrays, shape: Optional[ArrayLike], first: ArrayLike,
          errors: Optional[Array]) -> NDArray[Any]:
    numbers = {name: arguments.one(name, array) for name, array in parameters.items()}
    axes = source.axes
    lengths = tuple(arguments.for_each_axis("shape", arguments.integers("shape", shape), axes))
    firsts = arguments.for_each_axis("first", arguments.integers("first", first), axes)
    if min(lengths) < 1:
        raise InvalidError(f"shape is {lengths}; every length must be at least 1")
    arguments.check_output("errors", errors, lengths)
    try:
        values = np.empty(lengths, np.result_type(*parameters.values()))
    except ValueError:
        raise TooCostlyError(f"a table of shape {lengths} is too large to address") from None
    bounds = errors if errors is None or errors.flags.carray else np.empty(lengths)
    ranges = [Range(start, start + length - 1) for start, length in zip(firsts, lengths)]
    missed = _run(source, partial(source.fill, numbers, ranges, _address(values), _address(bounds)),
                  max(*lengths, math.sqrt(values.size)))
    if errors is not None and bounds is not errors:
        errors[...] = bounds
    _raise_with(values, missed)
    return values


def _groups(parameters: NamedArrays,
            shape: tuple[int, ...]) -> Iterator[tuple[Parameters, Union[slice, NDArray[Any]]]]:
    """Each distinct set of parameters, with the places in the flat result that have it."""
    if all(array.size == 1 for array in parameters.values()):
        yield {name: array.item() for name, array in parameters.items()}, slice(None)
        return
    flat = {name: np.broadcast_to(array, shape).ravel() for name, array in parameters.items()}
    rows = np.stack(list(flat.values()))
    order = np.lexsort([*rows.real, *rows.imag])
    changes = np.flatnonzero((rows[:, order[1:]] != rows[:, order[:-1]]).any(axis=0)) + 1
    for places in np.split(order, changes):
        if places.size > 0:
            yield {name: array.item(places[0]) for name, array in flat.items()}, places


def points(source: Source, parameters: NamedArrays, indices: dict[str, Optional[ArrayLike]],
           errors: Optional[Array]) -> Any:
    """An array, or a number if every argument is one."""
    integers = [arguments.integers(*named) for named in indices.items()]
    shapes = [array.shape for array in [*parameters.values(), *integers]]
    try:
        shape = np.broadcast_shapes(*shapes)
    except ValueError:
        named = dict(zip([*parameters, *indices], shapes))
        raise InvalidError(f"the shapes do not broadcast together: {named}") from None
    arguments.check_output("errors", errors, shape)

    flat = [(array if array.shape == shape else np.broadcast_to(array, shape)).ravel()
            for array in integers]
    results = np.empty(flat[0].size, np.result_type(*parameters.values()))
    all_bounds = np.empty(0 if errors is None else results.size)
    missed = None
    for group, places in _groups(parameters, shape):
        chosen = [np.require(array[places], requirements=["C", "A"]) for array in flat]
        part = np.empty(chosen[0].size, results.dtype)
        bounds = None if errors is None else np.empty(part.size)
        call = partial(source.evaluate, group, part.size, [*map(_address, chosen)], _address(part),
                       _address(bounds))
        missed = _run(source, call, part.size) or missed
        results[places] = part
        if bounds is not None:
            all_bounds[places] = bounds
    if errors is not None:
        errors[...] = all_bounds.reshape(shape)
    values = results.reshape(shape) if shape else results.item(0)
    _raise_with(values, missed)
    return values
