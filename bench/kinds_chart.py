"""Draws what kinds.py has measured: a dot for each file, in a row for each kind."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import geometric_mean

from chart import COLOURS, line, svg, text

LEFT, TOP, PANEL_WIDTH, GAP, ROW, BOTTOM = 136, 70, 216, 26, 24, 28
TUNED_COLOUR = "#9aa3ab"


@dataclass(frozen=True)
class File:
    """huff's sizes and speeds, as ratios to zstd's unless the name says otherwise."""

    name: str
    is_unseen: bool
    size: float
    size_at_equal_time: float
    size_to_xz: float
    encoding: float
    decoding: float


Kinds = dict[str, list[File]]

PANELS: list[tuple[str, str, Callable[[File], float]]] = [
    ("Size at equal time", "← smaller is better", lambda file: file.size_at_equal_time),
    ("Encoding speed", "faster is better →", lambda file: file.encoding),
    ("Decoding speed", "faster is better →", lambda file: file.decoding),
]


def panel(kinds: Kinds, left: int, ratio_of: Callable[[File], float]) -> list[str]:
    ratios = [1.0, *(ratio_of(file) for files in kinds.values() for file in files)]
    least, most = min(ratios) / 1.1, max(ratios) * 1.1
    bottom = TOP + ROW * len(kinds)

    def x_of(ratio: float) -> float:
        return left + PANEL_WIDTH * math.log(ratio / least) / math.log(most / least)

    shapes = []
    for tick in (0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20):
        if least <= tick <= most:
            colour = COLOURS["zstd"] if tick == 1 else "#e4e6e8"
            shapes.append(line([(x_of(tick), TOP), (x_of(tick), bottom)], colour))
            shapes.append(text(x_of(tick), bottom + 16, f"{tick:g}"))
    for row, files in enumerate(kinds.values()):
        y = TOP + ROW * (row + 0.5)
        for file in files:
            colour, offset = (COLOURS["huff"], 3) if file.is_unseen else (TUNED_COLOUR, -3)
            place = f'cx="{x_of(ratio_of(file)):.0f}" cy="{y + offset:.0f}"'
            shapes.append(f'<circle {place} r="3" fill="{colour}" opacity="0.75"/>')
        mean = x_of(geometric_mean(map(ratio_of, files)))
        shapes.append(f'<rect x="{mean - 1:.0f}" y="{y - 9:.0f}" width="2" height="18"/>')
    return shapes


def draw(kinds: Kinds) -> str:
    shapes = [
        text(LEFT, 20, "● A file that huff was tuned on", "start", "#68727b"),
        text(LEFT + 210, 20, "● An unseen file", "start", COLOURS["huff"]),
        text(LEFT + 340, 20, "| The mean", "start"),
        text(LEFT + 440, 20, "| zstd = 1", "start", COLOURS["zstd"]),
    ]
    for row, kind in enumerate(kinds):
        shapes.append(text(LEFT - 8, TOP + ROW * (row + 0.5) + 4, kind, "end"))
    for column, (title, direction, ratio_of) in enumerate(PANELS):
        left = LEFT + column * (PANEL_WIDTH + GAP)
        shapes.append(text(left + PANEL_WIDTH / 2, TOP - 24, title))
        shapes.append(text(left + PANEL_WIDTH / 2, TOP - 9, direction, colour="#68727b"))
        shapes += panel(kinds, left, ratio_of)
    return svg(LEFT + len(PANELS) * (PANEL_WIDTH + GAP), TOP + ROW * len(kinds) + BOTTOM, shapes)
