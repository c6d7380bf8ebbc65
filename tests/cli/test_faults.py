"""Output that is whole or absent, large tables in blocks, and oversized input."""

import os
import pty
import resource
import signal
import stat
import threading
import time

import numpy as np
import pytest

MIB = 1 << 20
CAP = 1024 * MIB
SMALL = ["lgf", "--c", 1, "--n", "0:2", "--m", 0]
ENDLESS = ["lgf", "--c", 1, "--n", "0:99999", "--m", "0:99999"]
# Minutes of work for a few megabytes.
SLOW = ["lgf-certified", "--c", 1e-3, "--n", "0:199", "--m", "0:199", "--threads", 2]
SOLVE = ["lgf-solve", "--screening", 1, "--spacing", "1,1"]


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@pytest.fixture
def old_file(tmp_path):
    """A file that has to be alone and unchanged after the test."""
    path = tmp_path / "old.csv"
    path.write_text("old")
    yield path
    assert names(tmp_path) == ["old.csv"] and path.read_text() == "old"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_in_mid_write_leaves_the_old_file(start, old_file, number):
    # A runner that starts the tests in the background has them ignore some signals.
    before = signal.signal(number, signal.SIG_DFL)
    process = start("lgf", "--c", 1e-3, "--n", "0:4999", "--m", "0:4999", "-o", old_file)
    signal.signal(number, before)
    wait_until(lambda: any(path.stat().st_size > 3 for path in old_file.parent.iterdir()))
    process.send_signal(number)
    assert process.wait(30) == -number


def test_an_ignored_hangup_stays_ignored(start, old_file):
    before = signal.signal(signal.SIGHUP, signal.SIG_IGN)
    process = start(*SLOW, "-o", old_file)
    signal.signal(signal.SIGHUP, before)
    wait_until(lambda: len(names(old_file.parent)) == 2)
    process.send_signal(signal.SIGHUP)
    process.send_signal(signal.SIGTERM)
    assert process.wait(30) == -signal.SIGTERM


@pytest.mark.parametrize("limit, cause", [(100, "ulimit"), (100000, "too large")])
def test_a_file_size_limit_leaves_the_old_file(refuse, old_file, limit, cause):
    assert cause in refuse("lgf", "--c", 1, "--n", "0:99", "--m", "0:99", "-o", old_file, status=3,
                           limits={resource.RLIMIT_FSIZE: limit})


def test_what_cannot_fit_the_disk_is_refused_at_once(refuse, old_file):
    disk = os.statvfs(old_file)
    side = int((disk.f_bfree * disk.f_frsize / 4) ** 0.5)
    if side > 500000:
        pytest.skip("filling this disk is refused for the time that it takes")
    assert "disk" in refuse("lgf", "--c", 1, "--n", f"1:{side}", "--m", f"1:{side}", "--format",
                            "raw", "-o", old_file, status=3, timeout=10)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("command", [SMALL, ENDLESS, [*ENDLESS, "--format", "npy"],
                                     [*SOLVE, "-i", "-"], ["lgf", "--help"]])
def test_a_full_disk_is_reported(refuse, command):
    with open("/dev/full", "w") as full:
        assert "No space" in refuse(*command, stdout=full, input="1,2\n", status=3, timeout=30)


def test_a_closed_pipe_stops_the_work(start):
    process = start(*ENDLESS, memory=CAP)
    assert process.stdout.readline() == b"n,m,value,error\n"
    process.stdout.close()
    assert process.wait(30) == 3
    assert process.stderr.read() == b"lgf: cannot write standard output: Broken pipe\n"


def test_a_closed_standard_output_is_reported(refuse):
    assert "standard output" in refuse(*SMALL, status=3, preexec_fn=lambda: os.close(1))


def test_threads_that_cannot_start_are_done_without(run, sanitized):
    if sanitized:
        pytest.skip("needs a cap on the address space")
    request = ["lgf", "--c", 0.01, "--n", "0:999", "--m", "0:999", "--format", "raw"]
    cramped = run(*request, "--threads", 1000, memory=CAP, env={"OMP_STACKSIZE": " 64 M"},
                  text=False)
    assert cramped.stdout == run(*request, "--threads", 1, text=False).stdout


