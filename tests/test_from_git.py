"""The two ways to get the library straight from a git URL: FetchContent and pip."""

import json
import shutil
import sys
import tarfile

import pytest
from support.projects import check_example, make_repository, quick_compiler, shell

pytestmark = pytest.mark.packaging

# A parent with habits that could clash: fast math, its own FindFFTW3, and targets named like ours.
PARENT = """
cmake_minimum_required(VERSION 3.21)
project(parent C Fortran)
list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR})
string(APPEND CMAKE_C_FLAGS " -ffast-math")
add_custom_target(lgf)
add_custom_target(fuzz)

function(describe file)
  get_cmake_property(names VARIABLES)
  list(FILTER names INCLUDE REGEX "^(CMAKE|CPACK|BUILD|PROJECT)_")
  list(FILTER names EXCLUDE REGEX "^CMAKE_(HAVE_LIBC_PTHREAD|MATCH_|CURRENT_FUNCTION)")
  list(REMOVE_DUPLICATES names)
  foreach(name IN LISTS names)
    file(APPEND ${PROJECT_BINARY_DIR}/${file} "${name}=${${name}}\\n")
  endforeach()
endfunction()

include(FetchContent)
FetchContent_Declare(lgf GIT_REPOSITORY ${URL} GIT_TAG main)
describe(before)
FetchContent_MakeAvailable(lgf)
describe(after)

add_executable(shared table.c)
target_link_libraries(shared PRIVATE lgf::lgf)
add_executable(static table.c)
target_link_libraries(static PRIVATE lgf::static)
add_executable(fortran table.f90)
target_link_libraries(fortran PRIVATE lgf::fortran)
"""


@pytest.fixture(scope="module")
def repository(source_dir, tmp_path_factory):
    folder = tmp_path_factory.mktemp("git") / "lgf"
    make_repository(source_dir, folder)
    return folder


@pytest.fixture(scope="module")
def parent(source_dir, repository, tmp_path_factory):
    """The build folder of a project that fetched lgf."""
    folder = tmp_path_factory.mktemp("parent")
    (folder / "CMakeLists.txt").write_text(PARENT)
    (folder / "FindFFTW3.cmake").write_text('message(FATAL_ERROR "lgf used its parent\'s module")')
    for name in "table.c", "table.f90":
        shutil.copy(source_dir / "examples" / name, folder)
    (folder / "out/.cmake/api/v1/query").mkdir(parents=True)
    (folder / "out/.cmake/api/v1/query/codemodel-v2").touch()
    # -O1 is the least at which fast math would spoil the values.
    shell(["cmake", "-B", "out", "-G", "Unix Makefiles", f"-DURL={repository.as_uri()}"], folder,
          {"CC": quick_compiler(folder, 1)})
    shell("cmake --build out --parallel 2", folder)
    return folder / "out"


def test_the_parents_programs_get_every_digit(parent):
    check_example("table.c", shell("./shared", parent))
    check_example("table.c", shell("./static", parent))
    check_example("table.f90", shell("./fortran", parent))


def test_only_the_library_is_built_and_nothing_else_is_looked_for(parent):
    cache = (parent / "CMakeCache.txt").read_text()
    assert "FFTW3_LIBRARY" in cache
    for name in "GSL_", "Arb_", "GNUPLOT", "CMOCKA":
        assert name not in cache
    assert not list(parent.rglob("lgf-fft"))


def test_the_parent_is_left_as_it_was(parent):
    assert "CMAKE_BUILD_TYPE=\n" in (parent / "before").read_text()
    assert (parent / "after").read_text() == (parent / "before").read_text()
    assert not (parent / "compile_commands.json").exists()
    assert not (parent / "CPackConfig.cmake").exists()

    reply, = parent.glob(".cmake/api/v1/reply/target-shared-*.json")
    group, = json.loads(reply.read_text())["compileGroups"]
    flags = [part["fragment"].strip() for part in group["compileCommandFragments"]]
    assert flags == ["-ffast-math"]
    assert len(group["includes"]) == 1 and "defines" not in group

    shell("cmake --install . --prefix installed", parent)
    assert not (parent / "installed").exists()


def test_pip_builds_a_wheel_without_cmake_that_needs_no_sources(source_dir, repository, tmp_path):
    (tmp_path / "cmake").write_text("#!/bin/sh\nexit 1\n")
    (tmp_path / "cmake").chmod(0o755)
    shell("""PATH=$PWD:$PATH
             pip() { "$PYTHON" -m pip --isolated --no-cache-dir "$@" --no-index --no-deps; }
             pip wheel --no-build-isolation "git+$URL"
             pip install --target site lgf-*.whl""",
          tmp_path, {"PYTHON": sys.executable, "URL": repository.as_uri(),
                     "CC": quick_compiler(tmp_path, 0)})
    wheel, = tmp_path.glob("lgf-*.whl")
    assert not wheel.name.endswith("-any.whl")
    assert (tmp_path / "site/lgf/py.typed").exists()

    site = {"PYTHONPATH": tmp_path / "site"}
    check_example("tour.py", shell([sys.executable, source_dir / "examples/tour.py"], "/", site))
    version = shell([sys.executable, "-c", "import lgf; print(lgf.__version__)"], "/", site)
    assert wheel.name.split("-")[1] == version.strip()


def test_the_source_distribution_holds_all_that_the_build_reads(repository, tmp_path):
    shell(["git", "clone", "-q", repository, "."], tmp_path)
    needed = {str(path.relative_to(tmp_path))
              for folder in ("include", "src/lib", "bindings/python")
              for path in (tmp_path / folder).rglob("*") if path.is_file()}
    shell([sys.executable, "-c", "import setuptools.build_meta as meta; meta.build_sdist('dist')"],
          tmp_path)
    with tarfile.open(*tmp_path.glob("dist/*.tar.gz")) as archive:
        assert needed <= {name.partition("/")[2] for name in archive.getnames()}
