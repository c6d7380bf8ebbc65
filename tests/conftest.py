"""Fixtures for the tests that drive the executables."""

import os
import resource
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
BUILD = (ROOT / os.environ.get("LGF_BUILD_DIR", "build")).resolve()
SANITIZED = os.environ.get("LGF_SANITIZED") == "1"


def launch_settings(memory=None, env=None, limits=None):
    """The keywords of subprocess.Popen for a memory cap, extra variables and other limits."""
    environment = {**os.environ, **(env or {})}
    limits = dict(limits or {})
    if memory and SANITIZED:
        # AddressSanitizer reserves terabytes of address space, so it has to do the capping.
        environment["ASAN_OPTIONS"] = (
            f"{environment.get('ASAN_OPTIONS', '')}:allocator_may_return_null=1"
            f":max_allocation_size_mb={memory >> 20}"
        )
    elif memory:
        limits[resource.RLIMIT_AS] = memory
        # Each thread's stack and arena count, so a cap needs a known number of threads.
        environment.setdefault("OMP_NUM_THREADS", "2")

    def apply_limits():
        for kind, limit in limits.items():
            resource.setrlimit(kind, (limit, limit))

    return {"env": environment, "preexec_fn": apply_limits if limits else None}


@pytest.fixture(scope="session")
def source_dir():
    return ROOT


@pytest.fixture(scope="session")
def build_dir():
    return BUILD


@pytest.fixture(scope="session")
def bin_dir():
    return BUILD / "bin"


@pytest.fixture(scope="session")
def sanitized():
    return SANITIZED


@pytest.fixture
def start(bin_dir, tmp_path):
    """start("lgf", "--c", 1, ...) gives a Popen in tmp_path, which ends with the test."""
    processes = []

    def start_program(program, *arguments, memory=None, env=None, limits=None, **keywords):
        defaults = {"cwd": tmp_path, "stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE,
                    "stderr": subprocess.PIPE, **launch_settings(memory, env, limits)}
        command = [bin_dir / program, *map(str, arguments)]
        processes.append(subprocess.Popen(command, **{**defaults, **keywords}))
        return processes[-1]

    yield start_program
    for process in processes:
        with process:
            process.kill()


@pytest.fixture
def run(start):
    """run("lgf", "--c", 1, ...) gives a CompletedProcess, run in tmp_path.

    It asserts the exit `status` (None for any). `input` is text or bytes, `text=False` leaves
    standard output as bytes, `memory` is a cap in bytes, and `env` adds variables.
    """

    def run_program(program, *arguments, status=0, input=None, text=True, timeout=120, **keywords):
        if input is not None:
            keywords["stdin"] = subprocess.PIPE
        process = start(program, *arguments, **keywords)
        out, err = process.communicate(input.encode() if isinstance(input, str) else input, timeout)
        err = (err or b"").decode(errors="replace")
        assert "runtime error:" not in err and "ERROR: AddressSanitizer" not in err, err
        assert "ERROR: LeakSanitizer" not in err, err
        assert status in (None, process.returncode), f"status {process.returncode}: {err}"
        out = out.decode() if text and out is not None else out
        return subprocess.CompletedProcess(process.args, process.returncode, out, err)

    return run_program


@pytest.fixture
def refuse(run):
    """Like run, for a failure: asserts the status and one line of explanation, and returns it."""

    def refuse_program(program, *arguments, status=2, **keywords):
        result = run(program, *arguments, status=status, **keywords)
        lines = [line for line in result.stderr.splitlines() if "AddressSanitizer" not in line]
        assert len(lines) == 1 and lines[0].startswith(f"{program}: "), result.stderr
        assert not result.stdout
        return lines[0]

    return refuse_program
