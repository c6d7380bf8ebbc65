"""The installed tree, and the Debian package, as their users meet them."""

import contextlib
import re
import shutil

import pytest
from support.method_table import method_table
from support.projects import check_example, check_links, reach, shell
from support.ranks import HAS_MPI

pytestmark = pytest.mark.packaging

PROGRAMS = {"lgf-3d", "lgf-compare", "lgf-paper", "lgf-solve", "lgf-verify", "lgf-walk",
            *(method["program"] for method in method_table()), *["lgf-solve-mpi"] * HAS_MPI}


@contextlib.contextmanager
def manifest_kept(build_dir):
    """A test's installation must not replace the list of files from the user's real one."""
    manifest = build_dir / "install_manifest.txt"
    aside = manifest.with_suffix(".kept")
    if manifest.exists():
        manifest.rename(aside)
    try:
        yield
    finally:
        manifest.unlink(missing_ok=True)
        if aside.exists():
            aside.rename(manifest)


@pytest.fixture(scope="module")
def prefix(source_dir, build_dir, tmp_path_factory):
    """Staged in DESTDIR and then moved, so that no path from the installation still leads to it."""
    folder = tmp_path_factory.mktemp("install")
    with manifest_kept(build_dir):
        shell(["make", "install", f"BUILD={build_dir}", "NO_INSTALL=1",
               f"PREFIX={folder}/prefix", f"DESTDIR={folder}/stage"], source_dir)
    assert not (folder / "prefix").exists()
    return (folder / "stage" / folder.relative_to("/") / "prefix").rename(folder / "moved")


@pytest.fixture(scope="module")
def library_dir(prefix):
    return reach(prefix)["LD_LIBRARY_PATH"]


def symbols(*arguments):
    lines = shell(["nm", *arguments], "/").splitlines()
    return {line.split()[-1].partition("@")[0] for line in lines if " " in line}


def test_the_shared_library_exports_the_header_and_what_mpi_and_python_need(prefix, library_dir):
    header = (prefix / "include/lgf.h").read_text()
    declared = set(re.findall(r"LGF_API [\w *]*?(lgf_\w+)\(", header))
    assert "lgf_table" in declared
    private = {"lgf_private_solver_create", "lgf_private_solver_refuse", "lgf_private_fail",
               "lgf_private_stop_at", "lgf_private_planner_is_busy",
               "lgf_private_solver_apply_reversed"}
    assert symbols("--dynamic", "--defined-only", library_dir / "liblgf.so") == declared | private


def test_the_static_library_keeps_to_its_prefix(library_dir):
    defined = symbols("--extern-only", "--defined-only", library_dir / "liblgf.a")
    assert "lgf_table" in defined
    # The compiler's own names, such as those of OpenMP's locks, have a dot.
    assert [name for name in defined if not name.startswith("lgf_") and "." not in name] == []


def test_the_library_cannot_print_exit_or_allocate_behind_the_tests(library_dir):
    used = symbols("--dynamic", "--undefined-only", library_dir / "liblgf.so")
    assert "aligned_alloc" in used
    assert not used & {"abort", "exit", "_exit", "__assert_fail", "stdout", "stderr", "printf",
                       "__printf_chk", "puts", "malloc", "calloc", "realloc", "fftw_malloc"}


def test_the_soname_is_versioned_and_the_dependencies_are_few(library_dir):
    dynamic = shell(["readelf", "--dynamic", library_dir / "liblgf.so"], "/", {"LC_ALL": "C"})
    assert "soname: [liblgf.so.1]" in dynamic
    needed = set(re.findall(r"Shared library: \[(?:lib)?([a-z0-9_]+)", dynamic))
    assert needed - {"fftw3_threads", "gomp", "omp", "pthread", "m", "c", "ld"} == {"fftw3"}


def test_every_program_is_installed_with_the_one_version(source_dir, prefix):
    assert {path.name for path in (prefix / "bin").iterdir()} == PROGRAMS
    version = shell("pkg-config --modversion lgf", "/", reach(prefix)).strip()
    assert f"\nversion: {version}\n" in (source_dir / "CITATION.cff").read_text()
    for program in PROGRAMS:
        assert version in shell([prefix / "bin" / program, "--version"], "/")


def test_nothing_installed_leads_back_to_the_checkout(source_dir, build_dir, prefix):
    for path in prefix.rglob("*"):
        assert prefix in path.resolve().parents
        if path.is_file() and "doc" not in path.relative_to(prefix).parts:
            content = path.read_bytes()
            assert b"%s/" % bytes(source_dir) not in content, path
            assert b"%s/" % bytes(build_dir) not in content, path


def test_the_installed_programs_draw_with_the_installed_scripts(prefix, tmp_path):
    """A label added to the installed style shows that it, and not the checkout's, was read."""
    shutil.copytree(prefix, tmp_path / "copy", symlinks=True)
    with open(tmp_path / "copy/share/lgf/plots/style.gp", "a") as style:
        style.write('set label 999 "the installed style" at screen 0.5, 0.5\n')
    (tmp_path / "linked").mkdir()
    (tmp_path / "linked/lgf-compare").symlink_to(tmp_path / "copy/bin/lgf-compare")
    for number, command in enumerate([
            "lgf-paper --results . fig02_series",
            "lgf-compare --methods heat,fft --c 1,0.5 --size 4 --tol 1e-8 --sample 2"]):
        folder = tmp_path / f"work {number}"
        folder.mkdir()
        shell(f"PATH=../linked:../copy/bin:$PATH {command}", folder)
        figures = [path.read_text() for path in folder.glob("*.svg")]
        assert figures and all("the installed style" in figure for figure in figures)
        assert list(folder.glob("*.csv"))


