"""What netCDF, MATLAB and Octave declare in their files is honoured, and MATLAB is written."""

import resource
import struct
import subprocess
import zlib

import h5py
import numpy as np
import pytest
from scipy import io as matlab
from test_files import F, SOLVE, hdf5, saved

BYTES = np.arange(15, dtype="u1").reshape(3, 5) * 17


def add(file, name, values, fill=None, **attributes):
    file.create_dataset(name, data=values, fillvalue=fill).attrs.update(attributes)


def netcdf(values, fill=None, **attributes):
    def write(file):
        add(file, "f", values, fill, **attributes)
        for axis, name in enumerate("yx"):
            add(file, name, np.arange(values.shape[axis]))
            file[name].make_scale()
            file["f"].dims[axis].attach_scale(file[name])
    return hdf5(write)


def holed(value, dtype="f8"):
    f = abs(F).astype(dtype)
    f[2, 1] = value
    return f


def matlab_73(*parts):
    content = hdf5(lambda file: [part(file) for part in parts], userblock_size=512)
    return b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + content[128:]


def variable(name, values, kind, **attributes):
    return lambda file: add(file, name, values, MATLAB_class=np.bytes_(kind), **attributes)


def group(name, kind, **attributes):
    return lambda file: file.create_group(name).attrs.update(MATLAB_class=np.bytes_(kind),
                                                             **attributes)


def octave(**variables):
    def write(file):
        for name, (kind, parts) in variables.items():
            file.create_group(name).update({"type": np.bytes_(kind), **parts})
            file[name].attrs["OCTAVE_NEW_FORMAT"] = 1
    return hdf5(write)


def damaged(content, attribute):
    """With an unknown version in the first of the 8 bytes that come before an attribute's name."""
    at = content.index(attribute) - 8
    return content[:at] + b"\x09" + content[at + 1:]


def element(packed):
    return struct.pack("<ii", 15, len(packed)) + packed


def unended(body):
    """A zlib stream that is flushed, and never finished."""
    stream = zlib.compressobj()
    return element(stream.compress(body) + stream.flush(zlib.Z_SYNC_FLUSH))


def unlistable(matlab_class):
    """A variable that ends after its flags, where matio looks for a shape."""
    return element(zlib.compress(struct.pack("<6i", 14, 16, 6, 8, matlab_class, 0)))


LETTERS = np.array([[104], [105], [33]], "u2")
MATRIX, TEXT = variable("f", F.T, "double"), variable("note", LETTERS, "char")
OBJECT = variable("s", np.ones((1, 6), "u4"), "string", MATLAB_object_decode=3)
OCTAVE_MATRIX, OCTAVE_TEXT = ("matrix", {"value": F.T}), ("sq_string", {"value": LETTERS})
HEADER, BODY = (STORED := saved(matlab.savemat, {"f": F}))[:128], STORED[128:]
LINKED = {"step/f": F, "step/g": -F, "latest": h5py.SoftLink("/step")}
DEFAULT_FILL = 9.969209968386869e36

READ = {
    "beside its dimensions": (netcdf(F, DEFAULT_FILL), None, F),
    "with no entry missing": (netcdf(F, _FillValue=-99.0, valid_range=[-9, 9]), None, F),
    "unsigned": (netcdf(BYTES.view("i1"), -127, _Unsigned="true"), None, BYTES),
    "a fill value outside netCDF": (hdf5(lambda file: add(file, "f", holed(65535, "u2"), 65535)),
                                    None, holed(65535, "u2")),
    "beside text": (matlab_73(TEXT, MATRIX), None, F),
    "beside objects": (matlab_73(MATRIX, OBJECT, variable("#refs#/a", F, "double"),
                                 group("e", "Colour", MATLAB_object_decode=3),
                                 variable("e/Values", F, "uint32")), None, F),
    "beside a struct": (matlab_73(MATRIX, group("s", "struct"), variable("s/a", -F, "double")),
                        None, F),
    "beside octave's text": (octave(A=OCTAVE_MATRIX, name=OCTAVE_TEXT), None, F),
    "by octave's name": (octave(A=OCTAVE_MATRIX, B=("matrix", {"value": F})), "A", F),
    "through a link": (hdf5(LINKED), "latest/f", F),
    "without zlib's end": (HEADER + unended(BODY), None, F),
    "among what matio cannot list": (HEADER + unlistable(1) + BODY + unlistable(2), None, F),
    "named beside a damaged array": (HEADER + unlistable(6) + BODY, "f", F),
}

