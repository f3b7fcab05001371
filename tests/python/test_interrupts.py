"""Ctrl-C and timeouts lose nothing, wherever they strike."""

import contextlib
import io
import os
import random
import signal
import sys
import tempfile
import threading

import pytest

import huff


def row(number):
    return b"%07d %s\n" % (number, b"%x" % (number * 2654435761 % 2**32) * 6)


def rows(count):
    return b"".join(map(row, range(count)))


@contextlib.contextmanager
def alarm_raises(exception):
    """The timer only picks the moment. What is asserted holds for any."""

    def handler(*_):
        raise exception

    before = signal.signal(signal.SIGALRM, handler)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


@contextlib.contextmanager
def target_of_kind(kind, tmp_path, result):
    """Yields something for huff.open, and afterwards appends its content to `result`."""
    if kind == "path":
        yield tmp_path / "rows.huff"
        result.append((tmp_path / "rows.huff").read_bytes())
    elif kind == "pipe":
        reading, writing = os.pipe()
        with open(reading, "rb") as source:
            thread = threading.Thread(target=lambda: result.append(source.read()))
            thread.start()
            with open(writing, "wb") as sink:
                yield sink
            thread.join()
    else:
        with io.BytesIO() if kind == "memory" else tempfile.TemporaryFile(dir=tmp_path) as file:
            yield file
            file.seek(0)
            result.append(file.read())


@pytest.mark.parametrize("exception", [KeyboardInterrupt, TimeoutError])
@pytest.mark.parametrize("mode", ["wb", "wt"])
@pytest.mark.parametrize("kind", ["path", "pipe", "buffered", "memory"])
def test_a_signal_during_small_writes_keeps_every_row(tmp_path, kind, mode, exception):
    chance = random.Random(1)
    for _ in range(4):
        result, count = [], 0
        with target_of_kind(kind, tmp_path, result) as target, alarm_raises(exception):
            with pytest.raises(exception), huff.open(target, mode) as file:
                signal.setitimer(signal.ITIMER_REAL, chance.uniform(0.001, 0.05))
                while True:
                    file.write(row(count) if mode == "wb" else row(count).decode())
                    count += 1
        assert huff.decompress(result[0]) in (rows(count), rows(count + 1))


@pytest.mark.parametrize("mode", ["wb", "wt"])
def test_an_interrupt_at_any_step_of_python_code_keeps_every_row(tmp_path, mode):
    """A trace function raises wherever a signal handler could, and at more places than that."""
    path = tmp_path / "rows.huff"
    large = b"x" * 2**20 + b"\n"
    parts = [row(0), large, row(1), None, row(2)]
    for step in range(10_000):
        steps_left, written = step, b""

        def trace(frame, event, argument):
            nonlocal steps_left
            if os.path.dirname(frame.f_code.co_filename) != os.path.dirname(huff.__file__):
                return None
            steps_left -= 1
            if steps_left == -1:
                raise KeyboardInterrupt
            return trace

        file = huff.open(path, mode, level=1)
        part = None
        sys.settrace(trace)
        with contextlib.suppress(KeyboardInterrupt), file:
            for part in parts:
                if part is None:
                    file.flush()
                else:
                    file.write(part if mode == "wb" else part.decode())
                    written += part
            part = None
        sys.settrace(None)
        file.close()  # An interrupt as close() starts leaves this to the garbage collector.
        assert huff.decompress(path.read_bytes()) in (written, written + (part or b""))
        if steps_left >= 0:
            break
    assert 20 < step < 9999


@pytest.mark.parametrize("taken", [0, 5, None])
@pytest.mark.parametrize("call", range(4))
def test_an_interrupted_file_is_asked_how_far_it_has_got(data, call, taken):
    class Interrupted(io.BytesIO):
        calls = 0

        def write(self, piece):
            self.calls += 1
            if self.calls == call + 1:
                super().write(piece[:taken])
                raise KeyboardInterrupt
            return super().write(piece)

    target, interrupts = Interrupted(), 0
    file = huff.open(target, "w")
    while not file.closed:
        try:
            rest = data[file.tell():]
            file.write(rest[:2**20]) if rest else file.close()
        except KeyboardInterrupt:
            interrupts += 1
    assert interrupts == 1
    assert target.getvalue() == huff.compress(data)


def test_a_file_that_cannot_say_how_far_it_has_got_is_never_finished(data):
    class Mute:
        def write(self, piece):
            raise KeyboardInterrupt

    file = huff.open(Mute(), "w")
    with pytest.raises(KeyboardInterrupt):
        file.write(data)
    with pytest.raises(OSError, match="incomplete"):
        file.close()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
def test_a_full_disk_is_reported_as_itself():
    with pytest.raises(OSError, match="No space"), huff.open("/dev/full", "w") as file:
        file.write(b"a few bytes")
    assert file.closed


