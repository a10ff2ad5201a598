"""What the morphology commands share in their output."""

from collections.abc import Sequence
from typing import Any

from kstem._morphology.analysis import Morpheme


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
