"""Compressing and decompressing data that comes in parts, without a file."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, NoReturn

from . import _native

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer


class _Uncopyable:
    def __reduce__(self) -> NoReturn:
        raise TypeError(f"cannot pickle or copy a {type(self).__name__}")


class HuffCompressor(_Uncopyable):
    """Writes one stream, like lzma.LZMACompressor. The options are those of compress()."""

    def __init__(
        self,
        level: int = 3,
        *,
        threads: int = 1,
        stride: int = 0,
        matches: bool = True,
        format: int | None = None,
        window: int | None = None,
    ) -> None:
        self._state = _native.new_compressor((level, threads, stride, matches, format, window))

    def compress(self, data: ReadableBuffer) -> bytes:
        """Take more data, and return the output that is ready, which is often none."""
        return _native.compress_more(self._state, data)

    def flush(self) -> bytes:
        """End the stream, and return the rest of it. The compressor cannot be used after this."""
        return _native.compress_rest(self._state)


class HuffDecompressor(_Uncopyable):
    """Reads one stream, like lzma.LZMADecompressor. The options are those of decompress()."""

    # This is lzma.CHECK_UNKNOWN: every stream is checked with XXH3, for which lzma has no number.
    check: Final = 16

    def __init__(self, *, threads: int = 1, window_limit: int | None = None) -> None:
        self._state = _native.new_decompressor((threads, None, window_limit))

    def decompress(self, data: ReadableBuffer, max_length: int = -1) -> bytes:
        """Take more of the stream, and return what can be decoded and verified so far.

        Unless `max_length` is negative, at most so many bytes are returned. Later calls return the
        others, and need no data for that.
        """
        return _native.decompress_more(self._state, data, max_length)

    @property
    def eof(self) -> bool:
        """Whether the stream has ended, and all of its bytes have been returned."""
        return _native.is_at_end(self._state)

    @property
    def needs_input(self) -> bool:
        """Whether decompress() can return nothing more without new data."""
        return _native.needs_input(self._state)

    @property
    def unused_data(self) -> bytes:
        """What was given after the end of the stream."""
        return _native.unused_data(self._state)
