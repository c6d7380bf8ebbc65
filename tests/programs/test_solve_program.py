"""lgf-solve: the arrays that it reads and writes, and those that it refuses."""

import io

import numpy as np
import pytest
from support.stencils import apply_stencil

PLANE = ["lgf-solve", "--screening", 0.5, "--spacing", "0.5,2"]
SPACE = ["lgf-solve", "--screening", 0.5, "--spacing", "0.5,2,1.5"]
CAP = 1 << 30


def npy(array, version=None):
    stream = io.BytesIO()
    np.lib.format.write_array(stream, np.asanyarray(array), version)
    return stream.getvalue()


def with_header(text, data=b"\0" * 32):
    return b"\x93NUMPY\x01\x00" + len(text).to_bytes(2, "little") + text.encode() + data


def with_shape(shape):
    return with_header(f"{{'descr': '<f8', 'fortran_order': False, 'shape': {shape}, }}\n")


def source(*shape):
    return np.random.default_rng(1).integers(-100, 100, shape).astype(float)


@pytest.fixture
def solve(run):
    def solve_file(content, *flags, command=PLANE):
        result = run(*command, "-i", "-", "--format", "npy", *flags, input=content, text=False)
        return np.load(io.BytesIO(result.stdout))

    return solve_file


@pytest.mark.parametrize("flags", [None, [], ["--periodic"], ["--periodic", "--spectral"]])
def test_the_stencil_gives_the_source_back(solve, flags):
    f = source(7, 9) if flags is None else source(7, 9, 5)
    u = solve(npy(f), *flags or [], command=PLANE if flags is None else SPACE)
    terms = [(2 * u - np.roll(u, 1, axis) - np.roll(u, -1, axis)) / spacing**2
             for axis, spacing in zip(range(f.ndim), (0.5, 2, 1.5))]
    if flags and "--spectral" in flags:
        terms[2] = np.fft.ifft((2 * np.pi * np.fft.fftfreq(5, 1.5)) ** 2 * np.fft.fft(u)).real
    inside = (slice(1, -1),) * (2 if flags else f.ndim)
    np.testing.assert_allclose((0.25 * u + sum(terms))[inside], f[inside], rtol=0, atol=1e-11)


def test_the_spectral_stencil_gives_the_solution_of_the_continuum(solve):
    x, y = np.ogrid[-25.5:26, -25.5:26]
    exact = np.exp(-(x**2 + y**2) / 16)
    f = (0.25 + (1 / 8 - x**2 / 64) / 0.5**2 + (1 / 8 - y**2 / 64) / 2**2) * exact
    np.testing.assert_allclose(solve(npy(f), "--stencil", "spectral"), exact, rtol=0, atol=1e-14)


@pytest.mark.parametrize("flags, square, f", [
    ("--screening 0.5", 0.25, source(3, 7, 4, 5)),
    ("--screening 0.5 --time 2", 0.25, source(2, 7, 4, 5) * (1 + 2j)),
    ("--screening-squared 0.5,-2", 0.5 - 2j, source(1, 7, 4, 5)),
])
def test_a_stack_with_walls_and_ghost_nodes(solve, flags, square, f):
    u = solve(npy(f), *flags.split(), command="lgf-solve --spacing 0.5,2,1.5 --stack --order 4 "
              "--ghosts 2 --centring node --boundary periodic,open:even,even".split())
    assert np.iscomplexobj(u) == np.iscomplexobj(square * f)
    np.testing.assert_allclose(apply_stencil(u, (0.5, 2, 1.5), square, 4), f, rtol=0, atol=1e-11)
    for outside, inside in [(u[:, 0], u[:, 7]), (u[:, :, -1], u[:, :, -5]), (u[..., 1], u[..., 3])]:
        np.testing.assert_allclose(outside, inside, rtol=0, atol=1e-11)


