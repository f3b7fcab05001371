"""What the native reader and writer need from the many kinds of file object.

They call the file's own `read` and `write` directly. With Python code around those, Ctrl-C could
strike after one has done its work, and before the result has been passed on.
"""

from __future__ import annotations

import io
from collections.abc import Callable
from typing import IO


class InputFile:
    """Offsets count from where the file stood at first."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        # Unlike read(), read1() returns what a pipe has so far. The inherited one only raises.
        has_read1 = getattr(type(file), "read1", None) is not io.BufferedIOBase.read1
        self.read: Callable[[int], bytes | None] = (
            getattr(file, "read1", file.read) if has_read1 else file.read
        )
        self.is_seekable = hasattr(file, "seekable") and file.seekable()
        self._start = file.tell() if self.is_seekable else 0

    def seek(self, offset: int) -> None:
        self._file.seek(self._start + offset)

    def size(self) -> int:
        self._file.seek(0, io.SEEK_END)
        return max(self._file.tell() - self._start, 0)

    def read_at(self, offset: int, size: int) -> bytes:
        self.seek(offset)
        return self._file.read(size)


class OutputFile:
    """Knows how much an interrupted write has taken, so that the stream can go on from there."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = self.target = file
        # A buffer on a pipe cannot tell how far it has got, so writes go past it.
        if type(file) is io.BufferedWriter and type(file.raw) is io.FileIO and not file.seekable():
            self.target = file.raw
        # A raw file may take only a part, and says how much.
        self.is_raw = isinstance(self.target, io.RawIOBase)
        # One system call either returns or has written nothing.
        self._is_atomic = type(self.target) is io.FileIO
        self._can_tell = not self._is_atomic and _can_tell(file)

    def prepare_write(self) -> int | None:
        """Return the position, if taken_before() will need it."""
        if self.target is not self._file:
            self._file.flush()
        return self._file.tell() if self._can_tell else None

    def taken_before(self, error: BaseException, start: int | None, size: int) -> int | None:
        """How many of `size` bytes a write took before it raised, or None if it has failed."""
        if self._is_failure(error):
            return None
        if self._is_atomic:
            return 0
        if start is None:
            return None
        taken = self._file.tell() - start
        return taken if 0 <= taken <= size else None

    def _is_failure(self, error: BaseException) -> bool:
        """Whether it is the file's own error, and not that of a signal handler."""
        if type(self.target) in (io.FileIO, io.BufferedWriter, io.BufferedRandom):
            return isinstance(error, OSError) and error.errno is not None
        return isinstance(error, Exception)


def _can_tell(file: IO[bytes]) -> bool:
    try:
        return isinstance(file.tell(), int)
    except Exception:  # Each kind of file has its own way to refuse.
        return False
