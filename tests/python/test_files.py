import gc
import io
import os
import pickle
import random
import tarfile

import numpy as np
import pytest

import huff


class CountingFile(io.BytesIO):
    bytes_read = 0

    def read(self, size=-1):
        piece = super().read(size)
        self.bytes_read += len(piece)
        return piece

    read1 = read


@pytest.fixture
def path(tmp_path):
    return tmp_path / "file.huff"


@pytest.mark.parametrize("threads", [1, 2])
def test_pieces_give_the_bytes_of_one_call(path, data, threads):
    with huff.open(path, "wb", threads=threads, level=2) as file:
        for start in range(0, len(data), 700_001):
            piece = data[start:start + 700_001]
            assert file.write(piece) == len(piece)
        assert file.tell() == len(data)
    assert path.read_bytes() == huff.compress(data, 2)
    with huff.open(str(path), threads=threads) as file:
        assert file.read(5) + file.read() == data
        assert file.read() == b""


def test_one_large_write_of_an_array(path):
    numbers = np.arange(5_000_000, dtype=np.int32)
    with huff.open(path, "w", level=1) as file:
        assert file.write(numbers) == numbers.nbytes
    restored = np.empty_like(numbers)
    with huff.open(path) as file:
        assert file.readinto(restored) == numbers.nbytes
    assert np.array_equal(restored, numbers)


def test_text_and_appending(path):
    with huff.open(path, "xt", encoding="utf-8", newline="\r\n") as file:
        file.write("één\n")
    with huff.open(path, "at", encoding="utf-8") as file:
        print("two", file=file)
    with pytest.raises(FileExistsError):
        huff.open(path, "x")
    with huff.open(path, "rt", encoding="utf-8") as file:
        assert file.readline() == "één\n"
        place = file.tell()
        assert list(file) == ["two\n"]
        file.seek(place)
        assert file.read() == "two\n"
    with huff.open(path) as file:
        assert list(file) == ["één\r\n".encode(), b"two\n"]


def test_text_gives_the_bytes_of_one_call(path):
    with huff.open(path, "wt") as file:
        file.write("some text")
    assert path.read_bytes() == huff.compress(b"some text")


def test_a_flush_lets_a_reader_catch_up():
    reading, writing = os.pipe()
    with open(reading, "rb") as source, huff.open(source, "rt") as reader:
        with open(writing, "wb") as sink, huff.open(sink, "wt") as writer:
            os.set_blocking(reading, False)  # A reader that wants more fails instead of hanging.
            for line in ("one\n", "two\n"):
                writer.write(line)
                writer.flush()
                assert reader.readline() == line
        assert reader.read() == ""


def test_seeking_agrees_with_a_plain_file(data):
    streams = huff.compress(data[:1_500_000]) + huff.compress(data[1_500_000:])
    packed = io.BytesIO(b"header" + streams)
    packed.seek(len(b"header"))
    chance = random.Random(1)
    with huff.open(packed) as file:
        assert file.seekable()
        for _ in range(60):
            place = chance.choice([0, len(data), chance.randrange(len(data)), file.tell()])
            whence = chance.randrange(3)
            assert file.seek(place - [0, file.tell(), len(data)][whence], whence) == place
            size = chance.choice([1, 100_000, 1_200_000])
            assert file.read(size) == data[place:place + size]
        assert file.seek(len(data) + 9) == len(data)
    assert not packed.closed


def test_a_seek_reads_only_what_it_needs():
    data = random.Random(1).randbytes(10_000_000)
    packed = CountingFile(huff.compress(data))
    with huff.open(packed) as file:
        file.seek(8_000_000)
        assert file.read(10) == data[8_000_000:8_000_010]
    assert packed.bytes_read < 1_500_000


def test_a_pipe_is_read_but_cannot_seek():
    reading, writing = os.pipe()
    with open(writing, "wb", buffering=0) as pipe, huff.open(pipe, "w") as file:
        file.write(b"through a pipe")
    with open(reading, "rb") as pipe, huff.open(pipe) as file:
        assert not file.seekable()
        with pytest.raises(io.UnsupportedOperation):
            file.seek(3)
        assert file.read() == b"through a pipe"


def test_a_cut_file_gives_its_start_and_then_its_name(path, data):
    path.write_bytes(huff.compress(data)[:-1000])
    with huff.open(path) as file:
        assert file.read(1000) == data[:1000]
        with pytest.raises(huff.HuffError, match="file.huff: "):
            file.seek(0, io.SEEK_END)
        assert file.read(2_000_000) == data[1000:2_001_000]
        with pytest.raises(huff.HuffError, match="file.huff: "):
            file.read()


@pytest.mark.parametrize("threads", [1, 2])
def test_an_error_of_the_file_passes_through(data, threads):
    class Failing(CountingFile):
        def read1(self, size):
            if self.bytes_read > len(self.getvalue()) * 0.7:
                raise TimeoutError("the disk")
            return self.read(min(size, 10_000))

    with huff.open(Failing(huff.compress(data)), threads=threads) as file:
        for _ in range(2):
            with pytest.raises(TimeoutError, match="the disk"):
                file.read()
        assert file.read(1000) == data[:1000]


def test_a_stream_with_a_gap_is_never_finished(data):
    class FullOnce(io.BytesIO):
        full = True

        def write(self, piece):
            if self.full:
                self.full = False
                raise OSError("no space")
            return super().write(piece)

    target = FullOnce()
    file = huff.open(target, "w")
    with pytest.raises(OSError, match="no space"):
        file.write(data)
    for call in (lambda: file.write(b"more"), file.close):
        with pytest.raises(OSError, match="incomplete"):
            call()
    assert file.closed and target.getvalue() == b""


