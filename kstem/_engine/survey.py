"""How sure the choice for each word is: what the audit needs of every word of a corpus."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from kstem._dictionary.grammar.pieces import Piece, Role
from kstem._dictionary.grammar.steps import Step, step_of
from kstem._engine.choice import NOMINAL_ROLES, Chooser
from kstem._engine.graph import GUESSED, Path, is_whole_stem
from kstem._engine.scanner import Scanner
from kstem._text.characters import HANGUL
from kstem._text.hangul import to_units
from kstem._text.normalise import NormalisedText


class Surveyed(NamedTuple):
    run: str  # normalised
    rule: str  # the grammar's rule that it was read by
    start: int  # in the caller's string
    end: int
    source: str  # of the choice: user, ld or cost
    guessed: bool  # whether the choice holds a guessed noun
    # How much cheaper the choice is than the best reading with another basic form. Below 0 where an
    # LD row overrules the costs; None where there is no such reading, or a user's entry wins.
    lead: int | None


def _marks(steps: Sequence[Step]) -> list[object]:
    """What each unit is a part of. Two readings have one basic form if their marks are equal."""
    marks: list[object] = []
    for step in steps:
        if step.role == Role.PREDICATE:
            marks += [step.detail] * step.length
        else:
            is_word = step.role in (Role.ADVERB, Role.OTHER)
            marks += ["noun" if step.role in NOMINAL_ROLES else is_word] * step.length
    return marks


def _lead(chooser: Chooser, units: str, rule: str, steps: Sequence[Step]) -> int | None:
    graph, unindexed, expected = chooser.graph, chooser.model.resources.unindexed, _marks(steps)

    def agrees(at: int, piece: Piece) -> bool:
        return _marks([step_of(piece, unindexed)]) == expected[at : at + len(piece.units)]

    edges = [[p for p in pieces if not is_whole_stem(p)] for pieces in graph.edges(units)]
    agreeing = [[piece for piece in pieces if agrees(at, piece)] for at, pieces in enumerate(edges)]
    own = next(graph.paths(agreeing, rule), None)
    # A rival agrees up to some unit and differs there, so each search is for one such place.
    rivals: list[Path] = []
    for at, pieces in enumerate(edges):
        if differing := [piece for piece in pieces if not agrees(at, piece)]:
            before = [[p for p in agreeing[n] if n + len(p.units) <= at] for n in range(at)]
            here = [piece for piece in pieces if not piece.units] + differing
            rivals += islice(graph.paths([*before, here, *edges[at + 1 :]], rule), 1)
    if not rivals:
        return None
    return min(path.cost for path in rivals) - own.cost if own else 0


def survey(text: str, scanner: Scanner, chooser: Chooser) -> Iterator[Surveyed]:
    normalised = NormalisedText(text)
    for run in scanner.runs(normalised.text):
        if run.script == HANGUL:
            word = normalised.text[run.start : run.end]
            units = to_units(word)
            choice = chooser.choose(units, run.context)
            decision = chooser.decision(word) if run.context == "Text" else None
            source = "user" if choice.by_user else "ld" if decision and decision.steps else "cost"
            pieces = choice.path.pieces if choice.path and source != "ld" else ()
            guessed = any(piece.entry.lexicon == GUESSED for piece in pieces)
            lead = (
                None if choice.by_user else _lead(chooser, units, run.context, choice.reading.steps)
            )
            span = normalised.original_span(run.start, run.end)
            yield Surveyed(word, run.context, *span, source, guessed, lead)
