import copy
import io
import lzma
import pickle
import random

import pytest

import huff


def test_they_have_all_that_those_of_lzma_have():
    for ours, theirs in [(huff.HuffCompressor(), lzma.LZMACompressor()),
                         (huff.HuffDecompressor(), lzma.LZMADecompressor())]:
        assert {name for name in dir(theirs) if not name.startswith("_")} <= set(dir(ours))
        for duplicate in (pickle.dumps, copy.copy):
            with pytest.raises(TypeError):
                duplicate(ours)
    fresh = huff.HuffDecompressor()
    assert (fresh.eof, fresh.needs_input, fresh.unused_data) == (False, True, b"")
    assert fresh.check == lzma.CHECK_UNKNOWN


@pytest.mark.parametrize("options", [{}, {"level": 1}, {"threads": 2, "window": 0, "stride": 4}])
def test_parts_give_the_bytes_of_one_call(data, options):
    compressor = huff.HuffCompressor(**options)
    parts = [compressor.compress(data[at:at + 300_001]) for at in range(0, len(data), 300_001)]
    assert b"".join(parts) + compressor.flush() == huff.compress(data, **options)
    for call in (compressor.flush, lambda: compressor.compress(b"more")):
        with pytest.raises(ValueError):
            call()


@pytest.mark.parametrize("seed", range(24))
def test_any_parts_and_limits_give_the_data(data, seed):
    chance = random.Random(seed)
    original = data[:chance.choice([0, 1, 3000, 2**20, len(data)])]
    packed = huff.compress(original, chance.choice([1, 3]))
    extra = chance.choice([b"", b"\0\0", b"junk", packed])
    source = io.BytesIO(packed + extra)
    scale = len(original) // 50 + 1
    decompressor, restored = huff.HuffDecompressor(threads=chance.choice([1, 2])), b""
    while not decompressor.eof:
        assert decompressor.unused_data == b""
        had_output = not decompressor.needs_input
        size = chance.choice([0, 1, scale, 20 * scale])
        part = bytearray(source.read(size))
        limit = chance.choice([-1, 0, 1, scale])
        got = decompressor.decompress(part, max_length=limit)
        part[:] = bytes(len(part))  # What was given may change afterwards.
        assert limit < 0 or len(got) <= limit
        assert got or limit == 0 or not had_output
        if decompressor.needs_input:
            assert source.tell() < len(packed) and decompressor.decompress(b"") == b""
        restored += got
    assert restored == original
    assert decompressor.unused_data + source.read() == extra
    assert not decompressor.needs_input
    with pytest.raises(EOFError):
        decompressor.decompress(b"more")


def test_a_limit_that_just_fits_reaches_the_end():
    decompressor = huff.HuffDecompressor()
    assert decompressor.decompress(huff.compress(b"exact") + b"!", 5) == b"exact"
    assert (decompressor.eof, decompressor.unused_data) == (True, b"!")


def test_a_flush_of_the_writer_is_no_end():
    packed, decompressor = io.BytesIO(), huff.HuffDecompressor()
    with huff.open(packed, "w") as file:
        file.write(b"one")
        file.flush()
        flushed = packed.getvalue()
        assert (decompressor.decompress(flushed), decompressor.eof) == (b"one", False)
        file.write(b"two")
    assert decompressor.decompress(packed.getvalue()[len(flushed):]) == b"two"
    assert decompressor.eof


def test_bad_input_fails_every_time(data):
    flipped = bytearray(huff.compress(data))
    flipped[1000] ^= 1
    for bad, options in [(b"not huff at all", {}), (flipped, {}),
                         (huff.compress(data), {"window_limit": 1000})]:
        decompressor = huff.HuffDecompressor(**options)
        for given in (bad, b""):
            with pytest.raises(huff.HuffError):
                decompressor.decompress(given)
        assert not decompressor.eof
