"""The lattice of a run of Hangul: the pieces that match, and the paths that the grammar allows."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterable, Iterator
from itertools import count
from typing import Any, NamedTuple

import ahocorasick

from kstem._dictionary.grammar.automaton import DEAD
from kstem._dictionary.grammar.joints import FREE, last_sound
from kstem._dictionary.grammar.model import END_KIND, GUESS_KINDS, GUESS_TAGS, START_KINDS, Model
from kstem._dictionary.grammar.pieces import Kind, Morph, Piece
from kstem._dictionary.grammar.user_pieces import UserPiece
from kstem._dictionary.resources.costs import GUESSES, LONGEST_GUESS
from kstem._dictionary.resources.lexicon import Entry
from kstem._engine.beam import Beam
from kstem._support.collector import collector_paused
from kstem._text.hangul import from_units, is_final, to_units

GUESSED = "guessed"
USER = "user"

_Node = tuple[int, Kind]  # the automaton's state, and the kind of the piece just read


class Path(NamedTuple):
    cost: int
    pieces: tuple[Piece, ...]


def is_whole_stem(piece: Piece) -> bool:
    return "User" in piece.kind.labels


@collector_paused()
def make_matcher(pieces: dict[str, Any]) -> Any:
    matcher = ahocorasick.Automaton()
    for units, value in pieces.items():
        if units:
            matcher.add_word(units, (len(units), value))
    matcher.make_automaton()
    return matcher


def make_key_matcher(keys: Iterable[str]) -> Any:
    """Gives only the length of each match, so that no piece is needed before it is met."""
    matcher = ahocorasick.Automaton(ahocorasick.STORE_LENGTH)
    for units in filter(None, keys):
        matcher.add_word(units)
    matcher.make_automaton()
    return matcher


def _user_piece(units: str, kind: Kind, cost: int, _: object, word: Any) -> Piece:
    form, tag, parts, _ = word
    form = form.replace(" ", "")
    morphs = tuple(Morph(part, tag, part, len(to_units(part))) for part in parts)
    entry = Entry(USER, form, tag, cost, origin=USER)
    return Piece(
        units, kind, cost * kind.weight, entry, morphs or (Morph(form, tag, form, len(units)),)
    )


class Graph:
    def __init__(self, model: Model, listed: Any, user_pieces: Iterable[UserPiece] = ()) -> None:
        self.model = model
        self._listed = listed  # from make_key_matcher(model.pieces), which Graphs share
        by_units: dict[str, list[UserPiece]] = {}
        for piece in user_pieces:
            by_units.setdefault(piece[0], []).append(piece)
        self._user = make_matcher(by_units) if by_units else None

    def edges(self, units: str, guess: bool = True) -> list[list[Piece]]:
        """The pieces at each unit: empty ones, listed ones (longest first), the user's, guesses."""
        edges = [list(self.model.pieces.get("", ())) for _ in range(len(units) + 1)]
        matches = [
            (last, (length, self.model.pieces[units[last + 1 - length : last + 1]]))
            for last, length in self._listed.iter(units)
        ][::-1]
        if self._user:
            for last, (length, pieces) in self._user.iter(units):
                matches.append((last, (length, [_user_piece(*piece) for piece in pieces])))
        for last, (length, pieces) in matches:
            inside = last + 1 < len(units) and is_final(units[last + 1])
            edges[last + 1 - length] += (p for p in pieces if p.kind.may_end_inside or not inside)
        if guess:
            for start, piece in self._guesses(units):
                edges[start].append(piece)
        return edges

    def _guesses(self, units: str) -> Iterator[tuple[int, Piece]]:
        text = from_units(units)
        bounds = [at for at, unit in enumerate(units) if not is_final(unit)] + [len(units)]
        for guess in GUESSES:
            tag = GUESS_TAGS[guess]
            for first in range(len(text)):
                for end in range(first + 1, min(len(text), first + LONGEST_GUESS) + 1):
                    word = text[first:end]
                    if (cost := self.model.guess_cost(guess, word)) is not None:
                        part = units[bounds[first] : bounds[end]]
                        kind = GUESS_KINDS[guess, last_sound(part)]
                        entry = Entry(GUESSED, word, tag, cost, origin=guess)
                        morphs = (Morph(word, tag, word, len(part)),)
                        yield bounds[first], Piece(part, kind, cost, entry, morphs)

    def _arcs(self, nodes: Iterable[_Node], piece: Piece) -> Iterator[tuple[_Node, _Node, int]]:
        """From each node that the piece may follow: that node, the next one, and the cost."""
        kind, automaton = piece.kind, self.model.automaton
        symbol = automaton.symbols[kind.labels]
        for node in nodes:
            state, before = node
            fits = before.offers & kind.needs and not (before.empty and kind.empty)
            if fits and (following := automaton.next[state][symbol]) != DEAD:
                yield (
                    node,
                    (following, kind),
                    self.model.connection(before.link, kind.link) + piece.cost,
                )

    def _closing_cost(self, node: _Node) -> int | None:
        state, kind = node
        if self.model.automaton.final[state] and kind.offers & FREE:
            return self.model.connection(kind.link, END_KIND.link)
        return None

    def _forward(self, edges: list[list[Piece]], start: str) -> list[dict[_Node, int]]:
        """The lowest cost of each node at each unit."""
        best: list[dict[_Node, int]] = [{} for _ in edges]
        best[0][self.model.automaton.starts[start], START_KINDS[start]] = 0
        for at, pieces in enumerate(edges):
            here = best[at]
            for piece in pieces if here else ():
                there = best[at + len(piece.units)]
                for node, following, cost in self._arcs(list(here), piece):
                    cost += here[node]
                    there[following] = min(cost, there.get(following, cost))
        return best

    def best_path(self, units: str, start: str = "Text") -> Path | None:
        """The best path from a user's whole stem; failing that, the best of the others."""
        edges = self.edges(units)
        stems = [piece for piece in edges[0] if is_whole_stem(piece)]
        edges = [[piece for piece in pieces if not is_whole_stem(piece)] for pieces in edges]
        way = (
            Beam(self.model, units, math.inf).search([stems, *edges[1:]], start) if stems else None
        )
        way = way or Beam(self.model, units).search(edges, start)
        return Path(way.cost, way.pieces) if way else None

    def paths(self, edges: list[list[Piece]], start: str = "Text") -> Iterator[Path]:
        """Every path, cheapest first: A* from the end, guided by the exact forward costs."""
        best = self._forward(edges, start)
        ending_at: list[list[Piece]] = [[] for _ in edges]
        for at, pieces in enumerate(edges):
            for piece in pieces:
                ending_at[at + len(piece.units)].append(piece)
        order = count(0, -1)  # depth first among ties
        queue: list[tuple[int, int, int, _Node, Path]] = [
            (cost + closing, next(order), len(edges) - 1, node, Path(closing, ()))
            for node, cost in best[-1].items()
            if (closing := self._closing_cost(node)) is not None
        ]
        heapq.heapify(queue)
        while queue:
            total, _, at, node, rest = heapq.heappop(queue)
            if node[1] is START_KINDS[start]:
                yield Path(total, rest.pieces)
                continue
            for piece in ending_at[at]:
                if piece.kind == node[1]:
                    begin = at - len(piece.units)
                    for before, following, cost in self._arcs(best[begin], piece):
                        if following == node:
                            longer = Path(rest.cost + cost, (piece, *rest.pieces))
                            estimate = best[begin][before] + longer.cost
                            heapq.heappush(queue, (estimate, next(order), begin, before, longer))
