"""The search for the best path, left to right, which gives up hopeless ways early.

Each piece keeps only its cheapest way in, and each unit has a ceiling above which a way is dropped.
Ceilings come only from ways at which a word could end, and those can go on by a guess, so a path
always survives. This is much faster than a full search, and seldom differs from it.

Where costs tie, the way found first wins. The kernel tries the pieces in the same order.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from kstem._dictionary.grammar.automaton import DEAD
from kstem._dictionary.grammar.joints import FREE
from kstem._dictionary.grammar.model import END_KIND, START_KINDS, Model
from kstem._dictionary.grammar.pieces import Kind, Piece
from kstem._dictionary.resources.costs import GUESSES
from kstem._dictionary.resources.lexicon import LEXICONS
from kstem._text.hangul import is_final

BEAM = 600  # how far behind the best at its unit a way may be
ALLOWANCE = 250  # what a unit is taken to cost, to compare a way with one that has read further
LEAST_CONNECTION = 100  # what a connection is taken to cost before it is looked up
MOST_WAYS = 63  # at one unit


class Way(NamedTuple):
    cost: int
    state: int
    kind: Kind
    pieces: tuple[Piece, ...]


def _cheapest(ways: list[Way]) -> Way | None:
    return min(ways, key=lambda way: way.cost, default=None)


class Beam:
    """One search through one run."""

    def __init__(self, model: Model, units: str, width: float = BEAM) -> None:
        self._model = model
        self._units = units
        self._width = width
        self._ways: list[list[Way]] = [[] for _ in range(len(units) + 1)]
        self._ceilings = [math.inf] * (len(units) + 1)
        self._awaited: set[int] = set()  # where a user's entry that wins outright starts

    def search(self, edges: list[list[Piece]], start: str) -> Way | None:
        model = self._model
        self._ways[0].append(Way(0, model.automaton.starts[start], START_KINDS[start], ()))
        self._awaited = {
            at for at, pieces in enumerate(edges) if any(p.kind.weight > 1 for p in pieces)
        }
        guessed: dict[tuple[int, str], list[Way]] = {}  # by where they end; the shortest first
        for at, pieces in enumerate(edges):
            for guess in GUESSES:
                self._keep(at, at, _cheapest(guessed.pop((at, guess), [])), may_lower=True)
            ways = self._ways[at] = [
                way for way in self._ways[at] if way.cost <= self._ceilings[at]
            ]
            # Empty pieces come first, since the others may follow them, but not each other.
            self._add(at, list(ways), [piece for piece in pieces if not piece.units])
            self._add(at, ways, [p for p in pieces if p.units and "Guess" not in p.kind.labels])
            for piece in pieces:
                if "Guess" in piece.kind.labels and (way := self._arrival(ways, piece)):
                    guessed.setdefault((at + len(piece.units), piece.entry.origin), []).insert(
                        0, way
                    )
        return _cheapest([
            way._replace(cost=way.cost + model.connection(way.kind.link, END_KIND.link))
            for way in self._ways[-1]
            if way.pieces and model.automaton.final[way.state] and way.kind.offers & FREE
        ])  # fmt: skip

    def _arrival(self, ways: list[Way], piece: Piece) -> Way | None:
        """The cheapest way that ends with this piece."""
        kind, automaton = piece.kind, self._model.automaton
        symbol = automaton.symbols[kind.labels]
        best, lowest = None, 0
        for way in ways:
            if way.kind.offers & kind.needs and automaton.next[way.state][symbol] != DEAD:
                cost = way.cost + self._model.connection(way.kind.link, kind.link)
                if best is None or cost < lowest:
                    best, lowest = way, cost
        if best is None:
            return None
        return Way(
            lowest + piece.cost, automaton.next[best.state][symbol], kind, (*best.pieces, piece)
        )

    def _add(self, at: int, ways: list[Way], pieces: list[Piece]) -> None:
        if not ways:
            return
        least = min(way.cost for way in ways) + LEAST_CONNECTION
        for piece in pieces:
            end = at + len(piece.units)
            if piece.entry.lexicon not in LEXICONS or least + piece.cost <= self._ceilings[end]:
                inside = end < len(self._units) and is_final(self._units[end])
                self._keep(at, end, self._arrival(ways, piece), may_lower=end > at and not inside)

    def _keep(self, start: int, end: int, way: Way | None, may_lower: bool) -> None:
        if way is None or way.cost > self._ceilings[end] or len(self._ways[end]) >= MOST_WAYS:
            return
        self._ways[end].append(way)
        if may_lower and way.kind.offers & FREE:
            ceiling = way.cost + self._width
            while ceiling < self._ceilings[end]:
                self._ceilings[end] = ceiling
                end, ceiling = end - 1, ceiling - ALLOWANCE
                if end <= start or end in self._awaited:
                    break