def test_a_source_with_a_mean_gives_status_1_and_the_values(run):
    command = "lgf-solve --screening 0 --spacing 1,1 --boundary even,periodic -i -".split()
    result = run(*command, input="3,3\n1,1\n", status=1)
    assert "mean of size 2" in result.stderr
    for each in result, run(*command, input="1,1\n-1,-1\n"):
        np.testing.assert_allclose(np.loadtxt(each.stdout.splitlines(), delimiter=","),
                                   [[0.5, 0.5], [-0.5, -0.5]], rtol=1e-14)


def test_a_complex_stack_as_a_list(run):
    command = "lgf-solve --screening-squared 0,8 --spacing 1,1 --boundary odd,odd --stack -i -"
    header, *rows = run(*command.split(), input=npy([[[16]], [[32]]])).stdout.splitlines()
    assert header == "source,n,m,real,imag"
    np.testing.assert_allclose(np.loadtxt(rows, delimiter=","),
                               [[0, 0, 0, 1, -1], [1, 0, 0, 2, -2]])


@pytest.mark.parametrize("kind", "f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8 b1".split())
def test_every_type_in_either_byte_order(solve, kind):
    f = source(3, 11).astype(int).astype(kind)
    if kind[0] == "f":
        f = f / f.dtype.type(7)
        f[0, 0] = np.finfo(kind).tiny / 4
    expected = solve(npy(f.astype(float)))
    assert (solve(npy(f.astype("<" + kind), (2, 0))) == expected).all()
    assert (solve(npy(np.asfortranarray(f.astype(">" + kind)), (3, 0))) == expected).all()


def test_fortran_order_in_three_dimensions(solve):
    f = source(30, 20, 19)
    assert (solve(npy(np.asfortranarray(f)), command=SPACE) == solve(npy(f), command=SPACE)).all()


def test_a_header_from_another_writer(solve):
    header = '{"shape":(2L,2L,),"fortran_order":False,"descr":"=f8"}'
    assert (solve(with_header(header, np.eye(2).tobytes())) == solve(npy(np.eye(2)))).all()


@pytest.mark.parametrize("shape", [(1, 1), (1, 4), (4, 1), (3, 5)])
def test_csv_grids_in_and_out(run, solve, shape, tmp_path):
    f = source(*shape) / 7
    expected = solve(npy(f))
    np.savetxt(tmp_path / "f.csv", f, delimiter=",")
    run(*PLANE, "-i", "f.csv", "-o", "f.csv")
    assert (np.loadtxt(tmp_path / "f.csv", delimiter=",", ndmin=2) == expected).all()
    text = "\r\n".join(";".join(f'"{x:.17g}"' for x in row) for row in f).replace(".", ",")
    assert (solve(f"Quelle f\u00fcr u\r\n\r\n{text}".encode("utf-16")) == expected).all()


def test_csv_output_in_three_dimensions(run, solve):
    f = source(2, 3, 4)
    lines = run(*SPACE, "-i", "-", input=npy(f)).stdout.splitlines()
    assert lines[0] == "n,m,l,value"
    expected = [[*place, u] for place, u in np.ndenumerate(solve(npy(f), command=SPACE))]
    assert np.loadtxt(lines[1:], delimiter=",").tolist() == expected


def test_timing_solves_the_same_problem(run):
    request = [*PLANE, "-i", "-"]
    timed = run(*request, "--time", 3, input="1,2\n3,4\n")
    assert timed.stdout == run(*request, input="1,2\n3,4\n").stdout
    assert timed.stderr.startswith("seconds=") and " setup=" in timed.stderr


