"""huff.open, for binary and text modes."""

from __future__ import annotations

import io
from typing import IO, TYPE_CHECKING, Any, Literal, overload

from ._file import HuffFile
from ._text import open_text

if TYPE_CHECKING:
    from _typeshed import StrOrBytesPath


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
    return open_text(filename, mode[0], options, encoding, errors, newline)