def test_a_signal_handler_may_close_the_file(tmp_path):
    def handler(*_):
        file.close()
        raise SystemExit

    file = huff.open(tmp_path / "rows.huff", "w", level=5)
    everything = rows(100_000)
    with alarm_raises(None), pytest.raises(SystemExit):
        signal.signal(signal.SIGALRM, handler)
        signal.setitimer(signal.ITIMER_REAL, 0.005)
        while True:
            file.write(everything)
    written = huff.decompress((tmp_path / "rows.huff").read_bytes())
    assert written == everything * (len(written) // len(everything))


class Flaky(io.BytesIO):
    """Gives short reads, and fails a third of all calls once it is told to."""

    failures = None

    def __init__(self, content, exception=TimeoutError):
        super().__init__(content)
        self.chance, self.exception = random.Random(1), exception

    def may_fail(self):
        if self.failures is not None and self.chance.random() < 1 / 3:
            self.failures += 1
            raise self.exception

    def read(self, size=-1):
        self.may_fail()
        return super().read(min(size, self.chance.choice([7, 3000, 30_000])))

    read1 = read

    def seek(self, *arguments):
        self.may_fail()
        return super().seek(*arguments)


def retried(call, *arguments):
    for _ in range(10_000):
        with contextlib.suppress(TimeoutError, KeyboardInterrupt):
            return call(*arguments)
    raise AssertionError("no attempt gets any further")


@pytest.mark.parametrize("exception", [TimeoutError, KeyboardInterrupt])
@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("seeks", [False, True])
def test_a_reader_goes_on_after_its_file_has_raised(data, seeks, threads, exception):
    original = data + rows(20_000) + data[:1_500_000]  # The last part is copied from the first.
    source, plain = Flaky(huff.compress(original), exception), io.BytesIO(original)
    chance = random.Random(2)
    with huff.open(source, threads=threads) as file:
        source.failures = 0
        for _ in range(60):
            size = chance.choice([1, 5000, 70_000, 1_200_000])
            call = chance.choice(["read", "readline", "readinto", "read1", "peek", "seek"])
            if call == "seek" and seeks:
                place = chance.choice([0, chance.randrange(len(original))])
                assert retried(file.seek, place) == plain.seek(place)
            elif call == "readinto":
                out = bytearray(size)
                assert out[:retried(file.readinto, out)] == plain.read(size)
            elif call == "read1":
                got = retried(file.read1, size)
                assert len(got) <= size and got == plain.read(len(got) or 1)
            elif call == "peek":
                assert original.startswith(retried(file.peek), plain.tell())
            elif call != "seek":
                assert retried(getattr(file, call), size) == getattr(plain, call)(size)
            assert file.tell() == plain.tell()
        assert retried(file.read) == plain.read()
    assert source.failures > 10


def test_a_failed_seek_leaves_the_reader_where_it_was(data):
    source = Flaky(huff.compress(data))
    with huff.open(source) as file:
        source.failures = 0
        for start in range(0, len(data), 400_000):
            with contextlib.suppress(TimeoutError):
                file.seek(file.seek(-len(data) + start, io.SEEK_END))
            assert retried(file.read, 400_000) == data[start:start + 400_000]


@pytest.mark.parametrize("end", [b"\n", b"\r\n"])
def test_lines_of_text_go_on_after_a_timeout(end):
    text = rows(3000).replace(b"\n", end)
    packed = io.BytesIO()
    with huff.open(packed, "w") as file:
        for start in range(0, len(text), 501):  # The data stops anywhere within a line.
            file.write(text[start:start + 501])
            file.flush()

    class Trickling(Flaky):
        def read1(self, size):
            return self.read(100)

    source = Trickling(packed.getvalue())
    with huff.open(source, "rt", encoding="utf-8") as file:
        source.failures = 0
        assert "".join(iter(lambda: retried(file.readline), "")).encode() == rows(3000)
    assert source.failures > 100


@pytest.mark.parametrize("encoding, call", [("utf-8", "read"), ("utf-16", "readline")])
def test_text_that_a_timeout_has_cost_is_not_skipped_in_silence(encoding, call):
    text = random.Random(1).randbytes(1_000_000).hex()
    source = Flaky(huff.compress(text.encode(encoding)))
    with huff.open(source, "rt", encoding=encoding) as file:
        assert file.read(1) == text[0]
        source.failures = 0
        with pytest.raises(TimeoutError):
            getattr(file, call)(len(text))
        source.failures = None
        for read in (file.read, file.readline):
            with pytest.raises(OSError, match="lost text"):
                read()
        file.seek(0)
        assert file.read() == text


def test_a_file_without_data_yet_can_be_tried_again():
    packed = huff.compress(b"late")
    reading, writing = os.pipe()
    os.set_blocking(reading, False)
    with open(reading, "rb", buffering=0) as source, huff.open(source) as file:
        os.write(writing, packed[:5])
        with pytest.raises(BlockingIOError):
            file.read()
        os.write(writing, packed[5:])
        os.close(writing)
        assert file.read() == b"late"
