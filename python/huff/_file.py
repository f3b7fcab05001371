"""Compressed files, in binary and text modes."""

from __future__ import annotations

import builtins
import io
import os
from typing import IO, TYPE_CHECKING, Any, Literal, cast, overload

from . import _native
from ._raw import RawReader, RawWriter

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer, StrOrBytesPath, WriteableBuffer


class HuffFile(io.BufferedIOBase):
    """A compressed file in binary mode. One that is open for reading seeks through its index.

    `filename` is a path, or a binary file object, which is used from its present position and left
    open. `mode` is "r", "w", "x" or "a", with or without "b". The options are those of compress()
    and decompress().
    """

    _reader: io.BufferedReader | None = None
    _writer: RawWriter | None = None
    _own_file: IO[bytes] | None = None
    _about_to_close = False

    def __init__(
        self,
        filename: StrOrBytesPath | IO[bytes],
        mode: str = "r",
        *,
        level: int = 3,
        threads: int = 1,
        stride: int = 0,
        matches: bool = True,
        format: int | None = None,
        window: int | None = None,
        window_limit: int | None = None,
    ) -> None:
        access = mode.removesuffix("b")
        if access not in ("r", "w", "x", "a"):
            raise ValueError(f"invalid mode: {mode!r}")
        # This checks the options, so it comes before opening empties the file.
        options = (level, threads, stride, matches, format, window)
        encoder = None if access == "r" else _native.new_encoder(options)

        if isinstance(filename, (str, bytes, os.PathLike)):
            self._file = self._own_file = builtins.open(os.fsdecode(filename), access + "b")
        elif hasattr(filename, "read" if access == "r" else "write"):
            self._file = filename
        else:
            raise TypeError("filename must be a path or a binary file object")
        self.mode = "rb" if access == "r" else "wb"
        if encoder is None:
            raw = RawReader(self._file, (threads, None, window_limit))
            self._reader = io.BufferedReader(raw, buffer_size=1 << 16)
        else:
            self._writer = RawWriter(self._file, encoder)

    @property
    def name(self) -> Any:
        return self._file.name

    def close(self) -> None:
        """End the stream, which is incomplete without this call."""
        reader, writer, own_file = self._reader, self._writer, self._own_file
        self._reader = self._writer = self._own_file = None
        try:
            for half in (reader, writer):
                if half is not None:
                    half.close()
        finally:
            super().close()
            if own_file is not None:
                own_file.close()

    def fileno(self) -> int:
        self._check_open()
        return self._file.fileno()

    def readable(self) -> bool:
        self._check_open()
        return self._reader is not None

    def writable(self) -> bool:
        return not self.readable()

    def seekable(self) -> bool:
        return self.readable() and self._reading().seekable()

    def read(self, size: int | None = -1) -> bytes:
        return self._reading().read(size)

    def read1(self, size: int = -1) -> bytes:
        return self._reading().read1(size)

    def readinto(self, buffer: WriteableBuffer) -> int:
        return self._reading().readinto(buffer)

    def readline(self, size: int | None = -1) -> bytes:
        return self._reading().readline(size)

    def peek(self, size: int = 0) -> bytes:
        return self._reading().peek(size)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        """Move within the original data, but no further than its ends."""
        return self._reading().seek(offset, whence)

    def tell(self) -> int:
        return self._reading().tell() if self._writer is None else self._writer.position

    def write(self, data: ReadableBuffer) -> int:
        self._check_open()
        if self._writer is None:
            raise io.UnsupportedOperation("the file is not open for writing")
        return self._writer.write(data)

    def flush(self) -> None:
        """Let a reader decode all that was written so far. Later data cannot refer back to it."""
        self._check_open()
        if self._writer is not None and not self._about_to_close:
            self._writer.flush()

    def _check_open(self) -> None:
        if self.closed:
            raise ValueError("I/O operation on closed file")

    def _reading(self) -> io.BufferedReader:
        if self._reader is None:
            self._check_open()
            raise io.UnsupportedOperation("the file is not open for reading")
        return self._reader


class _TextWriter(io.TextIOWrapper):
    def close(self) -> None:
        # Closing flushes first, which would only add an empty stream to the file.
        cast(HuffFile, self.buffer)._about_to_close = True
        super().close()


@overload
def open(
    filename: StrOrBytesPath | IO[bytes],
    mode: Literal["r", "rb", "w", "wb", "x", "xb", "a", "ab"] = "rb",
    **options: Any,
) -> HuffFile:
    ...


@overload
def open(
    filename: StrOrBytesPath | IO[bytes], mode: Literal["rt", "wt", "xt", "at"], **options: Any
) -> io.TextIOWrapper:
    ...


@overload
def open(
    filename: StrOrBytesPath | IO[bytes], mode: str, **options: Any
) -> HuffFile | io.TextIOWrapper:
    ...


def open(
    filename: StrOrBytesPath | IO[bytes],
    mode: str = "rb",
    *,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    **options: Any,
) -> HuffFile | io.TextIOWrapper:
    """Open a HuffFile with these options. With "t" in the mode, wrap it as text."""
    if "t" not in mode:
        if (encoding, errors, newline) != (None, None, None):
            raise ValueError("encoding, errors and newline need a text mode")
        return HuffFile(filename, mode, **options)
    if mode not in ("rt", "wt", "xt", "at"):
        raise ValueError(f"invalid mode: {mode!r}")
    # This checks the arguments, so it comes before opening empties the file.
    io.TextIOWrapper(io.BytesIO(), encoding, errors, newline)
    binary = HuffFile(filename, mode[0], **options)
    wrapper = io.TextIOWrapper if mode == "rt" else _TextWriter
    return wrapper(cast(IO[bytes], binary), encoding, errors, newline)
