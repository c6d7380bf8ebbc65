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
    "order": "That of the centred stencil along every axis: 2, 4, 6 or 8. Above 2 the error is "
             "absolute: at most 2e-14 of the kernel at the origin.",
    "difference": "Subtract the value at the origin. The result is finite at c = 0 too.",
    "period": "Makes the third axis periodic. By default it is unbounded. With a period and c = 0, "
              "the mean over a period is (B(n,m) - B(0,0)) / period.",
    "spectral": "Gives the periodic axis the spectral symbol in place of the stencil's.",
    "method": '"heat", "box", "continuum", or one of the paper\'s methods, which take order 2 and '
              'a real c > 0: "fft", "trapezoid", "series" or "asymptotic".',
    "tol": "An absolute tolerance. If it is missed, InaccurateError is raised, and holds the "
           "values. By default the heat kernel gives full precision, and the other methods 1e-12.",
    "fast": "With `tol`: the heat kernel spends only what that tolerance needs, and gives 0 where "
            "the value is under it.",
    "threads": "By default OMP_NUM_THREADS, else all usable cores. The values do not depend on it.",
    "errors": "A float64 array of the result's shape, which gets a bound on each absolute error.",
}


def with_arguments(function: Function) -> Function:
    """Appends the meaning of each argument to the docstring."""
    lines = [inspect.cleandoc(function.__doc__ or ""), "", "Parameters", "----------"]
    for name in inspect.signature(function).parameters:
        lines += [name, textwrap.indent(textwrap.fill(MEANINGS[name], WIDTH), "    ")]
    function.__doc__ = "\n".join(lines)
    return function
