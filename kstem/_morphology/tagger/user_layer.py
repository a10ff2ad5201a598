"""A user's entries and LD rows in the tagger. They win here as they do in the stemmer."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import groupby

from kstem._dictionary.compiled.records import labels_key
from kstem._dictionary.grammar.pieces import Role, role_of
from kstem._dictionary.grammar.steps import Decision
from kstem._dictionary.grammar.user_pieces import UserPiece, UserWord, user_pieces
from kstem._dictionary.opened import Dictionary
from kstem._engine.choice import NOMINAL_ROLES
from kstem._engine.graph import make_matcher
from kstem._morphology.tagger.edges import Edge, Edges
from kstem._morphology.tagger.morphemes import Tagged, spelled
from kstem._morphology.tagger.tables import MAY_END_INSIDE, Kind
from kstem._text.hangul import to_units


def _is_noun(morphemes: Sequence[Tagged]) -> bool:
    roles = {role_of(morpheme.base, morpheme.tag) for morpheme in morphemes}
    return Role.NOUN in roles and roles.issubset(NOMINAL_ROLES)


class UserLayer:
    def __init__(
        self,
        dictionary: Dictionary,
        edges: Edges,
        words: Sequence[UserWord],
        decisions: Mapping[str, Decision],
    ) -> None:
        self._file = dictionary.file
        self._edges = edges
        self._decisions = {string: d.morphs for string, d in decisions.items() if d.morphs}
        by_units: dict[str, list[UserPiece]] = {}
        for piece in user_pieces(words, dictionary.model.conjugation):
            by_units.setdefault(piece[0], []).append(piece)
        self._matcher = make_matcher(by_units) if by_units else None
        self._edge = lru_cache(maxsize=8192)(self._make_edge)

    def entries_in(self, units: str) -> list[tuple[int, Edge]]:
        """The edges of the user's entries that stand in a run, each with its first unit."""
        return [
            (last + 1 - length, self._edge(piece))
            for last, (length, pieces) in (self._matcher.iter(units) if self._matcher else ())
            for piece in pieces
        ]

    def with_decided_nouns(self, word: list[Tagged]) -> list[Tagged]:
        """An LD row for a noun gives its parts, whatever particle follows it."""
        if not self._decisions:
            return word
        result: list[Tagged] = []
        for _, group in groupby(word, lambda m: role_of(m.base, m.tag) in NOMINAL_ROLES):
            found = list(group)
            decided = self.decided("".join(morpheme.form for morpheme in found))
            is_open = _is_noun(found) and not any(morpheme.settled for morpheme in found)
            result += decided if is_open and _is_noun(decided) else found
        return result

    def decided(self, string: str) -> list[Tagged]:
        """The reading that an LD row gives a string; empty if there is none."""
        if not (morphs := self._decisions.get(string)):
            return []
        written = spelled(morphs, to_units(string))
        return [Tagged(form, tag, base, size, settled=True) for base, tag, form, size in written]

    def _make_edge(self, piece: UserPiece) -> Edge:
        units, kind, cost, _, (form, tag, parts, _) = piece
        try:
            classes = json.loads(bytes(self._file.section("user classes")))
            symbol = classes["symbols"][labels_key(kind.labels)]
            link = classes["links"][kind.link[1]]
        except (ValueError, LookupError, TypeError):
            raise self._file.error("damaged: its classes for user words cannot be read") from None
        sizes = [(part, len(to_units(part))) for part in parts if tag[0] != "V"]
        morphemes = [
            Tagged(part, tag, part, size, settled=True)
            for part, size in sizes or [(form.replace(" ", ""), len(units))]
        ]
        flags = MAY_END_INSIDE * kind.may_end_inside
        compiled = Kind(kind.needs, kind.offers, symbol, link, kind.weight, kind.role, flags)
        return self._edges.edge(compiled, cost * kind.weight, morphemes)