def test_the_installed_manual_has_all_that_it_links_to(prefix):
    check_links(prefix / "share/doc/lgf")


def test_each_man_page_holds_its_programs_help(prefix):
    assert {path.stem for path in prefix.glob("share/man/man1/*.1")} == PROGRAMS
    if not shutil.which("groff"):
        pytest.skip("reading a man page needs groff")
    for program in "lgf", "lgf-compare", "lgf-paper", "lgf-solve", "lgf-verify":
        page = shell(["groff", "-man", "-ww", "-Tutf8", "-P-cbou", "-rLL=2000n",
                      prefix / f"share/man/man1/{program}.1"], "/")
        assert "warning" not in page and re.search(rf"^NAME\n +{program} - \w", page, re.M)
        help = shell([prefix / "bin" / program, "--help"], "/")
        for part in re.split(r"^(?:Usage|Flags|Exit status|Example):|\n\n", help, flags=re.M):
            assert " ".join(part.split()) in " ".join(page.split())


def test_the_installed_results_are_checked_unless_others_are_at_hand(prefix, tmp_path):
    check = [prefix / "bin/lgf-paper", "--check", "truncation", "report"]
    output = shell(check, tmp_path)
    assert f"{prefix}/share/lgf/results is checked" in output and "ok        README.md" in output
    assert "no folder results to check" in shell([*check, "-o", "results"], tmp_path, status=2)
    (tmp_path / "results").mkdir()
    assert "files in results moved" in shell(check, tmp_path, status=1)


def test_cmake_projects_in_c_cpp_and_fortran_find_it(source_dir, prefix, tmp_path):
    shell(["cmake", source_dir / "examples", f"-DCMAKE_PREFIX_PATH={prefix}"], tmp_path)
    shell("cmake --build . --parallel", tmp_path)
    for name, program in (("table.c", "./table_c"), ("solve.cpp", "./solve_cpp"),
                          ("table.f90", "./table_fortran")):
        check_example(name, shell([program], tmp_path))


def test_a_project_without_c_can_link_the_static_library(source_dir, prefix, tmp_path):
    shutil.copy(source_dir / "examples/solve.cpp", tmp_path)
    (tmp_path / "CMakeLists.txt").write_text("""
        cmake_minimum_required(VERSION 3.21)
        project(user CXX)
        find_package(lgf 2 QUIET)
        if(lgf_FOUND)
          message(FATAL_ERROR "lgf 1 passed for lgf 2")
        endif()
        find_package(lgf REQUIRED)
        find_package(lgf 1.0 REQUIRED)
        add_executable(user solve.cpp)
        set_target_properties(user PROPERTIES CXX_STANDARD 11 CXX_EXTENSIONS OFF)
        target_compile_options(user PRIVATE -Wall -Wextra -Wpedantic -Werror)
        target_link_libraries(user PRIVATE lgf::static)
    """)
    shell("cmake -B out && cmake --build out", tmp_path, {"CMAKE_PREFIX_PATH": prefix})
    check_example("solve.cpp", shell("out/user", tmp_path))


@pytest.mark.parametrize("name", ["table.c", "solve.cpp", "table.f90"])
def test_each_example_builds_with_the_command_at_its_top(source_dir, prefix, tmp_path, name):
    source = shutil.copy(source_dir / "examples" / name, tmp_path / name)
    command = re.search(r"   ((?:cc|c\+\+|gfortran) .*\))", source.read_text())[1]
    shell(command, tmp_path, reach(prefix))
    check_example(name, shell("./a.out", tmp_path, reach(prefix)))


def test_pkg_config_has_all_that_a_static_c99_program_needs(source_dir, prefix, tmp_path):
    if "/" not in shell("cc -print-file-name=libfftw3.a", tmp_path):
        pytest.skip("this FFTW has no static library")
    shutil.copy(source_dir / "examples/table.c", tmp_path)
    shell("cc -static -std=c99 -Wall -Wextra -Wpedantic -Werror table.c"
          " $(pkg-config --static --cflags --libs lgf)", tmp_path, reach(prefix))
    check_example("table.c", shell("./a.out", tmp_path))


def test_the_debian_package_names_its_dependencies(build_dir, tmp_path):
    cache = (build_dir / "CMakeCache.txt").read_text()
    if "LGF_CONDA_PREFIX" in cache or not shutil.which("dpkg-shlibdeps"):
        pytest.skip("a Debian package needs Debian's libraries and tools")
    shell(["cpack", "-B", tmp_path], build_dir)
    package, = tmp_path.glob("lgf_*.deb")
    depends = shell(["dpkg-deb", "--field", package, "Depends"], tmp_path)
    for name in "libfftw3-double3", "libfftw3-dev", "libgsl", "libflint", "gnuplot-nox":
        assert name in depends
    assert "ldconfig" in shell(["dpkg-deb", "--info", package, "postinst"], tmp_path)
    shell(["dpkg-deb", "--extract", package, "root"], tmp_path)
    assert {path.name for path in (tmp_path / "root/usr/bin").iterdir()} == PROGRAMS
    output = shell("root/usr/bin/lgf --c 0.3 --alpha 0.5 --n 0 --m 0", tmp_path)
    assert "0,0,0.607280122403" in output
    assert {path.stem for path in tmp_path.glob("root/usr/share/man/man1/*.1")} == PROGRAMS
    check_links(tmp_path / "root/usr/share/doc/lgf")
    assert "ok  " in shell("root/usr/bin/lgf-paper --check truncation", tmp_path)
