"""Whole processes against their peers, on data made from the given files.

Usage: processes.py [--sizes | --each] FILE...    with huff in PATH, and 3 GB free in /dev/shm
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from timing import Command, compare, shell

MEGABYTE = 1_000_000

# Name, then the commands from {0} to {1}.
PEERS = [
    ("huff", "huff c -T2 {0} {1}", "huff d -T2 {0} {1}"),
    ("huff --window 0", "huff c --window 0 -T2 {0} {1}", "huff d -T2 {0} {1}"),
    ("huff -1", "huff c -1 -T2 {0} {1}", "huff d -T2 {0} {1}"),
    ("huff -6", "huff c -6 -T2 {0} {1}", "huff d -T2 {0} {1}"),
    ("lz4 -1", "lz4 -q -1 {0} {1}", "lz4 -q -d {0} {1}"),
    ("zstd -3 -T2", "zstd -q -3 -T2 {0} -o {1}", "zstd -q -d {0} -o {1}"),
    ("zstd --long=27", "zstd -q -3 -T2 --long=27 {0} -o {1}", "zstd -q -d {0} -o {1}"),
]


def write_repeated(path: str, data: bytes, size: int) -> None:
    """Each round turns the letters further, so that far copies cannot take it from the last."""
    letters = bytes(range(ord("a"), ord("z") + 1))
    with open(path, "wb") as file:
        for turn, offset in enumerate(range(0, size, len(data))):
            turned = letters[turn % 26 :] + letters[: turn % 26]
            file.write(data[: size - offset].translate(bytes.maketrans(letters, turned)))


def write_pieces(folder: str, data: bytes, count: int, size: int) -> None:
    """Pieces from all over the data, a hundred to a subfolder."""
    data *= size // len(data) + 1
    for index in range(count):
        path = Path(folder, str(index // 100), str(index))
        path.parent.mkdir(parents=True, exist_ok=True)
        offset = (len(data) - size) * index // count
        path.write_bytes(data[offset : offset + size])


def compare_threads(title: str, packed: str) -> None:
    compare(title, [Command(f"huff t -T{n}", f"huff t -T{n} {packed}") for n in (2, 1)], 21)


def sizes(paths: list[str]) -> None:
    filters = ["huff", "huff -6", "huff -9", "huff --max", "zstd -3", "xz -6", "bzip3"]
    print(f"\n{'Sizes':<26}{'bytes':>12}", *(f"{line:>10}" for line in filters))
    for path in map(Path, paths):
        data = path.read_bytes()
        packed = (subprocess.check_output(line.split(), input=data) for line in filters)
        shares = (f"{len(output) / max(len(data), 1):>10.2%}" for output in packed)
        print(f"  {path.name:<24}{len(data):>12,}", *shares)


def against_peers(title: str, data: bytes) -> None:
    Path("in").write_bytes(data)
    copy = Command("dd bs=256k", "dd if=in of=out bs=256k status=none", "rm -f out")
    packing, unpacking = [copy], [copy]
    for index, (name, pack, unpack) in enumerate(PEERS):
        packed = f"packed{index}"
        packing.append(Command(name, pack.format("in", packed), f"rm -f {packed}", output=packed))
        unpacking.append(Command(name, unpack.format(packed, "out"), "rm -f out", "cmp in out"))
    compare(f"Compress {title}", packing, 5)
    compare("Decompress it", unpacking, 5)


def large_file(data: bytes) -> None:
    write_repeated("large", data, 250 * MEGABYTE)
    against_peers("250 MB", Path("large").read_bytes())
    compare_threads("Test it", "packed0")


def scaling(data: bytes) -> None:
    packing, unpacking = [], []
    for size in (100, 1000):
        write_repeated(f"in{size}", data, size * MEGABYTE)
        name, packed = f"{size:,} MB", f"packed{size}"
        packing.append(Command(name, f"huff c -T2 in{size} {packed}", f"rm -f {packed}"))
        verify = f"cmp in{size} out"
        unpacking.append(Command(name, f"huff d -T2 {packed} out", "rm -f out", verify))
    compare("Compress ten times as much", packing, 5)
    compare("Decompress ten times as much", unpacking, 5)
    compare_threads("Test 1,000 MB", "packed1000")
    tail = f"huff d --range {1000 * MEGABYTE - 4096}: packed1000 out"
    compare(
        "Read 4 KiB from its end",
        [
            Command("all of it", "huff d -T2 packed1000 /dev/null"),
            Command("--range", tail, "rm -f out", "tail -c 4096 in1000 | cmp - out"),
        ],
    )


def peak_memory(data: bytes) -> None:
    """A pipe is the worst case, since nothing can be read from it again."""
    Path("in").write_bytes(data)
    huff = "command time -f %M -o peak huff -T2"
    print(f"\n{'Peak MiB':<24}{'compress a pipe':>18}{'decompress one':>18}{'a file':>18}")
    with_window = ["-3", "-6", "-9", "--max"]
    for options in ["-1", "-2", "--long", *with_window, *(f"{o} --window 0" for o in with_window)]:
        peaks = []
        for line in (
            f"cat in | {huff} {options} >packed",
            f"cat packed | {huff} -d | cmp - in",
            f"{huff} -dc packed | cmp - in",
        ):
            shell(line)
            peaks.append(int(Path("peak").read_text()) / 1024)
        print(f"  {options:<22}", *(f"{peak:>17.1f}" for peak in peaks), flush=True)


def small_files(data: bytes) -> None:
    write_repeated("one", data[len(data) // 2 :], 4000)
    compare(
        "Compress one file of 4 KB",
        [
            Command("huff c", "huff c -f one", verify="huff d -c one.huff | cmp - one"),
            Command("zstd", "zstd -q -f one"),
            Command("gzip", "gzip -k -f one"),
        ],
        301,
    )
    write_pieces("tree", data, 10_000, 4000)
    clean = "find tree -name '*.*' -delete"
    restores = "huff d -r tree --output-dir back; diff -r -x '*.huff' tree back"
    compare(
        "Compress 10,000 files of 4 KB",
        [
            Command("huff c -r", "huff c -r tree", clean, restores),
            Command("zstd -r", "zstd -q -r tree", clean),
            Command("gzip -r", "gzip -k -r tree", clean),
        ],
    )


def archive_of_small_files(data: bytes) -> None:
    write_pieces("tree", data, 10_000, 4000)
    fresh, same = "rm -rf back; mkdir back", "diff -r tree back/tree"
    packing = [Command("huff a", "huff a huff.tar tree", "rm -f huff.tar", output="huff.tar")]
    unpacking = [Command("huff x", "huff x huff.tar -C back", fresh, same)]
    for peer in ("lz4", "zstd"):
        tar, archive = f"tar -I {peer}", f"{peer}.tar"
        line = f"{tar} -cf {archive} tree"
        packing.append(Command(tar, line, f"rm -f {archive}", output=archive))
        unpacking.append(Command(tar, f"{tar} -xf {archive} -C back", fresh, same))
    compare("Archive 10,000 files of 4 KB", packing)
    compare("Extract them", unpacking)


def member_of_large_archive(data: bytes) -> None:
    os.mkdir("tree")
    for index in range(10):
        write_repeated(f"tree/large{index}", data, 100 * MEGABYTE)
    write_repeated("tree/small", data, 4000)
    shell("huff a huff.tar tree; tar -I zstd --sort=name -cf zstd.tar tree; rm tree/large*")
    fresh, same = "rm -rf back; mkdir back", "cmp tree/small back/tree/small"
    compare(
        "Extract the last file of a 1 GB archive",
        [
            Command("tar -I zstd", "tar -I zstd -xf zstd.tar -C back tree/small", fresh, same),
            Command("huff x", "huff x huff.tar tree/small -C back", fresh, same),
        ],
        5,
    )


def main(paths: list[str]) -> None:
    if paths[:1] == ["--sizes"]:
        return sizes(paths[1:])
    in_memory = "/dev/shm" if os.path.isdir("/dev/shm") else None
    if paths[:1] == ["--each"]:
        for file in [Path(path).resolve() for path in paths[1:]]:
            with tempfile.TemporaryDirectory(dir=in_memory) as folder:
                os.chdir(folder)
                against_peers(file.name, file.read_bytes())
                os.chdir("/")
        return None
    data = b"".join(Path(path).read_bytes() for path in paths)
    if not data:
        raise SystemExit(__doc__)
    large = (large_file, scaling, peak_memory, member_of_large_archive)
    for part in (*large, small_files, archive_of_small_files):
        with tempfile.TemporaryDirectory(dir=in_memory) as folder:
            os.chdir(folder)
            part(data)
            os.chdir("/")


if __name__ == "__main__":
    main(sys.argv[1:])