BAD_FILES = {
    "nan": (npy(np.asfortranarray([[0, 0, 0], [0, 0, np.nan]])), "[1, 2]"),
    "infinity": (npy(np.array([[0, np.inf]], "f2")), "[0, 1]"),
    "nan in csv": (b"1,2\n\n3,nan\n", "line 3: field 2"),
    "ragged csv": (b"1,2\n3\n", "line 2"),
    "short data": (npy(source(4, 4))[:-1], "byte 255"),
    "short header": (npy(source(4, 4))[:50], "byte 50"),
    "long data": (npy(source(4, 4)) + b"\0", "too long"),
    "one axis": (npy(source(4)), "shape (4)"),
    "three axes": (npy(source(2, 3, 4)), "shape (2,3,4)"),
    "five axes": (npy(source(1, 1, 1, 1, 1)), "5 axes"),
    "scalar": (npy(1.0), "0 axes"),
    "empty": (npy(source(0, 4)), "empty"),
    "objects": (npy(np.array([[None]])), "|O"),
    "records": (npy(np.zeros((2, 2), "f8,f8")), "record"),
    "terabyte": (with_shape((400000, 400000)), "shape"),
    "product wraps to 4": (with_shape((2**62 + 1, 4)), "shape"),
    "length wraps": (with_shape((2**64 + 2, 2)), "too large"),
    "negative": (with_shape((-2, -2)), "malformed"),
    "missing key": (with_header("{'descr': '<f8', 'shape': (2, 2)}"), "malformed"),
    "huge header": (b"\x93NUMPY\x02\x00\xff\xff\xff\xff{", "too long"),
    "future version": (b"\x93NUMPY\x09\x00\x02\x00{}", "version"),
    "npz": (b"PK\x03\x04\x14\x00", "NPZ"),
}


@pytest.mark.parametrize("case", BAD_FILES)
def test_bad_files_leave_the_output_alone(refuse, case, tmp_path):
    content, cause = BAD_FILES[case]
    (tmp_path / "source").write_bytes(content)
    (tmp_path / "u.npy").write_text("old")
    message = refuse(*PLANE, "-i", "source", "-o", "u.npy", memory=CAP)
    assert cause in message and "source" in message
    assert cause in refuse(*PLANE, "-i", "-", "-o", "u.npy", input=content, memory=CAP)
    assert (tmp_path / "u.npy").read_text() == "old" and len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize("flags, cause", [
    ("--screening -1 --spacing 1,1", "0 or more"),
    ("--screening 1 --spacing 1", "2 or 3"),
    ("--screening 1 --spacing 1,0", "positive"),
    ("--screening 1 --spacing 1,,1", "empty"),
    ("--screening 1 --spacing 1,1e9", "ratio"),
    ("--screening 1 --spacing 1,1,1", "2 axes"),
    ("--screening 1 --spacing 1,1 --periodic", "third axis"),
    ("--screening 1 --spacing 1,1,1 --spectral", "--periodic"),
    ("--screening 1 --spacing 1,1 --boundary odd", "each of the 2 axes"),
    ("--screening 1 --spacing 1,1 --boundary odd,open:odd:even", "'open:odd:even'"),
    ("--screening 1 --spacing 1,1 --boundary od,open", "'od'"),
    ("--screening 1 --spacing 1,1 --boundary odd,periodic:open", "whole axis"),
    ("--screening 1 --spacing 1,1,1 --boundary odd,odd,odd --periodic", "not both"),
    ("--screening 1 --spacing 1,1 --screening-squared 0,1", "not both"),
    ("--screening-squared -1,1 --spacing 1,1", "negative"),
    ("--screening 1 --spacing 1,1 --stack", "--stack"),
    ("--screening 0 --spacing 1,1 --stencil mehrstellen", "Mehrstellen"),
    ("--screening 0 --spacing 1,1 --stencil spectral --order 4", "no order"),
    ("--screening 0 --spacing 1,1 --stencil spectral --boundary odd,odd --wall-values x-low=1",
     "spectral stencil"),
])
def test_flags_that_do_not_fit(refuse, flags, cause):
    assert cause in refuse("lgf-solve", *flags.split(), "-i", "-", input="1,2\n")


def test_file_and_memory_failures(refuse, tmp_path):
    assert "absent.npy" in refuse(*PLANE, "-i", "absent.npy", status=3)
    with open(tmp_path / "sparse.npy", "wb") as stream:
        stream.write(with_shape((12000, 12000))[:-32])
        stream.truncate(stream.tell() + 8 * 12000**2)
    assert "out of memory" in refuse(*PLANE, "-i", "sparse.npy", status=3, memory=CAP)


BOX = [*PLANE, "--boundary", "dirichlet:neumann,odd"]


