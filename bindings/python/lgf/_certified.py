"""Proved digits, by the program lgf-certified."""

import csv
import math
from decimal import Decimal
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments as arguments
from . import _commands
from ._errors import InaccurateError, InvalidError

Exact = Union[float, str, Decimal]


def _exact(name: str, given: Optional[Exact]) -> Optional[str]:
    """All the digits of a float, since the program reads a parameter as an exact decimal."""
    if given is None or isinstance(given, (str, Decimal)):
        return given if given is None else str(given)
    value = arguments.real(name, given)
    if math.isfinite(value) and value != given:
        raise InvalidError(f"{name} is {given!r}, which no float holds; give its digits as text")
    return str(Decimal(value))


def certified(c: Exact, n: ArrayLike, m: ArrayLike, *, l: Optional[ArrayLike] = None,  # noqa: E741
              digits: int = 20, alpha: Exact = 1, alpha3: Optional[Exact] = None,
              period: Optional[int] = None, spectral: bool = False, order: Optional[int] = None,
              stencil: Optional[str] = None, difference: bool = False,
              threads: Optional[int] = None) -> Any:
    """B(n,m), or with `l` G(n,m,l), to `digits` significant digits that Arb has proved.

    The result is a Decimal, or an array of them if the indices broadcast to one. The other keywords
    are those of `value` and `value_3d`.

    A float stands for the binary number that it is, as everywhere in this package. For the decimal
    0.1 itself, which differs from it in the 18th digit, pass "0.1" or a Decimal.

        certified(0, 0, 0, l=0, digits=50)
        certified("0.1", [0, 1, 2], 0, alpha="0.5")
    """
    named = {"n": n, "m": m} if l is None else {"n": n, "m": m, "l": l}
    indices = [arguments.integers(name, given) for name, given in named.items()]
    try:
        points = np.stack(np.broadcast_arrays(*indices), axis=-1)
    except ValueError:
        raise InvalidError(f"the shapes of {', '.join(named)} do not broadcast") from None
    if l is None and (alpha3 is not None or period is not None):
        raise InvalidError("alpha3 and period need the third index, l")
    words = _commands.flags({
        "c": _exact("c", c), "alpha": _exact("alpha", alpha),
        "alpha3": None if l is None else _exact("alpha3", 1 if alpha3 is None else alpha3),
        "digits": arguments.positive_integer("digits", digits), "period": period,
        "spectral": spectral, "order": order, "stencil": stencil, "difference": difference,
        "threads": threads, "points": "-"})
    values = np.empty(points.shape[:-1], object)
    if values.size > 0:
        rows = [list(named), *points.reshape(-1, len(named)).tolist()]
        ended = _commands.run("lgf-certified", words,
                              lines="".join(",".join(map(str, row)) + "\n" for row in rows))
        if ended.returncode != _commands.DONE:
            raise InaccurateError(ended.stderr)
        written = [Decimal(row["value"]) for row in csv.DictReader(ended.stdout.splitlines())]
        values[...] = np.array(written, object).reshape(values.shape)
    return values[()]
