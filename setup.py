"""Compiles the C library into the Python package, and the programs too where GSL and Arb are found.

It needs a C compiler and FFTW, and no CMake. The programs go to lgf/_programs, which is laid out
like an installation: bin, libexec/lgf and share/lgf.
"""

import os
import platform
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple, Optional

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # before setuptools 70.1
    from wheel.bdist_wheel import bdist_wheel

LIBRARY = Path("src/lib")
CONVERTERS = Path("src/io/converters/programs")
PROGRAMS = {path.stem: path for path in sorted(Path("src/programs").iterdir())
            if not path.name.endswith("-mpi")}

# These follow Python's own flags, and bring them back to those of the CMake build.
FLAGS = ["-std=c11", "-O3", "-g0", "-fno-wrapv", "-fvisibility=hidden", "-fopenmp"]
LINK_FLAGS = ["-fopenmp", "-pthread"]
SHARED_FLAGS = [] if sys.platform == "darwin" else [
    "-Wl,-z,nodelete", f"-Wl,--version-script={LIBRARY / 'exports.map'}"]
FFTW = ["fftw3_threads", "fftw3", "m"]


class Dependency(NamedTuple):
    """One way in which systems install a library."""

    header: str
    libraries: list[str]
    flags: list[str]


GSL = [Dependency("gsl/gsl_version.h", ["gsl", "gslcblas"], [])]
ARB = [Dependency("flint/arb.h", ["flint", "mpfr", "gmp"], ["-DLGF_ARB_IN_FLINT"]),
       *(Dependency("arb.h", [name, "flint", "mpfr", "gmp"], []) for name in ("flint-arb", "arb"))]


def converters() -> Iterator[tuple[list[Dependency], dict[str, list[str]]]]:
    """The ways to find each optional library, and the sources of the converters that need it."""
    listed = (CONVERTERS / "CMakeLists.txt").read_text(encoding="utf-8")

    def sources(program: str) -> list[str]:
        calls = re.findall(rf"(?:add_library\(|target_sources\({program} )[^)]*", listed)
        return [str(CONVERTERS / name)
                for name in [f"{program}.c", *re.findall(r"\w+\.c\b", " ".join(calls))]]

    pattern = r"^lgf_converters\(\w+\s+HEADER (\S+)\s+LIBRARIES (.*?)\s+PROGRAMS (.*?)\)"
    for header, libraries, programs in re.findall(pattern, listed, re.M | re.S):
        on_debian = libraries.replace("hdf5", "hdf5_serial")
        yield ([Dependency(header, libraries.split(), []),
                Dependency(header, on_debian.split(), ["-isystem/usr/include/hdf5/serial"])],
               {program: sources(program) for program in programs.split()})


def c_files(*places: Path) -> list[str]:
    return sorted(str(file) for place in places
                  for file in (place.rglob("*.c") if place.is_dir() else [place]))


def version() -> str:
    header = Path("include/lgf.h").read_text(encoding="utf-8")
    return ".".join(re.findall(r"#define LGF_VERSION_\w+ (\d+)", header))


def compilations(sources: list[str]) -> Iterator[tuple[str, str, list[str]]]:
    """Each (source, instruction set, flags) that flags.txt asks for on this processor."""
    lines = (LIBRARY / "flags.txt").read_text(encoding="utf-8").splitlines()
    (_, _, *common), *rows = [line.split() for line in lines if line[:1].isalpha()]
    machine = platform.machine().lower().replace("amd64", "x86_64")
    for source in sources:
        if not source.endswith("_simd.c"):
            yield source, "all", FLAGS + common
            continue
        for isa, processor, *flags in rows:
            if processor in ("any", machine):
                yield source, isa, [*FLAGS, *common, *flags, f"-DLGF_SIMD_SUFFIX={isa}"]


