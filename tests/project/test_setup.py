"""The Makefile's set-up, on made-up machines whose PATH holds only mocks of apt and sudo."""

import os
import re
import shutil
import subprocess

import pytest

pytestmark = [pytest.mark.packaging,
              pytest.mark.skipif(not shutil.which("dpkg"), reason="the mocks of apt need dpkg")]

TOOLS = ["awk", "cat", "dirname", "dpkg", "echo", "env", "find", "getconf", "grep", "rm", "sed",
         "tr"]
# A list of packages is a file of "NAME VERSION" lines. apt knows none until it has been updated.
MOCKS = {
    "id": 'echo "$USER_ID"',
    "sudo": 'echo sudo >> "$MACHINE/log"; [ "$1" != -u ] || shift 2; exec "$@"',
    "cmake": 'echo cmake >> "$MACHINE/log"; echo "cmake for $PYTHON"',
    "dpkg-query": 'for name; do :; done; sed -n "s/^$name //p" "$MACHINE/installed"',
    "apt-cache": '[ -e "$MACHINE/updated" ] || exit 0\n'
                 'version=$(sed -n "s/^$2 //p" "$MACHINE/available")\n'
                 'echo "  Candidate: ${version:-(none)}"',
    "apt-get": 'echo "apt-get $*" >> "$MACHINE/log"; : > "$MACHINE/updated"; echo "apt-get ran"\n'
               '[ "$1" != "$FAILING" ]',
}
BUILD = {"gcc", "libc6-dev", "cmake", "libfftw3-dev", "libgsl-dev", "libflint-arb-dev"}
FORMATS = {"libhdf5-dev", "libmatio-dev", "libzip-dev", "zlib1g-dev"}


def package_table(source_dir):
    rows = (source_dir / "scripts/packages.txt").read_text().splitlines()
    return [row.split() for row in rows if row and row[0] != "#"]