def test_links_are_followed_and_permissions_kept(run, refuse, tmp_path):
    expected = run(*SMALL).stdout
    (tmp_path / "data").mkdir()
    (tmp_path / "data/link").symlink_to("table")
    (tmp_path / "link").symlink_to("data/link")
    table = tmp_path / "data/table"
    run(*SMALL, "-o", "link", umask=0o027)
    assert table.read_text() == expected and stat.S_IMODE(table.stat().st_mode) == 0o640
    table.write_text("old")
    table.chmod(0o604)
    run(*SMALL, "-o", "link")
    assert table.read_text() == expected and stat.S_IMODE(table.stat().st_mode) == 0o604
    assert (tmp_path / "link").is_symlink() and names(tmp_path / "data") == ["link", "table"]
    (tmp_path / "loop").symlink_to("loop")
    assert "links" in refuse(*SMALL, "-o", "loop", status=3)
    assert "directory" in refuse(*SMALL, "-o", "data", status=3)
    assert "directory" in refuse("lgf", "--c", 1, "--points", "data", status=3)


def test_streams_are_written_in_place(run, tmp_path):
    expected = run(*SMALL).stdout
    assert run(*SMALL, "-o", "/dev/stdout").stdout == expected
    log = tmp_path / "log"
    log.write_text("before\n")
    with open(log, "a") as stream:
        run(*SMALL, "-o", "/dev/stdout", stdout=stream)
    assert log.read_text() == "before\n" + expected
    fifo = tmp_path / "fifo"
    os.mkfifo(fifo)
    with open(os.open(fifo, os.O_RDONLY | os.O_NONBLOCK)) as reader:
        run(*SMALL, "-o", fifo)
        assert reader.read() == expected and fifo.is_fifo()


def test_a_terminal_gets_progress_but_no_binary_data(start, refuse):
    screen, terminal = pty.openpty()
    assert "binary" in refuse(*SMALL, "--format", "npy", stdout=terminal)
    process = start(*ENDLESS, "--format", "raw", stderr=terminal)
    os.close(terminal)
    process.stdout.read(1)
    time.sleep(0.25)
    process.stdout.read(32 * MIB)
    process.kill()
    assert b"% done" in os.read(screen, 100)
    os.close(screen)


@pytest.mark.parametrize("program, shape", [("lgf", (2100, 2100)), ("lgf", (2, 2200000)),
                                            ("lgf-3d", (2, 1500, 1500))])
def test_blocks_join_up_for_any_threads(run, program, shape):
    ranges = [f"--{name}={-length // 3}:{-length // 3 + length - 1}"
              for name, length in zip("nml", shape)]
    one, three = (run(program, "--c", 1e-5, *ranges, "--format", "raw", "--threads", threads,
                      text=False).stdout for threads in (1, 3))
    assert one == three
    table = np.frombuffer(one).reshape(shape)
    places = np.random.default_rng(1).integers(0, shape, (200, len(shape)))
    places[0] = np.array(shape) - 1
    points = "".join(" ".join(map(str, place + -np.array(shape) // 3)) + "\n" for place in places)
    listed = run(program, "--c", 1e-5, "--points", "-", "--format", "raw", input=points, text=False)
    np.testing.assert_allclose(table[tuple(places.T)], np.frombuffer(listed.stdout), rtol=1e-13)


@pytest.mark.parametrize("n, m", [("0:29999", "0:29999"), (0, "-1e9:1e9"), ("-1e9:1e9", 0)])
def test_huge_tables_start_in_little_memory(start, n, m):
    process = start("lgf", "--c", 1, "--n", n, "--m", m, "--format", "npy", memory=256 * MIB)
    assert len(process.stdout.read(20 * MIB)) == 20 * MIB


@pytest.mark.parametrize("command", [["lgf", "--c", 1, "--points", "-"], [*SOLVE, "-i", "-"]])
@pytest.mark.parametrize("text", [b"1", b"1,", b" ", b"#", b"\0"])
def test_a_line_of_a_gigabyte_is_refused(start, command, text):
    process = start(*command, stdin=-1, bufsize=0, memory=CAP)

    def feed():
        with pytest.raises(BrokenPipeError):
            for _ in range(1024 // len(text)):
                process.stdin.write(text * MIB)

    feeder = threading.Thread(target=feed)
    feeder.start()
    assert process.wait(60) == 2
    feeder.join()
    cause = b", line 1: " if text != b"\0" else b" is binary"
    assert b"standard input" + cause in process.stderr.read()
