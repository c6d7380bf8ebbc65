"""lgf-solve-mpi against lgf-solve, its refusals, and its output when a rank fails."""

import os
import re
import signal
import time

import h5py
import numpy as np
import pytest
from support.ranks import HAS_MPI, ONE_MACHINE, SECONDS, WITHOUT_MPI, mpirun

pytestmark = pytest.mark.skipif(not HAS_MPI, reason=WITHOUT_MPI)

PLANE = "--screening 0.5 --spacing 1,2".split()


def source(*shape):
    return np.random.default_rng(1).standard_normal(shape)


@pytest.fixture
def job(run, bin_dir):
    def run_job(ranks, *flags, **keywords):
        return run(*mpirun(ranks), bin_dir / "lgf-solve-mpi", *flags, env=ONE_MACHINE,
                   timeout=SECONDS, **keywords)

    return run_job


def load(path):
    if path.suffix == ".h5":
        with h5py.File(path) as file:
            return file["u"][()]
    return np.load(path) if path.suffix == ".npy" else np.fromfile(path)


def files(folder):
    return {path.name for path in folder.iterdir()}


@pytest.mark.parametrize("ranks, f, names, flags", [
    (3, source(7, 5, 6), "f.npy f.npy", "--screening 0 --spacing 1,2,3"),
    (2, source(7, 5), "f.npy u.npy", "--screening 0 --spacing 1,2 --stencil spectral"),
    (5, np.asfortranarray(source(2, 4, 2, 5) * (1 + 2j), ">c8"), "f.npy u.h5",
     "--screening 1 --spacing 1,2,3 --stack --ghosts 2 --order 4 --centring node "
     "--boundary odd:open,periodic,even --threads 2"),
    (4, source(2, 1, 3).astype(">f4"), "f.raw u.raw",
     "--screening-squared 0,1 --spacing 1,2 --stack --ghosts 1 --shape 2,1,3 --dtype float32 "
     "--byte-order big --time 2"),
], ids=["in place", "spectral", "more ranks than planes", "more ranks than nodes"])
def test_it_gives_what_the_serial_program_does(run, job, tmp_path, ranks, f, names, flags):
    given, result = (tmp_path / name for name in names.split())
    f.tofile(given) if given.suffix == ".raw" else np.save(given, f)
    serial = result.with_stem("serial")
    run("lgf-solve", *flags.split(), "-i", given, "-o", serial)
    said = job(ranks, *flags.split(), "-i", given.name, "-o", result.name).stderr
    expected = load(serial)
    assert load(result).dtype == expected.dtype and said.count("seconds=") == ("--time" in flags)
    np.testing.assert_allclose(load(result), expected, rtol=0, atol=4e-15 * abs(expected).max())
    assert files(tmp_path) == {given.name, result.name, serial.name}


@pytest.mark.parametrize("flags", [
    "--screening 0 --remove-mean --wall-values x-high=1.5,y-low=face.npy,z-high=faces.npy",
    "--diffuse 3"])
def test_wall_values_and_diffusion_are_those_of_the_serial_program(run, job, tmp_path, flags):
    for name, shape in ("f", (2, 2, 6, 5)), ("face", (2, 5)), ("faces", (2, 2, 6)):
        np.save(tmp_path / name, source(*shape))
    words = f"{flags} --spacing 1,2,3 --boundary even,even,even --stack --ghosts 1 -i f.npy".split()
    run("lgf-solve", *words, "-o", "serial.npy")
    job(4, *words, "-o", "u.npy")
    expected = load(tmp_path / "serial.npy")
    np.testing.assert_allclose(load(tmp_path / "u.npy"), expected, rtol=0,
                               atol=4e-15 * abs(expected).max())


@pytest.fixture
def watched_job(run, bin_dir, build_dir, tmp_path):
    """Two ranks under tests/mpi/watchful_mpi.c."""
    np.save(tmp_path / "f.npy", source(5, 3))
    preload = ["env", f"LD_PRELOAD={build_dir}/tests/libwatchful_mpi.so",
               f"ASAN_OPTIONS={os.environ.get('ASAN_OPTIONS', '')}:verify_asan_link_order=0"]
    return lambda *flags, status=0: run(
        *mpirun(2), *preload, bin_dir / "lgf-solve-mpi", *PLANE, "-i", "f.npy", *flags,
        env=ONE_MACHINE, timeout=SECONDS, status=status).stderr


def test_all_values_go_through_mpi_io_and_nothing_forks(watched_job, tmp_path):
    (tmp_path / "12:30").mkdir()
    said = watched_job("-o", "12:30/u.h5")
    assert sum(map(int, re.findall(r"MPI-IO wrote (\d+)", said))) == 15 * 8
    assert load(tmp_path / "12:30/u.h5").shape == (5, 3)


