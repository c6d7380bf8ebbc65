"""Every format of input through each of the three readers, and HDF5 as output."""

import gzip
import io
import pickle
import shutil
import struct
import zipfile
import zlib

import h5py
import numpy as np
import pytest
from scipy import io as matlab
from scipy import sparse
from support.plane_kernel import B, FLAGS

CAP = 1 << 30
SOLVE = ["lgf-solve", "--screening", 1, "--spacing", "1,2"]
F = np.random.default_rng(3).integers(-9, 9, (3, 5)) / 4


def saved(write, *arguments, **keywords):
    stream = io.BytesIO()
    write(stream, *arguments, **keywords)
    return stream.getvalue()


def hdf5(fill, **keywords):
    """`fill` is a function of the open file, or the datasets by name."""
    def write(stream):
        with h5py.File(stream, "w", **keywords) as file:
            fill(file) if callable(fill) else file.update(fill)
    return saved(write)


def matlab_73(a, padding=h5py.h5t.STR_NULLTERM):
    def fill(file):
        file["a"] = a.T.astype(float)
        word = h5py.h5t.C_S1.copy()
        word.set_size(6)
        word.set_strpad(padding)
        name = h5py.h5a.create(file["a"].id, b"MATLAB_class", word, h5py.h5s.create_simple(()))
        name.write(np.array(b"double"), word)
    return b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + hdf5(fill, userblock_size=512)[128:]


def octave_hdf5(a):
    def fill(file):
        file.update({"a/value": a.T, "a/type": "matrix"})
        file["a"].attrs["OCTAVE_NEW_FORMAT"] = 1
    return hdf5(fill)


def text(a, header, label, gap):
    rows = [gap.join([label.format(i, i + 1), *map(str, row)]) for i, row in enumerate(a.tolist())]
    return "\n".join([header, *rows]).encode()


def records(rows, order="<", marker="i"):
    sizes = [struct.pack(order + marker, row.nbytes) for row in rows]
    return b"".join(n + row.astype(order + "f8").tobytes() + n for n, row in zip(sizes, rows))


FORMATS = {
    "npz": lambda a: saved(np.savez, a, c=0.3, note=np.array(["a", "b"])),
    "compressed npz": lambda a: saved(np.savez_compressed, np.asfortranarray(a)),
    "hdf5": lambda a: hdf5({"run/a": a, "c": 0.3, "note": "text"}),
    "chunked hdf5": lambda a: hdf5(
        lambda file: file.create_dataset("a", data=a.astype(">f8"), compression="gzip"),
        userblock_size=1024),
    "octave hdf5": octave_hdf5,
    "matlab 5": lambda a: saved(matlab.savemat, {"c": 0.3, "note": "text", "a": a}),
    "matlab 7": lambda a: saved(matlab.savemat, {"a": a, "c": 0.3}, do_compression=True),
    "matlab 7.3": matlab_73,
    "matlab 7.3 from python": lambda a: matlab_73(a, h5py.h5t.STR_NULLPAD),
    "pandas": lambda a: text(a, "".join(f",{k}" for k in range(a.shape[1])), "{0}", ","),
    "r": lambda a: text(a, " ".join(f'"V{k + 1}"' for k in range(a.shape[1])), '"{1}"', " "),
    "brackets": lambda a: np.array2string(a, max_line_width=40, precision=17).encode(),
}


@pytest.fixture
def solve(run, tmp_path):
    def solve_content(content, *flags, name="f", command=SOLVE):
        (tmp_path / name).write_bytes(content)
        return run(*command, "-i", name, *flags)
    return solve_content


@pytest.fixture
def solution(solve, known={}):
    """What lgf-solve prints for an array in NPY, worked out once."""
    def solve_array(f):
        content, command = saved(np.save, f), [*SOLVE[:-1], "1,2,3"[:2 * f.ndim - 1]]
        if content not in known:
            known[content] = solve(content, command=command).stdout
        return known[content]
    return solve_array


@pytest.mark.parametrize("name", FORMATS)
def test_each_reader_takes_each_format(run, solve, solution, name, tmp_path):
    result = solve(FORMATS[name](F))
    assert result.stdout == solution(F) and not result.stderr
    points = np.array([[3, 1], [0, -2], [7, 7]])
    listed = run("lgf", "--c", 1, "--points", "-", input=FORMATS[name](points), env={"TMPDIR": "."})
    table = np.loadtxt(listed.stdout.splitlines()[1:], delimiter=",")
    assert (table[:, :2] == points).all() and [p.name for p in tmp_path.iterdir()] == ["f"]
    run("lgf-verify", *FLAGS, "-", input=FORMATS[name](B[:2, :7]))


@pytest.mark.parametrize("name", ["compressed npz", "hdf5", "octave hdf5", "matlab 7", "brackets"])
def test_three_axes_keep_their_order(solve, solution, name):
    f = np.arange(24.0).reshape(2, 3, 4)
    assert solve(FORMATS[name](f), command=[*SOLVE[:-1], "1,2,3"]).stdout == solution(f)


