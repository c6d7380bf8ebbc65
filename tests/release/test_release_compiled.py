"""The programs of each release on today's shared libraries: as they were built then, with the
release's headers and modules, and built again with those of each later release and of today."""

import os
import shutil
import sys

import pytest
from release_truth import HERE, RELEASES
from support.binding import binding_environment
from support.projects import shell
from support.ranks import HAS_MPI, ONE_MACHINE, WITHOUT_MPI, mpirun

# UBSan takes gfortran's own code for passing on an absent optional array for a load from NULL.
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize=null"]
STRICT_C = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror"]
FROZEN = [f"tests/release/{release}" for release in RELEASES]


def programs(ending, folder=None):
    """Those of the release whose headers are in that folder, and of the releases before it."""
    releases = RELEASES[:FROZEN.index(folder) + 1] if folder in FROZEN else RELEASES
    return [path for release in releases for path in HERE.glob(f"programs/{release}{ending}")]


@pytest.fixture
def compile_(sanitized, tmp_path):
    return lambda *command: shell([*command, *(SANITIZERS if sanitized else [])], tmp_path)


@pytest.fixture
def build_and_run(compile_, build_dir, tmp_path):
    def check(*command, ranks=0):
        compile_(*command, f"-L{build_dir}/lib", f"-Wl,-rpath,{build_dir}/lib",
                 *(["-llgf_mpi"] if ranks else []), "-llgf", "-lm")
        if ranks:
            printed = shell([*mpirun(ranks), "./a.out"], tmp_path, ONE_MACHINE)
            assert printed.count("passed") == ranks
        else:
            assert shell("./a.out", tmp_path) == "passed\n"

    return check


@pytest.mark.parametrize("headers", [*FROZEN, "include"])
def test_the_c_program(build_and_run, source_dir, headers):
    for program in programs(".c", headers):
        build_and_run("cc", *STRICT_C, f"-I{source_dir / headers}", program)
    for program in programs("_mpi.c", headers) if HAS_MPI else []:
        build_and_run("mpicc", *STRICT_C, f"-I{source_dir / headers}", program, ranks=2)


@pytest.mark.parametrize("modules", [*FROZEN, "bindings/fortran"])
def test_the_fortran_program(compile_, build_and_run, source_dir, modules):
    compile_("gfortran", "-std=f2018", "-c", source_dir / modules / "lgf.f90")
    for program in programs(".f90", modules):
        build_and_run("gfortran", "-std=f2018", "lgf.o", program)
    for program in programs("_mpi.f90", modules) if HAS_MPI else []:
        build_and_run("mpifort", "lgf.o", source_dir / modules / "lgf_mpi.f90", program, ranks=2)


@pytest.mark.packaging
@pytest.mark.skipif(not HAS_MPI, reason=WITHOUT_MPI)
@pytest.mark.parametrize("program", programs("_mpi.py"), ids=lambda path: path.name)
def test_the_python_program_across_ranks(source_dir, build_dir, tmp_path, program):
    pytest.importorskip("mpi4py")
    printed = shell([*mpirun(2), sys.executable, "-m", "mpi4py", program], tmp_path,
                    {**binding_environment(source_dir, build_dir), **ONE_MACHINE})
    assert printed.count("passed") == 2


@pytest.mark.packaging
@pytest.mark.skipif(not shutil.which("julia"), reason="julia is not on PATH")
@pytest.mark.parametrize("program", programs(".jl"), ids=lambda path: path.name)
def test_the_julia_program(source_dir, build_dir, tmp_path, program):
    printed = shell(["julia", "--startup-file=no", "--compile=min", "-O0", "--compiled-modules=no",
                     f"--project={source_dir}", program], tmp_path,
                    {**binding_environment(source_dir, build_dir),
                     "JULIA_DEPOT_PATH": f"{tmp_path}{os.pathsep}"})
    assert printed.endswith("passed\n")