class Machine:
    def __init__(self, folder, source_dir):
        self.folder = folder
        self.source_dir = source_dir
        needs = [row[1] for row in package_table(source_dir)]
        self.available = {name.split(">")[0]: "2.9" for need in needs for name in need.split("|")}
        self.installed = {}
        self.removed = []
        (folder / "bin").mkdir()
        for tool in TOOLS:
            assert shutil.which(tool), f"this test needs {tool}"
            (folder / "bin" / tool).symlink_to(shutil.which(tool))
        for name, body in MOCKS.items():
            (folder / "bin" / name).write_text(f"#!/bin/sh\n{body}\n")
            (folder / "bin" / name).chmod(0o755)

    def lacks(self, tool):
        (self.folder / "bin" / tool).unlink()

    def environment(self, *programs):
        """Makes an environment with these programs, and returns its prefix and the PATH in it."""
        prefix = self.folder / "environment"
        for folder in "bin", "conda-meta":
            (prefix / folder).mkdir(parents=True)
        for program in programs:
            (prefix / "bin" / program).touch(0o755)
        return prefix, f"{prefix}/bin:{self.folder}/bin"

    def make(self, *arguments, status=0, user=0, failing="", **variables):
        """Runs make, and notes its output, the mocks' log and the packages that apt was given."""
        installed = [f"{name} installed {version}\n" for name, version in self.installed.items()]
        installed += [f"{name} config-files 1.0\n" for name in self.removed]
        available = [f"{name} {version}\n" for name, version in self.available.items()]
        for name, lines in ("installed", installed), ("available", available), ("log", []):
            (self.folder / name).write_text("".join(lines))
        environment = {"PATH": str(self.folder / "bin"), "MACHINE": str(self.folder),
                       "USER_ID": str(user), "FAILING": failing, **variables}
        result = subprocess.run(
            [shutil.which("make"), "-C", self.source_dir, f"BUILD={self.folder}/build", *arguments],
            env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        assert status in (None, result.returncode), result.stdout
        self.output = result.stdout
        self.log = (self.folder / "log").read_text().splitlines()
        installs = [line.split() for line in self.log if line.startswith("apt-get install")]
        self.packages = {word for words in installs for word in words if word in self.available}


@pytest.fixture
def machine(tmp_path, source_dir):
    return Machine(tmp_path, source_dir)


def test_a_fresh_machine_is_told_and_then_gets_its_packages_before_the_build(machine):
    machine.make()
    assert machine.packages == BUILD | FORMATS
    assert [line.split()[:2] for line in machine.log] == [
        ["apt-get", "update"], ["apt-get", "install"], ["cmake"], ["cmake"]]
    notice = machine.output.partition("apt-get ran")[0]
    assert "libgsl-dev" in notice and "NO_INSTALL=1" in notice


@pytest.mark.parametrize("target, wanted, unwanted", [
    ("paper", {"gnuplot-nox"}, {"libcmocka-dev", "python3-numpy", "libopenblas-dev", *FORMATS}),
    ("check", set(), {"libcmocka-dev", "libopenblas-dev"}),
    ("test", {"libcmocka-dev", "python3-pytest", "python3-numpy", "gfortran", "g++", "locales",
              "gnuplot-nox", "dpkg-dev", "patchelf", "libopenmpi-dev", *FORMATS},
     {"libopenblas-dev", "clang-tidy", "gnuplot-qt"}),
    ("bench", {"libopenblas-dev", "python3-scipy", "python3-mpmath"}, {"libcmocka-dev"}),
    ("lint", {"clang-tidy", "clang-format", "libomp-dev", "flake8", "mypy"}, {"gnuplot-nox"}),
    ("install", {"gnuplot-nox"}, {"libcmocka-dev"}),
    ("cross", {"gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross"}, {"clang"}),
    ("fuzz", {"clang", "libclang-rt-dev"}, {"gfortran"}),
])
def test_each_target_installs_what_it_needs_and_no_more(machine, target, wanted, unwanted):
    machine.make(target, status=2, failing="install")
    assert BUILD | wanted <= machine.packages
    assert not unwanted & machine.packages
    assert "could not install" in machine.output and "cmake" not in machine.log


@pytest.mark.parametrize("old_arb_is_listed", [True, False])
def test_arb_comes_from_flint_3_where_the_release_has_it(machine, old_arb_is_listed):
    machine.available["libflint-dev"] = "3.0.1-3.1build1"
    if not old_arb_is_listed:
        del machine.available["libflint-arb-dev"]
    machine.make()
    assert machine.packages == BUILD - {"libflint-arb-dev"} | FORMATS | {"libflint-dev"}


def test_only_what_is_missing_is_installed(machine):
    machine.installed = dict.fromkeys(BUILD - {"libflint-arb-dev", "libgsl-dev"} | FORMATS, "1.0")
    machine.installed.update({"libflint-dev": "2.9.0-5", "gnuplot-qt": "5.4"})
    machine.removed = ["libgsl-dev"]
    machine.make("install", f"PREFIX={machine.folder}")
    assert machine.packages == {"libflint-arb-dev", "libgsl-dev"}


def test_a_complete_machine_hears_nothing_of_apt(machine):
    machine.installed = dict.fromkeys(FORMATS | BUILD - {"libflint-arb-dev"} | {"libflint-dev"},
                                      "3.1")
    machine.make(user=1000)
    assert machine.log == ["cmake", "cmake"] and "lgf:" not in machine.output


@pytest.mark.parametrize("user, sudo_calls", [(0, 0), (1000, 2)])
def test_sudo_is_for_apt_alone_and_not_for_root(machine, user, sudo_calls):
    machine.make(user=user)
    assert machine.log.count("sudo") == sudo_calls and machine.packages == BUILD | FORMATS


def test_sudo_make_install_builds_as_the_owner_of_the_build_folder(machine):
    (machine.folder / "build").mkdir()
    machine.make("install", "NO_INSTALL=1", "DESTDIR=stage", f"SUDO_USER={os.getuid()}")
    assert machine.log == ["sudo", "cmake", "sudo", "cmake", "cmake"]
    machine.make("install", "NO_INSTALL=1", "DESTDIR=stage", f"SUDO_USER={os.getuid() + 1}")
    assert machine.log == ["cmake"] * 3


def test_without_sudo_the_user_learns_what_to_ask_for(machine):
    machine.lacks("sudo")
    machine.make(user=1000, status=2)
    assert machine.log == [] and "libfftw3-dev" in machine.output and "as root" in machine.output


def test_no_install_names_what_is_missing_and_builds_anyway(machine):
    machine.make("NO_INSTALL=1")
    assert machine.log == ["cmake", "cmake"] and "libfftw3-dev" in machine.output


def test_a_failed_update_does_not_stop_the_install(machine):
    machine.make(failing="update")
    assert machine.packages == BUILD | FORMATS


def test_a_package_that_apt_lacks_is_named(machine):
    del machine.available["libgsl-dev"]
    machine.make(status=2)
    assert "apt has no libgsl-dev" in machine.output and not machine.packages


def test_other_systems_get_the_lists(machine):
    machine.lacks("apt-get")
    machine.make()
    assert machine.log == ["cmake", "cmake"]
    for manager, package in ("brew", "fftw"), ("dnf", "fftw-devel"), ("conda", "environment.yml"):
        assert any(manager in line and package in line.split()
                   for line in machine.output.splitlines())


def test_a_conda_environment_with_a_compiler_takes_the_place_of_apt(machine):
    prefix, path = machine.environment("cc", "python3")
    for package in "fftw-3.3.11-h0", "gsl-extras-1.0-h0":
        (prefix / f"conda-meta/{package}.json").touch()
    machine.make(user=1000, CONDA_PREFIX=prefix, CONDA_DEFAULT_ENV="base", PATH=path)
    assert machine.log == ["cmake", "cmake"] and f"cmake for {prefix}/bin/python3" in machine.output
    advice = machine.output.partition("conda install")[2].splitlines()[0].split()
    assert "gsl" in advice and "fftw" not in advice


@pytest.mark.parametrize("variable, name, used", [("VIRTUAL_ENV", "", True),
                                                  ("CONDA_PREFIX", "mine", True),
                                                  ("CONDA_PREFIX", "base", False)])
def test_an_environment_without_a_compiler_gives_only_its_python(machine, variable, name, used):
    prefix, path = machine.environment("python3")
    machine.make(CONDA_DEFAULT_ENV=name, PATH=path, **{variable: prefix})
    assert (f"cmake for {prefix}/bin/python3" in machine.output) == used
    assert machine.packages == BUILD | FORMATS


@pytest.mark.parametrize("was_in_conda", [False, True])
@pytest.mark.parametrize("is_in_conda", [False, True])
def test_a_build_folder_starts_afresh_when_conda_comes_or_goes(machine, was_in_conda, is_in_conda):
    prefix, path = machine.environment("cc")
    cache = machine.folder / "build/CMakeCache.txt"
    cache.parent.mkdir()
    cache.write_text(f"LGF_CONDA_PREFIX:INTERNAL={prefix}\n" * was_in_conda)
    machine.make("NO_INSTALL=1", **({"CONDA_PREFIX": prefix, "PATH": path} if is_in_conda else {}))
    assert cache.exists() == (was_in_conda == is_in_conda)


def test_the_conda_environment_has_all_that_the_tests_ask_for(source_dir):
    groups = re.search(r"^test:.*\n.*packages\) (.*)", (source_dir / "Makefile").read_text(), re.M)
    wanted = {row[4] for row in package_table(source_dir) if row[0] in groups[1].split()} - {"-"}
    listed = re.findall(r"^  - ([\w-]+)", (source_dir / "environment.yml").read_text(), re.M)
    assert "fftw" in wanted and wanted <= set(listed)


def test_clean_removes_a_build_folder_and_no_other(machine):
    build = machine.folder / "build"
    machine.make("clean")
    build.mkdir()
    (build / "thesis.tex").touch()
    machine.make("clean", status=2)
    assert (build / "thesis.tex").exists()
    (build / "CMakeCache.txt").touch()
    machine.make("clean")
    assert not build.exists()
