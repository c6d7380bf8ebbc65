"""What each argument means, written once for the docstrings of all the calls that take it."""

import inspect
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])

WIDTH = 88
INDEX = "Any integer type, or a float that is whole, within 1e9 of 0."
MEANINGS = {
    "c": "The screening constant: 0, or from 1e-30 to 1e6. In two dimensions 0 needs `difference`. "
         "With `c_squared`, leave it out or pass None.",
    "c_squared": "In place of c: a complex c^2 whose real part is not negative. The result is then "
                 "complex, and its accuracy is absolute, as at a higher order.",
    "alpha": "The coefficient along n, from 1e-8 to 1e8. That along m is 1.",
    "alpha3": "The coefficient along l, from 1e-8 to 1e8.",
    "p1": "The chance of a step to each of the two neighbours in n.",
    "p2": "The same in m. The walk dies with the chance 1 - 2 p1 - 2 p2.",
    "n": f"Required: the first index. {INDEX}",
    "m": "Required: the second index.",
    "l": "Required: the third index.",
    "shape": "Required: the number of entries along each axis, or one number for all axes.",
    "first": "The indices of the table's first entry, or one number for all axes. They may be "
             "negative, or far from the origin.",
    "order": "2 (the default), 4, 6 or 8 for the centred stencil, and 4 (the default) or 6 for the "
             "Mehrstellen ones. The spectral stencil takes none. Except at order 2, the error is "
             "absolute: at most 2e-14 of the kernel at the origin.",
    "stencil": '"centred", "spectral" (the symbol theta^2 along every axis), "mehrstellen" (the '
               'compact scheme L u = R f) or "mehrstellen-left" (L u = f). The last two need '
               "c = 0, alpha = alpha3 = 1 and no period.",
    "difference": "Subtract the value at the origin. The result is finite at c = 0 too.",
    "period": "Makes the third axis periodic. By default it is unbounded. With a period and c = 0, "
              "the mean over a period is (B(n,m) - B(0,0)) / period.",
    "spectral": "Gives the periodic axis the spectral symbol in place of the stencil's.",
    "method": '"heat", "box", "continuum", or one of the paper\'s methods, which take order 2 and '
              'a real c > 0: "fft", "trapezoid", "series" or "asymptotic". In 3D there are "heat", '
              '"box", and with a period "fft".',
    "tol": "An absolute tolerance. If it is missed, InaccurateError is raised, and holds the "
           "values. By default the heat kernel gives full precision, and the other methods 1e-12.",
    "fast": "With `tol`: spend only what that tolerance needs, and give 0 where the value is "
            "certainly under it.",
    "threads": "By default OMP_NUM_THREADS, else all usable cores. The values do not depend on it.",
    "errors": "A float64 array of the result's shape, which gets a bound on each absolute error.",
}
SOLVER_MEANINGS = {
    "shape": "The number of nodes along each of two or three axes.",
    "spacing": "The step along each axis, or one number for all. They may be up to 1e6 apart.",
    "screening": "0 or more. 0 gives Poisson's equation.",
    "boundary": 'For each axis, or once for all: "open" (the default), "periodic", "even", "odd", '
                'or the low and the high side, as "odd:open" or ("odd", "open"). Past an open side '
                "the grid goes on for ever, with f = 0. No flux passes an even wall, and u is 0 on "
                'an odd one. "neumann" is another name for "even", and "dirichlet" for "odd".',
    "centring": 'A wall lies half a step outside the array with "cell", and on its outermost '
                'entries with "node".',
    "order": "That of the centred stencil along every axis: 2 (the default), 4, 6 or 8. At a wall "
             "it holds only if the mirrored solution is smooth; otherwise u is of second order.",
    "stencil": '"centred", or "spectral" for the symbol theta^2 on every axis: a source that the '
               "grid resolves then gets the continuum's u. It takes no order and no wall values.",
    "screening_squared": "In place of screening: its square, whose real part is not negative. If "
                         "it is of a complex type, so is u.",
    "ghosts": "u has this many more nodes than f on every side, up to 16. With them you can take a "
              "gradient at the edge.",
    "periodic": 'Short for boundary=("open", "open", "periodic").',
    "spectral": "Gives each periodic axis the spectral symbol in place of the stencil's.",
    "measure": "Lets FFTW plan at length, which pays over many solves. The last digits may then "
               "vary between runs.",
    "threads": MEANINGS["threads"],
    "remove_mean": "Where f must have the mean 0, remove any other without a warning.",
    "wall_values": 'Maps "x-low", "x-high", ... "z-high" to u on an odd wall, or to its outward '
                   "derivative on an even one. Each is a number, an array with the shape of that "
                   "face of f, or a stack of those with one for each source.",
    "t": "The time times the diffusivity: 0 or more, and free to change from call to call.",
    "f": "A source of the solver's shape, or a stack of them along one more axis in front. Any "
         "numbers will do. An array of float64 or complex128 is not copied, whatever its strides.",
    "out": "Gets u, and may have any strides. It may be f, or have f as its part within the ghost "
           "nodes. Its type is one of those that dtype allows.",
    "dtype": "That of u: float64 (the default) or float32, and for a complex u complex128 (the "
             "default) or complex64. The work is always in double precision.",
}


def explaining(meanings: dict[str, str]) -> Callable[[Function], Function]:
    """A decorator that appends the meaning of each argument to the docstring."""

    def explain(function: Function) -> Function:
        lines = [inspect.cleandoc(function.__doc__ or ""), "", "Parameters", "----------"]
        for name in inspect.signature(function).parameters:
            if name != "self":
                lines += [name, textwrap.indent(textwrap.fill(meanings[name], WIDTH), "    ")]
        function.__doc__ = "\n".join(lines)
        return function

    return explain


def with_arguments(function: Function) -> Function:
    return explaining(MEANINGS)(function)
