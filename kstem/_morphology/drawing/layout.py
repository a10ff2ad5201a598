"""Where each part of a lattice stands: word by word, under the characters that it covers."""

import unicodedata
from itertools import pairwise
from typing import NamedTuple

from kstem._morphology.drawing.graph import Edge, Lattice, Node, split_at_spaces

GAP = 28  # between boxes, where the edges run
_NARROWEST_BOX = 48


class Box(NamedTuple):
    node: Node
    left: int
    right: int
    row: int


class PlacedWord(NamedTuple):
    """One word. Its edges from and to other words have None at that end."""

    boxes: dict[int, Box]  # by node
    edges: list[Edge]
    headings: list[tuple[int, str]]  # the text, by the middle of its column
    width: int
    rows: int


def text_width(text: str) -> int:
    """An estimate in pixels, since no font is at hand."""
    return sum(15 if unicodedata.east_asian_width(c) in "WF" else 9 for c in text)


def _edges_by_word(lattice: Lattice, words: list[list[int]]) -> list[list[Edge]]:
    word_of: dict[int | None, int] = {n: at for at, word in enumerate(words) for n in word}
    found: list[dict[tuple[int | None, int | None], set[int]]] = [{} for _ in words]
    for source, target, readings in lattice.edges:
        first, second = word_of.get(source), word_of.get(target)
        halves = [(first, source, None), (second, None, target)]
        for word, start, end in [(first, source, target)] if first == second else halves:
            if word is not None:
                found[word].setdefault((start, end), set()).update(readings)
    return [[Edge(*ends, tuple(sorted(r))) for ends, r in edges.items()] for edges in found]


def _lefts(nodes: dict[int, Node], edges: list[Edge]) -> tuple[dict[int, int], dict[int, int]]:
    """The left side of each node, and of each column; the last column is the end of the word."""
    end = max(max(node.morpheme.end, node.column + 1) for node in nodes.values())
    lefts: dict[int, int] = {}
    rights: dict[int, int] = {}
    columns: dict[int, int] = {}
    sources: dict[int | None, list[int]] = {}
    for source, target, _ in edges:
        if source is not None:
            sources.setdefault(target, []).append(source)
    x = 0
    for column in sorted({node.column for node in nodes.values()} | {end}):
        ended = (right for n, right in rights.items() if nodes[n].morpheme.end <= column)
        x = columns[column] = max([x, *ended]) + GAP
        for number, node in nodes.items():
            if node.column == column:
                lefts[number] = max([x, *(rights[n] + GAP for n in sources.get(number, ()))])
                width = max(_NARROWEST_BOX, text_width(node.morpheme.base) + 16)
                rights[number] = lefts[number] + width
        x += _NARROWEST_BOX
    return lefts, columns


def _block(text: str, nodes: dict[int, Node], edges: list[Edge], best: int) -> PlacedWord:
    lefts, columns = _lefts(nodes, edges)
    width = max(columns.values())
    rights = dict.fromkeys(nodes, width - GAP)
    for source, target, _ in edges:
        if source is not None and target is not None:
            rights[source] = min(rights[source], lefts[target] - GAP)
    rows: list[list[Box]] = []
    boxes = {}
    for number in sorted(
        nodes, key=lambda n: (best not in nodes[n].readings, nodes[n].readings[0])
    ):
        left, right = lefts[number], rights[number]
        free = (
            row
            for row, taken in enumerate(rows)
            if all(right < box.left or box.right < left for box in taken)
        )
        if (row := next(free, len(rows))) == len(rows):
            rows.append([])
        boxes[number] = Box(nodes[number], left, right, row)
        rows[row].append(boxes[number])
    headings = [
        ((columns[start] + columns[end] - GAP) // 2, text[start:end])
        for start, end in pairwise(sorted(columns))
    ]
    return PlacedWord(boxes, edges, headings, width, len(rows))


def lay_out(text: str, lattice: Lattice, best: int) -> list[PlacedWord]:
    """The reading `best` runs along the top row."""
    words = split_at_spaces(text, ((node.column, node.morpheme.end) for node in lattice.nodes))
    return [
        _block(text, {number: lattice.nodes[number] for number in word}, edges, best)
        for word, edges in zip(words, _edges_by_word(lattice, words), strict=True)
    ]
