"""The solver, and its life among threads and processes."""

import ctypes
import math
import os
import threading
import warnings
import weakref
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, Optional, TypeVar, get_args

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _arguments as arguments
from . import _fields, _grid, _walls
from ._arguments import Stencil
from ._errors import InaccurateError, InvalidError, MeanWarning
from ._fields import Field, Fields
from ._grid import Boundary, Centring
from ._help import SOLVER_MEANINGS, explaining
from ._interrupt import interruptible
from ._library import Grid, Options, SolverChoices, check, library
from ._walls import WallValues

Result = TypeVar("Result")
Self = TypeVar("Self", bound="SolverBase")
# u, and C's complaint about the mean of f if it has one.
Outcome = tuple[Field, Optional[str]]
# Checks the caller's time of diffusion, and gives it. None stands for a solve.
TimeReader = Optional[Callable[[], float]]

# A solve of this many values takes a small part of a second.
BRIEF_VALUES = 2**20

# As in C, a mean of f counts as 0 up to this many roundings of the mean of |f|.
MEAN_ROUNDINGS = 16

ROUTES = ("closed", "padding", "james", "matrix")


class Choices(NamedTuple):
    """What a solver chose. Another release may choose differently."""

    routes: tuple[str, ...]  # for each axis: "closed", "padding", "james" or "matrix"
    lengths: tuple[int, ...]  # the most nodes of a line along each axis, with any padding
    swept_axis: Optional[int]  # along which most lines are solved with no transform
    threads: int
    ranks: int
    bytes: int  # that this rank uses for one field, without f and u


def _destroy(owner: ctypes.CDLL, handles: dict[bool, ctypes.c_void_p]) -> None:
    while handles:
        owner.lgf_solver_destroy(handles.popitem()[1])


def _is_taken(lock: threading.Lock) -> bool:
    """lock.locked() is false while the thread that has just won the lock waits for the GIL."""
    if not lock.acquire(blocking=False):
        return True
    lock.release()
    return False


