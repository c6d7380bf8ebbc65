"""The f and u of a solve as C takes them: the caller's own arrays, wherever that can be."""

import ctypes
from typing import Any, NamedTuple, Optional

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _arguments as arguments
from ._errors import InvalidError

Field = NDArray[Any]

# The types of a real u and of a complex one. C has the first of each.
TYPES: dict[bool, tuple[type[Any], ...]] = {False: (np.float64, np.float32),
                                            True: (np.complex128, np.complex64)}

DOUBLE = np.dtype(np.float64)

# What NumPy may spend on proving that two arrays only interleave.
OVERLAP_WORK = 10_000


class Fields(NamedTuple):
    f: Field
    u: Field
    result: Field  # u itself, or an array that gets a copy of it

    def stack(self, axes: int) -> list[Any]:
        """The arguments of lgf_solver_apply after the solver."""
        f, u = (array if array.ndim > axes else array[np.newaxis] for array in (self.f, self.u))
        return [len(f), f.ctypes.data, _strides(f), u.ctypes.data, _strides(u)]

    def deliver(self) -> None:
        if self.result is not self.u:
            try:
                with np.errstate(over="raise", under="ignore"):
                    self.result[...] = self.u
            except FloatingPointError:
                raise InvalidError(f"u overflows {self.result.dtype}") from None


def is_packed(array: Any, shape: tuple[int, ...]) -> bool:
    """Whether it is a plain array of doubles of that shape: in C's order, aligned and writable."""
    return bool(type(array) is np.ndarray and array.dtype is DOUBLE and array.shape == shape
                and array.flags.carray)


def address(packed: Any) -> int:
    """In a third of the time of packed.ctypes.data."""
    return ctypes.addressof(ctypes.c_char.from_buffer(packed))


def _strides(array: Field) -> Any:
    if array.flags.c_contiguous:
        return None
    return (ctypes.c_ssize_t * array.ndim)(*(step // array.itemsize for step in array.strides))


def _suits_c(array: Field, kind: type[Any]) -> bool:
    return bool(array.dtype == kind and array.flags.aligned
                and (array.flags.forc or not any(step % array.itemsize for step in array.strides)))


def _clashes(f: Field, inner: Field, u: Field) -> bool:
    if not np.may_share_memory(f, u):
        return False
    if f.ctypes.data == inner.ctypes.data and f.strides == inner.strides:
        return False
    try:
        return bool(np.shares_memory(f, u, OVERLAP_WORK))
    except RuntimeError:  # too hard to tell
        return True


def _result(shape: tuple[int, ...], is_complex: bool, out: Optional[Field],
            dtype: Optional[DTypeLike]) -> Field:
    types = TYPES[is_complex]
    if dtype is not None:
        if np.dtype(dtype) not in types:
            raise TypeError(f"dtype must be {arguments.type_names(types)}, not {np.dtype(dtype)}")
        types = (np.dtype(dtype).type,)
    arguments.check_output("out", out, shape, types)
    return np.empty(shape, types[0]) if out is None else out


def arrange(f: Field, shape: tuple[int, ...], ghosts: int, is_complex: bool, out: Optional[Field],
            dtype: Optional[DTypeLike]) -> Fields:
    if shape not in (f.shape, f.shape[1:]):
        raise InvalidError(f"f has the shape {f.shape}, but needs {shape}, or a stack of that")
    ghosts = ghosts if all(shape) else 0  # a rank's empty block has none
    wide = f.shape[:-len(shape)] + tuple(n + 2 * ghosts for n in shape)
    result = _result(wide, is_complex, out, dtype)
    kind = TYPES[is_complex][0]
    u = result if _suits_c(result, kind) else np.empty(wide, kind)
    within: Any = (..., *(slice(ghosts, ghosts + n) for n in shape)) if ghosts else ...
    inner = np.asarray(u)[within]
    is_ready = _suits_c(f, kind)
    if not is_ready and u is not out:
        inner[...] = f
        f = inner
    elif not is_ready or _clashes(f, inner, u):
        f = f.astype(kind, order="C")
    return Fields(f, u, result)
