"""What the tests of installation share: a user's shell, a copy of the sources, and the examples."""

import os
import re
import shutil
import subprocess

import pytest

# What each example prints, to be compared with Arb's certified values. The point source gives
# B(2,3) at alpha = 1.
ORIGIN, CORNER, FIELD = 0.6072801224037977, 1.441988414847423e-10, 0.05864208176652296
EXAMPLE_VALUES = {"table.c": [ORIGIN, CORNER], "table.f90": [ORIGIN, CORNER],
                  "solve.cpp": [FIELD], "tour.py": [CORNER, FIELD]}

# These would tie a user's build to the one that runs the tests.
INHERITED = ["MAKEFLAGS", "MAKELEVEL", "MFLAGS", "DESTDIR", "PYTHONPATH", "LGF_LIBRARY",
             "SUDO_USER"]


def shell(command, cwd, env=None, status=0):
    """Runs a list of arguments, or a line of bash, and returns what it printed."""
    environment = {name: text for name, text in os.environ.items() if name not in INHERITED}
    environment.update({name: str(text) for name, text in (env or {}).items()})
    if isinstance(command, str):
        command = ["bash", "-e", "-o", "pipefail", "-c", command]
    result = subprocess.run(command, cwd=cwd, env=environment, text=True, stdin=subprocess.DEVNULL,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=900)
    assert status in (None, result.returncode), f"{command}: {result.returncode}\n{result.stdout}"
    return result.stdout


def check_example(name, output):
    printed = [float(number) for number in re.findall(r"\) = (\S+)", output)]
    assert printed == pytest.approx(EXAMPLE_VALUES[name], rel=1e-12, abs=0), output


def user_pages(folder):
    return [folder / "README.md", *sorted(folder.glob("docs/*.md"))]


def all_pages(folder):
    return [*user_pages(folder), *sorted(folder.glob("maintainers/*.md"))]


def anchors(page):
    """The names by which a link reaches the headings of a page, as GitHub makes them."""
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def check_links(folder):
    """Every link in the manual and the report under this folder leads to a file, or a heading."""
    for page in [*all_pages(folder), folder / "results/README.md"]:
        prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.S)
        for name, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)", prose):
            target = page.parent / name if name else page
            assert target.exists(), f"{page} links to {name}"
            if anchor and f'="{anchor}"' not in target.read_text(encoding="utf-8"):
                assert anchor in anchors(target), f"{page} links to {name}#{anchor}"


def install(build_dir, prefix):
    """Installs the build, and returns the variables with which a user would reach it."""
    # Naming the one component leaves the manifest of the user's real installation alone.
    shell(["cmake", "--install", ".", "--component", "Unspecified", "--prefix", prefix], build_dir)
    return reach(prefix)


def reach(prefix):
    library_dir = next(prefix.glob("lib*/**/liblgf.a")).parent
    return {"PATH": f"{prefix / 'bin'}:{os.environ['PATH']}", "CMAKE_PREFIX_PATH": prefix,
            "PKG_CONFIG_PATH": library_dir / "pkgconfig", "LD_LIBRARY_PATH": library_dir}


def make_repository(source_dir, folder):
    """Commits what a build of the library reads, as it is now, and returns the git URL."""
    folder.mkdir()
    for path in source_dir.iterdir():
        if path.name in ("bindings", "cmake", "include", "plots", "reference", "scripts", "src"):
            shutil.copytree(path, folder / path.name)
        elif path.is_file() and path.name != ".git":
            shutil.copy(path, folder)
    shell("git init -q && git checkout -q -b main && git add -A && git commit -qm sources", folder,
          {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_AUTHOR_NAME": "test", "GIT_COMMITTER_NAME": "test",
           "EMAIL": "test@localhost"})
    return folder.as_uri()


def quick_compiler(folder, flags=""):
    """A cc that does not optimise, since these tests are not about speed."""
    path = folder / "quick-cc"
    path.write_text(f'#!/bin/sh\nexec cc "$@" -O0 {flags}\n')
    path.chmod(0o755)
    return path