def test_short_writes_lose_nothing(data):
    class Trickle(io.RawIOBase):
        taken = b""

        def write(self, piece):
            self.taken += piece[:1000]
            return len(piece[:1000])

    target = Trickle()
    with huff.open(target, "w") as file:
        file.write(data[:100_000])
    assert huff.decompress(target.taken) == data[:100_000]


@pytest.mark.parametrize(
    "mode, options",
    [("w", {"level": 99}), ("w", {"stride": 999}), ("wt", {"encoding": "no such"}),
     ("wt", {"newline": "x"}), ("wb", {"encoding": "utf-8"}), ("wbt", {}), ("w+", {})],
)
def test_bad_arguments_leave_the_file_alone(path, mode, options):
    path.write_bytes(b"precious")
    with pytest.raises((ValueError, LookupError)):
        huff.open(path, mode, **options)
    assert path.read_bytes() == b"precious"


def test_the_wrong_direction_and_a_closed_file(path):
    with huff.open(path, "w") as file:
        with pytest.raises(io.UnsupportedOperation):
            file.read()
        with pytest.raises(TypeError):
            file.write("text")
        file.write(b"still usable")
    file.close()
    with pytest.raises(ValueError, match="closed"):
        file.write(b"a")
    with huff.open(path) as file:
        with pytest.raises(io.UnsupportedOperation):
            file.write(b"a")
        assert file.read() == b"still usable"


def test_a_forgotten_file_is_finished(path):
    huff.open(path, "w").write(b"kept")
    gc.collect()
    assert huff.decompress(path.read_bytes()) == b"kept"


def test_write_is_an_ordinary_method(path):
    class Shouting(huff.HuffFile):
        def write(self, data):
            return huff.HuffFile.write(self, data.upper())

    with Shouting(path, "w") as file:
        file.writelines([b"one ", b"two"])
    with huff.open(path, "a") as file:
        assert file.write(data=b" three") == 6
    assert huff.decompress(path.read_bytes()) == b"ONE TWO three"


def test_a_file_with_only_read_is_read():
    class Plain(io.BufferedIOBase):
        read = io.BytesIO(huff.compress(b"plain")).read

    assert huff.open(Plain()).read() == b"plain"


@pytest.mark.parametrize("options", [{}, {"level": 1}])
def test_every_cut_is_an_end_of_file_and_a_huff_error(data, options):
    small, large = huff.compress(data[:300], **options), huff.compress(data, **options)
    cuts = [small[:size] for size in range(len(small))]
    cuts += [large[:size] for size in (20, 1000, len(large) - 30, len(large) - 1)]
    for cut in cuts:
        for read in (huff.decompress, lambda cut: huff.open(io.BytesIO(cut)).read(),
                     lambda cut: huff.open(io.BytesIO(cut)).seek(0, io.SEEK_END)):
            with pytest.raises(EOFError) as raised:
                read(cut)
            assert isinstance(raised.value, huff.HuffError)
    with pytest.raises(huff.HuffError) as raised:
        huff.decompress(b"not huff at all")
    assert not isinstance(raised.value, EOFError)


def test_an_error_names_a_file_whose_name_is_no_text(tmp_path):
    path = os.path.join(os.fsencode(tmp_path), b"\xff.huff")
    with open(path, "wb") as file:
        file.write(b"not huff at all")
    with huff.open(path) as file, pytest.raises(huff.HuffError) as raised:
        file.read()
    assert str(raised.value).startswith(os.fsdecode(path) + ": ")


@pytest.mark.parametrize("newline", [None, "", "\n", "\r", "\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_text_agrees_with_a_plain_file(encoding, newline):
    chance = random.Random(1)
    words = ["é", "\n", "\r", "\r\n", "\u0a0a", "x" * 30, "y" * 9000]
    plain = "".join(chance.choices(words, k=400)).encode(encoding)
    expected = io.TextIOWrapper(io.BytesIO(plain), encoding, newline=newline)
    packed = io.BytesIO(huff.compress(plain))
    with huff.open(packed, "rt", encoding=encoding, newline=newline) as file:
        places = [(0, 0)]
        for _ in range(300):
            call, size = chance.choice(["read", "readline"]), chance.choice([1, 50, 20_000])
            assert getattr(file, call)(size) == getattr(expected, call)(size)
            # Soon after a seek, CPython's own tell() can read past the end of a buffer.
            if (call, size) == ("read", 20_000):
                places.append((file.tell(), expected.tell()))
            if chance.random() < 0.2:
                for stream, place in zip((file, expected), chance.choice(places)):
                    stream.seek(place)
        assert list(file) == list(expected)


def test_it_serves_other_modules(path, signal):
    for save, load in [(np.save, np.load), (lambda f, a: pickle.dump(a, f, 5), pickle.load)]:
        with huff.open(path, "w") as file:
            save(file, signal)
            save(file, signal.reshape(800, -1).T)
        with huff.open(path) as file:
            assert np.array_equal(load(file), signal)
            assert np.array_equal(load(file), signal.reshape(800, -1).T)
    with huff.open(path, "w") as file, tarfile.open(fileobj=file, mode="w") as tar:
        tar.add(__file__, "member")
    with huff.open(path) as file, tarfile.open(fileobj=file, mode="r:") as tar:
        assert tar.extractfile("member").readline() == b"import gc\n"