REFUSED = {
    "fill value": (netcdf(holed(-99), _FillValue=-99.0), None, "f[2, 1] is -99"),
    "default fill": (netcdf(holed(DEFAULT_FILL, "f4"), DEFAULT_FILL), None, "f[2, 1]"),
    "default integer": (netcdf(holed(-32767, "i2"), -32767), None, "f[2, 1]"),
    "wider missing value": (netcdf(holed(1e20, "f4"), missing_value=[7e7, 1e20]), None, "f[2, 1]"),
    "unsigned fill": (netcdf(BYTES.view("i1"), _Unsigned="true", _FillValue=np.int8(-18)), None,
                      "f[2, 4] is 238"),
    "too low": (netcdf(holed(-1), valid_min=0), None, "f[2, 1]"),
    "too high": (netcdf(holed(10), valid_range=[0, 9]), None, "valid_range"),
    "damaged attribute": (damaged(matlab_73(MATRIX), b"MATLAB_class"), None, "attributes"),
    "text": (matlab_73(TEXT, MATRIX), "note", "no array of numbers"),
    "object": (matlab_73(OBJECT), "s", "no array of numbers"),
    "empty": (matlab_73(variable("e", [0, 3], "double", MATLAB_empty=1)), None, "'e' is empty"),
    "sparse": (matlab_73(group("s", "double", MATLAB_sparse=3), lambda file: add(file, "s/ir", F)),
               None, "'s' is sparse"),
    "octave's text": (octave(T=OCTAVE_TEXT), None, "no array of numbers"),
    "octave's sparse": (octave(s=("sparse matrix", {"value/data": F, "value/ridx": BYTES})), None,
                        "'s' is sparse"),
    "link to another file": (hdf5({"f": F, "g": h5py.ExternalLink("in", "f")}), "g", "no array"),
    "unended and short": (HEADER + unended(BODY[:-8]), None, "MATLAB"),
    "beside a damaged array": (HEADER + unlistable(6) + BODY, None, "damaged"),
}


@pytest.fixture
def solution(run):
    return lambda f: run(*SOLVE, "-i", "-", input=saved(np.save, f)).stdout


def flags_for(tmp_path, content, name):
    (tmp_path / "in").write_bytes(content)
    return ["-i", "in", *(["--dataset", name] if name else [])]


@pytest.mark.parametrize("case", READ)
def test_the_array_that_is_meant_is_solved(run, solution, tmp_path, case):
    content, name, f = READ[case]
    result = run(*SOLVE, *flags_for(tmp_path, content, name))
    assert (result.stdout, result.stderr) == (solution(f), "")


@pytest.mark.parametrize("case", REFUSED)
def test_the_rest_is_refused_by_index_or_name(refuse, tmp_path, case):
    content, name, cause = REFUSED[case]
    assert cause in refuse(*SOLVE, *flags_for(tmp_path, content, name))


# A filter that inverts every bit, with the layout of H5Z_class2_t written out.
PLUGIN = """
#include <stddef.h>
static size_t invert(unsigned flags, size_t count, const unsigned *values, size_t bytes,
                     size_t *room, void **data) {
    for (size_t i = 0; i < bytes; i++) ((unsigned char *)*data)[i] ^= 255;
    return bytes;
}
static const struct { int version, id; unsigned encodes, decodes; const char *name;
                      void *can_apply, *set_local, *filter; } filter =
    {1, 300, 1, 1, "invert", NULL, NULL, invert};
int H5PLget_plugin_type(void) { return 0; }
const void *H5PLget_plugin_info(void) { return &filter; }
"""


