"""Making and unpacking .tar.huff, in the way that shutil asks for."""

from __future__ import annotations

import contextlib
import importlib
import logging
import os
import shutil
import tarfile
from typing import IO, Any, cast

from ._errors import HuffError, TruncatedError
from ._file import HuffFile


def make_archive(
    base_name: str | os.PathLike[str],
    base_dir: str,
    *,
    owner: str | None = None,
    group: str | None = None,
    dry_run: bool = False,
    logger: logging.Logger | None = None,
    root_dir: str | os.PathLike[str] | None = None,
) -> str:
    path = os.fspath(base_name) + ".tar.huff"
    if root_dir is not None:
        path = os.path.abspath(path)
    if logger is not None:
        logger.info("creating %s", path)
    if dry_run:
        return path
    user_id, group_id = _id_of("pwd", "getpwnam", owner), _id_of("grp", "getgrnam", group)

    def with_owners(member: tarfile.TarInfo) -> tarfile.TarInfo:
        if owner is not None and user_id is not None:
            member.uname, member.uid = owner, user_id
        if group is not None and group_id is not None:
            member.gname, member.gid = group, group_id
        return member

    source = os.path.join(root_dir or "", base_dir)
    os.lstat(source)  # A wrong name must fail before an older archive is emptied.
    os.makedirs(os.path.dirname(path) or os.curdir, exist_ok=True)
    file = HuffFile(path, "w")
    try:
        # Given the path, tarfile leaves the archive out of itself.
        with file, tarfile.open(path, "w", cast(IO[bytes], file)) as tar:
            tar.add(source, base_dir, filter=with_owners)
    except BaseException:
        # Its stream has been ended, so it would pass for a whole archive.
        with contextlib.suppress(OSError):
            os.remove(path)
        raise
    return path


# shutil then has no need to change the working directory of the whole process.
setattr(make_archive, "supports_root_dir", True)


def unpack_archive(filename: str, extract_dir: str, *, filter: Any = None) -> None:
    # Where Python has filters, no member is written outside the folder unless the caller allows it.
    has_filters = hasattr(tarfile, "data_filter")
    filtering: dict[str, Any] = {"filter": filter or "data"} if has_filters else {}
    with HuffFile(filename) as file:
        try:
            tar = tarfile.open(mode="r:", fileobj=cast(IO[bytes], file))
        except TruncatedError:
            raise
        except (HuffError, tarfile.TarError) as error:
            raise shutil.ReadError(f"{filename} is not a huff'ed tar file: {error}") from error
        with tar:
            tar.extractall(extract_dir, **filtering)
        # tarfile stops with the tar, but only the end of the stream shows that it is whole.
        while file.read1():
            pass


def _id_of(module: str, function: str, name: str | None) -> int | None:
    """As in shutil, a name that the system does not know is ignored."""
    if name is None:
        return None
    try:
        return int(getattr(importlib.import_module(module), function)(name)[2])
    except (ImportError, KeyError):
        return None
