"""A program that uses huff 3.0's codec for numcodecs.

It passes with huff 3.0 itself, and must never be changed to suit a later version.
"""

import numcodecs
import numpy as np
import pytest

from huff import HuffError, compress
from huff.numcodecs import Huff


def test_the_codec():
    # Zarr has stored this with its arrays.
    config = {"id": "huff", "level": 3, "stride": 0, "format": None}
    assert config.items() <= Huff().get_config().items()
    assert numcodecs.get_codec(config) == Huff()
    codec = Huff(5, 4, 2)
    assert codec == Huff(level=5, stride=4, format=2)
    assert (codec.codec_id, codec.level, codec.stride, codec.format) == ("huff", 5, 4, 2)

    array = np.arange(5000, dtype="f4")
    packed = codec.encode(buf=array)
    assert packed == compress(array, 5, stride=4, format=2)
    assert codec.decode(packed) == array.tobytes()
    out = np.zeros_like(array)
    assert codec.decode(buf=packed, out=out) is out and np.array_equal(out, array)
    with pytest.raises(HuffError):
        Huff(level=99)
