"""The Green's functions and the random walk.

c may be left out for c_squared, so the arguments after it have defaults too, and None is refused.
"""

from typing import Any, Optional

from numpy.typing import ArrayLike, NDArray

from . import _evaluate
from ._arguments import Array, Method, Stencil, options, positive_integer, reals, screening
from ._help import with_arguments
from ._sources import Kernel, Walk


def _named(**given: ArrayLike) -> _evaluate.NamedArrays:
    return {name: reals(name, array) for name, array in given.items()}


@with_arguments
def table(c: Optional[float] = None, shape: Optional[ArrayLike] = None, alpha: float = 1.0, *,
          c_squared: Optional[complex] = None, order: Optional[int] = None, first: ArrayLike = 0,
          difference: bool = False, method: Method = "heat", tol: Optional[float] = None,
          threads: Optional[int] = None, errors: Optional[Array] = None,
          fast: bool = False, stencil: Stencil = "centred") -> NDArray[Any]:
    """The array whose entry [i, j] is B(first[0] + i, first[1] + j).

    The order of the arguments differs from C's: here alpha comes after the shape, and in
    lgf_table(c, alpha, n, m, ...) before the ranges.

        table(0.3, (100, 200), alpha=0.5)
        table(c_squared=0.1j, shape=64, order=4)
    """
    chosen = options(threads=threads, tol=tol, method=method, difference=difference, order=order,
                     fast=fast, stencil=stencil)
    return _evaluate.table(Kernel(2, chosen), screening(c, c_squared) | _named(alpha=alpha), shape,
                           first, errors)


@with_arguments
def value(c: Optional[ArrayLike] = None, n: Optional[ArrayLike] = None,
          m: Optional[ArrayLike] = None, alpha: ArrayLike = 1.0, *,
          c_squared: Optional[ArrayLike] = None, order: Optional[int] = None,
          difference: bool = False, method: Method = "heat", tol: Optional[float] = None,
          threads: Optional[int] = None, errors: Optional[Array] = None, fast: bool = False,
          stencil: Stencil = "centred") -> Any:
    """B(n,m), broadcast over c or c_squared, n, m and alpha: an array, or a number if all are.

    The order of the arguments differs from C's: here alpha comes after the indices, and in
    lgf_value(c, alpha, n, m, ...) before them.

        value(0.3, 3, 5, alpha=0.5)
        value(c_squared=0.1j, n=[0, 1, 2], m=0, order=4)
    """
    chosen = options(threads=threads, tol=tol, method=method, difference=difference, order=order,
                     fast=fast, stencil=stencil)
    return _evaluate.points(Kernel(2, chosen), screening(c, c_squared) | _named(alpha=alpha),
                            {"n": n, "m": m}, errors)


@with_arguments
def table_3d(c: Optional[float] = None, shape: Optional[ArrayLike] = None, alpha: float = 1.0,
             alpha3: float = 1.0, *, c_squared: Optional[complex] = None,
             order: Optional[int] = None, period: Optional[int] = None, spectral: bool = False,
             first: ArrayLike = 0, difference: bool = False, tol: Optional[float] = None,
             threads: Optional[int] = None, errors: Optional[Array] = None, fast: bool = False,
             stencil: Stencil = "centred", method: Method = "heat") -> NDArray[Any]:
    """The array whose entry [i, j, k] is G(first[0] + i, first[1] + j, first[2] + k).

    The order of the arguments differs from C's: here alpha and alpha3 come after the shape, and in
    lgf_table_3d(c, alpha, alpha3, period, n, m, l, ...) before the ranges.

        table_3d(0, 64, order=6)
    """
    chosen = options(threads=threads, tol=tol, spectral=spectral, difference=difference,
                     order=order, fast=fast, stencil=stencil, method=method)
    return _evaluate.table(Kernel(3, chosen, positive_integer("period", period)),
                           screening(c, c_squared) | _named(alpha=alpha, alpha3=alpha3), shape,
                           first, errors)


@with_arguments
def value_3d(c: Optional[ArrayLike] = None, n: Optional[ArrayLike] = None,
             m: Optional[ArrayLike] = None, l: Optional[ArrayLike] = None,  # noqa: E741
             alpha: ArrayLike = 1.0, alpha3: ArrayLike = 1.0, *,
             c_squared: Optional[ArrayLike] = None, order: Optional[int] = None,
             period: Optional[int] = None, spectral: bool = False, difference: bool = False,
             tol: Optional[float] = None, threads: Optional[int] = None,
             errors: Optional[Array] = None, fast: bool = False,
             stencil: Stencil = "centred", method: Method = "heat") -> Any:
    """G(n,m,l), broadcast over c or c_squared, n, m, l, alpha and alpha3, as in `value`.

    The order of the arguments differs from C's: here alpha and alpha3 come after the indices, and
    in lgf_points_3d(c, alpha, alpha3, period, count, n, m, l, ...) before them.

        value_3d(0.3, 1, 2, [0, 1], alpha3=2, period=16)
    """
    chosen = options(threads=threads, tol=tol, spectral=spectral, difference=difference,
                     order=order, fast=fast, stencil=stencil, method=method)
    return _evaluate.points(Kernel(3, chosen, positive_integer("period", period)),
                            screening(c, c_squared) | _named(alpha=alpha, alpha3=alpha3),
                            {"n": n, "m": m, "l": l}, errors)


@with_arguments
def walk_table(p1: float, p2: float, shape: ArrayLike, *, first: ArrayLike = 0,
               tol: Optional[float] = None, threads: Optional[int] = None,
               errors: Optional[Array] = None) -> Array:
    """The array whose entry [i, j] is walk(p1, p2, first[0] + i, first[1] + j)."""
    return _evaluate.table(Walk(options(threads=threads, tol=tol)), _named(p1=p1, p2=p2), shape,
                           first, errors)


@with_arguments
def walk(p1: ArrayLike, p2: ArrayLike, n: ArrayLike, m: ArrayLike, *, tol: Optional[float] = None,
         threads: Optional[int] = None, errors: Optional[Array] = None) -> Any:
    """The chance that a random walk from (n,m) reaches the origin before it dies.

    It broadcasts over p1, p2, n and m, as in `value`.
    """
    return _evaluate.points(Walk(options(threads=threads, tol=tol)), _named(p1=p1, p2=p2),
                            {"n": n, "m": m}, errors)