def test_threads_that_mpi_does_not_allow_are_refused(watched_job):
    assert "MPI_THREAD_FUNNELED" in watched_job("-o", "u.npy", "--threads", 2, status=2)


def test_a_mean_gives_status_1_and_the_values(job, tmp_path):
    np.save(tmp_path / "f.npy", [3, 3, 1, 1])
    said = job(2, *"--screening 0 --spacing 1,1 --boundary even,periodic --shape 2,2".split(),
               "-i", "f.npy", "-o", "u.npy", status=1).stderr
    assert said.count("mean of size 2") == 1
    np.testing.assert_allclose(np.load(tmp_path / "u.npy"), [[0.5, 0.5], [-0.5, -0.5]], rtol=1e-14)


def test_a_nan_on_the_last_rank_is_reported_once(job, tmp_path):
    np.save(tmp_path / "f.npy", [[0, 0], [0, 0], [0, np.nan]])
    (tmp_path / "u.npy").write_text("old")
    said = job(3, *PLANE, "-i", "f.npy", "-o", "u.npy", status=2).stderr
    assert said.count("lgf-solve-mpi: f.npy: f[2, 1] is nan") == 1
    assert (tmp_path / "u.npy").read_text() == "old" and files(tmp_path) == {"f.npy", "u.npy"}


@pytest.mark.parametrize("flags, status, cause", [
    ("-i f.npy", 2, "-o needs a regular file"),
    ("-i f.npy -o u.csv", 2, "CSV"),
    ("-i f.csv -o u.npy", 2, "must be NPY"),
    ("-i f.raw -o u.npy --shape 3,4", 2, "big-endian"),
    ("-i f.raw -o u.npy --shape 3,5", 2, "truncated"),
    ("-i f.npy -o absent/u.npy", 3, "absent/u.npy"),
])
def test_files_that_cannot_be_shared_are_refused(refuse, tmp_path, flags, status, cause):
    np.save(tmp_path / "f.npy", source(3, 4))
    np.savetxt(tmp_path / "f.csv", source(3, 4))
    np.arange(12, dtype=">f8").tofile(tmp_path / "f.raw")
    assert cause in refuse("lgf-solve-mpi", *PLANE, *flags.split(), status=status, env=ONE_MACHINE,
                           timeout=SECONDS)
    assert len(files(tmp_path)) == 3


def test_a_write_that_fails_on_one_rank_leaves_no_file(run, bin_dir, tmp_path):
    """Only the second rank has a limit on the size of files, which its half of u lies beyond."""
    np.save(tmp_path / "f.npy", np.ones((2048, 1024), bool))
    command = [bin_dir / "lgf-solve-mpi", *PLANE, "-i", "f.npy", "-o", "u.npy"]
    # Open MPI 5 keeps its shared memory in a file that would be over the limit too.
    small_segments = {**ONE_MACHINE, "OMPI_MCA_btl_sm_segment_size": str(4 << 20)}
    said = run(*mpirun(1), *command, ":", "-n", 1, "bash", "-c", 'ulimit -f 9000; exec "$@"', "-",
               *command, env=small_segments, timeout=SECONDS, status=3).stderr
    assert "rank 1 cannot write u.npy" in said and files(tmp_path) == {"f.npy"}


def test_the_old_output_stays_when_the_rank_that_owns_the_new_one_is_killed(start, bin_dir,
                                                                            tmp_path):
    np.save(tmp_path / "f.npy", source(64, 64))
    (tmp_path / "u.npy").write_text("old")
    command = [bin_dir / "lgf-solve-mpi", *PLANE, "-i", "f.npy", "-o", "u.npy", "--time", 10**6]
    rank = ["sh", "-c", 'echo $$ >"$0"; exec "$@"']
    job = start(*mpirun(1), *rank, "first", *command, ":", "-n", 1, *rank, "second", *command,
                env=ONE_MACHINE)

    def has_the_output_open(name):
        folder = f"/proc/{(tmp_path / name).read_text().strip()}/fd"
        return any(".lgf-" in os.path.realpath(f"{folder}/{each}") for each in os.listdir(folder))

    deadline = time.monotonic() + SECONDS
    while not (list(tmp_path.glob(".lgf-*")) and has_the_output_open("second")):
        assert time.monotonic() < deadline and job.poll() is None
        time.sleep(0.01)
    os.kill(int((tmp_path / "first").read_text()), signal.SIGKILL)
    assert job.wait(SECONDS) != 0 and (tmp_path / "u.npy").read_text() == "old"
    assert files(tmp_path) == {"f.npy", "u.npy", "first", "second"}


def test_only_one_rank_explains(job, tmp_path):
    np.save(tmp_path / "f.npy", source(6, 8))
    told = job(2, *PLANE, "-i", "f.npy", "-o", "u.npy", "--explain").stderr
    assert told.count("x: padding") == told.count("ranks: 2\n") == told.count("on rank 0") == 1
