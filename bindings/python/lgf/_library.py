"""The C library through ctypes, which releases the GIL during every call."""

import ctypes
import importlib.util
import os
from ctypes import POINTER, c_char_p, c_double, c_int, c_int32, c_int64, c_size_t, c_void_p
from typing import Any

from ._errors import BY_STATUS, Error


class Range(ctypes.Structure):
    _fields_ = [("first", c_int64), ("last", c_int64)]


class Options(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("tolerance", c_double),
        ("forced_size", c_int64),
        ("method", c_int32),
        ("threads", c_int32),
        ("isa", c_int32),
        ("planning", c_int32),
        ("difference", c_int32),
        ("spectral", c_int32),
        ("order", c_int32),
        ("fast", c_int32),
        ("stencil", c_int32),
        ("reserved", c_int32),
    ]


class Lattice(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("axes", c_int32),
        ("is_complex", c_int32),
        ("c", c_double),
        ("c_squared", c_double * 2),
        ("alpha", c_double),
        ("alpha3", c_double),
        ("period", c_int64),
    ]


class Grid(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("axes", c_int32),
        ("is_complex", c_int32),
        ("shape", c_int64 * 3),
        ("spacing", c_double * 3),
        ("boundary", c_int32 * 2 * 3),
        ("centring", c_int32),
        ("ghosts", c_int32),
        ("screening", c_double),
        ("screening_squared", c_double * 2),
        ("remove_mean", c_int64),
    ]


class Face(ctypes.Structure):
    _fields_ = [
        ("values", c_void_p),
        ("axes", c_int64),
        ("shape", c_int64 * 3),
        ("strides", c_void_p),
    ]


class SolverChoices(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("route", c_int32 * 3),
        ("swept_axis", c_int32),
        ("length", c_int64 * 3),
        ("threads", c_int32),
        ("ranks", c_int32),
        ("bytes", c_int64),
    ]


def _load() -> ctypes.CDLL:
    path = os.environ.get("LGF_LIBRARY")
    if not path:
        built = importlib.util.find_spec(f"{__package__}._liblgf")
        if built is None:
            raise ImportError("lgf's C library is not built: install the package with pip, or set "
                              "LGF_LIBRARY to the path of liblgf.so")
        path = built.origin
    try:
        return ctypes.CDLL(path)
    except OSError as error:
        raise ImportError(f"lgf's C library does not load: {error}") from error


def declare(library: ctypes.CDLL) -> None:
    array, options = c_void_p, POINTER(Options)
    signatures: dict[str, tuple[Any, list[Any]]] = {
        "lgf_version": (c_char_p, []),
        "lgf_last_error": (c_char_p, []),
        "lgf_before_fork": (None, []),
        "lgf_private_stop_at": (None, [POINTER(c_int)]),
        "lgf_plan_create_on": (c_int, [POINTER(c_void_p), POINTER(Lattice), options]),
        "lgf_plan_fill": (c_int, [c_void_p, array, array, array, array]),
        "lgf_plan_evaluate": (c_int, [c_void_p, c_size_t, array, array, array]),
        "lgf_plan_destroy": (None, [c_void_p]),
        "lgf_walk_table": (c_int, [c_double, c_double, Range, Range, *[array] * 3, options]),
        "lgf_walk_points": (c_int, [c_double, c_double, c_size_t, *[array] * 4, options]),
        "lgf_solver_create_on": (c_int, [POINTER(c_void_p), POINTER(Grid), options]),
        "lgf_solver_apply": (c_int, [c_void_p, c_size_t, *[array] * 4]),
        "lgf_solver_apply_walls": (c_int, [c_void_p, c_size_t, *[array] * 5]),
        "lgf_solver_diffuse": (c_int, [c_void_p, c_double, c_size_t, *[array] * 4]),
        "lgf_solver_explain": (c_int, [c_void_p, POINTER(SolverChoices)]),
        "lgf_solver_destroy": (None, [c_void_p]),
    }
    for name, (result, arguments) in signatures.items():
        function = getattr(library, name)
        function.restype = result
        function.argtypes = arguments


library = _load()
declare(library)
os.register_at_fork(before=library.lgf_before_fork)


def version() -> str:
    return str(library.lgf_version().decode())


def check(status: int, owner: ctypes.CDLL = library) -> None:
    """Raises the exception for a status. Call it on the thread that got the status."""
    if status != 0:
        raise BY_STATUS.get(status, Error)(owner.lgf_last_error().decode(errors="replace"))
