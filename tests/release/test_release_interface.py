"""Everything that a release named is still there: types, layouts, symbols, flags and keywords."""

import json
import re

import pytest
from release_interface import flags, listed, signatures
from release_truth import HERE, RELEASES, STORED
from support.binding import import_binding
from support.projects import shell
from support.ranks import HAS_MPI

RECORDS = pytest.mark.parametrize("record", sorted(STORED.glob("*/interface.json")),
                                  ids=lambda path: path.parent.name)


def layouts(header):
    """A C expression for each enum value and limit, and for each field's place and size."""
    expressions = re.findall(r"^ +(LGF_\w+) = ", header, re.M)
    expressions += re.findall(r"^#define (LGF_\w+_M(?:IN|AX)) ", header, re.M)
    for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", header, re.S):
        for field in re.findall(r"(\w+)(?:\[\d+\])*;", body):
            expressions += [f"offsetof({name}, {field})", f"sizeof((({name} *)0)->{field})"]
    return expressions


@pytest.mark.parametrize("release", RELEASES)
def test_the_header_keeps_its_layouts_and_prototypes(source_dir, tmp_path, release):
    """The compiler refuses a released prototype that conflicts with today's."""
    header = re.sub(r"/\*.*?\*/", "", (HERE / release / "lgf.h").read_text(), flags=re.S)
    expressions = layouts(header)
    prototypes = re.findall(r"^LGF_API .*?;", header, re.M | re.S)
    assert len(expressions) > 40 and len(prototypes) > 20
    (tmp_path / "layout.c").write_text("\n".join([
        "#include <lgf.h>", "#include <stdio.h>", *prototypes, "int main(void) {",
        *(f'printf("{text} %g\\n", (double)({text}));' for text in expressions), "}"]))
    was, now = (shell(f'cc -I"{folder}" layout.c && ./a.out', tmp_path).splitlines()
                for folder in (HERE / release, source_dir / "include"))
    assert now == was


@pytest.mark.parametrize("header", sorted(HERE.glob("v*/*.h")),
                         ids=lambda path: f"{path.parent.name}-{path.name}")
def test_the_shared_library_keeps_its_name_and_symbols(build_dir, header):
    if header.stem.endswith("_mpi") and not HAS_MPI:
        pytest.skip("the build has no MPI")
    [library] = [path for name in (f"lib{header.stem}.so.1", f"lib{header.stem}.1.dylib")
                 for path in build_dir.glob(f"lib/{name}")]
    defined = re.findall(r" T _?(\w+)", shell(["nm", "-g", library], build_dir))
    released = re.findall(r"^LGF_API [^(]*?(\w+)\(", header.read_text(), re.M)
    assert released and set(released) <= set(defined)


@RECORDS
def test_the_programs_keep_their_flags_and_lists(bin_dir, record):
    released = json.loads(record.read_text())
    for name, was in released["flags"].items():
        if HAS_MPI or not name.endswith("-mpi"):
            assert was and set(was) <= set(flags(bin_dir / name)), name
    for name, was in released["lists"].items():
        assert was and set(was) <= set(listed(bin_dir / name)), name


@RECORDS
@pytest.mark.in_process
def test_python_keeps_its_parameters(source_dir, build_dir, record):
    """Positions stay. A default may be None in place of a value, and new parameters need one."""
    today = signatures(import_binding(source_dir, build_dir))
    for name, was in json.loads(record.read_text())["python"].items():
        now = {parameter: (place, kind, default)
               for place, (parameter, kind, default) in enumerate(today[name])}
        for place, (parameter, kind, default) in enumerate(was):
            new_place, new_kind, new_default = now.pop(parameter)
            assert kind == "KEYWORD_ONLY" or (new_place, new_kind) == (place, kind), parameter
            assert new_default in (default, "None") or "_empty" in default, parameter
        assert not any("_empty" in default for _, _, default in now.values()), name
