"""The Fortran module: test_fortran.f90, under strict flags and the usual ones of old codes."""

import re

import pytest
from support.projects import shell

# UBSan takes gfortran's own code for passing on an absent optional array for a load from NULL.
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize=null"]


@pytest.mark.parametrize("flags", ["-O0 -fcheck=all,no-array-temps -Wall -Wextra -Werror",
                                   "-O2 -fopenmp -fdefault-integer-8 -fdefault-real-8"])
def test_the_module_passes_its_own_tests(source_dir, build_dir, sanitized, tmp_path, flags):
    shell(["gfortran", "-std=f2018", *flags.split(),
           *(SANITIZERS if sanitized else []),
           source_dir / "bindings/fortran/lgf.f90", source_dir / "tests/bindings/test_fortran.f90",
           f"-L{build_dir}/lib", f"-Wl,-rpath,{build_dir}/lib", "-llgf"], tmp_path)
    assert re.fullmatch(r"lgf \d+\.\d+\.\d+ passed\n", shell("./a.out", tmp_path))


def test_a_caller_has_no_static_length_and_copies_no_section(source_dir, tmp_path):
    (tmp_path / "caller.f90").write_text("""
        subroutine caller(solver, f, u)
            use lgf
            type(lgf_solver) :: solver
            double precision :: f(:, :, :), u(:, :, :)
            print *, lgf_version(), lgf_message(lgf_solver_solve(solver, f(::2, :, :), u(2:, :, :)))
        end""")
    shell(["gfortran", "-fsyntax-only", source_dir / "bindings/fortran/lgf.f90"], tmp_path)
    shell("gfortran -S -Werror=array-temporaries caller.f90", tmp_path)
    assert "slen" not in (tmp_path / "caller.s").read_text()


def test_the_constants_are_those_of_the_header(source_dir):
    def constants(path):
        return dict(re.findall(r"(LGF_\w+) = (-?\d+)", (source_dir / path).read_text()))

    assert constants("bindings/fortran/lgf_base.f90") == {"LGF_MISMATCH": "-1",
                                                          **constants("include/lgf.h")}