class SolverBase:
    """What the solver of a whole grid shares with that of a block, in lgf.mpi."""

    _library: ctypes.CDLL

    def _start(self, grid: Grid, options: Options, first: list[int], shape: list[int]) -> None:
        self._grid, self._options = grid, options
        self._first, self._shape = tuple(first), tuple(shape)
        self._lock = threading.Lock()
        # A C solver is for real fields or for complex ones. The key says which.
        self._handles: dict[bool, ctypes.c_void_p] = {}
        self._destroy = weakref.finalize(self, _destroy, self._library, self._handles)
        # A daemon thread may still be solving when the interpreter exits.
        self._destroy.atexit = False
        _solvers.add(self)
        self._run(lambda: self._handle(bool(grid.is_complex)), False)

    # ---- What differs across ranks ----

    def _create(self, handle: ctypes.c_void_p, grid: Grid) -> int:
        return int(self._library.lgf_solver_create_on(handle, grid, self._options))

    def _run(self, call: Callable[[], Result], is_brief: bool) -> Result:
        """Runs a call into C."""
        return interruptible(call, is_brief)

    def _agree(self, step: Callable[[], Result]) -> Result:
        """Runs a step that can fail on one rank alone."""
        return step()

    def _total(self, numbers: Field) -> Field:
        """The sum over all ranks."""
        return numbers

    # ---- A solve ----

    def _handle(self, is_complex: bool) -> ctypes.c_void_p:
        if is_complex not in self._handles:
            grid, handle = Grid.from_buffer_copy(self._grid), ctypes.c_void_p()
            grid.is_complex = is_complex
            check(self._create(handle, grid), self._library)
            self._handles[is_complex] = handle
        return self._handles[is_complex]

    def _weights(self, axis: int) -> Field:
        """Of this block's nodes in a sum along an axis. A node on a wall counts half."""
        grid = self._grid
        nodes = self._first[axis] + np.arange(self._shape[axis])
        on_wall = grid.centring and _grid.SIDES[grid.boundary[axis][0]] != "periodic"
        return np.where(on_wall & np.isin(nodes, (0, grid.shape[axis] - 1)), 0.5, 1)

    def _sums(self, values: Field, axes: list[int]) -> Field:
        """For each source, the sum of values that lie along these axes, and of their magnitudes."""
        sums = np.stack([values, abs(values)])
        for axis in reversed(axes):
            sums = sums @ self._weights(axis)
        return np.reshape(sums, (2, -1))

    def _judge_single(self, f: Field, fluxes: dict[int, Field]) -> Optional[str]:
        """C's test of the mean, at the rounding of float32."""
        grid = self._grid
        sums = self._sums(f, list(range(grid.axes)))
        for side, flux in fluxes.items():
            normal, is_high = divmod(side, 2)
            end = self._first[normal] + is_high * self._shape[normal]
            if f.size > 0 and end == is_high * grid.shape[normal]:
                axes = [axis for axis in range(grid.axes) if axis != normal]
                face = flux if flux.ndim else np.full([self._shape[axis] for axis in axes], flux)
                sums = sums + self._sums(face, axes) / grid.spacing[normal]
        sums = self._total(sums.astype(np.complex128))
        off = abs(sums[0]) > MEAN_ROUNDINGS * np.finfo(np.float32).eps * sums[1].real
        if not off.any():
            return None
        name = f"f[{off.argmax()}]" if off.size > 1 else "f"
        name += ", with the fluxes through the walls," if fluxes else ""
        return f"{name} has a mean other than 0; u solves for f minus its mean"

    def _apply(self, fields: Fields, is_complex: bool, faces: Any,
               time: Optional[float]) -> Optional[str]:
        """Returns C's complaint about the mean, if it has one."""
        with self._lock:
            self._check_open()
            handle, arrays = self._handle(is_complex), fields.stack(self._grid.axes)
            try:
                check(self._library.lgf_solver_apply_walls(handle, *arrays, faces) if time is None
                      else self._library.lgf_solver_diffuse(handle, time, *arrays), self._library)
            except InaccurateError as error:
                return str(error)
        return None

    def _check_open(self) -> None:
        if not self._destroy.alive:
            raise InvalidError("the solver is closed")

    def _write(self, f: Field, is_complex: bool, is_single: bool, out: Optional[Field],
               dtype: Optional[DTypeLike], walls: dict[int, Field],
               time: Optional[float]) -> Outcome:
        faces, fields = self._agree(lambda: (
            _walls.faces(walls, is_complex) if walls else None,
            _fields.arrange(f, self._shape, self._grid.ghosts, is_complex, out, dtype)))
        complaint = self._apply(fields, is_complex, faces, time)
        if complaint and is_single:
            # Such an f has been copied, and stays as it is until u is delivered.
            complaint = self._judge_single(f, faces.copies if walls else {})
        self._agree(fields.deliver)
        return fields.result, complaint

    def _compute(self, f: ArrayLike, out: Optional[Field], dtype: Optional[DTypeLike],
                 wall_values: Optional[WallValues], read_time: TimeReader) -> Outcome:
        """Solves or diffuses. Both take the same collective steps, so that ranks which differ in
        that reach C, which refuses them."""
        time, source, walls = self._agree(lambda: (
            read_time() if read_time else None,
            arguments.numbers("f", f, may_be_complex=True),
            {} if wall_values is None else _walls.read(wall_values)))
        has_complex = source.dtype.kind == "c" or (
            bool(walls) and any(values.dtype.kind == "c" for values in walls.values()))
        has_double = source.size > 0 and source.dtype.char not in "fF"
        complexes, doubles = self._total(np.array([has_complex, has_double], int))
        is_complex = bool(complexes or self._grid.is_complex)
        return self._run(
            partial(self._write, source, is_complex, not doubles, out, dtype, walls, time),
            source.size <= BRIEF_VALUES and is_complex in self._handles)

    @explaining(SOLVER_MEANINGS)
    def solve(self, f: ArrayLike, out: Optional[Field] = None, *, dtype: Optional[DTypeLike] = None,
              wall_values: Optional[WallValues] = None) -> Field:
        """u, with any ghost nodes. It is complex if f, a wall value or `screening_squared` is.

        With no screening and no open or odd side, u has the mean 0. If f has not, then u solves
        for f minus its mean, and a MeanWarning says so unless the solver has `remove_mean`.
        """
        self._check_open()
        u, complaint = self._compute(f, out, dtype, wall_values, None)
        if complaint:
            warnings.warn(complaint, MeanWarning, stacklevel=2)
        return u

    @explaining(SOLVER_MEANINGS)
    def diffuse(self, f: ArrayLike, t: float, out: Optional[Field] = None, *,
                dtype: Optional[DTypeLike] = None) -> Field:
        """u = exp(t (Laplacian - screening^2)) f, with any ghost nodes."""
        self._check_open()
        return self._compute(f, out, dtype, None, lambda: arguments.real("t", t))[0]

    def explain(self) -> Choices:
        """What the solver chose, for real fields unless `screening_squared` is complex."""
        choices, axes = SolverChoices(ctypes.sizeof(SolverChoices)), self._grid.axes
        with self._lock:
            self._check_open()
            check(self._library.lgf_solver_explain(self._handle(bool(self._grid.is_complex)),
                                                   choices), self._library)
        return Choices(tuple(ROUTES[route] for route in choices.route[:axes]),
                       tuple(choices.length[:axes]),
                       choices.swept_axis if choices.swept_axis >= 0 else None,
                       choices.threads, choices.ranks, choices.bytes)

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of one source f."""
        return self._shape

    # ---- Its end ----

    def close(self) -> None:
        """Frees the kernel, after any solve that is under way. It may be called again."""
        with self._lock:
            self._destroy()

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, kind: object, *exception: object) -> None:
        if kind is not None and _is_taken(self._lock):
            # Ctrl-C does not wait for the solve that it has left behind.
            threading.Thread(target=self.close, daemon=True).start()
        else:
            self.close()


_solvers: "weakref.WeakSet[SolverBase]" = weakref.WeakSet()


def _recover_from_fork() -> None:
    """The thread that held a solver is not in the child, whose next solve builds a new kernel."""
    for solver in _solvers:
        if _is_taken(solver._lock):
            solver._handles.clear()
        solver._lock = threading.Lock()


os.register_at_fork(after_in_child=_recover_from_fork)


@explaining(SOLVER_MEANINGS)
class Solver(SolverBase):
    """Solves (screening^2 - Laplacian) u = f on a grid with any boundary on any side.

    The kernel is built once, here. Threads may share a solver, and then take turns. Its memory goes
    with `close`, at the end of a `with` block, or when it is collected.

        Solver((256, 128), 0.01, boundary=("periodic", "odd:open"), order=4).solve(f)
    """

    _library = library

    def __init__(self, shape: ArrayLike, spacing: ArrayLike = 1.0, screening: float = 0.0, *,
                 boundary: Optional[Boundary] = None, centring: Centring = "cell",
                 order: Optional[int] = None, screening_squared: Optional[complex] = None,
                 ghosts: int = 0, periodic: bool = False, spectral: bool = False,
                 measure: bool = False, threads: Optional[int] = None, remove_mean: bool = False,
                 stencil: Stencil = "centred") -> None:
        grid = _grid.describe(shape, spacing, screening, screening_squared=screening_squared,
                              boundary=boundary, periodic=periodic, centring=centring,
                              ghosts=ghosts, remove_mean=remove_mean)
        options = arguments.options(threads=threads, spectral=spectral, measure=measure,
                                    order=order, stencil=stencil)
        self._start(grid, options, [0] * grid.axes, grid.shape[:grid.axes])
        self._is_plain = (not grid.is_complex and grid.ghosts == 0
                          and math.prod(self._shape) <= BRIEF_VALUES)

    def _compute(self, f: ArrayLike, out: Optional[Field], dtype: Optional[DTypeLike],
                 wall_values: Optional[WallValues], read_time: TimeReader) -> Outcome:
        """A brief solve of packed doubles skips the general checks, which would outlast it."""
        if not (self._is_plain and dtype is None and wall_values is None and read_time is None
                and _fields.is_packed(f, self._shape)
                and (out is None or _fields.is_packed(out, self._shape))):
            return super()._compute(f, out, dtype, wall_values, read_time)
        u = np.empty(self._shape) if out is None else out
        source, result = _fields.address(f), _fields.address(u)
        if 0 < abs(source - result) < u.nbytes:
            return super()._compute(f, out, dtype, wall_values, read_time)
        with self._lock:
            self._check_open()
            try:
                check(library.lgf_solver_apply(self._handle(False), 1, source, None, result, None))
            except InaccurateError as error:
                return u, str(error)
        return u, None

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy or a pickle builds a kernel of its own."""
        options = self._options
        return partial(Solver, **_grid.keywords(self._grid), order=options.order or None,
                       stencil=get_args(Stencil)[options.stencil], spectral=bool(options.spectral),
                       measure=bool(options.planning), threads=options.threads or None), ()
