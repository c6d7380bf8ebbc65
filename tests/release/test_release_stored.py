"""Files that a release wrote open whole, and its commands still write the same layout."""

import shutil
import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest
from release_files import assert_kept, commands, layout_and_numbers, outputs
from release_truth import RELEASES, STORED, assert_close
from support.ranks import HAS_MPI, ONE_MACHINE, WITHOUT_MPI

FIRST = STORED / "v1.0.0"
PLANE = "--c 0.5 --alpha 0.25".split()
COMMANDS = [pytest.param(release, status, command, id=f"{release}-{command[0]}-{command[-1]}")
            for release in RELEASES for status, command in commands(STORED / release)]


@pytest.mark.parametrize("release, status, command", COMMANDS)
def test_a_released_command_does_the_same(run, build_dir, tmp_path, release, status, command):
    """Its inputs are the files that the release stored."""
    if command[0].endswith("-mpi") and not HAS_MPI:
        pytest.skip(WITHOUT_MPI)
    written = outputs(command)
    for name in set(command) - set(written):
        if (STORED / release / name).is_file():
            shutil.copy(STORED / release / name, tmp_path)
    if list(tmp_path.glob("*.h5")) and not list(build_dir.glob("libexec/lgf/hdf5*")):
        pytest.skip("the build has no HDF5")
    run(*command, status=status, env=ONE_MACHINE if command[0].endswith("-mpi") else None)
    for name in written:
        assert_kept(command, STORED / release / name, tmp_path / name)
    if command[0] == "lgf-compare" and "--plots" not in command:
        for plot in "error_time", "time_c":
            ElementTree.parse(tmp_path / written[0].replace(".csv", f"_{plot}.svg"))


@pytest.mark.parametrize("name, flags", [
    ("table.csv", "--n -1:2 --m 0:2"), ("table.npy", "--n -1:2 --m 0:2"),
    ("table.raw", "--n -1:2 --m 0:2"), ("points.csv", ""), ("digits.csv", "--shape 2,2")])
def test_a_stored_table_passes_its_audit(run, name, flags):
    run("lgf-verify", *PLANE, "--rtol", 1e-13, *flags.split(), FIRST / name)
    run("lgf-verify", "--c", 0.5, "--rtol", 1e-13, *flags.split(), FIRST / name, status=1)


def test_a_stored_table_serves_as_a_list_of_points(run, tmp_path):
    run("lgf-3d", *PLANE, "--alpha3", 2, "--points", FIRST / "kernel.csv", "-o", "again.raw")
    assert_close(np.fromfile(tmp_path / "again.raw"), np.fromfile(FIRST / "kernel.raw"))


@pytest.mark.parametrize("path", [FIRST / "field.csv", *sorted(STORED.glob("*/*.npy"))],
                         ids=lambda path: f"{path.parent.name}-{path.name}")
def test_a_stored_array_serves_as_a_source(run, tmp_path, path):
    """At a screening K this large, u is f / K^2 to eleven digits."""
    f = layout_and_numbers(path)[1]
    shape = f.shape if f.ndim > 1 else (1, f.size)
    run("lgf-solve", "--screening", 1e6, "--spacing", ",".join("1" * len(shape)), "-i", path,
        *(["--shape", f"1,{f.size}"] if f.ndim == 1 else []), "-o", "u.npy")
    assert_close(np.load(tmp_path / "u.npy") * 1e12, f.reshape(shape), 1e-11)