def test_complex_tables(run, tmp_path):
    kernel = ["--c-squared", "0.1,0.2", "--alpha", 0.5]
    run("lgf", *kernel, "--n", "0:1", "--m", "0:6", "-o", "t.h5")
    with h5py.File(tmp_path / "t.h5") as file:
        table = file["value"][()]
        assert table.dtype == complex and list(file["value"].attrs["c_squared"]) == [0.1, 0.2]
    for name in "hdf5", "matlab 7", "compressed npz", "pandas":
        run("lgf-verify", *kernel, "--confirm", 0, "--arb-seconds", 0, "-",
            input=FORMATS[name](table))


RAW = {
    "plain": (F.tobytes(), ""),
    "like gzip": (b"\x1f\x8b\x08" + F.tobytes()[3:], None),
    "float32": (F.astype("f4").tobytes(), "--dtype float32"),
    "big-endian": (F.astype(">f8").tobytes(), "--byte-order big"),
    "one record": (records([F]), ""),
    "big-endian records": (records(F, ">"), ""),
    "long markers": (records(F, marker="q"), ""),
    "one line": (" ".join(map(str, F.ravel())).encode(), ""),
}


@pytest.mark.parametrize("name", RAW)
def test_raw_files_are_read_or_name_their_flag(solve, solution, refuse, name):
    content, flags = RAW[name]
    f = F if flags is not None else np.frombuffer(content).reshape(F.shape)
    expected = solution(f)
    assert solve(content, "--shape", "3,5", *(flags or "").split()).stdout == expected
    if flags:
        assert flags in refuse(*SOLVE, "-i", "f", "--shape", "3,5")


@pytest.mark.parametrize("content, flag, labelled", [
    ("0,1,2\n0,0,0\n0,1,0\n", "--header", "0.0,0,0\n0,1,0\n"),
    ("0,0.5,0\n1,0,0.25\n", "--row-labels", "0.5,0\n0,0.25\n"),
    ("a b\n1 5 6\n2 7 8\n3 9 9\n", "--row-labels", "5,6\n7,8\n9,9\n"),
])
def test_labels_that_could_be_data_give_a_warning(solve, content, flag, labelled):
    doubtful, as_data = solve(content.encode()), solve(content.encode(), flag, "no")
    assert doubtful.stderr.count("\n") == 1 and flag in doubtful.stderr
    assert as_data.stdout == doubtful.stdout and flag not in as_data.stderr
    as_labels = solve(content.encode(), flag, "yes")
    assert as_labels.stdout == solve(labelled.encode()).stdout and not as_labels.stderr


def test_a_list_without_a_header_gives_a_warning(solve):
    assert "coordinates" in solve(b"0 0 1\n0 .5 2\n.5 0 3\n.5 .5 4\n").stderr


SEVERAL = {"a": F, "b\x1b[2J\n`x`": -F, "c": 2 * F}


@pytest.mark.parametrize("content", [hdf5(SEVERAL), saved(np.savez, **SEVERAL),
                                     saved(matlab.savemat, SEVERAL)], ids=["h5", "npz", "mat"])
def test_several_arrays_need_a_name(solve, solution, refuse, content):
    assert solution(2 * F) == solve(content, "--dataset", "c").stdout
    for flags in [], ["--dataset", "d"]:
        message = refuse(*SOLVE, "-i", "f", *flags)
        assert "'a', 'b [2J `x`', 'c'" in message and "--dataset" in message


def archive(members):
    def write(stream):
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as file:
            for name, content in members.items():
                file.writestr(name, content)
    return saved(write)


def claiming(length, compress):
    """A MATLAB file whose 3 x 5 matrix claims to be a square of that length."""
    whole = saved(matlab.savemat, {"a": F})
    body = whole[128:].replace(struct.pack("<ii", 3, 5), struct.pack("<ii", length, length))
    packed = zlib.compress(body)
    return whole[:128] + (struct.pack("<ii", 15, len(packed)) + packed if compress else body)


def mostly_fill(length, chunk):
    def fill(file):
        file.create_dataset("a", (length, length), "f8", chunks=(chunk, chunk))[0, 0] = 1
    return hdf5(fill)


def flipped(content, place):
    return content[:place] + bytes([content[place] ^ 1]) + content[place + 1:]


def packed(file):
    file["a"] = F
    file["a"].attrs["scale_factor"] = 2


