"""The commands that pip installs: each hands over to the C program of its name.

This stands outside the package lgf, so that a command does not wait for NumPy to load.
"""

import os
import signal
import sys

PROGRAMS = os.path.join(os.path.dirname(os.path.abspath(__file__)), "lgf", "_programs", "bin")
LEFT_OUT = ("this package was built without GSL or Arb, so it lacks the programs, lgf.verify and "
            "lgf.certified. Install a wheel from 'make wheel', or install the two (Debian: "
            "libgsl-dev libflint-arb-dev) and then this package again, with pip's --no-cache-dir")
BAD_USAGE = 2


def is_compiled(path: str) -> bool:
    if not os.path.isfile(path) or not os.access(path, os.X_OK):
        return False
    with open(path, "rb") as file:
        return file.read(2) != b"#!"


def main() -> int:
    name = os.path.basename(os.path.realpath(sys.argv[0]))
    # A package without programs must not hide those of an installation further along PATH.
    for folder in [PROGRAMS, *os.get_exec_path()]:
        if is_compiled(program := os.path.join(folder, name)):
            # Python ignores these two, and the program would inherit that.
            for number in signal.SIGPIPE, signal.SIGXFSZ:
                signal.signal(number, signal.SIG_DFL)
            os.execv(program, [name, *sys.argv[1:]])
    print(f"{name}: {LEFT_OUT}", file=sys.stderr)
    return BAD_USAGE