def test_wall_values_come_from_numbers_and_files(solve, tmp_path):
    """u = (1 + x) y, with the walls at x = 0 and y = 0."""
    x, y = np.meshgrid(0.5 * np.arange(-0.5, 6), 2 * np.arange(-0.5, 5), indexing="ij")
    u = (1 + x) * y
    np.savetxt(tmp_path / "low.csv", y[0, 1:-1])
    y[0, 1:-1].tofile(tmp_path / "flux.raw")
    np.save(tmp_path / "high.npy", 8 * (1 + x[1:-1, :1]))
    flags = ["--ghosts", 1, "--wall-values", "x-low=low.csv,x-high=flux.raw", "--wall-values",
             "y-low=0,y-high=high.npy", "--order", 4]
    f = 0.25 * u[1:-1, 1:-1]
    np.testing.assert_allclose(solve(npy(f), *flags, command=BOX), u, rtol=0, atol=1e-12)

    np.save(tmp_path / "both.npy", [np.ones(5), -np.ones(5)])
    stack = solve(npy(np.zeros((2, 5, 4))), "--stack", "--wall-values", "y-low=both.npy,x-low=2i",
                  command=BOX)
    real, imaginary = (solve(npy(0 * f), "--wall-values", values, command=BOX)
                       for values in ("y-low=1", "x-low=2"))
    np.testing.assert_allclose(stack, [real + 1j * imaginary, 1j * imaginary - real], atol=1e-14)


@pytest.mark.parametrize("flags, words", [
    ("--wall-values x-low=f.npy", "x-low: f.npy has the shape (5,4), but that face of f has (4)"),
    ("--wall-values x-low=-", "standard input"), ("--wall-values x-low=nan", "x-low"),
    ("--wall-values x-high=1", "x-high: that side is open"), ("--wall-values z-low=1", "two axes"),
    ("--wall-values left=1", "'left' is no side"), ("--wall-values x-low", "not SIDE=V"),
    ("--wall-values x-low=1,x-low=2", "twice"), ("--wall-values x-low=1 --diffuse 1", "not both"),
    ("--explain --diffuse 1", "not both"),
    ("--remove-mean --diffuse 1", "not both"), ("--diffuse -1", "--diffuse")])
def test_bad_wall_values_and_times_are_refused_by_name(refuse, tmp_path, flags, words):
    np.save(tmp_path / "f.npy", source(5, 4))
    assert words in refuse(*PLANE, "--boundary", "odd:open,even", "-i", "f.npy", "-o", "u.npy",
                           *flags.split())
    assert not (tmp_path / "u.npy").exists()


def test_explain_tells_the_choices_and_leaves_u_alone(run, tmp_path):
    np.save(tmp_path / "f.npy", source(5, 8, 3))
    flags = "--screening 0 --spacing 1,1,1 --boundary open,open,periodic -i f.npy".split()
    plain, explained = (run("lgf-solve", *flags, *more, env={"LGF_ROUTE": "james"})
                        for more in ([], ["--explain"]))
    assert explained.stdout == plain.stdout and plain.stderr == ""
    assert explained.stderr.startswith(
        "x: James's method, in a box of 8 nodes, swept\n"
        "y: James's method, in a box of 8 nodes, transformed\n"
        "z: closed, 3 nodes, transformed\nthreads: 1\nranks: 1\nmemory: 0.")


def test_remove_mean_gives_status_0_and_the_same_u(run, tmp_path):
    np.save(tmp_path / "f.npy", source(5, 4))
    closed = "lgf-solve --screening 0 --spacing 1,1 --boundary neumann,periodic -i f.npy".split()
    plain, removed = run(*closed, status=1), run(*closed, "--remove-mean")
    assert "--remove-mean" in plain.stderr and removed.stderr == ""
    assert removed.stdout == plain.stdout


def test_diffusion_needs_no_screening(solve):
    u = solve(npy([[1.0]]), command="lgf-solve --diffuse 4 --spacing 2,2 --ghosts 1".split())
    assert u.shape == (3, 3) and u[1, 1] == pytest.approx((np.i0(2) * np.exp(-2))**2, rel=1e-14)
