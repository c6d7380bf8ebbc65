"""Jobs of a few ranks, on this machine alone."""

import re

from conftest import BUILD, ROOT

CACHE = BUILD / "CMakeCache.txt"
SETTINGS = dict(re.findall(r"^(\w+):\w+=(.*)", CACHE.read_text() if CACHE.exists() else "", re.M))
HAS_MPI = SETTINGS.get("LGF_MPI") == "ON"
WITHOUT_MPI = "the build has no MPI; see make mpi"
SECONDS = 60

# Those of the C tests. MPI itself leaks.
LISTS = (ROOT / "src/mpi/CMakeLists.txt").read_text()
ONE_MACHINE = {**dict(re.findall(r"((?:OMPI|PRTE)_\w+)=(\S+)", LISTS)),
               "OMPI_MCA_ess_singleton_isolated": "1", "OMPI_MCA_odls_base_sigkill_timeout": "1",
               "OMP_NUM_THREADS": "1", "LSAN_OPTIONS": "detect_leaks=0",
               "MPIEXEC_TIMEOUT": str(SECONDS)}


def mpirun(ranks):
    return [SETTINGS["MPIEXEC_EXECUTABLE"], "-n", str(ranks)]
