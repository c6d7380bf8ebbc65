"""The release's C and Fortran programs on today's shared library: as they were built then, with the
release's header and module, and built again with today's."""

import pytest
from release_truth import HERE
from support.projects import shell

# UBSan takes gfortran's own code for passing on an absent optional array for a load from NULL.
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize=null"]


@pytest.fixture
def build_and_run(build_dir, sanitized, tmp_path):
    def check(*command):
        shell([*command, *(SANITIZERS if sanitized else []), f"-L{build_dir}/lib",
               f"-Wl,-rpath,{build_dir}/lib", "-llgf", "-lm"], tmp_path)
        assert shell("./a.out", tmp_path) == "passed\n"

    return check


@pytest.mark.parametrize("headers", ["tests/release/v1.0.0", "include"])
def test_the_c_program(build_and_run, source_dir, headers):
    build_and_run("cc", "-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror",
                  f"-I{source_dir / headers}", HERE / "programs/v1.0.0.c")


@pytest.mark.parametrize("modules", ["tests/release/v1.0.0", "bindings/fortran"])
def test_the_fortran_program(build_and_run, source_dir, modules):
    build_and_run("gfortran", "-std=f2018", source_dir / modules / "lgf.f90",
                  HERE / "programs/v1.0.0.f90")


def test_the_loader_finds_the_library_under_its_released_name(build_dir):
    assert {"liblgf.so.1", "liblgf.1.dylib"} & {path.name for path in build_dir.glob("lib/*")}
