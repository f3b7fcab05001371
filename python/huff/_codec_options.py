"""The options that the codecs for Zarr store with an array."""

from __future__ import annotations

import operator

from . import _native
from ._buffers import compress


def checked_options(
    level: int | None, stride: int | None, format: int | None
) -> tuple[int, int, int | None]:
    """Refuse bad options before an array records them, and make them fit for JSON.

    JSON has no place for NumPy's integers. None stands for the default, as it does in compress().
    """
    level = 3 if level is None else operator.index(level)
    stride = 0 if stride is None else operator.index(stride)
    format = None if format is None else operator.index(format)
    # Opening an array makes its codec too, and reading level 10 needs no libdivsufsort.
    is_only_readable = level == 10 and not _native.can_compress_max()
    compress(b"", 9 if is_only_readable else level, stride=stride, format=format)
    return level, stride, format
