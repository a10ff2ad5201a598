"""Steps: as much of a reading as the terms depend on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kstem._dictionary.grammar.pieces import Morph, Piece, Role, is_indexed, role_of
from kstem._dictionary.resources.bundle import Resources
from kstem._dictionary.resources.ld import LdRow
from kstem._dictionary.views import BASIC, TERMS, WITH_WHOLE
from kstem._text.hangul import to_units


class Form(NamedTuple):
    """A term that a step gives in some views."""

    views: int
    text: str = ""  # empty: as it is written
    start: int = 0  # in units of the step
    end: int = 0  # 0: the step's own


class Step(NamedTuple):
    length: int  # in units
    role: Role
    indexed: bool
    forms: tuple[Form, ...] = ()  # empty: the whole step as it is written


class Decision(NamedTuple):
    """An LD row laid over its string. A row that stays ambiguous has no morphs and no steps."""

    row: LdRow
    morphs: tuple[Morph, ...]
    steps: tuple[Step, ...]


class StepMaker:
    def __init__(self, resources: Resources) -> None:
        self._resources = resources

    def of_piece(self, piece: Piece) -> Step:
        kind, entry = piece.kind, piece.entry
        forms: tuple[Form, ...] = ()
        if (
            kind.role == Role.NOUN
            and len(piece.morphs) == 1
            and entry.parts not in ((), ((entry.form, entry.tag),))
        ):
            morphs = [Morph(part, tag, part, len(to_units(part))) for part, tag in entry.parts]
            forms = (*self._parts(morphs), Form(WITH_WHOLE))
        elif kind.role == Role.NOUN:
            forms = tuple(self._parts(piece.morphs)) if len(piece.morphs) > 1 else ()
        elif kind.role == Role.PREDICATE:
            forms = _word_forms(entry.form + "다", entry.value("term"))
        elif kind.role == Role.ADVERB and (term := entry.value("term")):
            forms = _word_forms(entry.form, term)
        elif kind.role in (Role.BOUND, Role.OTHER) and len(piece.morphs) > 1:
            forms = _word_forms(piece.morphs[0].base, "")
        return Step(len(piece.units), kind.role, kind.indexed, forms)

    def of_morphs(self, morphs: Sequence[Morph]) -> tuple[Step, ...]:
        steps: list[Step] = []
        for before, (base, tag, _, length) in zip([None, *morphs], morphs, strict=False):
            if before and before.tag == "XR" and tag in ("XSA", "XSV"):  # 깨끗-하 is one adjective
                base, tag = before.base + base, "VA" if tag == "XSA" else "VV"
                length += steps.pop().length
            role = role_of(base, tag)
            forms: tuple[Form, ...] = ()
            if role in (Role.PREDICATE, Role.ADVERB, Role.BOUND, Role.OTHER):
                term = self._resources.terms.get((base, tag), "")
                forms = _word_forms(base + "다" * (role == Role.PREDICATE), term)
            steps.append(
                Step(length, role, is_indexed(base, tag, self._resources.unindexed), forms)
            )
        return tuple(steps)

    def _parts(self, morphs: Sequence[Morph]) -> Iterator[Form]:
        """A prefix stays on the morpheme after it."""
        start = end = 0
        for morph in morphs:
            is_prefixed, end = end > start, end + morph.length
            if morph.tag != "XPN" or morph is morphs[-1]:
                is_term = morph.tag != "XSN" or is_indexed(*morph[:2], self._resources.unindexed)
                if is_term or is_prefixed:
                    yield Form(TERMS, "", start, end)
                start = end


def _word_forms(basic_form: str, term: str) -> tuple[Form, ...]:
    if term:
        return Form(BASIC, basic_form), Form(TERMS, term)
    return (Form(BASIC | TERMS, basic_form),)
