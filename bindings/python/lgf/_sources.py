"""What computes values in C: the general plan for every kernel, and the walk's own calls.

`parameters` holds one number under each name. Arrays come as NumPy's pointers, which keep them
alive, and the result is a status.
"""

import ctypes
from collections.abc import Callable
from typing import Any, NamedTuple, Optional, Union

from ._library import Lattice, Options, Range, library

Address = Optional[ctypes.c_void_p]
Parameters = dict[str, Any]


class Kernel(NamedTuple):
    axes: int
    options: Options
    period: int = 0

    def fill(self, parameters: Parameters, ranges: list[Range], values: Address,
             errors: Address) -> int:
        return self._with_plan(parameters, library.lgf_plan_fill, (Range * self.axes)(*ranges),
                               values, errors, None)

    def evaluate(self, parameters: Parameters, count: int, indices: list[Address], values: Address,
                 errors: Address) -> int:
        return self._with_plan(parameters, library.lgf_plan_evaluate, count,
                               (ctypes.c_void_p * self.axes)(*indices), values, errors)

    def _with_plan(self, parameters: Parameters, call: Callable[..., int], *rest: Any) -> int:
        square = parameters.get("c_squared", 0)
        lattice = Lattice(size=ctypes.sizeof(Lattice), axes=self.axes,
                          is_complex="c_squared" in parameters, c=parameters.get("c", 0),
                          c_squared=(square.real, square.imag), alpha=parameters["alpha"],
                          alpha3=parameters.get("alpha3", 1), period=self.period)
        plan = ctypes.c_void_p()
        try:
            return library.lgf_plan_create_on(plan, lattice, self.options) or call(plan, *rest)
        finally:
            library.lgf_plan_destroy(plan)


class Walk(NamedTuple):
    options: Options
    axes: int = 2

    def fill(self, parameters: Parameters, ranges: list[Range], values: Address,
             errors: Address) -> int:
        return int(library.lgf_walk_table(parameters["p1"], parameters["p2"], *ranges, values,
                                          errors, None, self.options))

    def evaluate(self, parameters: Parameters, count: int, indices: list[Address], values: Address,
                 errors: Address) -> int:
        return int(library.lgf_walk_points(parameters["p1"], parameters["p2"], count, *indices,
                                           values, errors, self.options))


Source = Union[Kernel, Walk]
