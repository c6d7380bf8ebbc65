"""The audit of a table, by the program lgf-verify."""

import json
import os
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments as arguments
from . import _commands
from ._errors import InvalidError


@dataclass(frozen=True, repr=False)
class Audit:
    """What `verify` found. It is true if the table passed, and it prints as its report."""

    passed: bool
    proved: bool
    verdict: str  # "PASS", "FAIL" or "UNDECIDED"
    report: str
    details: dict[str, Any]  # all that lgf-verify --json writes

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return self.report

    def __repr__(self) -> str:
        """One line, which is as much as pytest shows of a value in a failed assertion."""
        line = self.report.splitlines()[-1] + ("; proved" if self.proved else "; not proved")
        for entry in self.details["declared"]["worst"][:1] if self.verdict == "FAIL" else []:
            value = "no finite number" if entry["value"] is None else entry["value"]
            line += f"; worst at {tuple(entry['at'])}: {value} for {entry['true_value']}"
        return f"<{line}>"

    def check(self) -> None:
        """Raises AssertionError, with the whole report, unless the table passed."""
        __tracebackhide__ = True  # pytest then points at the caller
        if not self.passed:
            raise AssertionError(f"{self!r}\n\n{self.report}")


def _output(name: str, given: Any) -> Optional[str]:
    """An absolute path, since the program runs in a folder of its own."""
    if given == "-":
        raise InvalidError(f"{name} must name a file; the result has the report and its details")
    return None if given is None else os.path.abspath(given)


def _is_same_file(one: str, other: str) -> bool:
    """Neither need exist yet. A device such as /dev/null may be named twice."""
    if os.path.exists(one) and os.path.exists(other):
        return os.path.isfile(one) and os.path.samefile(one, other)
    return os.path.realpath(one) == os.path.realpath(other)


def verify(table: Union[ArrayLike, "os.PathLike[str]"], c: Optional[float] = None,
           alpha: Optional[float] = None, **keywords: Any) -> Audit:
    """Checks every entry of an array of B(n,m) or G(n,m,l), or of the file with that name.

    The keywords are the flags of lgf-verify, with _ for -. The usual ones are

        the kernel      c_squared, alpha3, period, spectral, order, stencil, difference
        the table       scale, offset, transposed, wedge, and n, m and l, such as range(-8, 9)
        the judgement   rtol, atol, require_proof
        files to write  map, json, junit

    An entry passes if |error| <= atol + rtol |true value|. With neither, rtol is 1e-10 and atol is
    1e-11 of the largest true value. A table that fails raises nothing: see `Audit`.

        assert verify(table(0.3, 64), 0.3, rtol=1e-13)
        verify(my_kernel, 0, order=4, scale=-1, atol=1e-12).check()
    """
    for name in "map", "junit":
        keywords[name] = _output(name, keywords.get(name))
    json_copy = _output("json", keywords.pop("json", None))
    # The program guards the other outputs, but it never learns of this copy.
    for name, other in (("the table", table), ("map", keywords["map"]),
                        ("junit", keywords["junit"])):
        if (json_copy and isinstance(other, (str, os.PathLike))
                and _is_same_file(json_copy, os.fspath(other))):
            raise InvalidError(f"json would overwrite {name}, {other}")
    with tempfile.TemporaryDirectory(prefix="lgf-") as folder:
        if isinstance(table, (str, os.PathLike)):
            path = os.path.abspath(table)
        else:
            path = "table.npy"
            np.save(Path(folder, path), arguments.numbers("table", table, may_be_complex=True))
        words = _commands.flags({"c": c, "alpha": alpha, **keywords, "json": "audit.json"})
        ended = _commands.run("lgf-verify", [*words, path], folder)
        written = Path(folder, "audit.json")
        if not written.exists():
            raise InvalidError("these keywords ask for no audit")
        details = json.loads(written.read_text(encoding="utf-8"))
        if json_copy:
            shutil.copyfile(written, json_copy)
    return Audit(ended.returncode == _commands.DONE and details["verdict"] == "PASS",
                 details["proved"], details["verdict"], ended.stdout, details)
