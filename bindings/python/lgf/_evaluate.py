"""The two shapes of call that every kernel shares: a table, and points that broadcast."""

from collections.abc import Callable, Iterator
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments as arguments
from ._arguments import Array
from ._errors import InaccurateError, InvalidError, TooCostlyError
from ._library import Options, Range, check

Values = Union[float, Array]


def _address(array: Optional[NDArray[Any]]) -> Optional[int]:
    return None if array is None else array.ctypes.data


def _missed(status: int) -> Optional[InaccurateError]:
    """Raises for a status that left no values."""
    try:
        check(status)
    except InaccurateError as error:
        return error
    return None


def _raise_with(values: Values, missed: Optional[InaccurateError]) -> None:
    if missed is not None:
        missed.values = values
        raise missed


def table(function: Callable[..., int], parameters: list[float], axes: int, shape: ArrayLike,
          first: ArrayLike, errors: Optional[Array], options: Options) -> Array:
    lengths = tuple(arguments.for_each_axis("shape", arguments.integers("shape", shape), axes))
    firsts = arguments.for_each_axis("first", arguments.integers("first", first), axes)
    if min(lengths) < 1:
        raise InvalidError(f"shape is {lengths}; every length must be at least 1")
    arguments.check_output("errors", errors, lengths)
    try:
        values = np.empty(lengths)
    except ValueError:
        raise TooCostlyError(f"a table of shape {lengths} is too large to address") from None
    bounds = errors if errors is None or errors.flags.carray else np.empty(lengths)
    ranges = [Range(start, start + length - 1) for start, length in zip(firsts, lengths)]
    missed = _missed(
        function(*parameters, *ranges, _address(values), _address(bounds), None, options))
    if errors is not None and bounds is not errors:
        errors[...] = bounds
    _raise_with(values, missed)
    return values


def _groups(parameters: list[Array],
            shape: tuple[int, ...]) -> Iterator[tuple[list[float], Union[slice, NDArray[Any]]]]:
    """Each distinct set of parameters, with the places in the flat result that have it."""
    if all(parameter.size == 1 for parameter in parameters):
        yield [parameter.item() for parameter in parameters], slice(None)
        return
    rows = np.stack([np.broadcast_to(parameter, shape).ravel() for parameter in parameters])
    order = np.lexsort(rows)
    changes = np.flatnonzero((rows[:, order[1:]] != rows[:, order[:-1]]).any(axis=0)) + 1
    for places in np.split(order, changes):
        if places.size > 0:
            yield rows[:, places[0]].tolist(), places


def points(function: Callable[..., int], parameters: dict[str, ArrayLike], constants: list[int],
           indices: dict[str, ArrayLike], errors: Optional[Array], options: Options) -> Values:
    """Calls function(*parameters, *constants, count, *indices, values, errors, options)."""
    reals = [arguments.reals(*named) for named in parameters.items()]
    integers = [arguments.integers(*named) for named in indices.items()]
    shapes = [array.shape for array in reals] + [array.shape for array in integers]
    try:
        shape = np.broadcast_shapes(*shapes)
    except ValueError:
        named = dict(zip([*parameters, *indices], shapes))
        raise InvalidError(f"the shapes do not broadcast together: {named}") from None
    arguments.check_output("errors", errors, shape)

    flat = [np.broadcast_to(array, shape).ravel() for array in integers]
    results = np.empty((1 if errors is None else 2, flat[0].size))
    missed = None
    for group, places in _groups(reals, shape):
        chosen = [np.require(array[places], requirements=["C", "A"]) for array in flat]
        part = np.empty((len(results), chosen[0].size))
        bounds = None if errors is None else part[1]
        status = function(*group, *constants, chosen[0].size, *map(_address, chosen),
                          _address(part), _address(bounds), options)
        missed = _missed(status) or missed
        results[:, places] = part
    if errors is not None:
        errors[...] = results[1].reshape(shape)
    values: Values = results[0].reshape(shape) if shape else results.item(0)
    _raise_with(values, missed)
    return values
