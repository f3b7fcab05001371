import io
import os
import shutil
import tarfile

import pytest

import huff


@pytest.fixture
def tree(tmp_path, data):
    huff.register()
    huff.register()
    folder = tmp_path / "tree"
    (folder / "inner").mkdir(parents=True)
    (folder / "inner" / "wave").write_bytes(data)
    (folder / "é.txt").write_text("text")
    (folder / "link").symlink_to("é.txt")
    return folder


def contents(folder):
    return {path.relative_to(folder): path.is_file() and path.read_bytes()
            for path in folder.rglob("*")}


def names(archive):
    with huff.open(archive) as file, tarfile.open(fileobj=file) as tar:
        return tar.getnames()


def test_a_tree_comes_back(tmp_path, tree):
    archive = shutil.make_archive(str(tmp_path / "new" / "backup"), "hufftar", tree)
    assert archive == str(tmp_path / "new" / "backup.tar.huff")
    shutil.unpack_archive(archive, tmp_path / "out")
    assert contents(tmp_path / "out") == contents(tree)
    assert os.readlink(tmp_path / "out" / "link") == "é.txt"


@pytest.mark.parametrize("base_dir", [None, "inner"])
def test_the_members_are_those_of_a_plain_tar(tmp_path, tree, base_dir):
    with tarfile.open(shutil.make_archive(str(tmp_path / "a"), "tar", tree, base_dir)) as tar:
        # The archive lies in the tree, and must leave itself out.
        assert names(shutil.make_archive(str(tree / "a"), "hufftar", tree, base_dir)) == (
            tar.getnames()
        )


def test_owners_and_a_dry_run(tmp_path, tree):
    base = str(tmp_path / "a")
    assert not os.path.exists(shutil.make_archive(base, "hufftar", tree, dry_run=True))
    archive = shutil.make_archive(base, "hufftar", tree, owner="nobody", group="no such group")
    with huff.open(archive) as file, tarfile.open(fileobj=file) as tar:
        assert {(member.uname, member.gid) for member in tar} == {("nobody", tree.stat().st_gid)}


def test_a_failure_leaves_no_archive_that_looks_whole(tmp_path, tree, monkeypatch):
    archive = shutil.make_archive(str(tmp_path / "a"), "hufftar", tree)
    with pytest.raises(FileNotFoundError):
        shutil.make_archive(str(tmp_path / "a"), "hufftar", tree, "missing")
    assert "./inner/wave" in names(archive)
    monkeypatch.setattr(os, "listdir", lambda path: ["vanished"])
    with pytest.raises(FileNotFoundError):
        shutil.make_archive(str(tmp_path / "b"), "hufftar", tree)
    assert not (tmp_path / "b.tar.huff").exists()


def test_a_cut_or_foreign_archive_is_an_error(tmp_path, tree):
    archive = tmp_path / "a.tar.huff"
    shutil.make_archive(str(tmp_path / "a"), "hufftar", tree)
    whole = archive.read_bytes()
    for content, error in [(whole[:-1], EOFError), (whole[:100], EOFError),
                           (b"not huff at all", shutil.ReadError),
                           (huff.compress(b"no tar" * 200), shutil.ReadError)]:
        archive.write_bytes(content)
        shutil.rmtree(tmp_path / "out", ignore_errors=True)
        with pytest.raises(error, match="a.tar.huff"):
            shutil.unpack_archive(archive, tmp_path / "out")


@pytest.mark.parametrize("name", ["../escaped", "link/escaped"])
def test_no_member_leaves_the_folder(tmp_path, tree, name):
    if not hasattr(tarfile, "data_filter"):
        pytest.skip("this Python's tarfile has no filters")
    link = tarfile.TarInfo("link")
    link.type, link.linkname = tarfile.SYMTYPE, ".."
    with huff.open(tmp_path / "a.tar.huff", "w") as file, tarfile.open(None, "w", file) as tar:
        if name.startswith("link"):
            tar.addfile(link)
        tar.addfile(tarfile.TarInfo(name), io.BytesIO())
    with pytest.raises(tarfile.FilterError):
        shutil.unpack_archive(tmp_path / "a.tar.huff", tmp_path / "out")
    assert not (tmp_path / "escaped").exists()
