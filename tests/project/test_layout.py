"""The shape of the tree that docs/architecture.md describes."""

import re
from collections import defaultdict

import pytest
from conftest import ROOT

FOLDERS = ["bench", "examples", "experiments", "reference", "src", "tests"]
SOURCES = {path.relative_to(ROOT): path.read_text(encoding="utf-8")
           for folder in FOLDERS for path in (ROOT / folder).rglob("*.[ch]")
           if not path.is_relative_to(ROOT / "tests" / "release")}
# From the bottom up. A file includes only from its own floor and those below.
FLOORS = ["lib/base", "lib/problem", "lib/kernels", "lib/plan", "lib/solver", "lib/api", "mpi",
          "io",
          "reference", "harness", "cli", "programs", "experiments"]


def floor_of(path):
    path = path.removeprefix("src/")
    return next((i for i, floor in enumerate(FLOORS) if path.startswith(floor + "/")), None)


def test_includes_point_downwards():
    upwards = [f"{path} includes {header}"
               for path, text in SOURCES.items() if (own := floor_of(str(path))) is not None
               for header in re.findall(r'#include "(.*)"', text) if (floor_of(header) or 0) > own]
    assert not upwards


def test_each_file_of_the_library_is_on_a_floor():
    library = [str(path) for path in SOURCES if path.is_relative_to("src/lib")]
    assert library and not [path for path in library if floor_of(path) is None]


def file_name(path, text):
    return [] if path.name == "main.c" else [path.name]


def struct_tags(path, text):
    return [] if path.is_relative_to("tests") else re.findall(r"\bstruct (\w+) \{", text)


@pytest.mark.parametrize("names_in", [file_name, struct_tags])
def test_a_name_means_one_thing(names_in):
    homes = defaultdict(list)
    for path, text in SOURCES.items():
        for name in names_in(path, text):
            homes[name].append(str(path))
    assert homes and not {name: paths for name, paths in homes.items() if len(paths) > 1}
