"""A program that uses huff 3.0's package, which was the first. Its codec is tested in installed/.

It passes with huff 3.0 itself, and must never be changed to suit a later version.
"""

import io
import os
import random

import numpy as np
import pytest

import huff
from huff import HuffError, HuffFile, compress, decompress, decompress_into

MIB = 1 << 20
TEXT = b"".join(b"%d,%d\n" % (row, row * row % 9973) for row in range(3000))
NOISE = random.Random(1).randbytes(50_000)
# Its second chunk repeats the first.
TWICE = NOISE + bytes(MIB) + NOISE


def test_names():
    names = {"HuffError", "HuffFile", "compress", "decompress", "decompress_into", "open"}
    assert names <= set(huff.__all__)
    assert int(huff.__version__.split(".")[0]) >= 3
    assert issubclass(HuffError, ValueError) and issubclass(HuffFile, io.BufferedIOBase)


def test_compress_takes_its_options():
    packed = compress(TWICE)
    assert type(packed) is bytes and decompress(packed) == TWICE
    assert packed == compress(TWICE, 3) == compress(
        data=TWICE, level=3, threads=0, stride=0, matches=True, format=None, window=None
    )
    for without_far_copies in ({"level": 1}, {"matches": False}, {"window": 0}):
        assert len(compress(TWICE, **without_far_copies)) > 1.5 * len(packed)
    assert [compress(TWICE, format=number)[4] >> 4 for number in (1, 2, 3)] == [1, 2, 3]
    counters = np.arange(20_000, dtype="<u4").tobytes()
    assert len(compress(counters, stride=4)) < len(compress(counters, stride=1))


def test_level_10():
    try:
        packed = compress(TEXT, 10)
    except HuffError as error:
        assert "libdivsufsort" in str(error)
        pytest.skip(str(error))
    assert decompress(packed) == TEXT


def test_decompress_takes_its_options():
    joined = compress(TEXT) * 2
    assert decompress(joined, 2 * len(TEXT)) == TEXT * 2
    plain = decompress(data=joined, max_output=None, threads=2, window_limit=None)
    assert type(plain) is bytes and plain == TEXT * 2

    wide = compress(TWICE, window=256 * MIB)
    out = bytearray(len(TWICE) + 1)
    with pytest.raises(HuffError):
        decompress(wide)
    assert decompress(wide, window_limit=256 * MIB) == TWICE
    assert huff.open(io.BytesIO(wide), window_limit=256 * MIB).read() == TWICE
    assert decompress_into(data=wide, out=out, threads=2, window_limit=256 * MIB) == len(TWICE)
    assert out == TWICE + b"\0"


@pytest.mark.filterwarnings("ignore:the array is in Fortran order")
@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("dtype", ["u1", ">i2", "f8", "c8", "S5", "i2,f4"])
def test_arrays_go_in_the_order_of_their_memory(dtype, order):
    grid = np.arange(600).reshape(20, 30).astype(dtype, order=order)
    packed = compress(grid)
    assert decompress(packed) == grid.tobytes(order)
    out = np.zeros_like(grid)
    assert decompress_into(packed, out) == grid.nbytes and np.array_equal(out, grid)


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (HuffError, lambda: compress(TEXT, 99)),
        (HuffError, lambda: compress(TEXT, stride=257)),
        (HuffError, lambda: compress(TEXT, 10, format=2)),
        (HuffError, lambda: decompress(TEXT)),
        (HuffError, lambda: decompress(compress(TEXT)[:-1])),
        (HuffError, lambda: decompress(compress(TEXT), len(TEXT) - 1)),
        (HuffError, lambda: decompress_into(compress(TEXT), bytearray(9))),
        (HuffError, lambda: huff.open(io.BytesIO(compress(TEXT)[:-1])).read()),
        (TypeError, lambda: compress(np.array([None]))),
        (TypeError, lambda: huff.open(1.5)),
        (ValueError, lambda: huff.open(io.BytesIO(), "rw")),
        (ValueError, lambda: huff.open(io.BytesIO(), "rb", encoding="utf-8")),
        (io.UnsupportedOperation, lambda: huff.open(io.BytesIO(), "w").read()),
        (io.UnsupportedOperation, lambda: huff.open(io.BytesIO()).write(b"")),
    ],
)
def test_failures_keep_their_types(error, call):
    with pytest.raises(error):
        call()