class BuildLibrary(build_ext):  # type: ignore[misc]
    """Builds a plain shared library, for ctypes, in the place of an extension module."""

    def get_ext_filename(self, name: str) -> str:
        """Without Python's version, since every one of them can load it."""
        return os.path.join(*name.split(".")) + ".so"

    def compile_all(self, sources: Iterable[str], more_flags: list[str]) -> list[str]:
        def compile_one(job: tuple[str, str, list[str]]) -> str:
            source, isa, flags = job
            return str(self.compiler.compile(
                [source], os.path.join(self.build_temp, isa), include_dirs=["include", "src", "."],
                extra_postargs=flags + more_flags)[0])

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return list(pool.map(compile_one, compilations(list(sources))))

    def find(self, ways: list[Dependency]) -> Optional[Dependency]:
        """The first way in which a program compiles and links."""
        probe = Path(self.build_temp, "probe.c")
        for way in ways:
            probe.write_text(f"#include <{way.header}>\nint main(void) {{ return 0; }}\n")
            command = [*self.compiler.compiler_so, *way.flags, probe, "-o", probe.with_suffix(""),
                       *shlex.split(os.environ.get("LDFLAGS", "")),
                       *(f"-I{folder}" for folder in self.compiler.include_dirs),
                       *(f"-L{folder}" for folder in self.compiler.library_dirs),
                       *(f"-l{name}" for name in way.libraries)]
            if subprocess.run(command, capture_output=True).returncode == 0:
                return way
        return None

    def link(self, objects: list[str], program: Path, libraries: list[str]) -> None:
        self.compiler.link_executable(
            objects, program.name, str(program.parent), libraries=libraries + FFTW,
            extra_postargs=LINK_FLAGS + shlex.split(os.environ.get("LDFLAGS", "")))

    def build_programs(self, library_objects: list[str], tree: Path) -> None:
        gsl, arb = self.find(GSL), self.find(ARB)
        if not gsl or not arb:
            missing = " and ".join(name for name, way in (("GSL", gsl), ("Arb", arb)) if not way)
            self.warn(f"{missing} not found, so the programs, lgf.verify and lgf.certified are "
                      "left out")
            return
        shared = [file for file in c_files(*map(Path, ["src/io", "src/harness", "src/cli",
                                                       "reference"]))
                  if Path(file).parent != CONVERTERS]
        # An archive, so that each program takes only what it calls.
        archive = Path(self.build_temp, "liblgf_harness.a")
        archive.unlink(missing_ok=True)
        self.spawn([os.environ.get("AR", "ar"), "qcs", str(archive),
                    *self.compile_all(shared, arb.flags), *library_objects])
        for name, place in PROGRAMS.items():
            own_headers = [f"-iquote{place}"] if place.is_dir() else []
            objects = self.compile_all(c_files(place), arb.flags + own_headers)
            self.link([*objects, str(archive)], tree / "bin" / name, gsl.libraries + arb.libraries)
        for ways, programs in converters():
            if way := self.find(ways):
                for name, sources in programs.items():
                    objects = self.compile_all(sources, way.flags)
                    self.link([*objects, str(archive)], tree / "libexec/lgf" / name, way.libraries)
        shutil.copytree("plots", tree / "share/lgf/plots")

    def build_extension(self, ext: Extension) -> None:
        objects = self.compile_all(ext.sources, [])
        path = Path(self.get_ext_fullpath(ext.name))
        self.compiler.link_shared_object(objects, str(path), libraries=FFTW,
                                         extra_postargs=LINK_FLAGS + SHARED_FLAGS)
        shutil.rmtree(path.with_name("_programs"), ignore_errors=True)
        self.build_programs(objects, path.with_name("_programs"))


class AnyPythonWheel(bdist_wheel):  # type: ignore[misc]
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    name="lgf",
    version=version(),
    description="Lattice Green's functions of the screened Poisson equation",
    python_requires=">=3.9",
    install_requires=["numpy>=1.21"],
    packages=["lgf"],
    py_modules=["_lgf_commands"],
    entry_points={"console_scripts": [f"{name} = _lgf_commands:main" for name in PROGRAMS]},
    package_dir={"": "bindings/python"},
    package_data={"lgf": ["py.typed"]},
    ext_modules=[Extension("lgf._liblgf", c_files(LIBRARY))],
    cmdclass={"build_ext": BuildLibrary, "bdist_wheel": AnyPythonWheel},
)
