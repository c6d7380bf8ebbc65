"""The table of methods, as the built programs have it."""

import csv
import subprocess

from conftest import BUILD


def method_table():
    """A dict for each method, with its `method`, `program`, `label` and `errors`."""
    listing = subprocess.check_output([BUILD / "bin" / "lgf-compare", "--list"], text=True)
    return list(csv.DictReader(listing.splitlines()))