@pytest.mark.parametrize("suffix", ["", "b", "t"])
def test_modes(tmp_path, suffix):
    path = tmp_path / "log.huff"
    line = "line\n" if suffix == "t" else b"line\n"
    for name, access, lines in ((path, "x", 1), (str(path), "a", 2), (bytes(path), "w", 1)):
        with huff.open(name, access + suffix) as file:
            assert file.write(line) == 5
        with huff.open(name, "r" + suffix) as file:
            assert list(file) == [line] * lines
    with pytest.raises(FileExistsError):
        huff.open(path, "x" + suffix)


def test_text():
    target = io.BytesIO()
    options = {"encoding": "latin-1", "errors": "replace", "newline": "\r\n", "level": 1}
    with huff.open(filename=target, mode="wt", **options) as file:
        assert isinstance(file, io.TextIOWrapper)
        file.write("é€\n")
    assert decompress(target.getvalue()) == b"\xe9?\r\n"


def test_writing():
    target = io.BytesIO()
    options = dict(level=5, threads=2, stride=1, matches=True, format=3, window=2 * MIB)
    with HuffFile(filename=target, mode="w", **options) as file:
        assert file.mode == "wb" and file.writable() and not file.readable()
        assert file.write(data=TWICE) == file.tell() == len(TWICE)
    assert file.closed and target.getvalue() == compress(TWICE, **options)

    target = io.BytesIO()
    with HuffFile(target, "w") as file:
        file.writelines([TEXT, TEXT])
        file.flush()
        assert HuffFile(io.BytesIO(target.getvalue())).read(2 * len(TEXT)) == TEXT * 2


def test_reading(tmp_path):
    path = tmp_path / "log.huff"
    path.write_bytes(compress(b"one\ntwo\n" + TWICE))
    with huff.open(path, threads=2) as file:
        assert isinstance(file, HuffFile) and (file.name, file.mode) == (str(path), "rb")
        assert os.path.samestat(os.fstat(file.fileno()), path.stat())
        assert file.readable() and file.seekable() and not file.writable()
        assert file.peek(size=1).startswith(b"o") and file.read1(size=1) == b"o"
        assert file.readline(size=2) == b"ne" and file.readline() == b"\n"
        buffer = bytearray(4)
        assert file.readinto(buffer=buffer) == 4 and buffer == b"two\n" and file.tell() == 8
        assert file.seek(offset=-len(NOISE), whence=io.SEEK_END) == 8 + len(NOISE) + MIB
        assert file.read(size=None) == NOISE
        assert file.seek(9 * MIB) == 8 + len(TWICE)
        assert file.seek(4) == 4 and file.seek(1, io.SEEK_CUR) == 5 and file.read(2) == b"wo"
    with pytest.raises(ValueError):
        file.read()


def test_a_file_object_is_used_from_its_position():
    source = io.BytesIO(b"head" + compress(TEXT))
    source.seek(4)
    with huff.open(source) as file:
        assert file.seek(100) == 100 and file.read() == TEXT[100:]
    assert not source.closed


def test_a_stream_that_cannot_seek_is_read_and_its_errors_pass_through():
    class Connection:
        rest = io.BytesIO(compress(TEXT))

        def read(self, size):
            if not (piece := self.rest.read(size)):
                raise ConnectionResetError
            return piece

    with huff.open(Connection()) as file:
        assert not file.seekable() and file.read(len(TEXT)) == TEXT
        with pytest.raises(ConnectionResetError):
            file.read()
