"""The Fortran module: test_fortran.f90, under strict flags and the usual ones of old codes."""

import re

import pytest
from support.projects import shell

# UBSan takes gfortran's own code for passing on an absent optional array for a load from NULL.
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize=null"]


@pytest.mark.parametrize("flags", ["-O0 -fcheck=all,no-array-temps -Wall -Wextra -Werror",
                                   "-O2 -fdefault-integer-8 -fdefault-real-8"])
def test_the_module_passes_its_own_tests(source_dir, build_dir, sanitized, tmp_path, flags):
    shell(["gfortran", "-std=f2018", *flags.split(),
           *(SANITIZERS if sanitized else []),
           source_dir / "bindings/fortran/lgf.f90", source_dir / "tests/test_fortran.f90",
           f"-L{build_dir}/lib", f"-Wl,-rpath,{build_dir}/lib", "-llgf"], tmp_path)
    assert re.fullmatch(r"lgf \d+\.\d+\.\d+ passed\n", shell("./a.out", tmp_path))


def test_the_constants_are_those_of_the_header(source_dir):
    def constants(path):
        return dict(re.findall(r"(LGF_\w+) = (-?\d+)", (source_dir / path).read_text()))

    assert constants("bindings/fortran/lgf_base.f90") == {"LGF_MISMATCH": "-1",
                                                          **constants("include/lgf.h")}
