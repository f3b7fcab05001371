"""Draws size and speed by kind of file, from what `./dev bench --memory --only=...` prints.

Usage: kinds_chart.py FILE=LABEL... <results >chart.svg
"""

import math
import sys

from chart import COLOURS, text

LEFT, TOP, PANEL_WIDTH, GAP, BAR, SPACE = 76, 56, 215, 52, 11, 10

# By file and codec: the size as a percentage, and the encoding and decoding rates.
Results = dict[str, dict[str, tuple[float, float, float]]]


def read_results(lines: list[str]) -> Results:
    results: Results = {}
    for row in map(str.split, lines):
        if len(row) == 9 and row[3].endswith("%"):
            figures = (float(row[3][:-1]), float(row[5]), float(row[7]))
            results.setdefault(row[0], {})[row[1]] = figures
    return results


def draw(results: Results, labels: dict[str, str]) -> str:
    codecs = sorted(next(iter(results.values())))
    group = len(codecs) * BAR + SPACE
    width, height = LEFT + 3 * (PANEL_WIDTH + GAP), TOP + len(labels) * group
    shapes = [f'<rect width="{width}" height="{height}" fill="white"/>']
    colours = [COLOURS[codec.partition("-")[0]] for codec in codecs]
    for place, (codec, colour) in enumerate(zip(codecs, colours)):
        shapes.append(text(LEFT + 80 * place, 18, f"■ {codec.replace('-', ' -')}", "start", colour))
    titles = ("Size; shorter is better", "Encoding, MB/s (log scale)", "Decoding, MB/s (log scale)")
    for column, title in enumerate(titles):
        shapes.append(text(LEFT + column * (PANEL_WIDTH + GAP), TOP - 12, title, "start"))
    for row, (file, label) in enumerate(labels.items()):
        top = TOP + row * group
        shapes.append(text(LEFT - 8, top + group / 2, label, "end"))
        largest = max(figures[0] for figures in results[file].values())
        for place, (codec, colour) in enumerate(zip(codecs, colours)):
            for column, figure in enumerate(results[file][codec]):
                share = figure / largest if column == 0 else math.log10(max(figure, 1.1)) / 4
                x, y = LEFT + column * (PANEL_WIDTH + GAP), top + place * BAR
                size = f'width="{PANEL_WIDTH * share:.0f}" height="{BAR - 1}"'
                shapes.append(f'<rect x="{x}" y="{y}" {size} fill="{colour}"/>')
                words = f"{figure:.1f}%" if column == 0 else f"{figure:,.0f}"
                shapes.append(text(x + PANEL_WIDTH * share + 4, y + BAR - 2, words, "start"))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        'font-family="sans-serif" font-size="11">\n' + "\n".join(shapes) + "\n</svg>"
    )


if __name__ == "__main__":
    chosen = {file: label for file, _, label in (word.partition("=") for word in sys.argv[1:])}
    print(draw(read_results(sys.stdin.readlines()), chosen))
