"""The solver across the ranks of an mpi4py communicator, over an installed liblgf_mpi."""

import ctypes
import os
import sys
import weakref
from collections.abc import Callable
from ctypes import POINTER, c_int, c_int64, c_void_p
from pathlib import Path
from typing import Any, NoReturn, Optional

import numpy as np
from mpi4py import MPI
from numpy.typing import ArrayLike

from . import _arguments as arguments
from . import _grid
from ._arguments import Stencil
from ._errors import Error, InvalidError
from ._fields import Field
from ._grid import Boundary, Centring
from ._help import SOLVER_MEANINGS, explaining
from ._library import Grid, Options, check, declare
from ._solver import Result, SolverBase

__all__ = ["Solver"]

MEANINGS = SOLVER_MEANINGS | {
    "communicator": "An intra-communicator of mpi4py. The solver keeps a copy of its own.",
    "shape": "The number of nodes of the whole grid along each of two or three axes.",
    "first": "The indices of the first node of this rank's block, counted from 0.",
    "block": "The shape of that block, and so of f. The blocks may be uneven or empty, but must "
             "hold each node exactly once.",
    "threads": "Those of this rank. By default OMP_NUM_THREADS, else all its usable cores.",
}


def _load() -> ctypes.CDLL:
    """Its calls of liblgf go to the one that it was linked with, and so must ours."""
    path = "liblgf_mpi.1.dylib" if sys.platform == "darwin" else "liblgf_mpi.so.1"
    if os.environ.get("LGF_LIBRARY"):
        path = str(Path(os.environ["LGF_LIBRARY"]).with_name(path))
    try:
        library = ctypes.CDLL(os.environ.get("LGF_MPI_LIBRARY") or path)
    except OSError as error:
        raise ImportError("lgf.mpi needs liblgf_mpi: run 'make mpi install', or set "
                          f"LGF_MPI_LIBRARY to its path ({error})") from error
    declare(library)
    library.lgf_mpi_solver_create_f.argtypes = [POINTER(c_void_p), c_int, POINTER(Grid), c_void_p,
                                                c_void_p, POINTER(Options)]
    library.lgf_mpi_solver_traffic.argtypes = [c_void_p, POINTER(c_int64), POINTER(c_int64)]
    return library


def _portable(error: Exception) -> tuple[type[Exception], str]:
    """Its message, and the nearest class that every rank knows."""
    known = (kind for kind in type(error).__mro__
             if issubclass(kind, Exception) and kind.__module__ in ("builtins", Error.__module__))
    return next(known), str(error)


def _free(communicator: Any) -> None:
    if not MPI.Is_finalized():
        communicator.Free()


@explaining(MEANINGS)
class Solver(SolverBase):
    """lgf.Solver for a grid of which each rank owns one block.

    Making it, `solve`, `diffuse` and `close` are collective. f is this rank's block, and u is that
    block with any ghost nodes on every side. Wall values are those of the block's face, and count
    only where it touches that wall. If one rank fails, all of them raise the same exception.
    """

    _library = _load()

    def __init__(self, communicator: Any, shape: ArrayLike, first: ArrayLike, block: ArrayLike,
                 spacing: ArrayLike = 1.0, screening: float = 0.0, *,
                 boundary: Optional[Boundary] = None, centring: Centring = "cell",
                 order: Optional[int] = None, screening_squared: Optional[complex] = None,
                 ghosts: int = 0, periodic: bool = False, spectral: bool = False,
                 measure: bool = False, threads: Optional[int] = None, remove_mean: bool = False,
                 stencil: Stencil = "centred") -> None:
        if not isinstance(communicator, MPI.Comm):
            raise TypeError(f"communicator must be one of mpi4py's, not {communicator!r}")
        if communicator == MPI.COMM_NULL or communicator.Is_inter():
            raise InvalidError("communicator must be an intra-communicator that this rank is in")

        def read() -> tuple[Grid, Options, list[int], list[int]]:
            grid = _grid.describe(shape, spacing, screening, screening_squared=screening_squared,
                                  boundary=boundary, periodic=periodic, centring=centring,
                                  ghosts=ghosts, remove_mean=remove_mean)
            return (grid, arguments.options(threads=threads, spectral=spectral, measure=measure,
                                            order=order, stencil=stencil),
                    arguments.for_each_axis("first", arguments.integers("first", first), grid.axes),
                    arguments.for_each_axis("block", arguments.integers("block", block), grid.axes))

        self._communicator: Any = communicator.Dup()
        self._free = weakref.finalize(self, _free, self._communicator)
        self._free.atexit = False
        try:
            self._start(*self._agree(read))
        except Exception:
            self._free()
            raise

    def _create(self, handle: c_void_p, grid: Grid) -> int:
        indices = c_int64 * grid.axes
        return int(self._library.lgf_mpi_solver_create_f(
            handle, self._communicator.py2f(), grid, indices(*self._first), indices(*self._shape),
            self._options))

    def _run(self, call: Callable[[], Result], is_brief: bool) -> Result:
        """On the caller's thread, which may be the only one that MPI allows."""
        return call()

    def _agree(self, step: Callable[[], Result]) -> Result:
        failure = None
        try:
            result = step()
        except Exception as error:
            failure = error
        if not self._total(np.array([failure is not None], int)).any():
            return result
        failures = self._communicator.allgather(failure and _portable(failure))
        rank, (kind, message) = next(each for each in enumerate(failures) if each[1])
        raise kind(f"on rank {rank}: {message}") from failure

    def _total(self, numbers: Field) -> Field:
        total = np.empty(numbers.shape, numbers.dtype)
        self._communicator.Allreduce(np.ascontiguousarray(numbers), total)
        return total

    @property
    def traffic(self) -> tuple[int, int]:
        """The bytes and the messages that this rank's solves have sent to others."""
        totals = np.zeros(2, int)
        for handle in self._handles.values():
            counts = c_int64(), c_int64()
            check(self._library.lgf_mpi_solver_traffic(handle, *counts), self._library)
            totals += [count.value for count in counts]
        return int(totals[0]), int(totals[1])

    def close(self) -> None:
        """Frees the kernel and the copy of the communicator. Call it before MPI.Finalize."""
        super().close()
        self._free()

    def __reduce__(self) -> NoReturn:
        raise TypeError("a solver across ranks cannot be copied or pickled; make another")
