import array
import io
import mmap
import pickle
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

import huff


@pytest.mark.parametrize("level", range(1, 10))
@pytest.mark.parametrize("size", [0, 1, 30_001])
def test_round_trip(data, level, size):
    assert huff.decompress(huff.compress(data[:size], level)) == data[:size]


def test_level_10():
    try:
        huff.compress(b"", 10)
    except huff.HuffError as error:
        assert "libdivsufsort" in str(error)
        pytest.skip(str(error))
    text = Path(__file__).read_bytes()
    assert huff.decompress(huff.compress(text, 10)) == text


def test_threads_change_nothing(data):
    packed = huff.compress(data)
    assert len(packed) < len(data) / 2
    assert huff.compress(data, threads=2) == packed == huff.compress(data, threads=0)
    assert huff.decompress(packed, threads=2) == data


def test_options_reach_the_library_and_do_not_linger(data):
    text = Path(__file__).read_bytes() * 3
    usual = huff.compress(text)
    assert len(huff.compress(text, level=1)) > 2 * len(usual)
    assert len(huff.compress(text, matches=False)) > 2 * len(usual)
    assert len(huff.compress(text, format=1)) > 2 * len(usual)
    assert huff.compress(text) == usual
    assert len(huff.compress(data, stride=1)) > len(huff.compress(data))


def test_the_window_and_its_limit():
    twice = np.random.default_rng(1).bytes(1_500_000) * 2
    packed = huff.compress(twice)
    assert len(packed) < 0.6 * len(twice) < len(huff.compress(twice, window=0))
    with pytest.raises(huff.HuffError, match="window"):
        huff.decompress(packed, window_limit=1000)
    with pytest.raises(huff.HuffError, match="window"):
        huff.open(io.BytesIO(packed), window_limit=1000).read()
    with huff.open(io.BytesIO(packed)) as file:
        file.seek(2_900_000)
        assert file.read() == twice[2_900_000:]


@pytest.mark.filterwarnings("ignore::huff.FortranOrderWarning")
def test_any_contiguous_buffer(signal):
    mapped = mmap.mmap(-1, 5000)
    mapped.write(signal[:1000])
    grid = signal[:60_000].reshape(200, 300)
    dates = np.arange(1000).astype("datetime64[s]")
    records = np.zeros(100, dtype=[("Odd", "i2"), ("wide", "u1", 300)])
    for buffer in [bytearray(b"abc"), memoryview(b"abcd")[1:], array.array("d", [1, 2]), mapped]:
        assert huff.decompress(huff.compress(buffer)) == bytes(buffer)
    for buffer in [grid, grid.T, dates, records, np.array(1.5), grid[:0]]:
        restored = np.empty_like(buffer)
        assert huff.decompress_into(huff.compress(buffer), restored) == buffer.nbytes
        assert np.array_equal(restored, buffer)


def test_what_is_no_plain_buffer_is_refused(signal):
    for wrong in ["text", None, np.array([1, "a"], dtype=object), np.zeros(2, [("a", "O")])]:
        with pytest.raises(TypeError):
            huff.compress(wrong)
    with pytest.raises(ValueError, match="contiguous"):
        huff.compress(signal[::2])
    with pytest.raises(BufferError):
        huff.decompress_into(huff.compress(b"a"), b"b")
    shared = bytearray(huff.compress(b"a"))
    with pytest.raises(huff.HuffError, match="overlap"):
        huff.decompress_into(shared, shared)


def test_the_input_is_not_copied(signal):
    packed = huff.compress(signal)
    restored = np.empty_like(signal)
    tracemalloc.start()
    huff.decompress_into(packed, restored)
    assert tracemalloc.get_traced_memory()[1] < len(packed) / 10
    huff.compress(signal)
    assert tracemalloc.get_traced_memory()[1] < 1.1 * signal.nbytes  # The room for the output.
    tracemalloc.stop()


def test_the_item_size_is_a_hint(signal):
    # In such noise, the bytes alone hardly show where the exponents are.
    weights = np.random.default_rng(1).normal(0, 1, (50, 1000)).astype(np.float16)
    hinted = sum(len(huff.compress(row)) for row in weights)
    assert hinted < sum(len(huff.compress(row.tobytes())) for row in weights)
    channels = np.stack([signal[:50_000], -3 * signal[:50_000], signal[50_000:100_000]], axis=1)
    assert len(huff.compress(channels)) < 0.8 * len(huff.compress(channels, stride=4))


def test_max_output(data):
    packed = huff.compress(data)
    assert huff.decompress(packed, max_output=len(data)) == data
    for limit in (0, len(data) - 1):
        with pytest.raises(huff.HuffError, match="max_output"):
            huff.decompress(packed, max_output=limit)
    with pytest.raises(huff.HuffError):
        huff.decompress_into(packed, bytearray(len(data) - 1))


def test_joined_streams():
    assert huff.decompress(huff.compress(b"one ") + huff.compress(b"two")) == b"one two"


def test_bad_data_raises_one_type(data):
    packed = huff.compress(data)
    flipped = bytearray(packed)
    flipped[len(packed) // 2] ^= 1
    for bad in [b"", b"not huff at all", packed[:-1], packed[:1000], packed + b"x", flipped]:
        with pytest.raises(huff.HuffError):
            huff.decompress(bad)
    assert huff.decompress(packed) == data


@pytest.mark.parametrize(
    "name, value",
    [("level", 11), ("level", -1), ("level", 2**32 + 3), ("threads", -1), ("stride", 257),
     ("format", 9), ("window", 2**40), ("window", 2**64)],
)
def test_bad_options_are_named(name, value):
    with pytest.raises(huff.HuffError, match=name):
        huff.compress(b"abc", **{name: value})


@pytest.mark.parametrize("kind", [huff.HuffError, huff.TruncatedError])
def test_an_error_travels_between_processes(kind):
    error = pickle.loads(pickle.dumps(kind("why")))
    assert type(error) is kind and str(error) == "why"
    assert kind.__module__ == "huff"
