"""The resources made ready for search: pieces, the automaton and the costs."""

from __future__ import annotations

from collections.abc import Iterable

from kstem._dictionary.grammar.automaton import STARTS, Automaton
from kstem._dictionary.grammar.conjugation import Conjugation
from kstem._dictionary.grammar.joints import ANY_SOUND, CONNECTIVE, CONSONANT, FREE, RIEUL, VOWEL
from kstem._dictionary.grammar.piece_table import PieceTable
from kstem._dictionary.grammar.pieces import Kind, Role
from kstem._dictionary.grammar.spelling import Speller
from kstem._dictionary.grammar.steps import Decision, decide_rows
from kstem._dictionary.grammar.user_pieces import USER_LABEL_SETS
from kstem._dictionary.resources.bundle import Resources
from kstem._dictionary.resources.costs import ANY, GUESSES
from kstem._dictionary.resources.ld import LdRow
from kstem._support.collector import collector_paused
from kstem._support.lazy import lazy

Link = tuple[str, str]

SOUNDS = (VOWEL, RIEUL, CONSONANT)
GUESS_TAGS = {"noun": "NNG", "name": "NNP"}
GUESS_KINDS = {
    (guess, sound): Kind(
        frozenset(["Guess"]), (GUESS_TAGS[guess], f"guess.{guess}"), FREE, FREE | sound, Role.NOUN
    )
    for guess in GUESSES
    for sound in SOUNDS
}
# The sound of a Latin word or a number is not known, so any particle may follow it.
START_KINDS = {
    name: Kind(frozenset(), ("^", f"^{name}"), 0, FREE | ANY_SOUND, Role.PARTICLE)
    if name.startswith("After")
    else Kind(frozenset(), ("^", "^Text"), 0, FREE, Role.PARTICLE)
    for name in STARTS
}
START_KINDS["Compound"] = START_KINDS["Compound"]._replace(link=("^", "^Compound"))
# An auxiliary set apart by a space follows the connective ending of the word before.
START_KINDS["Word"] = START_KINDS["Word"]._replace(offers=FREE | CONNECTIVE)
END_KIND = Kind(frozenset(), ("$", "$end"), FREE, 0, Role.PARTICLE)
_UNLISTED_SYLLABLE_COST = 1000


class Model:
    def __init__(self, resources: Resources) -> None:
        self.resources = resources
        self._connections: dict[tuple[Link, Link], int] = {}

    @lazy
    def conjugation(self) -> Conjugation:
        return Conjugation(self.resources.source("lexicons/conjugation.tsv"))

    @lazy
    def speller(self) -> Speller:
        return Speller(self.conjugation, self.resources.contractions)

    @lazy
    @collector_paused()
    def pieces(self) -> PieceTable:
        return PieceTable(self.resources, self.conjugation)

    @lazy
    def kinds(self) -> list[Kind]:
        listed = (piece.kind for pieces in self.pieces.values() for piece in pieces)
        return list(
            dict.fromkeys([*START_KINDS.values(), END_KIND, *GUESS_KINDS.values(), *listed])
        )

    @lazy
    def automaton(self) -> Automaton:
        unlisted = (kind.labels for kind in (END_KIND, *GUESS_KINDS.values()))
        label_sets = [*self.pieces.label_sets, *unlisted, *USER_LABEL_SETS]
        return Automaton(self.resources.source("lexicons/grammar.txt"), label_sets)

    @lazy
    @collector_paused()
    def decisions(self) -> dict[str, Decision]:
        """The rows of the LD tables, by their string."""
        return self.decide(row for table in self.resources.ld_tables.values() for row in table)

    @lazy
    @collector_paused()
    def _ld_rows(self) -> dict[str, LdRow]:
        return {row.string: row for table in self.resources.ld_tables.values() for row in table}

    def decision(self, string: str) -> Decision | None:
        """One of `decisions`, without the time that it takes to lay out them all."""
        if (row := self._ld_rows.get(string)) is None:
            return None
        return self.decide([row])[string]

    def decide(self, rows: Iterable[LdRow]) -> dict[str, Decision]:
        return decide_rows(rows, self.speller, self.resources.unindexed, self.resources.terms)

    def connection(self, left: Link, right: Link) -> int:
        """The cost of one class after another: the sum over their general and particular names."""
        if (cost := self._connections.get((left, right))) is None:
            listed = self.resources.connections
            cost = sum(listed.get((a, b), 0) for a in left for b in right)
            self._connections[left, right] = cost
        return cost

    def syllable_cost(self, guess: str, place: str, syllable: str) -> int:
        costs = self.resources.guesser[guess][place]
        return costs.get(syllable, costs.get(ANY, _UNLISTED_SYLLABLE_COST))

    def guess_cost(self, guess: str, word: str) -> int | None:
        """The cost of `word` as an unknown noun; None if no such noun has its length."""
        costs = self.resources.guesser[guess]
        if (cost := costs["length"].get(str(len(word)))) is None:
            return None
        cost += self.syllable_cost(guess, "first", word[0])
        cost += sum(self.syllable_cost(guess, "inside", syllable) for syllable in word[1:-1])
        return (
            cost + self.syllable_cost(guess, "last", word[-1]) + costs["last-two"].get(word[-2:], 0)
        )
