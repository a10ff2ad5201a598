"""What the morphology commands share in their output."""

from __future__ import annotations

import json
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any

from kstem._io.escaping import printable, printable_json
from kstem._morphology.analysis import Morpheme


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """Rows as lines whose columns line up in a terminal, where a syllable takes two cells."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = (c + " " * (w - _width(c)) for c, w in zip(row, widths, strict=True) if w)
        yield ("  " + "  ".join(padded)).rstrip()


def print_json(value: object) -> None:
    print(printable_json(json.dumps(value, ensure_ascii=False)))


def morpheme_json(morpheme: Morpheme, penn: bool = False) -> dict[str, Any]:
    tag = morpheme.tag
    return {
        "surface": morpheme.surface,
        "base": morpheme.base,
        "tag": tag.penn if penn else tag,
        "category": tag.category,
        "features": dict(tag.features),
        "start": morpheme.start,
        "end": morpheme.end,
        "guessed": morpheme.guessed,
    }


def reading_text(morphemes: Sequence[Morpheme], penn: bool = False) -> str:
    return "+".join(f"{m.base}/{m.tag.penn if penn else m.tag}" for m in morphemes)


def guesses(morphemes: Sequence[Morpheme]) -> str:
    guessed = [morpheme.base for morpheme in morphemes if morpheme.guessed]
    return f"(guessed: {', '.join(guessed)})" if guessed else ""