NPY = saved(np.save, F)
STORED = saved(matlab.savemat, {"a": F})
STORED_IN_ZLIB = zlib.compress(STORED[128:], 0)
REFUSED = {
    "huge hdf5": (mostly_fill(10**6, 8), "too large"),
    "empty chunks": (mostly_fill(5000, 1), "never written"),
    "huge matlab": (claiming(10**6, True), "too large"),
    "large matlab": (claiming(5000, True), "damaged"),
    "large plain matlab": (claiming(100, False), "damaged"),
    "huge npz": (archive({"a.npy": NPY.replace(b"(3, 5), }        ", b"(99999, 99999), }")}),
                 "truncated"),
    "short hdf5": (hdf5({"a": F})[:-8], "truncated"),
    "short matlab": (STORED[:-8], "MATLAB"),
    "short npz": (saved(np.savez, F)[:-8], "NPZ"),
    "flipped npz": (flipped(saved(np.savez, F), 250), "CRC"),
    "flipped matlab": (flipped(STORED[:128] + struct.pack("<ii", 15, len(STORED_IN_ZLIB))
                               + STORED_IN_ZLIB, 250), "MATLAB"),
    "unwritten": (hdf5(lambda file: file.create_dataset("a", (3, 5), "f4")), "never written"),
    "external": (hdf5(lambda file: file.create_dataset("a", (1, 2), "u1", external="f")),
                 "other files"),
    "link": (hdf5({"a": h5py.ExternalLink("f", "a")}), "no array"),
    "packed": (hdf5(packed), "scale_factor"),
    "lzf": (hdf5(lambda file: file.create_dataset("a", data=F, compression="lzf")), "filter"),
    "records": (hdf5({"a": np.zeros((2, 2), "f8,f8")}), "records"),
    "five axes": (hdf5({"a": np.ones([2] * 5)}), "too many axes"),
    "sparse": (saved(matlab.savemat, {"a": sparse.eye(3)}), "sparse"),
    "struct": (saved(matlab.savemat, {"c": 1, "s": {"a": F}}), "variable of its own"),
    "objects": (saved(np.savez, np.array([[None, None]])), "|O"),
    "workbook": (archive({"[Content_Types].xml": "", "xl/workbook.xml": ""}), "workbook; save"),
    "zip": (archive({"f.csv": "1,2"}), "unpack"),
    "gzip": (gzip.compress(b"1,2\n"), "gzip"),
    "pickle": (pickle.dumps(F, 4), "pickle"),
    "matrix market": (saved(matlab.mmwrite, sparse.eye(3)), "Matrix Market"),
    "raw": (F.tobytes(), "--shape"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_its_cause(refuse, name, tmp_path):
    content, cause = REFUSED[name]
    (tmp_path / "f").write_bytes(content)
    assert cause in refuse(*SOLVE, "-i", "f", memory=CAP, env={"HDF5_PLUGIN_PATH": "."})


@pytest.mark.parametrize("content, flags", [
    (NPY, "--dataset a"), (NPY, "--header yes"), (b"1,2\n", "--dtype float32"),
    (NPY, "--shape 5,3"), (b"[[1,2]]", "--row-labels no")])
def test_no_flag_is_ignored(refuse, content, flags):
    assert flags.split()[0] in refuse(*SOLVE, "-i", "-", *flags.split(), input=content)


@pytest.mark.parametrize("content", [b"n,m,l\n1,2,3\n", b"1 2 3\n", saved(np.save, [[1, 2, 3]])])
def test_points_in_space_are_sent_to_lgf_3d(run, refuse, content):
    assert "lgf-3d" in refuse("lgf", "--c", 1, "--points", "-", input=content)
    assert "\n1,2,3," in run("lgf-3d", "--c", 1, "--points", "-", input=content).stdout


@pytest.mark.parametrize("request_, name, parameters", [
    ("lgf --c 0.3 --n -2:40 --m 0:70", "value", {"c": 0.3, "alpha": 1, "n": [-2, 40]}),
    ("lgf-3d --c 0 --period 4 --n 0:2 --m 1 --l 0:3", "value", {"c": 0, "period": 4}),
    ("lgf-walk --p1 0.2 --p2 0.1 --points -", "value", {"p1": 0.2, "program": "lgf-walk"}),
    ("lgf-solve --screening 2 --spacing 1,0.5 -i -", "u", {"screening": 2, "spacing": [1, 0.5]}),
])
def test_hdf5_holds_the_values_and_their_parameters(run, tmp_path, request_, name, parameters):
    given = {"input": "1,2\n3,4\n"}
    run(*request_.split(), "-o", "t.npy", **given)
    run(*request_.split(), "-o", "t.h5", **given)
    piped = run(*request_.split(), "--format", "hdf5", text=False, **given).stdout
    assert piped == (tmp_path / "t.h5").read_bytes()
    with h5py.File(tmp_path / "t.h5", "r+") as file:
        assert list(file) == [name] and np.array_equal(file[name], np.load(tmp_path / "t.npy"))
        assert all(np.array_equal(file[name].attrs[k], v) for k, v in parameters.items())
        file["added"] = F


def test_a_build_without_the_libraries_says_so(start, bin_dir, tmp_path):
    program = shutil.copy(bin_dir / "lgf-solve", tmp_path)
    cases = [(hdf5({"a": F}), [], "libhdf5"), (STORED, [], "matio"),
             (saved(np.savez, F), [], "libzip"), (NPY, ["-o", "u.h5"], "libhdf5"),
             (NPY, ["-o", "u.mat"], "matio")]
    for content, flags, library in cases:
        (tmp_path / "f").write_bytes(content)
        process = start(program, *SOLVE[1:], "-i", "f", *flags)
        assert f"this build has no {library}" in process.communicate()[1].decode()
        assert process.returncode == 2
