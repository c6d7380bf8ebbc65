"""The two ways to get the library straight from a git URL: FetchContent and a wheel."""

import json
import os
import re
import shutil
import sys
import tarfile
from pathlib import Path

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
# Only the library's own files define _XOPEN_SOURCE. Unoptimised, fast math would show in no value.
GUARD = """
#if defined(_XOPEN_SOURCE) && (defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || \\
                               defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__))
#error the fast math of the parent has reached lgf
#endif
"""
TOUR = "import lgf, runpy, sys; runpy.run_path(sys.argv[1]); print('version', lgf.__version__)"
REFEREE = ("import lgf; print(lgf.verify(lgf.table(0.3, 9), 0.3).proved, "
           "lgf.certified(0, 1, 0, difference=True, digits=10))")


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
    (folder / "guard.h").write_text(GUARD)
    shell(["cmake", "-B", "out", "-G", "Unix Makefiles", f"-DURL={repository.as_uri()}"], folder,
          {"CC": quick_compiler(folder, f'-include "{folder}/guard.h"')})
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


@pytest.fixture(scope="module")
def pip_compiler(tmp_path_factory):
    """A quick cc that compiles each file of the library once for all of pip's builds, which have
    the same sources. Whatever else it compiles also gets the flags in $MORE_FLAGS."""
    folder = tmp_path_factory.mktemp("objects")
    (folder / "cc").write_text(f"""#!/bin/sh
case "$*" in *" -c src/lib/"*) ;; *) exec cc "$@" -O0 $MORE_FLAGS ;; esac
for word; do [ "$last" != -o ] || object=$word; last=$word; done
kept="{folder}/$object"
[ -e "$kept" ] || {{ cc "$@" -O0 && install -D "$object" "$kept"; exit; }}
exec cp "$kept" "$object"
""")
    (folder / "cc").chmod(0o755)
    return folder / "cc"


@pytest.fixture(scope="module")
def clone(repository, pip_compiler, tmp_path_factory):
    """A clone in which `make wheel` has run, with a cmake that fails."""
    folder = tmp_path_factory.mktemp("clone")
    shell(["git", "clone", "-q", repository, "."], folder)
    tools = tmp_path_factory.mktemp("tools")
    (tools / "cmake").symlink_to(shutil.which("false"))
    shell(["make", "wheel", "NO_INSTALL=1", f"PYTHON={sys.executable}"], folder,
          {"CC": pip_compiler, "PATH": f"{tools}:{os.environ['PATH']}"})
    return folder


def pip(folder, *arguments):
    shell([sys.executable, "-m", "pip", "--isolated", "--no-cache-dir", *arguments, "--no-index",
           "--no-deps"], folder)


@pytest.mark.parametrize("folder, platform, bundled", [("build/wheel", "linux", False),
                                                       ("dist", r"manylinux_2_\d+", True)])
def test_a_wheel_suits_any_python_and_needs_no_sources(source_dir, clone, tmp_path, folder,
                                                       platform, bundled):
    """The first is pip's own, and the second has its libraries inside."""
    wheel, = (clone / folder).glob("*.whl")
    pip(tmp_path, "install", "--target", "site", wheel)
    package = tmp_path / "site/lgf"
    assert (package / "py.typed").exists() and (package / "_liblgf.so").exists()

    output = shell([sys.executable, "-c", TOUR, source_dir / "examples/tour.py"], "/",
                   {"PYTHONPATH": package.parent})
    check_example("tour.py", output)
    version = re.search(r"^version (.*)", output, re.M)[1]
    assert re.fullmatch(rf"lgf-{version}-py3-none-{platform}_\w+\.whl", wheel.name)

    for file in package / "_liblgf.so", *package.glob("_programs/bin/*"):
        loaded = re.findall(r"=> (\S+)", shell(["ldd", file], "/"))
        outside = {Path(path).name.partition(".")[0] for path in loaded
                   if Path(path).resolve().parent != package.resolve()}
        assert (outside <= {"libc", "libm", "libdl", "libpthread", "librt"}) == bundled, outside
    assert not re.search("gsl|flint|arb", shell(["ldd", package / "_liblgf.so"], "/"))

    def command(line, status=0):
        return shell(["/bin/sh", "-c", line], tmp_path,
                     {"PYTHONPATH": package.parent, "PATH": package.parent / "bin"}, status)

    assert "The verdict is proved.\nPASS" in command("lgf-fft --c 0.3 --n 0:9 --m 0:9 -o t.npy && "
                                                     "lgf-verify --c 0.3 t.npy")
    command("lgf-solve --screening 0 --spacing 1,1 -i t.npy -o u.npy")
    assert "gnuplot" in command("lgf-compare --c 1 --size 8x8 --methods fft,heat")
    assert "gnuplot" in command("lgf-verify --c 0.3 --map m.svg t.npy", 3)
    said = command("lgf --c 1 --n 0 --m 0 -o t.h5", 2 if bundled else 0)
    assert ("no libhdf5" in said) == bundled
    assert command(f"{sys.executable} -c '{REFEREE}'") == "True -0.2500000000\n"


def test_without_arb_pip_builds_the_library_alone_and_says_so(repository, pip_compiler, bin_dir,
                                                              tmp_path):
    (tmp_path / "flint").mkdir()
    for header in "arb.h", "flint/arb.h":
        (tmp_path / header).write_text("#error there is no Arb\n")
    shell([sys.executable, "-m", "pip", "--isolated", "--no-cache-dir", "install", "--no-index",
           "--no-deps", "--no-build-isolation", "--target", "site", f"git+{repository.as_uri()}"],
          tmp_path, {"CC": pip_compiler, "MORE_FLAGS": f"-I{tmp_path}"})
    alone = {"PYTHONPATH": tmp_path / "site", "PATH": tmp_path / "site/bin"}
    shell([sys.executable, "-c", "import lgf; assert lgf.value(0.3, 0, 0) > 0"], "/", alone)
    assert "without GSL or Arb" in shell([sys.executable, "-c", REFEREE], "/", alone, 1)
    assert "without GSL or Arb" in shell(["lgf-verify", "--help"], "/", alone, 2)
    shell(["lgf-verify", "--help"], "/", {**alone, "PATH": f"{alone['PATH']}:{bin_dir}"})


def test_the_source_distribution_holds_all_that_the_build_reads(clone):
    needed = shell("git ls-files include plots reference src bindings/python", clone).split()
    with tarfile.open(*clone.glob("build/wheel/*.tar.gz")) as archive:
        assert needed and set(needed) <= {name.partition("/")[2] for name in archive.getnames()}
