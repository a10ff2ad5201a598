"""Choosing one reading of a run of Hangul: a user's entry, else an LD row, else the lowest cost."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from kstem._dictionary.grammar.costs import Costs
from kstem._dictionary.grammar.model import Model
from kstem._dictionary.grammar.nouns import LONGEST_UNSPLIT
from kstem._dictionary.grammar.pieces import NEW, NOMINAL_ROLES, Morph, Piece, Role
from kstem._dictionary.grammar.steps import Decision, Step
from kstem._dictionary.resources.lexicon import Part
from kstem._engine.lattice import GUESSED, Edges, Lattice, is_whole_stem
from kstem._engine.terms import groups_of
from kstem._engine.viterbi import Path, Pruning, Start, Viterbi
from kstem._text.hangul import count_syllables, from_units, is_final

_CACHED_NOUNS = 64


class Reading(NamedTuple):
    morphs: tuple[Morph, ...]
    steps: tuple[Step, ...]
    guessed: tuple[bool, ...]  # for each morph

    @property
    def parts(self) -> tuple[Part, ...]:
        return tuple((morph.base, morph.tag) for morph in self.morphs)

    def then(self, other: Reading) -> Reading:
        return Reading(
            self.morphs + other.morphs, self.steps + other.steps, self.guessed + other.guessed
        )


class Choice(NamedTuple):
    reading: Reading
    path: Path | None  # the cheapest, whether or not it was taken
    by_user: bool = False
    decision: Decision | None = None  # the LD row for the word, or else for one of its nouns
    steps: tuple[Step, ...] = ()  # as they were chosen, before any noun was split
    row: Decision | None = None  # the LD row for the word
    viterbi: Viterbi | None = None  # the search that has the rivals
    is_settled: bool = False  # by a person, so that it has none

    @property
    def is_by_cost(self) -> bool:
        return not self.by_user and not (self.decision and self.decision.steps)


def reading_of(pieces: Sequence[Piece], model: Model) -> Reading:
    return Reading(
        tuple(morph for piece in pieces for morph in piece.morphs),
        tuple(map(model.steps.of_piece, pieces)),
        tuple(p.entry.lexicon == GUESSED and m.tag != "XSA" for p in pieces for m in p.morphs),
    )


def _decided(decision: Decision) -> Reading:
    return Reading(decision.morphs, decision.steps, (False,) * len(decision.morphs))


def _unparsed(units: str) -> Reading:
    """Nothing is dropped, even where an edited grammar finds no path."""
    text = from_units(units)
    return Reading(
        (Morph(text, "NNG", text, len(units)),), (Step(len(units), Role.NOUN, True),), (True,)
    )


def _wins_outright(pieces: Sequence[Piece]) -> bool:
    return any(piece.kind.weight > 1 for piece in pieces)


class Chooser:
    def __init__(
        self, lattice: Lattice, user_decisions: Mapping[str, Decision], is_old: bool = False
    ) -> None:
        self.is_old = is_old
        self.split = lru_cache(_CACHED_NOUNS)(self._split)
        self.lattice = lattice
        self.model = lattice.model
        self._user_decisions = user_decisions
        numbers = self.model.resources.rules["number"]
        self._pruning = Pruning(int(numbers["beam"]), int(numbers["allowance"]))

    def decision(self, string: str) -> Decision | None:
        return self._user_decisions.get(string) or self.model.decision(string)

    def listed_noun(self, units: str) -> Piece | None:
        pieces = filter(self._is_known, self.model.pieces.get(units, ()))
        return next((piece for piece in pieces if piece.kind.role == Role.NOUN), None)

    def _is_known(self, piece: Piece) -> bool:
        return not (self.is_old and piece.kind.marks & NEW)

    def _costs(self, rule: str) -> Costs:
        return (
            self.model.split_costs if rule == "Compound" and not self.is_old else self.model.costs
        )

    def edges(self, units: str, rule: str) -> Edges:
        edges = self.lattice.edges(units, self._costs(rule))
        return [list(filter(self._is_known, pieces)) for pieces in edges]

    def viterbi(self, units: str, edges: Edges, rule: str, pruning: Pruning) -> Viterbi:
        return Viterbi(
            self.model.automaton, self._costs(rule), units, edges, [Start(rule)], pruning
        )

    def search(self, units: str, rule: str) -> Viterbi:
        """From a user's whole stem, if a path starts with one; else through all other edges."""
        edges = self.edges(units, rule)
        stems = [piece for piece in edges[0] if is_whole_stem(piece)]
        edges = [[piece for piece in pieces if not is_whole_stem(piece)] for pieces in edges]
        if stems and (found := self.viterbi(units, [stems, *edges[1:]], rule, Pruning())).best():
            return found
        # Looking ahead could drop every node before an entry that must win.
        is_awaited = any(map(_wins_outright, edges))
        return self.viterbi(
            units, edges, rule, Pruning(self._pruning.beam) if is_awaited else self._pruning
        )

    def choose(self, units: str, rule: str = "Text", for_basic_form: bool = False) -> Choice:
        viterbi = self.search(units, rule)
        path = viterbi.best()
        by_user = path is not None and _wins_outright(path.pieces)
        row = self.decision(from_units(units)) if rule == "Text" and not by_user else None
        if row and row.steps:
            reading = _decided(row)
            if self.is_old or row.settled:
                return Choice(reading, path, False, row, row.steps, row, viterbi, row.settled)
        elif path:
            reading = reading_of(path.pieces, self.model)
        else:
            return Choice(_unparsed(units), None, decision=row, is_settled=True)
        first, *rest = reading.steps
        is_counter = rule == "AfterNumber" and first.role in (Role.BOUND, Role.SUFFIX)
        if is_counter and not (self.is_old or for_basic_form or by_user):  # 2대-교황
            reading = reading._replace(steps=(first._replace(role=Role.OTHER), *rest))
        split, decision = self.with_nouns_split(units, reading)
        return Choice(split, path, by_user, row or decision, reading.steps, row, viterbi, by_user)

    def with_nouns_split(self, units: str, reading: Reading) -> tuple[Reading, Decision | None]:
        """With the LD row that split one of them, if any did."""
        starts = accumulate((morph.length for morph in reading.morphs), initial=0)
        morphs = list(zip(starts, reading.morphs, reading.guessed, strict=False))
        result, decision = Reading((), (), ()), None
        for start, end, steps, is_noun in groups_of(reading.steps):
            # A morpheme of no length goes with the step that it is in, not with a noun beside it.
            count = sum(
                at < end or (at == end and not m.length and not is_noun) for at, m, _ in morphs
            )
            own, morphs = morphs[:count], morphs[count:]
            part = Reading(tuple(m for _, m, _ in own), tuple(steps), tuple(g for *_, g in own))
            if is_noun:
                split = self.split(units[start:end])
                part, decision = split.reading, decision or split.decision
            result = result.then(part)
        return result, decision

    def _split(self, units: str) -> Choice:
        """The parts of a noun. They depend on the noun alone, so no particle can change them."""
        if is_final(units[0]):
            return Choice(_unparsed(units), None)
        viterbi = self.search(units, "Compound")
        path = viterbi.best()
        if path and any(piece.kind.role not in NOMINAL_ROLES for piece in path.pieces):
            path = None  # an edited grammar lets more than a noun be a Compound
        if path and _wins_outright(path.pieces):
            return Choice(reading_of(path.pieces, self.model), path, by_user=True)
        row = self.decision(from_units(units))
        if (
            row
            and (self.is_old or row.settled)
            and [g.is_noun for g in groups_of(row.steps)] == [True]
        ):
            return Choice(_decided(row), path, decision=row)
        if listed := self.listed_noun(units):
            return Choice(reading_of([listed], self.model), path)
        if path and (self.is_old or count_syllables(units) > LONGEST_UNSPLIT):
            return Choice(reading_of(path.pieces, self.model), path, viterbi=viterbi)
        return Choice(_unparsed(units), path)
