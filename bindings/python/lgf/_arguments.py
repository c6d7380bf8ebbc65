"""Python's values as C's. ctypes and NumPy wrap, truncate and drop imaginary parts in silence, so
everything that crosses to C is checked here first. The limits of the mathematics are C's to check.

The wrong kind of thing raises TypeError, and the wrong value or shape InvalidError.
"""

import ctypes
from collections.abc import Sequence
from numbers import Real
from typing import Any, Literal, Optional, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InvalidError
from ._library import Options

Array = NDArray[np.float64]
Method = Literal["heat", "fft", "trapezoid", "series", "asymptotic", "box", "continuum"]
Stencil = Literal["centred", "spectral", "mehrstellen", "mehrstellen-left"]

# Well past every limit of the library, and yet exact in a double and safe to add up in 64 bits.
INTEGER_MAX = 2**52
INT32_MAX = 2**31 - 1


def _is_masked(given: object) -> bool:
    """At any depth of a list, where np.asarray would drop the masks."""
    if isinstance(given, (int, float)):
        return False
    if hasattr(given, "__array__"):
        array = np.asanyarray(given)
        return bool(isinstance(array, np.ma.MaskedArray) and np.any(array.mask)) or (
            array.dtype == object and array.ndim > 0 and _is_masked(list(array.flat)))
    if not isinstance(given, Sequence) or isinstance(given, (str, bytes, memoryview)):
        return False
    if all(issubclass(kind, (int, float, np.generic)) for kind in set(map(type, given))):
        return False
    return any(map(_is_masked, given))


def numbers(name: str, given: Optional[ArrayLike], may_be_complex: bool = False) -> NDArray[Any]:
    if given is None:
        raise TypeError(f"{name} is missing")
    if type(given) is float:
        return np.array(given)
    try:
        # An array on disk, such as netCDF's, is read once, and may bring a mask.
        given = np.asanyarray(given) if hasattr(given, "__array__") else given
        is_masked = _is_masked(given)
        array = np.asarray(() if is_masked else given)
    except ValueError as error:
        raise InvalidError(f"{name} is not an array: {error}") from None
    if is_masked:
        raise InvalidError(f"{name} has masked entries; fill them first")
    # Fractions, and integers of over 64 bits, arrive as objects.
    if array.dtype == object and all(isinstance(x, Real) for x in array.flat):
        try:
            return array.astype(np.float64)
        except OverflowError:
            raise InvalidError(f"{name} is too large") from None
    if array.dtype.kind not in ("biufc" if may_be_complex else "biuf"):
        kind = "a number" if may_be_complex else "real"
        raise TypeError(f"{name} must be {kind}, not {array.dtype}")
    return array


def one(name: str, array: NDArray[Any]) -> Any:
    if array.ndim != 0:
        raise InvalidError(f"{name} must be one number, not an array of shape {array.shape}")
    return array.item()


def reals(name: str, given: ArrayLike) -> Array:
    """Packed, aligned doubles: `given` itself if it is that already."""
    array = numbers(name, given)
    is_ready = array.dtype == np.float64 and array.flags.c_contiguous and array.flags.aligned
    return array if is_ready else np.require(array, np.float64, ["C", "A"])


def real(name: str, given: ArrayLike) -> float:
    return float(one(name, reals(name, given)))


def screening(c: Optional[ArrayLike], c_squared: Optional[ArrayLike]) -> dict[str, NDArray[Any]]:
    """The one of the two that was given, under its name."""
    if (c is None) == (c_squared is None):
        raise TypeError("give either c or c_squared")
    if c_squared is not None:
        return {"c_squared": numbers("c_squared", c_squared, True).astype(np.complex128)}
    array = numbers("c", c, True)
    if array.dtype.kind == "c":
        raise TypeError("c must be real; give a complex screening as c_squared")
    return {"c": array.astype(np.float64, copy=False)}


def integers(name: str, given: Optional[ArrayLike]) -> NDArray[np.int64]:
    """Floats that are whole, as np.loadtxt gives them, count as integers."""
    if type(given) is int and abs(given) <= INTEGER_MAX:
        return np.array(given, np.int64)
    array = numbers(name, given)
    if array.dtype == bool:
        raise TypeError(f"{name} must be an integer, not bool")
    if array.dtype.kind == "f":
        broken = ~np.isfinite(array) | (array != np.floor(array))
        if broken.any():
            raise InvalidError(f"{name} must be an integer, not {array[broken][0]}")
    for end in (int(array.min(initial=0)), int(array.max(initial=0))):
        if abs(end) > INTEGER_MAX:
            raise InvalidError(f"{name} is {end:.3g}, which is far too large")
    return array.astype(np.int64, copy=False)


def positive_integer(name: str, given: Optional[int], largest: int = INTEGER_MAX) -> int:
    """None gives 0, which is how C spells a default."""
    if given is None:
        return 0
    number = int(one(name, integers(name, given)))
    if not 1 <= number <= largest:
        raise InvalidError(f"{name} is {number}, which is too {'small' if number < 1 else 'large'}")
    return number


def for_each_axis(name: str, array: NDArray[Any], axes: int) -> list[Any]:
    """One number stands for the same on every axis."""
    if array.shape not in ((), (axes,)):
        raise InvalidError(f"{name} must be one number or {axes}, not of shape {array.shape}")
    return list(array.tolist()) if array.ndim else [array.item()] * axes


def flag(name: str, given: bool) -> bool:
    if not isinstance(given, (bool, np.bool_)):
        raise TypeError(f"{name} must be True or False, not {given!r}")
    return bool(given)


def type_names(types: tuple[type[Any], ...]) -> str:
    return " or ".join(np.dtype(kind).name for kind in types)


def check_output(name: str, array: Optional[NDArray[Any]], shape: tuple[int, ...],
                 types: tuple[type[Any], ...] = (np.float64,)) -> None:
    if array is None:
        return
    if not isinstance(array, np.ndarray) or array.dtype not in types:
        raise TypeError(f"{name} must be a NumPy array of {type_names(types)}")
    if array.shape != shape:
        raise InvalidError(f"{name} has the shape {array.shape}, but needs {shape}")
    if not array.flags.writeable:
        raise InvalidError(f"{name} is read-only")


def _number_of(name: str, given: str, choices: tuple[str, ...]) -> int:
    if given not in choices:
        raise InvalidError(f"{name} is {given!r}; use one of {', '.join(choices)}")
    return choices.index(given)


def options(*, threads: Optional[int], tol: Optional[float] = None, method: Method = "heat",
            difference: bool = False, spectral: bool = False, measure: bool = False,
            order: Optional[int] = None, fast: bool = False,
            stencil: Stencil = "centred") -> Options:
    if tol is not None and not real("tol", tol) > 0:
        raise InvalidError(f"tol is {tol}; it must be positive")
    return Options(
        size=ctypes.sizeof(Options),
        tolerance=0.0 if tol is None else real("tol", tol),
        method=_number_of("method", method, get_args(Method)),
        threads=positive_integer("threads", threads, INT32_MAX),
        planning=flag("measure", measure),
        difference=flag("difference", difference),
        spectral=flag("spectral", spectral),
        order=positive_integer("order", order, INT32_MAX),
        fast=flag("fast", fast),
        stencil=_number_of("stencil", stencil, get_args(Stencil)),
    )
