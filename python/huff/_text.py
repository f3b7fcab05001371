"""Compressed files in text mode.

io.TextIOWrapper does the work. If a read of its buffer raises, it drops the text that it has
gathered for the call, and a caller that went on would miss that text unawares. So it is handed
whole lines where that is possible, and a file that may have lost text refuses to go on.
"""

from __future__ import annotations

import io
from typing import IO, TYPE_CHECKING, Any, cast

from . import _native
from ._errors import HuffError
from ._file import HuffFile

if TYPE_CHECKING:
    from _typeshed import StrOrBytesPath


class _LineFile(HuffFile):
    """The buffer of a _TextReader."""

    # The bytes that end a line for the wrapper, or None unless it is reading by such lines.
    line_end: bytes | None = None
    _is_at_line_start = True
    _has_lost_text = False

    def read1(self, size: int = -1) -> bytes:
        self._check_no_text_is_lost()
        line_end = self.line_end
        try:
            if line_end is None:
                data = super().read1(size)
            else:
                data = _native.read_whole_lines(self._for_reading(), size)
        except HuffError:
            raise  # Later reads raise it again.
        except BaseException:
            self._has_lost_text = line_end is None or not self._is_at_line_start
            raise
        self._is_at_line_start = line_end is not None and data.endswith(line_end)
        return data

    def read(self, size: int | None = -1) -> bytes:
        self._check_no_text_is_lost()
        return super().read(size)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        position = super().seek(offset, whence)
        self._has_lost_text, self._is_at_line_start = False, True
        return position

    def _check_no_text_is_lost(self) -> None:
        if self._has_lost_text:
            raise OSError("an earlier read failed half-way and lost text; seek, or read as binary")


class _TextReader(io.TextIOWrapper):
    def read(self, size: int | None = -1) -> str:
        # A number of characters must not wait for the end of their line.
        binary = cast(_LineFile, self.buffer)
        line_end, binary.line_end = binary.line_end, None
        try:
            return super().read(size)
        finally:
            binary.line_end = line_end


class _TextWriter(io.TextIOWrapper):
    def close(self) -> None:
        # Closing flushes first, which would only add an empty stream to the file.
        cast(HuffFile, self.buffer)._about_to_close = True
        super().close()


def open_text(
    filename: StrOrBytesPath | IO[bytes],
    access: str,
    options: dict[str, Any],
    encoding: str | None,
    errors: str | None,
    newline: str | None,
) -> io.TextIOWrapper:
    if access != "r":
        written = HuffFile(filename, access, **options)
        return _TextWriter(cast(IO[bytes], written), encoding, errors, newline)
    binary = _LineFile(filename, access, **options)
    text = _TextReader(cast(IO[bytes], binary), encoding, errors, newline)
    # Lines can be found among the bytes only if the encoding ends them as ASCII does.
    if newline != "\r" and "\r\n".encode(text.encoding).endswith(b"\r\n"):
        binary.line_end = (newline or "\n").encode("ascii")
    return text
