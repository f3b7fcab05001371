"""The numcodecs codec with the id "huff", for arrays in Zarr's format 2."""

from __future__ import annotations

from typing import TYPE_CHECKING

from numcodecs.abc import Codec
from numcodecs.compat import ensure_contiguous_ndarray
from numcodecs.registry import register_codec

from . import HuffError, compress, decompress, decompress_into
from ._codec_options import checked_options

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer, WriteableBuffer


class Huff(Codec):  # type: ignore[misc]
    """The arguments are those of huff.compress(). Zarr stores them with the array.

    It uses one thread, since Zarr and Dask work on several chunks at once.
    """

    codec_id = "huff"

    def __init__(self, level: int = 3, stride: int = 0, format: int | None = None):
        self.level, self.stride, self.format = checked_options(level, stride, format)

    def encode(self, buf: ReadableBuffer) -> bytes:
        array = ensure_contiguous_ndarray(buf)
        return compress(array, self.level, stride=self.stride, format=self.format)

    def decode(
        self, buf: ReadableBuffer, out: WriteableBuffer | None = None
    ) -> bytes | WriteableBuffer:
        if out is None:
            return decompress(buf)
        array = ensure_contiguous_ndarray(out)
        size = decompress_into(buf, array)
        if size != array.nbytes:
            raise HuffError(f"the chunk has {size} bytes, but {array.nbytes} were expected")
        return out


# The entry point does the same for a program that never imports this module.
register_codec(Huff)
