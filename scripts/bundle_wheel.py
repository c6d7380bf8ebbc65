"""bundle_wheel.py WHEEL FOLDER: writes a copy of a Linux wheel that needs nothing but glibc.

Every other library that the wheel loads is put inside it, under a name that no other copy in the
process can have. auditwheel does the same, but Debian 12 has only patchelf. The converters are
dropped, because Debian's libhdf5 would bring some thirty libraries with it, curl and OpenSSL too.
"""

import hashlib
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

GLIBC = re.compile(r"lib(c|m|dl|rt|pthread|mvec)\.so|ld-linux")
# pip knows no manylinux tag below this on most processors.
OLDEST_GLIBC = (2, 17)


def run(*command: object) -> str:
    return subprocess.run([*map(str, command)], check=True, stdout=subprocess.PIPE, text=True,
                          env={**os.environ, "LC_ALL": "C"}).stdout


def dependencies(library: Path) -> dict[str, Path]:
    """The libraries beyond glibc that the loader brings in for this one, directly or not."""
    found = re.findall(r"^\s*([^\s/]+) => (.*?)(?: \(0x\w+\))?$", run("ldd", library), re.M)
    if missing := [name for name, path in found if path == "not found"]:
        sys.exit(f"lgf: the loader does not find {', '.join(missing)}; set LD_LIBRARY_PATH")
    return {name: Path(path) for name, path in found if not GLIBC.match(name)}


def bundle(package: Path) -> list[Path]:
    """Copies what the library and the programs load into the package, and returns them all."""
    programs = sorted(package.glob("_programs/bin/*"))
    if not programs:
        sys.exit("lgf: the wheel has no programs, because its build did not find GSL and Arb")
    shutil.rmtree(package / "_programs/libexec", ignore_errors=True)
    for program in programs:
        program.chmod(0o755)  # which unpacking may have lost
    files = [package / "_liblgf.so", *programs]
    copies = {}
    for name, path in {name: path for file in files
                       for name, path in dependencies(file).items()}.items():
        digest = hashlib.sha256(path.read_bytes()).hexdigest()[:8]
        copies[name] = package / name.replace(".so", f"-lgf{digest}.so", 1)
        shutil.copyfile(path, copies[name])
        run("patchelf", "--set-soname", copies[name].name, copies[name])
    files += copies.values()
    for file in files:
        renames = [word for name in run("patchelf", "--print-needed", file).split()
                   if name in copies for word in ("--replace-needed", name, copies[name].name)]
        if renames:
            run("patchelf", *renames, file)
        # Removing first wipes the old path from the file. RPATH comes before LD_LIBRARY_PATH.
        run("patchelf", "--remove-rpath", file)
        run("patchelf", "--force-rpath", "--set-rpath",
            f"$ORIGIN/{os.path.relpath(package, file.parent)}".removesuffix("/."), file)
    return files


def platform_tag(files: list[Path]) -> str:
    """The manylinux tag of the oldest glibc that has every symbol that the files use."""
    versions = re.findall(r"Name: GLIBC_(\d+)\.(\d+)", run("readelf", "--version-info", *files))
    major, minor = max(OLDEST_GLIBC, *[(int(major), int(minor)) for major, minor in versions])
    return f"manylinux_{major}_{minor}_{platform.machine()}"


def main(wheel: str, destination: str) -> None:
    if platform.libc_ver()[0] != "glibc":
        sys.exit(f"lgf: libraries are bundled only on Linux with glibc; {wheel} needs them")
    with tempfile.TemporaryDirectory() as scratch:
        run(sys.executable, "-m", "wheel", "unpack", "--dest", scratch, wheel)
        tree, = Path(scratch).iterdir()
        tag = platform_tag(bundle(tree / "lgf"))
        metadata, = tree.glob("*.dist-info/WHEEL")
        metadata.write_text(re.sub(r"(?m)^(Tag: .*-).*", rf"\g<1>{tag}", metadata.read_text()))
        os.makedirs(destination, exist_ok=True)
        print(run(sys.executable, "-m", "wheel", "pack", "--dest-dir", destination, tree), end="")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
