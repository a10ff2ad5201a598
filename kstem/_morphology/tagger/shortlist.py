"""The pieces of a run of Hangul that lie on a path near its cheapest, by the engine's costs.

This is the definition, and the stand-in for shortlist.pxi. The result depends on the run alone, so
it is cached, and the search through a sentence has few edges to weigh.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kstem._dictionary.grammar.pieces import Role
from kstem._dictionary.opened import Dictionary
from kstem._dictionary.resources.costs import GUESSES, LONGEST_GUESS
from kstem._morphology.tagger.sections import child
from kstem._morphology.tagger.tables import MAY_END_INSIDE, Kind, Tables
from kstem._text.hangul import count_syllables, is_final, to_units

# How much dearer than the cheapest path the cheapest one through a piece may be.
MARGIN = 700
GUESS_MARGIN = 450
BEAM = 900  # a path this much dearer than the cheapest to its unit goes no further
NO_BEAM = 1 << 50
LISTED, GUESSED, GIVEN = range(3)

# Its first unit, its end, its source, its number there (entry, guess or given piece), its cost.
Piece = tuple[int, int, int, int, int]
Given = tuple[int, int, Kind, int]  # first unit, end, kind and cost
_Node = tuple[int, int, int, int]  # unit, state, link and joints offered


class _Arc(NamedTuple):
    piece: Piece
    source: _Node
    target: _Node
    before: int  # the cost of the cheapest path to its source
    cost: int


class Shortlister:
    def __init__(self, dictionary: Dictionary, tables: Tables, guesses: bool) -> None:
        self._model = dictionary.model
        self._tables = tables
        self._guesses = guesses

    def pieces(self, run: str, rule: int, given: Sequence[Given], beam: int) -> list[Piece]:
        """In order of their first unit, the empty ones first. `given` are the user's entries."""
        tables, units = self._tables, to_units(run)
        reached: list[dict[_Node, int]] = [{} for _ in range(len(units) + 1)]
        reached[0] = {(0, *start[:3]): start.cost for start in tables.starts[rule]}
        limits = []
        arcs: list[_Arc] = []
        for at, here in enumerate(reached):
            limits.append(min(here.values(), default=0) + beam)
            for empty in (True, False):
                sources = [(node, cost) for node, cost in here.items() if cost <= limits[at]]
                for piece, kind in self._starting(run, units, at, given, empty) if sources else ():
                    end = piece[1]
                    if units[end:] and is_final(units[end]) and not kind.flags & MAY_END_INSIDE:
                        continue
                    for node, before in sources:
                        if step := tables.step(*node[1:], kind):
                            target, cost = (
                                (end, step[0], kind.link, kind.offers),
                                step[1] + piece[4],
                            )
                            arcs.append(_Arc(piece, node, target, before, cost))
                            reached[end][target] = min(
                                reached[end].get(target, NO_BEAM), before + cost
                            )
        ends = {node: cost for node, cost in reached[-1].items() if cost <= limits[-1]}
        return self._near([a for a in arcs if a.before + a.cost <= limits[a.target[0]]], ends)

    def _near(self, arcs: list[_Arc], ends: dict[_Node, int]) -> list[Piece]:
        """Going back from the end gives the cost of the cheapest path over each arc."""
        closing = ((node, self._tables.closing_cost(*node[1:])) for node in ends)
        remaining = {node: cost for node, cost in closing if cost is not None}
        lowest = min((ends[node] + cost for node, cost in remaining.items()), default=0)
        near: dict[Piece, None] = {}
        for piece, node, target, before, cost in reversed(arcs):
            if target in remaining:
                cost += remaining[target]
                remaining[node] = min(remaining.get(node, cost), cost)
                if before + cost <= lowest + (GUESS_MARGIN if piece[2] == GUESSED else MARGIN):
                    near[piece] = None
        return list(near)[::-1]

    def _starting(
        self, run: str, units: str, start: int, given: Sequence[Given], empty: bool
    ) -> Iterator[tuple[Piece, Kind]]:
        """The pieces that start at a unit: listed ones, the user's, then guesses."""
        tables, trie, slot = self._tables, self._tables.trie, 0
        nouns = set()  # where the listed nouns end
        for end in (start,) if empty else range(start + 1, len(units) + 1):
            if not empty and not (slot := child(trie, slot, units[end - 1])):
                break
            for entry in range(trie[2 * slot + 1], trie[2 * slot + 3]):
                if found := tables.kind_and_cost(entry):
                    nouns.update([end] * (found[0].role == Role.NOUN))
                    yield (start, end, LISTED, entry, found[1]), found[0]
        for number, (first, end, kind, cost) in enumerate(() if empty else given):
            if first == start:
                yield (start, end, GIVEN, number, cost), kind
        if self._guesses and not empty and units[start:] and not is_final(units[start]):
            first = count_syllables(units[:start])
            for number, guess in enumerate(GUESSES):
                for last in range(first, min(len(run), first + LONGEST_GUESS)):
                    word = run[first : last + 1]
                    end, price = start + len(to_units(word)), self._model.guess_cost(guess, word)
                    if price is not None and (guess == "name" or end not in nouns):
                        yield (
                            (start, end, GUESSED, number, price),
                            tables.guess_kind(number, word[-1]),
                        )
