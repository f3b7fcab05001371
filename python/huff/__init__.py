"""Fast compression with static Huffman codes, in the manner of the standard library's lzma."""

from ._buffers import compress, decompress, decompress_into
from ._file import HuffFile, open
from ._native import HuffError, version as _version

__all__ = ["HuffError", "HuffFile", "compress", "decompress", "decompress_into", "open"]
__version__ = _version
