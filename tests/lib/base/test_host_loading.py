"""Hosts that load other things too: a second OpenMP runtime, and a plugin that holds liblgf.a."""

import os
import re
import sys
from pathlib import Path

import pytest
from support.binding import binding_environment
from support.projects import shell

pytestmark = [pytest.mark.packaging,
              pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")]

# Not on the main thread, which hands long calls to another and so would keep no team of its own.
FORK = """
import ctypes, os, signal, sys, threading
ctypes.CDLL(sys.argv[1], os.RTLD_GLOBAL)
import lgf
def host():
    expected = lgf.table(0.01, 1000).tobytes()
    if os.fork() == 0:
        signal.alarm(60)
        # The thread that forked is the child's main one, so it calls C itself.
        values = (ctypes.c_double * 1000000)()
        whole = lgf._library.Range(0, 999)
        lgf._library.library.lgf_table(ctypes.c_double(0.01), ctypes.c_double(1), whole, whole,
                                       values, None, None, None)
        print(bytes(values) == expected, len(os.listdir("/proc/self/task")), flush=True)
        os._exit(0)
    os.wait()
thread = threading.Thread(target=host)
thread.start()
thread.join()
"""

PLUGIN = """
import _ctypes, ctypes, sys, threading
fftw = ctypes.CDLL(sys.argv[1])
plugin = ctypes.CDLL("./plugin.so")
lock, unlock = plugin.lgf_fftw_lock, plugin.lgf_fftw_unlock
_ctypes.dlclose(plugin._handle)
data = (ctypes.c_double * 16)()
host = threading.Thread(target=fftw.fftw_plan_dft_1d, args=(8, data, data, -1, 64))
lock()
host.start()
host.join(0.1)
print("waits" if host.is_alive() else "has no lock")
unlock()
"""


@pytest.fixture(scope="module")
def linked(build_dir):
    """The paths of what liblgf needs, by names such as "gomp"."""
    return dict(re.findall(r"lib(\w+)\.so\S* => (\S+)", shell("ldd lib/liblgf.so", build_dir)))


@pytest.mark.parametrize("can_pause", [True, False])
def test_a_fork_beside_a_second_runtime(source_dir, build_dir, linked, tmp_path, can_pause):
    """A renamed copy in the global scope, as some wheels bring. Before GCC 9 it cannot pause."""
    runtime = Path(linked.get("gomp", os.devnull)).read_bytes()
    if b"libgomp.so.1\0" not in runtime:
        pytest.skip("the library does not use GNU OpenMP")
    runtime = runtime.replace(b"libgomp.so.1\0", b"libcopy.so.1\0")
    if not can_pause:
        runtime = runtime.replace(b"omp_pause_resource", b"omp_other_resource")
    (tmp_path / "libcopy.so.1").write_bytes(runtime)
    environment = {**binding_environment(source_dir, build_dir), "OPENBLAS_NUM_THREADS": 1,
                   "OMP_NUM_THREADS": 2}
    printed = shell([sys.executable, "-W", "ignore", "-c", FORK, "./libcopy.so.1"], tmp_path,
                    environment)
    assert printed.split() == ["True", "2" if can_pause else "1"]


def test_the_planner_keeps_its_lock_when_a_plugin_is_closed(build_dir, linked, tmp_path):
    shell([os.environ.get("CC", "cc"), "-shared", "-o", "plugin.so", "-Wl,-u,lgf_fftw_lock",
           build_dir / "lib/liblgf.a", linked["fftw3_threads"], linked["fftw3"],
           f"-Wl,-rpath,{Path(linked['fftw3']).parent}"], tmp_path)
    assert shell([sys.executable, "-c", PLUGIN, linked["fftw3"]], tmp_path) == "waits\n"
