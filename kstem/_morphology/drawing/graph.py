"""Readings merged into one acyclic graph, with a node for each distinct morpheme."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from kstem._morphology.analysis import Morpheme


class Node(NamedTuple):
    morpheme: Morpheme
    column: int  # the character under which it begins
    readings: tuple[int, ...]  # those that pass through it, by index


class Edge(NamedTuple):
    source: int | None  # an index into the nodes; None is the start of the text
    target: int | None  # None is its end
    readings: tuple[int, ...]


class Lattice(NamedTuple):
    """Every edge leads to a later node."""

    nodes: tuple[Node, ...]
    edges: tuple[Edge, ...]


class _Place(NamedTuple):
    column: int
    depth: int  # how many morphemes of its reading begin in that column before it
    morpheme: Morpheme


def _places(reading: Sequence[Morpheme]) -> Iterator[_Place]:
    # A vanished morpheme may start after the next one does: 영화 + (이) + ㄴ데.
    columns = list(accumulate((morpheme.start for morpheme in reversed(reading)), min))[::-1]
    depth = 0
    for number, (column, morpheme) in enumerate(zip(columns, reading, strict=True)):
        depth = depth + 1 if number and column == columns[number - 1] else 0
        yield _Place(column, depth, morpheme)


def split_at_spaces(text: str, spans: Iterable[tuple[int, int]]) -> list[list[int]]:
    """The numbers of the spans, cut at each space that none of them covers."""
    words: list[list[int]] = []
    reach = 0
    for number, (start, end) in enumerate(spans):
        if not words or any(character.isspace() for character in text[reach:start]):
            words.append([])
        words[-1].append(number)
        reach = max(reach, end)
    return words


def merge_readings(readings: Sequence[Sequence[Morpheme]]) -> Lattice:
    """Readings share a node where they have the same morpheme in the same place."""
    paths = [list(_places(reading)) for reading in readings]
    through: dict[_Place, list[int]] = {}
    for index, path in enumerate(paths):
        for place in path:
            through.setdefault(place, []).append(index)
    places = sorted(through, key=lambda place: (place.column, place.depth))
    numbers = {place: number for number, place in enumerate(places)}
    along: dict[tuple[int | None, int | None], list[int]] = {}
    for index, path in enumerate(paths):
        if path:
            for pair in pairwise([None, *(numbers[place] for place in path), None]):
                along.setdefault(pair, []).append(index)
    return Lattice(
        tuple(Node(place.morpheme, place.column, tuple(through[place])) for place in places),
        tuple(Edge(source, target, tuple(indexes)) for (source, target), indexes in along.items()),
    )
