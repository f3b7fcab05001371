"""The package's exceptions and its warning. The native module finds them here by name."""


class HuffError(ValueError):
    """Data that cannot be decoded, or an invalid option."""

    __module__ = "huff"


class TruncatedError(HuffError, EOFError):
    """The data ends before its stream does."""

    __module__ = "huff"


class FortranOrderWarning(UserWarning):
    """An array is taken in the order of its memory, which is not the order of its rows."""

    __module__ = "huff"
