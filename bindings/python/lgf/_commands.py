"""Runs one of the C programs for a Python call. They need GSL and Arb, and the library does not."""

import os
import subprocess
import warnings
from decimal import Decimal
from numbers import Complex, Integral, Real
from pathlib import Path
from typing import Any, Optional

import numpy as np

from ._errors import InvalidError, NoMemoryError, UnsupportedError

# The programs' exit statuses.
DONE, MISSED, BAD_INPUT = range(3)

INDICES = ("n", "m", "l")
# The keywords whose flags take yes or no.
QUESTIONS = ("header", "row_labels")


def _find(name: str) -> Path:
    """With LGF_LIBRARY, the programs are those of that library's build or installation."""
    library = os.environ.get("LGF_LIBRARY")
    prefixes = list(Path(library).absolute().parents)[1:3] if library else []
    for prefix in [*prefixes, Path(__file__).with_name("_programs")]:
        if (prefix / "bin" / name).is_file():
            return prefix / "bin" / name
    raise UnsupportedError(f"this call needs {name}, which a package that was built without GSL or "
                           f"Arb lacks; the command {name} says how to get it")


def _text(name: str, given: Any) -> str:
    """A keyword's value as a flag's."""
    if isinstance(given, np.ndarray):
        given = given.tolist()
    if name in INDICES and isinstance(given, (tuple, list)) and len(given) > 2:
        if any(after - before != 1 for before, after in zip(given, given[1:])):
            raise InvalidError(f"{name} must rise in steps of 1, or be its first and last index")
        given = given[0], given[-1]
    if name == "c_squared" and isinstance(given, Real):
        given = complex(given)
    if isinstance(given, (str, Decimal)):
        return str(given)
    if isinstance(given, Integral):
        return str(int(given))
    if isinstance(given, Real):
        return repr(float(given))
    if isinstance(given, Complex):
        return f"{float(given.real)!r},{float(given.imag)!r}"
    if isinstance(given, range) and given.step == 1 and given:
        return f"{given[0]}:{given[-1]}"
    if isinstance(given, (tuple, list)):
        return (":" if name in INDICES else ",").join(_text(name, each) for each in given)
    raise TypeError(f"{name} cannot be {given!r}")


def flags(keywords: dict[str, Any]) -> list[str]:
    """None gives no flag. Nor does False, and True gives one with no value, but for QUESTIONS."""
    words = []
    for name, given in keywords.items():
        flag = "--" + name.replace("_", "-")
        if not isinstance(given, (bool, np.bool_)):
            words += [] if given is None else [f"{flag}={_text(name, given)}"]
        elif name in QUESTIONS:
            words.append(f"{flag}={'yes' if given else 'no'}")
        elif given:
            words.append(flag)
    return words


def run(name: str, words: list[str], folder: Optional[str] = None,
        lines: str = "") -> "subprocess.CompletedProcess[str]":
    """Raises unless the status is DONE or MISSED. The program's warnings become Python's."""
    ended = subprocess.run([_find(name), *words], cwd=folder, input=lines, capture_output=True,
                           encoding="utf-8", errors="replace")
    said = [line.removeprefix(f"{name}: ") for line in ended.stderr.splitlines()]
    cause = said.pop() if said and ended.returncode != DONE else f"status {ended.returncode}"
    for warning in said:
        warnings.warn(warning, stacklevel=3)
    if ended.returncode == BAD_INPUT:
        raise InvalidError(cause)
    if ended.returncode not in (DONE, MISSED):
        raise (NoMemoryError if "out of memory" in cause else OSError)(f"{name}: {cause}")
    ended.stderr = cause
    return ended
