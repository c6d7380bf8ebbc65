"""One exception for each status of the C library, and the solver's warning."""

from typing import Any


class Error(Exception):
    """The base of lgf's own exceptions."""


class InaccurateError(Error, ArithmeticError):
    """The tolerance was missed. `values` holds what the call would have returned."""

    values: Any = None


class InvalidError(Error, ValueError):
    """An argument is malformed or past a limit."""


class NoMemoryError(Error, MemoryError):
    """The C library could not allocate its work space."""


class UnsupportedError(Error, ValueError):
    """This method or processor cannot do what was asked."""


class TooCostlyError(Error, RuntimeError):
    """The work would take hours, or more memory than there is."""


class MeanWarning(UserWarning):
    """A source had to sum to zero and did not, so u solves for it minus its mean."""


BY_STATUS: dict[int, type[Error]] = {
    1: InaccurateError,
    2: InvalidError,
    3: NoMemoryError,
    4: UnsupportedError,
    5: TooCostlyError,
}
