"""A user's entries and LD rows in the tagger. They win here as they do in the stemmer."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import groupby

from kstem._dictionary.compiled.records import MAY_END_INSIDE
from kstem._dictionary.grammar.pieces import NOMINAL_ROLES, Role, role_of
from kstem._dictionary.grammar.steps import Decision
from kstem._dictionary.grammar.user_pieces import UserWord, as_piece, by_units, user_pieces
from kstem._dictionary.opened import Dictionary
from kstem._morphology.tagger.edges import Edge, Edges
from kstem._morphology.tagger.morphemes import Tagged, spelled
from kstem._morphology.tagger.tables import CompiledClass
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
        self._dictionary = dictionary
        self._edges = edges
        self._decisions = {string: d.morphs for string, d in decisions.items() if d.morphs}
        self._pieces = by_units(user_pieces(words, dictionary.model.conjugation))
        self.edge = lru_cache(maxsize=8192)(self._edge)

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

    def _edge(self, units: str, number: int) -> Edge:
        _, kind, cost, _, morphs = as_piece(self._pieces[units][number])
        symbol, link = self._dictionary.user_class(kind)
        morphemes = [
            Tagged(form, tag, base, size, settled=True) for base, tag, form, size in morphs
        ]
        flags = MAY_END_INSIDE * kind.may_end_inside
        compiled = CompiledClass(
            kind.needs, kind.offers, symbol, link, kind.weight, kind.role, flags
        )
        return self._edges.edge(compiled, cost, morphemes)
