"""Threads, with a GIL and without, and sub-interpreters, fork and exit."""

import io
import os
import signal as signals
import subprocess
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import huff

IS_FREE_THREADED = bool(sysconfig.get_config_var("Py_GIL_DISABLED"))


def on_eight_threads(work):
    start = threading.Barrier(8)

    def run(number):
        start.wait()
        return work(number)

    with ThreadPoolExecutor(8) as pool:
        return list(pool.map(run, range(8)))


@pytest.mark.skipif(IS_FREE_THREADED, reason="there is no GIL to let go of")
def test_other_threads_run_during_a_call(data):
    """With no switching on a timer, this thread runs again only once the other lets go."""
    stop = False
    calls = 0

    def keep_compressing():
        nonlocal calls
        while not stop and calls < 1000:
            huff.compress(data)
            calls += 1

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        thread = threading.Thread(target=keep_compressing)
        thread.start()
        stop = True
        thread.join()
    finally:
        sys.setswitchinterval(interval)
    assert calls < 1000


def test_calls_from_many_threads(data):
    pieces = [data[start:start + 200_000] for start in range(0, len(data), 50_000)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(huff.decompress, pool.map(huff.compress, pieces))) == pieces


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_child_of_fork_inherits_a_working_context(data):
    packed = huff.compress(data, threads=2)
    if (child := os.fork()) == 0:
        try:
            signals.alarm(60)
            os._exit(huff.compress(data, threads=2) != packed)
        finally:
            os._exit(1)
    assert os.waitpid(child, 0)[1] == 0


def test_python_exits_while_daemon_threads_work():
    script = """
import huff, io, threading, time
packed = huff.compress(bytes(5_000_000))
def repeat(call):
    while True:
        call()
read = lambda: huff.open(io.BytesIO(packed), threads=2).read()
class Slow(io.BytesIO):
    def read(self, size):
        time.sleep(0.001)
        return super().read(size)
    def write(self, data):
        time.sleep(0.001)
seek = lambda: huff.open(Slow(packed)).seek(4_000_000)
write = lambda: huff.open(Slow(), "w").close()
for call in (lambda: huff.compress(packed), read, seek, write):
    threading.Thread(target=repeat, args=[call], daemon=True).start()
time.sleep(0.05)
"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=60)


@pytest.mark.skipif(not IS_FREE_THREADED, reason="this Python always has a GIL")
def test_importing_leaves_the_gil_off():
    script = "import huff, sys; sys.exit(sys._is_gil_enabled())"
    subprocess.run([sys.executable, "-W", "error", "-c", script], check=True)


def test_many_short_calls_share_the_contexts():
    def work(number):
        text = b"%d " % number * 50
        return all(huff.decompress(huff.compress(text, 1)) == text for _ in range(5000))

    assert all(on_eight_threads(work))


def test_threads_share_a_file():
    lines = [b"%d %d\n" % (thread, row) for thread in range(8) for row in range(20_000)]
    packed = io.BytesIO()
    with huff.open(packed, "w", level=1) as file:
        on_eight_threads(lambda number: file.writelines(lines[number::8]))
    packed.seek(0)
    with huff.open(packed) as file:
        parts = on_eight_threads(lambda number: list(file))
    assert sorted(line for part in parts for line in part) == sorted(lines)


def test_threads_share_a_compressor_and_a_decompressor():
    compressor, decompressor = huff.HuffCompressor(), huff.HuffDecompressor()
    on_eight_threads(lambda number: [compressor.compress(b"%d" % number) for _ in range(5000)])
    assert decompressor.decompress(compressor.flush(), 0) == b""
    parts = on_eight_threads(lambda _: [decompressor.decompress(b"", 1) for _ in range(5000)])
    assert sorted(sum(parts, [])) == [b"%d" % number for number in range(8) for _ in range(5000)]
    assert decompressor.eof


def test_a_file_is_closed_while_threads_write():
    packed = io.BytesIO()
    file = huff.open(packed, "w", level=1)

    def work(number):
        for count in range(50_000):
            if (number, count) == (0, 2000):
                file.close()
            try:
                file.write(b"%d" % number)
            except ValueError:
                return count
        return 50_000

    counts = on_eight_threads(work)
    written = huff.decompress(packed.getvalue())
    assert [written.count(b"%d" % number) for number in range(8)] == counts


def test_a_call_from_within_the_users_file_is_refused():
    class Meddling(io.BytesIO):
        def read1(self, size):
            return file.read(1)

    file = huff.open(Meddling())
    with pytest.raises(RuntimeError, match="reentrant"):
        file.read()


def test_sub_interpreters():
    work = f"""
import io, sys
sys.path[:] = {sys.path!r}
import huff
data = bytes(range(256)) * 20_000
packed = io.BytesIO()
with huff.open(packed, "w", threads=2) as file:
    file.write(data)
packed.seek(0)
with huff.open(packed, threads=2) as file:
    assert file.read() == data
    assert file.seek(-5, 2) == len(data) - 5 and file.read() == data[-5:]
try:
    huff.decompress(packed.getvalue()[:-1])
except huff.TruncatedError:
    print("done", flush=True)
"""
    script = """
import sys
try:
    import _interpreters as interpreters
except ImportError:
    import _xxsubinterpreters as interpreters
for _ in range(2):
    interpreter = interpreters.create()
    failure = interpreters.run_string(interpreter, sys.argv[1])
    assert failure is None, failure
    interpreters.destroy(interpreter)
    exec(sys.argv[1])
"""
    printed = subprocess.check_output([sys.executable, "-c", script, work], timeout=60)
    assert printed.split() == [b"done"] * 4
