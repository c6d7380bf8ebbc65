"""The Green's functions and the random walk.

Keywords that they share:

first       the indices of a table's entry [0, 0]; they may be negative, or far from the origin
tol         an absolute tolerance, to be met or InaccurateError raised; by default the heat kernel
            gives full relative precision, and the other methods meet 1e-12
threads     by default OMP_NUM_THREADS, else all cores; the values do not depend on it
errors      a float64 array of the result's shape, to be filled with a bound on each absolute error
"""

from typing import Optional

from numpy.typing import ArrayLike

from . import _evaluate
from ._arguments import Array, Method, options, positive_integer, real
from ._library import library


def table(c: float, shape: ArrayLike, alpha: float = 1.0, *, first: ArrayLike = 0,
          difference: bool = False, method: Method = "heat", tol: Optional[float] = None,
          threads: Optional[int] = None, errors: Optional[Array] = None) -> Array:
    """The array whose entry [i, j] is B(first[0] + i, first[1] + j).

    `shape` is two lengths, or one for a square. With `difference` the entries are B(n,m) - B(0,0),
    and c may be 0.
    """
    chosen = options(threads=threads, tol=tol, method=method, difference=difference)
    parameters = [real("c", c), real("alpha", alpha)]
    return _evaluate.table(library.lgf_table, parameters, 2, shape, first, errors, chosen)


def value(c: ArrayLike, n: ArrayLike, m: ArrayLike, alpha: ArrayLike = 1.0, *,
          difference: bool = False, method: Method = "heat", tol: Optional[float] = None,
          threads: Optional[int] = None, errors: Optional[Array] = None) -> _evaluate.Values:
    """B(n,m), broadcast over c, n, m and alpha: a float if all are numbers, else an array."""
    chosen = options(threads=threads, tol=tol, method=method, difference=difference)
    return _evaluate.points(library.lgf_points, {"c": c, "alpha": alpha}, [], {"n": n, "m": m},
                            errors, chosen)


def table_3d(c: float, shape: ArrayLike, alpha: float = 1.0, alpha3: float = 1.0, *,
             period: Optional[int] = None, spectral: bool = False, first: ArrayLike = 0,
             tol: Optional[float] = None, threads: Optional[int] = None,
             errors: Optional[Array] = None) -> Array:
    """The array of G(n,m,l), from the indices `first` on. c may be 0.

    The third axis has the coefficient alpha3. It is unbounded unless it has a `period`, and then
    `spectral` gives it the spectral symbol in place of the second difference.
    """
    chosen = options(threads=threads, tol=tol, spectral=spectral)
    parameters = [real("c", c), real("alpha", alpha), real("alpha3", alpha3),
                  positive_integer("period", period)]
    return _evaluate.table(library.lgf_table_3d, parameters, 3, shape, first, errors, chosen)


def value_3d(c: ArrayLike, n: ArrayLike, m: ArrayLike, l: ArrayLike,  # noqa: E741
             alpha: ArrayLike = 1.0, alpha3: ArrayLike = 1.0, *, period: Optional[int] = None,
             spectral: bool = False, tol: Optional[float] = None, threads: Optional[int] = None,
             errors: Optional[Array] = None) -> _evaluate.Values:
    """G(n,m,l) as in `table_3d`, broadcast over c, n, m, l, alpha and alpha3."""
    chosen = options(threads=threads, tol=tol, spectral=spectral)
    return _evaluate.points(library.lgf_points_3d, {"c": c, "alpha": alpha, "alpha3": alpha3},
                            [positive_integer("period", period)], {"n": n, "m": m, "l": l},
                            errors, chosen)


def walk_table(p1: float, p2: float, shape: ArrayLike, *, first: ArrayLike = 0,
               tol: Optional[float] = None, threads: Optional[int] = None,
               errors: Optional[Array] = None) -> Array:
    """The array of the chances that `walk` gives, from the indices `first` on."""
    parameters = [real("p1", p1), real("p2", p2)]
    return _evaluate.table(library.lgf_walk_table, parameters, 2, shape, first, errors,
                           options(threads=threads, tol=tol))


def walk(p1: ArrayLike, p2: ArrayLike, n: ArrayLike, m: ArrayLike, *, tol: Optional[float] = None,
         threads: Optional[int] = None, errors: Optional[Array] = None) -> _evaluate.Values:
    """The chance of reaching the origin from (n,m), broadcast over p1, p2, n and m.

    The walk steps to each neighbour in n with probability p1, to each neighbour in m with
    probability p2, and otherwise dies.
    """
    return _evaluate.points(library.lgf_walk_points, {"p1": p1, "p2": p2}, [], {"n": n, "m": m},
                            errors, options(threads=threads, tol=tol))
