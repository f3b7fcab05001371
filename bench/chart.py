"""Draws size against speed from the means that `./dev bench --memory --only=...` prints.

Usage: chart.py <results >chart.svg
"""

import math
import sys
from dataclasses import dataclass
from html import escape

COLOURS = {"huff": "#1f6fb5", "zstd": "#d9730d", "xz": "#2e8b57", "bzip3": "#8a4fbf"}
LEFT, TOP, PANEL_WIDTH, PANEL_HEIGHT, GAP, BOTTOM = 56, 40, 370, 280, 36, 46
LABEL_SIZE = 11

Place = tuple[float, float]


@dataclass(frozen=True)
class Point:
    tool: str
    level: str
    percent: float
    rates: tuple[float, float]  # Encoding and decoding, in MB/s.


def read_points(lines: list[str]) -> list[Point]:
    points = []
    for row in map(str.split, lines):
        if row and row[0] == "geometric-mean":
            tool, _, level = row[1].partition("-")
            points.append(Point(tool, level, float(row[3][:-1]), (float(row[5]), float(row[7]))))
    return [point for point in points if point.tool in COLOURS]


def text(x: float, y: float, words: str, anchor: str = "middle", colour: str = "black") -> str:
    place = f'x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}"'
    return f'<text {place} fill="{colour}">{escape(words)}</text>'


def line(places: list[Place], colour: str) -> str:
    path = " ".join(f"{x:.0f},{y:.0f}" for x, y in places)
    return f'<polyline points="{path}" fill="none" stroke="{colour}"/>'


def svg(width: int, height: int, shapes: list[str]) -> str:
    """The background is white, so that the chart can be read on a dark page too."""
    size = f'width="{width}" height="{height}"'
    font = 'font-family="sans-serif" font-size="12"'
    start = f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>'
    return "\n".join([start, f'<rect {size} fill="white"/>', *shapes, "</svg>"])


def labels(names: list[str], places: list[Place]) -> list[tuple[str, Place]]:
    """Neighbours whose labels would overlap share one, such as 7-9."""
    merged: list[tuple[str, Place]] = []
    for name, place in zip(names, places):
        if merged and math.dist(place, merged[-1][1]) < LABEL_SIZE:
            first, shared_place = merged.pop()
            merged.append((f"{first.partition('-')[0]}-{name}", shared_place))
        else:
            merged.append((name, place))
    return merged


def panel(points: list[Point], column: int, title: str) -> list[str]:
    left, bottom = LEFT + column * (PANEL_WIDTH + GAP), TOP + PANEL_HEIGHT
    slowest = min(point.rates[column] for point in points) / 1.3
    fastest = max(point.rates[column] for point in points) * 1.3
    smallest = math.floor(min(point.percent for point in points) - 0.5)
    largest = math.ceil(max(point.percent for point in points) + 0.5)

    def x_of(rate: float) -> float:
        return left + PANEL_WIDTH * math.log(rate / slowest) / math.log(fastest / slowest)

    def y_of(percent: float) -> float:
        return bottom - PANEL_HEIGHT * (percent - smallest) / (largest - smallest)

    shapes = [text(left + PANEL_WIDTH / 2, bottom + 36, title)]
    for rate in (step * 10**power for power in range(5) for step in (1, 2, 5)):
        if slowest <= rate <= fastest:
            shapes.append(line([(x_of(rate), TOP), (x_of(rate), bottom)], "#e4e6e8"))
            shapes.append(text(x_of(rate), bottom + 16, f"{rate:,}"))
    for percent in range(smallest, largest + 1, 2):
        shapes.append(line([(left, y_of(percent)), (left + PANEL_WIDTH, y_of(percent))], "#e4e6e8"))
        if column == 0:
            shapes.append(text(left - 6, y_of(percent) + 4, f"{percent}%", "end"))
    for tool, colour in COLOURS.items():
        levels = sorted((p for p in points if p.tool == tool), key=lambda p: int(p.level or 0))
        places = [(x_of(point.rates[column]), y_of(point.percent)) for point in levels]
        shapes.append(line(places, colour))
        shapes += [f'<circle cx="{x:.0f}" cy="{y:.0f}" r="3" fill="{colour}"/>' for x, y in places]
        names = ["max" if (tool, p.level) == ("huff", "10") else p.level for p in levels]
        for label, (x, y) in labels(names, places):
            shapes.append(text(x + 6, y + 10, label, "start", colour))
    return shapes


def draw(points: list[Point]) -> str:
    width, height = LEFT + 2 * PANEL_WIDTH + GAP + 24, TOP + PANEL_HEIGHT + BOTTOM
    title = "Size against speed, by level. Down and to the right is better."
    shapes = [text(LEFT, 22, title, "start")]
    for place, (tool, colour) in enumerate(COLOURS.items()):
        shapes.append(text(width - 250 + 60 * place, 22, f"● {tool}", "start", colour))
    shapes += panel(points, 0, "Encoding, MB/s") + panel(points, 1, "Decoding, MB/s")
    return svg(width, height, shapes)


if __name__ == "__main__":
    print(draw(read_points(sys.stdin.readlines())))
