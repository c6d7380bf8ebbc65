"""liblgf_mpi as it is installed: from C, Fortran and Python, by CMake and by pkg-config."""

import shutil
import sys

import pytest
from support.binding import binding_environment
from support.projects import check_example, install, shell
from support.ranks import HAS_MPI, ONE_MACHINE, WITHOUT_MPI, mpirun

pytestmark = [pytest.mark.packaging, pytest.mark.skipif(not HAS_MPI, reason=WITHOUT_MPI)]


@pytest.fixture(scope="module")
def installed(build_dir, tmp_path_factory):
    return {**install(build_dir, tmp_path_factory.mktemp("prefix")), **ONE_MACHINE}


def test_a_cmake_project_in_c_and_fortran(source_dir, installed, tmp_path):
    project = shutil.copytree(source_dir / "examples/mpi", tmp_path / "project")
    with open(project / "CMakeLists.txt", "a") as lists:
        lists.write(f'add_executable(blocks "{source_dir}/tests/mpi/blocks.f90")\n'
                    "target_link_libraries(blocks PRIVATE lgf::fortran_mpi MPI::MPI_Fortran)\n")
    shell("cmake project && cmake --build .", tmp_path,
          {**installed, "FFLAGS": "-std=f2018 -Wall -Werror -fcheck=bounds"})
    unaided = {**installed, "LD_LIBRARY_PATH": ""}
    for name in "c", "fortran":
        check_example("solve.cpp", shell([*mpirun(2), f"./slabs_{name}"], tmp_path, unaided))
    assert shell([*mpirun(3), "./blocks"], tmp_path, unaided).count("passed") == 3


def test_pkg_config_has_the_flags_and_the_fortran_source(source_dir, installed, tmp_path):
    shell(f'mpicc "{source_dir}/examples/mpi/slabs.c" $(pkg-config --cflags --libs lgf-mpi)\n'
          "ls $(pkg-config --variable=fortran_source lgf-mpi)", tmp_path, installed)


def test_python_with_mpi4py(source_dir, build_dir, tmp_path):
    pytest.importorskip("mpi4py")
    output = shell([*mpirun(4), sys.executable, "-m", "mpi4py", source_dir / "tests/mpi/blocks.py",
                    source_dir / "examples/mpi/slabs.py"],
                   tmp_path, {**binding_environment(source_dir, build_dir), **ONE_MACHINE})
    assert output.count("passed") == 4
    check_example("solve.cpp", output)
