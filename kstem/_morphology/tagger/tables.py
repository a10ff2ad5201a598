"""The engine's compiled tables as Python reads them."""

from __future__ import annotations

import struct
from array import array
from typing import NamedTuple

from kstem._dictionary.compiled.container import CompiledFile
from kstem._dictionary.compiled.records import CLASS, ENTRY
from kstem._dictionary.grammar.automaton import STARTS
from kstem._dictionary.grammar.joints import ANY_SOUND
from kstem._morphology.tagger.morphemes import Tagged
from kstem._morphology.tagger.sections import first_entry, follow_recipe, inflated, numbers
from kstem._support.lazy import lazy
from kstem._text.hangul import FIRST_SYLLABLE

RULES = {name: number for number, name in enumerate(STARTS)}
_FINALS = 28
# A particle may stray past a space: 사과 를. A rule, the joints on offer, and a cost.
STRAY = (RULES["AfterMark"], ANY_SOUND, 600)


class CompiledClass(NamedTuple):
    needs: int
    offers: int
    symbol: int
    link: int
    weight: int = 1
    role: int = 0
    flags: int = 0


class Start(NamedTuple):
    """One way for a run of Hangul to begin."""

    state: int
    link: int
    offers: int
    cost: int = 0


class Tables:
    def __init__(self, file: CompiledFile) -> None:
        self.file = file
        self._entries = file.section("entries")
        self._recipes = file.text("tagger recipes").split("\n")
        self._recipe_numbers = inflated(file, "tagger entries", "I")
        has_usual = "tagger usual" in file.sections
        self._usual = dict(enumerate(inflated(file, "tagger usual", "I") if has_usual else ()))
        try:
            self.kinds = [
                CompiledClass(*fields) for fields in CLASS.iter_unpack(file.section("classes"))
            ]
            self.symbols, self.links, end, *layout = numbers("H", file.section("layout"))
            self.end = self.kinds[end]
            kinds = [self.kinds[number] for number in layout[len(STARTS) :]]
        except (IndexError, ValueError, struct.error):
            raise file.error("damaged: its tables do not fit together") from None
        self._guess_kinds = kinds[len(STARTS) :]
        # By the grammar's rule.
        self.starts = [[Start(layout[n], kinds[n].link, kinds[n].offers)] for n in RULES.values()]
        rule, offers, cost = STRAY
        self.starts[RULES["Text"]].append(self.starts[rule][0]._replace(offers=offers, cost=cost))

    @lazy
    def trie(self) -> array[int]:
        return numbers("I", self.file.section("trie"))

    @lazy
    def _automaton(self) -> array[int]:
        return numbers("H", self.file.section("automaton"))

    @lazy
    def _connections(self) -> array[int]:
        return numbers("h", self.file.section("connections"))

    def step(
        self, state: int, link: int, offers: int, kind: CompiledClass
    ) -> tuple[int, int] | None:
        """The next state and the cost of connecting, if a piece of this kind may come next."""
        if offers & kind.needs and (state := self._automaton[state * self.symbols + kind.symbol]):
            return state, self._connections[kind.link * self.links + link]
        return None

    def closing_cost(self, state: int, link: int, offers: int) -> int | None:
        if offers & self.end.needs and self.file.section("final")[state]:
            return self._connections[self.end.link * self.links + link]
        return None

    def guess_kind(self, guess: int, last_syllable: str) -> CompiledClass:
        return self._guess_kinds[guess * _FINALS + (ord(last_syllable) - FIRST_SYLLABLE) % _FINALS]

    def entry(self, units: str, number: int) -> tuple[CompiledClass, int, str, list[Tagged]]:
        """The kind, cost, connection class and morphemes of one of the entries with a spelling."""
        try:
            entry = first_entry(self.trie, units) + number
            kind, cost, _ = ENTRY.unpack_from(self._entries, entry * ENTRY.size)
            recipe = self._recipes[self._recipe_numbers[entry] ^ self._usual.get(kind, 0)]
            link, parts = follow_recipe(recipe, units)
            return self.kinds[kind], cost, link, parts
        except (IndexError, ValueError, struct.error):
            raise self.file.error("damaged: the tagger's entries do not fit") from None
