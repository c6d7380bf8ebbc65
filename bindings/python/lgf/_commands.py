"""Runs one of the C programs for a Python call. They need GSL and Arb, and the library does not."""

import os
import subprocess
import warnings
from decimal import Decimal
from numbers import Complex, Integral, Real
from pathlib import Path
from typing import Any, Optional

import numpy as np
from _lgf_commands import LEFT_OUT, PROGRAMS

from ._errors import InvalidError, NoMemoryError, UnsupportedError

# The programs' exit statuses.
DONE, MISSED, BAD_INPUT = range(3)


def _find(name: str) -> Path:
    """With LGF_LIBRARY, the programs are those of that library's build or installation."""
    library = os.environ.get("LGF_LIBRARY")
    prefixes = list(Path(library).absolute().parents)[1:3] if library else []
    for folder in [*(prefix / "bin" for prefix in prefixes), Path(PROGRAMS)]:
        if (folder / name).is_file():
            return folder / name
    raise UnsupportedError(LEFT_OUT)


def _text(name: str, given: Any) -> str:
    """A keyword's value as a flag's."""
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
        return (":" if name in ("n", "m", "l") else ",").join(_text(name, each) for each in given)
    raise TypeError(f"{name} cannot be {given!r}")


def flags(keywords: dict[str, Any]) -> list[str]:
    """True gives a flag with no value. False and None give none."""
    words = []
    for name, given in keywords.items():
        flag = "--" + name.replace("_", "-")
        if isinstance(given, (bool, np.bool_)):
            words += [flag] if given else []
        elif given is not None:
            words.append(f"{flag}={_text(name, given)}")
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
