"""The exit status of .ci/run, in a tree whose make and micromamba are mocks."""

import shutil

import pytest
from support.projects import shell

pytestmark = pytest.mark.packaging

TOOLS = ["bash", "cat", "dirname", "echo", "env", "ln", "mkdir", "nice", "rm"]
FAIL = 'case " $* " in *" $FAILING "*) exit 2 ;; esac'
MOCKS = {
    "scripts/install-packages.sh": "",
    "bin/make": f'echo "made $* in ${{PLACE:-the system}}"; {FAIL}',
    "bin/micromamba": f'if [ "$1" = run ]; then shift 3; PLACE=conda "$@"; else {FAIL}; fi',
}


@pytest.fixture
def run_ci(source_dir, tmp_path):
    shutil.copytree(source_dir / ".ci", tmp_path / ".ci")
    for name, body in MOCKS.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)
    for tool in TOOLS:
        (tmp_path / "bin" / tool).symlink_to(shutil.which(tool))
    return lambda failing="nothing", status=0: shell(
        [".ci/run"], tmp_path, {"PATH": tmp_path / "bin", "FAILING": failing}, status)


@pytest.mark.parametrize("step", ["test", "check", "lint", "cross", "sanitize"])
def test_any_step_fails_it_and_the_others_still_report(run_ci, step):
    assert run_ci(step, status=1).count("made ") == 4


def test_it_fails_if_the_conda_environment_cannot_be_made(run_ci):
    run_ci("create", status=2)


def test_it_sanitizes_in_conda_or_says_why_not(run_ci, tmp_path):
    assert run_ci().count(" in conda\n") == 1
    (tmp_path / "bin/micromamba").unlink()
    output = run_ci()
    assert "no micromamba" in output and output.count(" in the system\n") == 4
