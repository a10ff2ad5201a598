"""Users' text, laid out for a terminal."""

import unicodedata
from collections.abc import Iterator, Sequence

from kstem._io.escaping import json_text, printable

_WIDEST_PADDED_CELL = 44


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def print_json(value: object) -> None:
    print(json_text(value))


def width(text: str) -> int:
    """In a terminal's cells, of which a syllable takes two."""
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def indented_table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """Rows as lines whose columns line up. An empty column takes no room."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = (c + " " * (w - width(c)) for c, w in zip(row, widths, strict=True) if w)
        yield ("  " + "  ".join(padded)).rstrip()


def _shown(cell: object) -> str:
    return f"{cell:,}" if isinstance(cell, int) else printable(str(cell)).replace("\n", " ")


def report_table(rows: Sequence[Sequence[object]]) -> str:
    """Whole numbers stand to the right, and a very wide cell does not widen its column."""
    columns = []
    for cells in zip(*rows, strict=True):
        texts = list(map(_shown, cells))
        widest = min(max(map(width, texts)), _WIDEST_PADDED_CELL)
        pad = str.rjust if isinstance(cells[-1], int) else str.ljust
        columns.append([pad(text, len(text) + widest - width(text)) for text in texts])
    return "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True))
