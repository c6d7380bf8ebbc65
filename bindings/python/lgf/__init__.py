"""Lattice Green's functions of the screened Poisson equation.

B(n,m) decays at infinity and solves

    (c^2 + 2 + 2 alpha) B(n,m) - alpha [B(n+1,m) + B(n-1,m)] - [B(n,m+1) + B(n,m-1)] = delta(n,m).

`table` and `value` give B, `table_3d` and `value_3d` its three-dimensional forms, and `walk_table`
and `walk` the random walk with killing. `Solver` solves the equation for your own source, with any
boundary on any side. Calls release the GIL.

`verify` checks every entry of your own table, and `certified` gives proved digits.

The kernels also take a stencil of a higher `order`, and a complex `c_squared` in place of c. Unlike
in C and Fortran, alpha comes after the indices: value(c, n, m, alpha).
"""

import importlib
from typing import TYPE_CHECKING, Any

from ._errors import (
    Error,
    InaccurateError,
    InvalidError,
    MeanWarning,
    NoMemoryError,
    TooCostlyError,
    UnsupportedError,
)
from ._kernels import table, table_3d, value, value_3d, walk, walk_table
from ._library import version as _version
from ._solver import Choices, Solver

if TYPE_CHECKING:
    from ._certified import certified
    from ._verify import Audit, verify

# These load when they are first used, since they bring in subprocess, json and decimal.
_LATE = {"Audit": "._verify", "verify": "._verify", "certified": "._certified"}


def __getattr__(name: str) -> Any:
    if name not in _LATE:
        raise AttributeError(f"module 'lgf' has no attribute {name!r}")
    return getattr(importlib.import_module(_LATE[name], __name__), name)


def __dir__() -> list[str]:
    return [*globals(), *_LATE]


__version__ = _version()
__all__ = [
    "Audit",
    "Choices",
    "Error",
    "InaccurateError",
    "InvalidError",
    "MeanWarning",
    "NoMemoryError",
    "Solver",
    "TooCostlyError",
    "UnsupportedError",
    "certified",
    "table",
    "table_3d",
    "value",
    "value_3d",
    "verify",
    "walk",
    "walk_table",
]
