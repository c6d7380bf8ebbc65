"""The shape of the tree that maintainers/architecture.md describes."""

import re
from collections import Counter, defaultdict
from graphlib import CycleError, TopologicalSorter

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
FILES_IN_A_FOLDER_MAX = 22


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


def test_a_listing_shows_the_parts():
    code = [path.relative_to(ROOT) for folder in [*FOLDERS, "bindings"]
            for path in (ROOT / folder).rglob("*")
            if path.suffix in {".c", ".h", ".py", ".f90", ".jl"}]
    counts = Counter(str(path.parent) for path in code if not path.is_relative_to("tests/release"))
    assert counts and not {folder: count for folder, count in counts.items()
                           if count > FILES_IN_A_FOLDER_MAX}


def test_only_the_public_calls_know_an_operator_by_more_than_its_type():
    knowing = {str(path) for path, text in SOURCES.items()
               if path.is_relative_to("src") and path.parent.name != "operators"
               and re.search(r'"lib/solver/operators/(?!operator\.h)|lgf_poisson_', text)}
    assert knowing == {"src/lib/solver/apply.c", "src/lib/solver/setup/describe.c"}


def includes(sources):
    """The headers that each file includes. Files go by their names, since no two share one."""
    return {name: {header.split("/")[-1] for header in re.findall(r'#include "(.*)"', text)}
            for name, text in sources.items()}


def calls(sources):
    """The C files whose functions or constants each C file uses.

    This reads the text, since a unity build has no object for each file. It relies on clang-format,
    which starts only definitions and declarations in the first column. A name of one word is passed
    over, as other files may have it for a variable of their own."""
    not_code = re.compile(r'/\*.*?\*/|"(?:\\.|[^"\\\n])*"|\'(?:\\.|[^\'\\])\'', re.S)
    definition = re.compile(r"^(?!static|typedef|extern|enum|__attribute__)\w[\w *]*?"
                            r"(?:LGF_SIMD\()?\b(\w+)\)?(?:\([^;{]*\) \{|(?:\[\w*\])* =)", re.M)
    macro = re.compile(r"^#define (\w+)((?:.*\\\n)*.*)", re.M)
    inline = re.compile(r"^static inline [^(]*?(\w+)\(((?s:.*?))^\}", re.M)
    code = {name: not_code.sub(" ", text) for name, text in sources.items()}

    def words(text):
        return set(re.findall(r"(?<![.>\w])\w+", text))

    headers = [text for name, text in code.items() if name.endswith(".h")]
    bodies = {name: words(body) for text in headers
              for name, body in macro.findall(text) + inline.findall(text)}
    home = {symbol: name for name, text in code.items() if name.endswith(".c")
            for symbol in definition.findall(text) if "_" in symbol}
    used = {}
    for name, text in code.items():
        if name.endswith(".c"):
            seen, new = set(), words(text)
            while new:
                seen |= new
                new = set().union(*(bodies.get(word, ()) for word in new)) - seen
            used[name] = {home[word] for word in seen & home.keys()} - {name}
    return used


def circle_in(graph):
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return error.args[1]
    return None


@pytest.mark.parametrize("needs", [includes, calls])
def test_no_file_needs_one_that_needs_it(needs):
    sources = {path.name: text for path, text in SOURCES.items()
               if path.name != "main.c" and path.parts[0] != "tests"}
    assert circle_in(needs(sources)) is None


@pytest.mark.parametrize("use", ["a_call()", "a_table[0]", "A_MACRO", "a_wrapper()",
                                 "LGF_SIMD(a_copy)()"])
def test_a_circle_of_calls_is_seen(use):
    sources = {"a.h": "#define A_MACRO \\\n    a_call()\n"
                      "static inline int a_wrapper(void) {\n    return A_MACRO;\n}\n",
               "a.c": "const int a_table[] = {1};\nint LGF_SIMD(a_copy)(void) {\n}\n"
                      "int a_call(void) {\n    return b_call();\n}\n"}
    for body, circle in ((use, {"a.c", "b.c"}), (f"0 /* {use} */", set())):
        sources["b.c"] = f"int b_call(void) {{\n    return {body};\n}}\n"
        assert set(circle_in(calls(sources)) or ()) == circle
