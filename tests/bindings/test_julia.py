"""The Julia package, installed both ways into a depot of its own."""

import re
import shutil

import pytest
from support.binding import binding_environment
from support.projects import make_repository, quick_compiler, shell

pytestmark = [pytest.mark.packaging,
              pytest.mark.skipif(not shutil.which("julia"),
                                 reason="the Julia package is not tested: julia is not on PATH")]

# Pkg would download its registry into a depot that has none.
EMPTY_REGISTRY = """
name = "Empty"
uuid = "5c1d0a52-7a0e-4a8b-9d55-3f6e2b1c8e47"
[packages]
"""


@pytest.fixture(scope="module")
def repository(source_dir, tmp_path_factory):
    folder = tmp_path_factory.mktemp("julia") / "lgf"
    make_repository(source_dir, folder)
    return folder


@pytest.fixture
def julia(tmp_path):
    """Runs a script in a new project. Interpreting it is far quicker than compiling it."""
    registry = tmp_path / "depot/registries/Empty"
    registry.mkdir(parents=True)
    (registry / "Registry.toml").write_text(EMPTY_REGISTRY)

    def run_script(script, environment):
        (tmp_path / "script.jl").write_text(script, encoding="utf-8")
        return shell(["julia", "--startup-file=no", "--compile=min", "-O0", "--threads=2",
                      "--project=project", "script.jl"], tmp_path,
                     {"JULIA_DEPOT_PATH": f"{tmp_path}/depot:", "JULIA_LOAD_PATH": "@:@stdlib",
                      "JULIA_PKG_OFFLINE": "true", "JULIA_PKG_SERVER": "", **environment})

    return run_script


def test_a_checkout_over_a_given_library(source_dir, build_dir, repository, julia, tmp_path):
    printed = julia(f'import Pkg; Pkg.develop(path=raw"{repository}")\n'
                    f'include(raw"{source_dir}/tests/bindings/test_julia.jl")',
                    binding_environment(source_dir, build_dir))
    assert "Test Summary" in printed
    assert not (tmp_path / "depot/lgf").exists()


def test_a_git_url_builds_the_library_and_runs_the_manual(source_dir, repository, julia, tmp_path):
    manual = (source_dir / "docs/julia.md").read_text(encoding="utf-8")
    examples = re.findall(r"^```julia\n(.*?)^```", manual, re.M | re.S)
    assert examples
    julia("\n".join([f'import Pkg; Pkg.add(url="{repository.as_uri()}")', *examples]),
          {"CC": quick_compiler(tmp_path)})
    built, = (tmp_path / "depot/lgf").glob("*/*")
    assert built.stem == "liblgf"
