"""Steps: as much of a reading as the terms depend on."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from kstem._dictionary.grammar.pieces import Morph, Piece, Role, is_indexed, role_of
from kstem._dictionary.grammar.spelling import Speller
from kstem._dictionary.resources.ld import AMBIGUOUS, LdRow
from kstem._dictionary.resources.lexicon import Part, parse_parts
from kstem._errors import InputError

Detail = str | tuple[int, ...]


class Step(NamedTuple):
    length: int  # in units
    role: Role
    indexed: bool
    # For a noun, its parts: each as twice its units, plus 1 if it gives a term; or empty, for one
    # part. For any other role, the basic form, if that is not the surface; and before it, with a
    # space, the term, if that is not the basic form.
    detail: Detail = ()


class Decision(NamedTuple):
    """An LD row laid over its string. A row that stays ambiguous has no morphs and no steps."""

    row: LdRow
    morphs: tuple[Morph, ...]
    steps: tuple[Step, ...]


def _noun_parts(morphs: Sequence[Morph], unindexed: frozenset[Part]) -> tuple[int, ...]:
    parts, prefix = [], 0
    for morph in morphs:
        if morph.tag == "XPN" and morph is not morphs[-1]:
            prefix += morph.length
        else:
            indexed = morph.tag != "XSN" or is_indexed(morph.base, morph.tag, unindexed)
            parts.append(2 * (prefix + morph.length) + (indexed or prefix > 0))
            prefix = 0
    return tuple(parts) if len(parts) > 1 else ()


def _term(basic_form: str, term: str | None) -> str:
    return f"{term} {basic_form}" if term else basic_form


def step_of(piece: Piece, unindexed: frozenset[Part]) -> Step:
    kind = piece.kind
    detail: Detail = ()
    if kind.role == Role.PREDICATE:
        detail = _term(piece.entry.form + "다", piece.entry.value("term"))
    elif kind.role == Role.ADVERB and (term := piece.entry.value("term")):
        detail = _term(piece.entry.form, term)
    elif kind.role == Role.NOUN:
        detail = _noun_parts(piece.morphs, unindexed)
    elif kind.role in (Role.BOUND, Role.OTHER) and len(piece.morphs) > 1:
        detail = piece.morphs[0].base
    return Step(len(piece.units), kind.role, kind.indexed, detail)


def steps_of_morphs(
    morphs: Sequence[Morph], unindexed: frozenset[Part], terms: Mapping[Part, str]
) -> tuple[Step, ...]:
    steps: list[Step] = []
    for before, (base, tag, _, length) in zip([None, *morphs], morphs, strict=False):
        if before and before.tag == "XR" and tag in ("XSA", "XSV"):  # 깨끗-하 is one adjective
            base, tag = before.base + base, "VA" if tag == "XSA" else "VV"
            length += steps.pop().length
        role = role_of(base, tag)
        detail: Detail = ()
        if role in (Role.PREDICATE, Role.ADVERB, Role.BOUND, Role.OTHER):
            detail = _term(base + "다" * (role == Role.PREDICATE), terms.get((base, tag)))
        steps.append(Step(length, role, is_indexed(base, tag, unindexed), detail))
    return tuple(steps)


def decide_rows(
    rows: Iterable[LdRow],
    speller: Speller,
    unindexed: frozenset[Part],
    terms: Mapping[Part, str],
) -> dict[str, Decision]:
    """Each string's decision. Of two rows for one string, the later wins."""
    decisions = {}
    for row in rows:
        morphs = (
            ()
            if row.decision == AMBIGUOUS
            else speller.align(row.string, parse_parts(row.decision))
        )
        if morphs is None:
            raise InputError(row.source, row.line, f"{row.decision} does not spell {row.string}")
        decisions[row.string] = Decision(row, morphs, steps_of_morphs(morphs, unindexed, terms))
    return decisions
