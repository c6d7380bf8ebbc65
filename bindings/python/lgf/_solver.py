"""The solver on unbounded grids."""

import ctypes
import threading
import weakref
from functools import partial
from typing import Any, Optional

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments as arguments
from ._arguments import Array
from ._errors import InvalidError
from ._library import check, library

DOMAINS = {(2, False): 0, (3, False): 1, (3, True): 2}


class Solver:
    """Solves (screening^2 - Laplacian) u = f on the unbounded grid, with f zero outside the array.

    The kernel is built once, here. `shape` has two or three lengths, and `spacing` is one number or
    one for each axis. `periodic` makes the third axis periodic, and `spectral` then gives it the
    spectral symbol. `measure` lets FFTW plan at length, which pays over many solves.

    Threads may share a solver, and then take turns. Its memory goes with `close`, at the end of a
    `with` block, or when it is collected.
    """

    def __init__(self, shape: ArrayLike, spacing: ArrayLike = 1.0, screening: float = 0.0, *,
                 periodic: bool = False, spectral: bool = False, measure: bool = False,
                 threads: Optional[int] = None) -> None:
        lengths = arguments.integers("shape", shape)
        if lengths.shape not in ((2,), (3,)):
            raise InvalidError(f"shape is {lengths.tolist()}; it must have two or three lengths")
        axes = lengths.size
        domain = DOMAINS.get((axes, arguments.flag("periodic", periodic)))
        if domain is None:
            raise InvalidError("periodic needs a third axis")
        steps = arguments.for_each_axis("spacing", arguments.reals("spacing", spacing), axes)
        screening = arguments.real("screening", screening)
        options = arguments.options(threads=threads, spectral=spectral, measure=measure)

        self._shape: tuple[int, ...] = tuple(lengths.tolist())
        self._remake = partial(Solver, self._shape, steps, screening, periodic=periodic,
                               spectral=spectral, measure=measure, threads=threads)
        self._lock = threading.Lock()
        self._handle = ctypes.c_void_p()
        self._destroy = weakref.finalize(self, library.lgf_solver_destroy, self._handle)
        # A daemon thread may still be solving when the interpreter exits.
        self._destroy.atexit = False
        check(library.lgf_solver_create(self._handle, domain, (ctypes.c_int64 * axes)(*self._shape),
                                        (ctypes.c_double * axes)(*steps), screening, options))

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of f and u."""
        return self._shape

    def solve(self, f: ArrayLike, out: Optional[Array] = None) -> Array:
        """u, in a new array or in `out`, which may be f itself."""
        source = arguments.reals("f", f)
        if source.shape != self._shape:
            raise InvalidError(f"f has the shape {source.shape}, but needs {self._shape}")
        arguments.check_output("out", out, self._shape)
        u = out if out is not None and out.flags.carray else np.empty(self._shape)
        if u.ctypes.data != source.ctypes.data and np.may_share_memory(u, source):
            source = source.copy()
        with self._lock:
            if not self._destroy.alive:
                raise InvalidError("the solver is closed")
            check(library.lgf_solver_solve(self._handle, source.ctypes.data, u.ctypes.data))
        if out is None or out is u:
            return u
        out[...] = u
        return out

    def close(self) -> None:
        """Frees the kernel, after any solve that is under way. It may be called again."""
        with self._lock:
            self._destroy()

    def __enter__(self) -> "Solver":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy or a pickle builds a kernel of its own."""
        return self._remake, ()
