"""Teaching other modules huff's suffixes."""

from __future__ import annotations

from typing import IO, Any

from ._file import HuffFile


def register() -> None:
    """Teach shutil the format "hufftar" for .tar.huff, and fsspec "huff" for .huff.

    fsspec is left out if it is not installed. A second call does no harm.
    """
    # Importing these takes longer than importing all of huff.
    import shutil

    from ._tar import make_archive, unpack_archive

    description = "huff'ed tar-file"
    shutil.register_archive_format("hufftar", make_archive, description=description)
    if all(name != "hufftar" for name, _, _ in shutil.get_unpack_formats()):
        shutil.register_unpack_format("hufftar", [".tar.huff"], unpack_archive, None, description)
    try:
        from fsspec.compression import register_compression
    except ImportError:
        return
    register_compression("huff", _open_for_fsspec, "huff", force=True)


def _open_for_fsspec(file: IO[bytes], mode: str = "rb", **options: Any) -> HuffFile:
    opened = HuffFile(file, mode, **options)
    # A file system's open() returns only this object, and an upload ends when its file is closed.
    opened._own_file = file
    return opened
