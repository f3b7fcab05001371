"""Compressing and decompressing whole buffers."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import _native

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer, WriteableBuffer


def compress(
    data: ReadableBuffer,
    level: int = 3,
    *,
    threads: int = 1,
    stride: int = 0,
    matches: bool = True,
    format: int | None = None,
    window: int | None = None,
) -> bytes:
    """Compress any contiguous buffer, which must not change during the call.

    level: from 1, the fastest, to 10, the smallest.
    threads: at most so many; 0 is one for each core. The result does not depend on it.
    stride: the size of the data's records, 2 to 256. 0 detects it, with an array's item size as a
        hint, and 1 says that there are no records.
    matches: whether to look for repeated strings.
    format: write only what the release of this format reads. None is the newest.
    window: how many earlier bytes far copies can draw on. None is 64 MiB.
    """
    return _native.compress(data, (level, threads, stride, matches, format, window))


def decompress(
    data: ReadableBuffer,
    max_output: int | None = None,
    *,
    threads: int = 1,
    window_limit: int | None = None,
) -> bytes:
    """Decode and verify every stream in `data`.

    max_output: raise HuffError rather than return more bytes. Set it for data you do not trust.
    window_limit: raise HuffError on a stream with a larger window. None is 128 MiB.
    """
    return _native.decompress(data, (threads, max_output, window_limit))


def decompress_into(
    data: ReadableBuffer,
    out: WriteableBuffer,
    *,
    threads: int = 1,
    window_limit: int | None = None,
) -> int:
    """Like decompress(), but fill the front of `out`, such as an array, and return the size."""
    return _native.decompress_into(data, out, (threads, None, window_limit))
