"""The default level against zstd and xz: the mean and the range for each kind of file.

Usage: kinds.py HUFF_BENCH CHART.svg TUNED UNSEEN

TUNED and UNSEEN have a folder for each kind, named as in the table. A number in front, as in
"1 Logs", only orders them. UNSEEN is for the files that played no part in tuning.
"""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from statistics import geometric_mean

from kinds_chart import File, Kinds, draw

HEADINGS = "Size, zstd = 1 | Size at equal time | Size, xz = 1 | Encoding | Decoding"
# A kind gets a second row, against zstd --long, where that takes under this share of zstd's size.
LONG_MATTERS = 0.9


def rows_of(bench: str, option: str, path: Path) -> list[list[str]]:
    """The figures that huff_bench prints for the file, without their units."""
    lines = subprocess.check_output([bench, option, path], text=True).splitlines()
    return [
        [cell.rstrip("x%") for cell in line.removeprefix(path.name).split()]
        for line in lines
        if line.startswith(f"{path.name} ")
    ]


def measure(bench: str, path: Path, is_unseen: bool) -> tuple[File, File]:
    """Returns the ratios to zstd -3, and those to zstd -3 --long."""
    size, equal_time, encoding, decoding = map(float, *rows_of(bench, "--equal-time=huff-3", path))
    _, ours, xz = rows_of(bench, "--only=zstd-3-long,huff-3,xz-6", path)
    to_xz = int(ours[1]) / int(xz[1])
    usual = File(path.name, is_unseen, size, equal_time, to_xz, encoding, decoding)
    long = replace(usual, size=float(ours[3]), encoding=float(ours[5]), decoding=float(ours[7]))
    return usual, long


def cell(ratios: list[float], digits: int) -> str:
    mean = f"{geometric_mean(ratios):.{digits}f}"
    if len(ratios) == 1:
        return mean
    return f"**{mean}** ({min(ratios):.{digits}f}–{max(ratios):.{digits}f})"


def cells(files: list[File]) -> str:
    return " | ".join(
        (
            cell([file.size for file in files], 2),
            cell([file.size_at_equal_time for file in files], 2),
            cell([file.size_to_xz for file in files], 2),
            cell([file.encoding for file in files], 1),
            cell([file.decoding for file in files], 1),
        )
    )


def print_table(title: str, rows: list[tuple[str, list[File]]]) -> None:
    print(f"\n| {title} | {HEADINGS} |\n|---{'|--:' * 5}|")
    for label, files in rows:
        print(f"| {label} | {cells(files)} |")


def print_means(title: str, kinds: Kinds) -> None:
    rows = [(f"{kind} ({len(files)})", files) for kind, files in kinds.items() if files]
    print_table(title, rows)


def main(bench: str, chart: str, tuned: str, unseen: str) -> None:
    kinds: Kinds = {}
    each_file = []
    for name in sorted({folder.name for top in (tuned, unseen) for folder in Path(top).iterdir()}):
        pairs = [
            measure(bench, path, is_unseen=top == unseen)
            for top in (tuned, unseen)
            for path in sorted(Path(top, name).glob("*"))
        ]
        kind = name.lstrip("0123456789 ")
        kinds[kind] = [usual for usual, _ in pairs]
        each_file += [(file.name + " *" * file.is_unseen, [file]) for file in kinds[kind]]
        if geometric_mean(usual.size / long.size for usual, long in pairs) < LONG_MATTERS:
            kinds[f"{kind}, zstd --long"] = [long for _, long in pairs]
    print_means("All files", kinds)
    only_unseen = {kind: [file for file in kinds[kind] if file.is_unseen] for kind in kinds}
    print_means("Unseen files", only_unseen)
    print_table("File; * is unseen", each_file)
    Path(chart).write_text(draw(kinds) + "\n", encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 5:
        raise SystemExit(__doc__)
    main(*sys.argv[1:])
