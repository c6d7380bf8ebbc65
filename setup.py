"""Compiles the C library into the Python package. It needs a C compiler and FFTW, and no CMake."""

import os
import platform
import re
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # before setuptools 70.1
    from wheel.bdist_wheel import bdist_wheel

LIBRARY = Path("src/lib")
# These follow Python's own flags, and bring them back to those of the CMake build.
FLAGS = ["-std=c11", "-O3", "-g0", "-fno-wrapv", "-fvisibility=hidden", "-fopenmp"]
LINK_FLAGS = ["-fopenmp", "-pthread"]
if sys.platform != "darwin":
    LINK_FLAGS += ["-Wl,-z,nodelete", f"-Wl,--version-script={LIBRARY / 'exports.map'}"]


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

    def build_extension(self, ext: Extension) -> None:
        def compile_one(job: tuple[str, str, list[str]]) -> str:
            source, isa, flags = job
            folder = os.path.join(self.build_temp, isa)
            return str(self.compiler.compile([source], folder, include_dirs=["include", "src"],
                                             extra_postargs=flags)[0])

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            objects = list(pool.map(compile_one, compilations(ext.sources)))
        self.compiler.link_shared_object(objects, self.get_ext_fullpath(ext.name),
                                         libraries=["fftw3_threads", "fftw3", "m"],
                                         extra_postargs=LINK_FLAGS)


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
    package_dir={"": "bindings/python"},
    package_data={"lgf": ["py.typed"]},
    ext_modules=[Extension("lgf._liblgf", sorted(map(str, LIBRARY.rglob("*.c"))))],
    cmdclass={"build_ext": BuildLibrary, "bdist_wheel": AnyPythonWheel},
)
