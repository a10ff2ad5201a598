"""The lattice of a sentence: each word's readings, and the tagger's path through them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from kstem._engine.runtime import Runtime
from kstem._morphology.analysis import Morpheme
from kstem._morphology.analyzer import analyze
from kstem._morphology.drawing.graph import merge_readings, split_at_spaces
from kstem._morphology.tagger.tagger import Tagger

Morphemes = tuple[Morpheme, ...]


class AnalysedEojeol(NamedTuple):
    start: int
    end: int
    readings: list[Morphemes]  # the tagger's first, then as `analyze` ranks them


class Arc(NamedTuple):
    source: int | None  # a node's index; None is the start of the text
    target: int | None  # None is its end
    best: bool


class SentenceLattice(NamedTuple):
    nodes: list[tuple[Morpheme, bool]]  # each with whether it is on the best path
    arcs: list[Arc]


def _parts(reading: Morphemes) -> list[tuple[str, str]]:
    return [(morpheme.base, morpheme.tag) for morpheme in reading]


def read_words(runtime: Runtime, tagger: Tagger, text: str, limit: int) -> Iterator[AnalysedEojeol]:
    """Each word with at most `limit` readings."""
    morphemes = tagger.morphemes(text)
    for word in split_at_spaces(text, ((m.start, m.end) for m in morphemes)):
        tagged = tuple(morphemes[number] for number in word)
        start, end = min(m.start for m in tagged), max(m.end for m in tagged)
        listed = [
            tuple(replace(m, start=start + m.start, end=start + m.end) for m in analysis.morphemes)
            for analysis in analyze(text[start:end], runtime, limit)
        ]
        # Where both have the reading, the lattice's own is kept, so that it shares its nodes.
        best = next((reading for reading in listed if _parts(reading) == _parts(tagged)), tagged)
        yield AnalysedEojeol(
            start, end, [best, *(other for other in listed if other is not best)][:limit]
        )


def whole_readings(words: Sequence[AnalysedEojeol]) -> list[Morphemes]:
    """Readings of the sentence that between them hold every word's; the first is the best path."""
    return [
        tuple(m for _, _, readings in words for m in readings[min(rank, len(readings) - 1)])
        for rank in range(max((len(word.readings) for word in words), default=0))
    ]


def lattice_of(words: Sequence[AnalysedEojeol]) -> SentenceLattice:
    """Any reading of a word may follow any reading of the word before it."""
    lattice = SentenceLattice([], [])
    exits: list[tuple[int | None, bool]] = [(None, True)]
    for word in words:
        nodes, edges = merge_readings(word.readings)
        first, entrances, exits = len(lattice.nodes), exits, []
        lattice.nodes.extend((node.morpheme, 0 in node.readings) for node in nodes)
        for source, target, through in edges:
            best = 0 in through
            before = entrances if source is None else [(first + source, True)]
            if target is None:
                exits += ((node, best) for node, _ in before)
            else:
                lattice.arcs.extend(Arc(node, first + target, best and on) for node, on in before)
    lattice.arcs.extend(Arc(node, None, best) for node, best in exits)
    return lattice