def test_a_filter_is_loaded_from_its_plugin(run, refuse, solution, tmp_path):
    def write(file):
        f = file.create_dataset("f", F.shape, "f8", chunks=F.shape, compression=300,
                                allow_unknown_filter=True)
        f.id.write_direct_chunk((0, 0), (~F.view("u8")).tobytes())
    command = [*SOLVE, *flags_for(tmp_path, hdf5(write), None)]
    message = refuse(*command)
    assert "filter 300" in message and "HDF5_PLUGIN_PATH" in message
    subprocess.run(["cc", "-shared", "-fPIC", "-xc", "-", "-o", tmp_path / "libinvert.so"],
                   input=PLUGIN, text=True, check=True)
    assert run(*command, env={"HDF5_PLUGIN_PATH": str(tmp_path)}).stdout == solution(F)


WITH_OTHER_DATA = {
    "an array": (hdf5(LINKED), "step/f"),
    "an array, through a link": (hdf5(LINKED), "latest/f"),
    "records": (hdf5({"f": F, "log": np.zeros(9, "f8,i4,i4")}), None),
    "a struct": (saved(matlab.savemat, {"f": F, "results": {"g": F}}), None),
    "another member": (matlab_73(group("s", "struct"), variable("s/f", F, "double"),
                                 variable("s/g", F, "double")), "s/f"),
    "what matio cannot list": (HEADER + unlistable(1) + BODY, "f"),
}


@pytest.mark.parametrize("case", WITH_OTHER_DATA)
def test_a_solution_does_not_replace_a_file_with_other_data(refuse, tmp_path, case):
    content, name = WITH_OTHER_DATA[case]
    flags = flags_for(tmp_path, content, name)
    assert "lose" in refuse(*SOLVE, "-o", "in", "--format", "hdf5", *flags)
    assert (tmp_path / "in").read_bytes() == content


@pytest.mark.parametrize("kind", ["hdf5", "mat"])
def test_a_solution_replaces_its_source_and_parameters(run, solution, tmp_path, kind):
    command = [*SOLVE, "-o", "in", "--format", kind]
    run(*command, *flags_for(tmp_path, hdf5({"f": F, "c": 1, "g": h5py.SoftLink("/f")}), "g"))
    expected = run(*SOLVE, "-i", "in").stdout
    run(*command, "-i", "in")
    assert solution(np.loadtxt(expected.splitlines(), delimiter=",")) == run(
        *SOLVE, "-i", "in").stdout


@pytest.mark.parametrize("request_, name, parameters", [
    ("lgf --c 0.3 --n -2:40 --m 0:70", "value", {"c": 0.3, "n": [-2, 40], "program": "lgf"}),
    ("lgf-3d --c-squared 1,2 --n 0:2 --m 0:1 --l 0:3", "value", {"c_squared": [1, 2]}),
    ("lgf --c 1 --points -", "value", {"alpha": 1}),
    ("lgf-solve --screening 2 --spacing 1,0.5 -i -", "u", {"spacing": [1, 0.5]}),
])
def test_matlab_output_has_the_same_indices(run, tmp_path, request_, name, parameters):
    given = {"input": "1,7\n3,4\n0,5\n"}
    run(*request_.split(), "-o", "t.npy", **given)
    run(*request_.split(), "-o", "t.mat", **given)
    piped = run(*request_.split(), "--format", "mat", text=False, **given).stdout
    assert piped == (tmp_path / "t.mat").read_bytes()
    values, expected = matlab.loadmat(tmp_path / "t.mat")[name], np.load(tmp_path / "t.npy")
    assert np.array_equal(values, expected[:, None] if expected.ndim == 1 else expected)
    stored = matlab.loadmat(tmp_path / "t.mat", simplify_cells=True)["parameters"]
    assert all(np.array_equal(stored[key], value) for key, value in parameters.items())


def test_matlab_output_reads_back_without_a_name(run, solution, tmp_path):
    for output in "u.mat", "u.npy":
        run(*SOLVE, "-i", "-", "-o", output, input=saved(np.save, F))
    assert run(*SOLVE, "-i", "u.mat").stdout == solution(np.load(tmp_path / "u.npy"))


def test_a_matlab_file_that_cannot_be_completed_is_not_left(refuse, tmp_path):
    """The limit has room for the values as NPY, and none for the parameters."""
    refuse("lgf", "--c", 1, "--n", "0:31", "--m", "0:31", "-o", "t.mat", status=3,
           env={"TMPDIR": "."}, limits={resource.RLIMIT_FSIZE: 8 * 1024 + 256})
    assert not list(tmp_path.iterdir())
