"""Draws the first table of a page of figures as bars. usage: chart.py PAGE.md > CHART.svg"""

import html
import sys
from pathlib import Path

LABELS = 500
UNIT = 150
ROW = 26


def ratios(page: str) -> list[tuple[str, float]]:
    """Returns each workload of the first table, with its ratio."""
    table = page[page.index("| Workload |"):].split("\n\n")[0].splitlines()[2:]
    cells = [row.split(" | ") for row in table]
    return [(row[0].lstrip("| ").replace("`", ""), float(row[3])) for row in cells]


def chart(rows: list[tuple[str, float]]) -> str:
    width = LABELS + round(UNIT * max(1.5, *(ratio for _, ratio in rows))) + 50
    height = ROW * (len(rows) + 1) + 10
    level = LABELS + UNIT
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
        ' font-family="sans-serif" font-size="12">',
        f'<rect width="{width}" height="{height}" fill="white"/>',
        f'<line x1="{level}" x2="{level}" y1="{ROW - 4}" y2="{height - 4}" stroke="#999"/>',
        f'<text x="{level}" y="16" text-anchor="middle">as long as the baseline</text>',
    ]
    for place, (name, ratio) in enumerate(rows, 1):
        top, length = ROW * place, round(UNIT * ratio)
        colour = "#2a7f62" if ratio <= 1 else "#c8773a"
        parts += [
            f'<text x="{LABELS - 8}" y="{top + 15}" text-anchor="end">{html.escape(name)}</text>',
            f'<rect x="{LABELS}" y="{top + 2}" width="{length}" height="18" fill="{colour}"/>',
            f'<text x="{LABELS + length + 5}" y="{top + 15}">{ratio:.2f}</text>',
        ]
    return "\n".join([*parts, "</svg>"])


print(chart(ratios(Path(sys.argv[1]).read_text(encoding="utf-8"))))
