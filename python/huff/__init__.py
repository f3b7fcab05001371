"""Fast compression with static Huffman codes, in the manner of the standard library's lzma."""

from ._buffers import compress, decompress, decompress_into
from ._errors import FortranOrderWarning, HuffError, TruncatedError
from ._file import HuffFile
from ._incremental import HuffCompressor, HuffDecompressor
from ._native import version as _version
from ._open import open
from ._register import register

__all__ = [
    "FortranOrderWarning",
    "HuffCompressor",
    "HuffDecompressor",
    "HuffError",
    "HuffFile",
    "TruncatedError",
    "compress",
    "decompress",
    "decompress_into",
    "open",
    "register",
]
__version__ = _version
