"""A word's readings, each with the LD row that would make it win."""

from typing import NamedTuple

from kstem._dictionary.resources.lexicon import Part, format_parts
from kstem._engine.runtime import Runtime
from kstem._morphology.analysis import Analysis
from kstem._morphology.analyzer import analyze
from kstem._morphology.rows import row_for
from kstem._text.characters import HANGUL
from kstem._text.normalise import NormalisedText

_MOST_READINGS = 200
_BY_USER = "overruled by a user entry"


class Explained(NamedTuple):
    analysis: Analysis
    ld_row: str | None  # None for the winner, and where no row could make it win


def _parts(analysis: Analysis, start: int, end: int) -> tuple[Part, ...]:
    return tuple((m.base, m.tag) for m in analysis.morphemes if start <= m.start and m.end <= end)


def _ld_row(runtime: Runtime, word: str, winner: Analysis, rival: Analysis) -> str | None:
    """A row decides one run of Hangul that does not lean on a number or a foreign word."""
    if rival.reason == _BY_USER:
        return None
    text = NormalisedText(word)
    for run in runtime.scanner.runs(text.text):
        span = text.original_span(run.start, run.end)
        if (parts := _parts(rival, *span)) != _parts(winner, *span):
            string = text.text[run.start : run.end]
            if run.script == HANGUL and run.context == "Text":
                model, indexing = runtime.dictionary.model, runtime.settings.indexing
                if row := row_for(model, indexing, string, parts, rival.terms):
                    return f"{string}\t{format_parts(row.parts)}"
    return None


def explain(runtime: Runtime, word: str) -> list[Explained]:
    """The winner first."""
    analyses = analyze(word, runtime, _MOST_READINGS)
    return [Explained(a, _ld_row(runtime, word, analyses[0], a)) for a in analyses]


def distinct(readings: list[Explained]) -> list[Explained]:
    """The winner, and the best rival for each other outcome: most rivals differ only in a tag."""
    outcomes: dict[tuple[str, ...], Explained] = {}
    for reading in readings:
        outcomes.setdefault(reading.analysis.terms, reading)
    return list(outcomes.values())
