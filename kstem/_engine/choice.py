"""Choosing one reading of a run of Hangul: a user's entry, else an LD row, else the lowest cost."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from kstem._dictionary.grammar.model import Model
from kstem._dictionary.grammar.pieces import NOMINAL_ROLES, Morph, Piece, Role
from kstem._dictionary.grammar.steps import Decision, Step
from kstem._engine.lattice import GUESSED, Edges, Lattice, is_whole_stem
from kstem._engine.viterbi import Path, Pruning, Start, Viterbi
from kstem._text.hangul import from_units


class Reading(NamedTuple):
    morphs: tuple[Morph, ...]
    steps: tuple[Step, ...]
    guessed: tuple[bool, ...]  # for each morph

    def then(self, other: Reading) -> Reading:
        return Reading(
            self.morphs + other.morphs, self.steps + other.steps, self.guessed + other.guessed
        )


class Choice(NamedTuple):
    reading: Reading
    path: Path | None  # the cheapest, whether or not it was taken
    by_user: bool = False
    decision: Decision | None = None  # the LD row for the word, or else for one of its nouns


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
    def __init__(self, lattice: Lattice, user_decisions: Mapping[str, Decision]) -> None:
        self.lattice = lattice
        self.model = lattice.model
        self._user_decisions = user_decisions
        numbers = self.model.resources.rules["number"]
        self._pruning = Pruning(int(numbers["beam"]), int(numbers["allowance"]))

    def decision(self, string: str) -> Decision | None:
        return self._user_decisions.get(string) or self.model.decision(string)

    def edges(self, units: str) -> Edges:
        return self.lattice.edges(units, self.model.costs)

    def viterbi(self, units: str, edges: Edges, rule: str, pruning: Pruning) -> Viterbi:
        return Viterbi(self.model.automaton, self.model.costs, units, edges, [Start(rule)], pruning)

    def search(self, units: str, rule: str) -> Viterbi:
        """From a user's whole stem, if a path starts with one; else through all other edges."""
        edges = self.edges(units)
        stems = [piece for piece in edges[0] if is_whole_stem(piece)]
        edges = [[piece for piece in pieces if not is_whole_stem(piece)] for pieces in edges]
        if stems and (found := self.viterbi(units, [stems, *edges[1:]], rule, Pruning())).best():
            return found
        # Looking ahead could drop every node before an entry that must win.
        is_awaited = any(map(_wins_outright, edges))
        return self.viterbi(
            units, edges, rule, Pruning(self._pruning.beam) if is_awaited else self._pruning
        )

    def choose(self, units: str, rule: str = "Text") -> Choice:
        path = self.search(units, rule).best()
        by_user = path is not None and _wins_outright(path.pieces)
        decision = self.decision(from_units(units)) if rule == "Text" and not by_user else None
        if decision and decision.steps:
            return Choice(_decided(decision), path, decision=decision)
        if path is None:
            return Choice(_unparsed(units), None, decision=decision)
        reading = Reading((), (), ())
        for nominal, group in groupby(path.pieces, lambda piece: piece.kind.role in NOMINAL_ROLES):
            pieces = list(group)
            if nominal and any(piece.kind.role == Role.NOUN for piece in pieces):
                split = self.split("".join(piece.units for piece in pieces))
                reading, decision = reading.then(split.reading), decision or split.decision
            else:
                reading = reading.then(reading_of(pieces, self.model))
        return Choice(reading, path, by_user, decision)

    def split(self, units: str) -> Choice:
        """The parts of a noun. They depend on the noun alone, so no particle can change them."""
        path = self.search(units, "Compound").best()
        if path and any(piece.kind.role not in NOMINAL_ROLES for piece in path.pieces):
            path = None  # an edited grammar lets more than a noun be a Compound
        if path and _wins_outright(path.pieces):
            return Choice(reading_of(path.pieces, self.model), path, by_user=True)
        decision = self.decision(from_units(units))
        roles = {step.role for step in decision.steps} if decision else set()
        if decision and Role.NOUN in roles and roles.issubset(NOMINAL_ROLES):
            return Choice(_decided(decision), path, decision=decision)
        listed = [p for p in self.model.pieces.get(units, ()) if p.kind.role == Role.NOUN]
        if listed:
            return Choice(reading_of(listed[:1], self.model), path)
        return Choice(reading_of(path.pieces, self.model) if path else _unparsed(units), path)
