"""Compressed files in binary mode."""

from __future__ import annotations

import builtins
import io
import operator
import os
from typing import IO, TYPE_CHECKING, Any, NoReturn

from . import _native
from ._user_files import InputFile, OutputFile

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer, StrOrBytesPath, WriteableBuffer


class HuffFile(io.BufferedIOBase):
    """A compressed file in binary mode. One that is open for reading seeks through its index.

    `filename` is a path, or a binary file object, which is used from its present position and left
    open. `mode` is "r", "w", "x" or "a", with or without "b". The options are those of compress()
    and decompress().
    """

    _reading: _native.Reading | None = None
    _writing: _native.Writing | None = None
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
        access = mode.removesuffix("b") if isinstance(mode, str) else None
        if access not in ("r", "w", "x", "a"):
            raise ValueError(f"invalid mode: {mode!r}")
        # This checks the options, so it comes before opening empties the file.
        options = (level, threads, stride, matches, format, window)
        writer = None if access == "r" else _native.new_writer(options)

        if isinstance(filename, (str, bytes, os.PathLike)):
            # Whole chunks need no buffer, and without one an interrupted write has taken nothing.
            self._file = builtins.open(os.fsdecode(filename), f"{access}b", buffering=0)
            self._own_file = self._file
        elif hasattr(filename, "read" if access == "r" else "write"):
            self._file = filename
        else:
            raise TypeError("filename must be a path or a binary file object")
        self.mode = "rb" if access == "r" else "wb"
        if writer is None:
            reader = _native.new_reader((threads, None, window_limit), self._error_prefix())
            self._reading = (reader, InputFile(self._file))
        else:
            self._writing = (writer, OutputFile(self._file))

    @property
    def name(self) -> Any:
        return self._file.name

    def close(self) -> None:
        """End the stream, which is incomplete without this call."""
        writing = self._writing
        try:
            if writing is not None:
                _native.finish(writing)
        except BaseException:
            # One Ctrl-C must not cost the end of the stream. A second one does.
            if writing is not None and not _native.has_failed(writing):
                _native.finish(writing)
            raise
        finally:
            self._reading = self._writing = None
            try:
                super().close()
            finally:
                if self._own_file is not None:
                    self._own_file.close()

    def fileno(self) -> int:
        self._check_open()
        return self._file.fileno()

    def readable(self) -> bool:
        self._check_open()
        return self._reading is not None

    def writable(self) -> bool:
        return not self.readable()

    def seekable(self) -> bool:
        return self.readable() and self._for_reading()[1].is_seekable

    def read(self, size: int | None = -1) -> bytes:
        return _native.read(self._for_reading(), size)

    def read1(self, size: int = -1) -> bytes:
        return _native.read1(self._for_reading(), operator.index(size))

    def readinto(self, buffer: WriteableBuffer) -> int:
        return _native.readinto(self._for_reading(), buffer)

    def readline(self, size: int | None = -1) -> bytes:
        # Lines are many and short, so this saves the call to _for_reading().
        return _native.readline(self._reading or self._refuse("reading"), size)

    def peek(self, size: int = 0) -> bytes:
        return _native.peek(self._for_reading(), size)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        """Move within the original data, but no further than its ends."""
        reading = self._for_reading()
        if not reading[1].is_seekable:
            raise io.UnsupportedOperation("the underlying file cannot seek")
        return _native.seek(reading, offset, whence)

    def tell(self) -> int:
        if (writing := self._writing) is not None:
            return _native.write_position(writing)
        return _native.read_position(self._for_reading())

    if TYPE_CHECKING:

        def write(self, data: ReadableBuffer) -> int:
            ...

    else:
        # A TextIOWrapper forgets the text that it has collected before it calls this. Python code
        # here could be interrupted as it starts, and would lose that text.
        write = _native.write

    def flush(self) -> None:
        """Let a reader decode all that was written so far. Later data cannot refer back to it."""
        self._check_open()
        if (writing := self._writing) is not None and not self._about_to_close:
            _native.flush(writing)
            if hasattr(self._file, "flush"):
                self._file.flush()

    def _error_prefix(self) -> bytes:
        name = getattr(self._file, "name", None)
        return f"{name}: ".encode("utf-8", "surrogatepass") if isinstance(name, str) else b""

    def _check_open(self) -> None:
        if self.closed:
            raise ValueError("I/O operation on closed file")

    def _refuse(self, use: str) -> NoReturn:
        self._check_open()
        raise io.UnsupportedOperation(f"the file is not open for {use}")

    def _for_reading(self) -> _native.Reading:
        return self._reading or self._refuse("reading")
