"""From the steps of a reading to its terms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby
from typing import NamedTuple

from kstem._dictionary.grammar.pieces import NOMINAL_ROLES, Role
from kstem._dictionary.grammar.steps import Form, Step
from kstem._dictionary.views import BASIC, TERMS, WITH_WHOLE
from kstem._engine.token import BIGRAM_MARK, Indexing
from kstem._text.hangul import count_syllables, from_units


class Term(NamedTuple):
    text: str
    start: int  # in characters
    end: int
    kind: str


def _term(units: str, start: int, end: int, kind: str, text: str = "") -> Term:
    first = count_syllables(units[: start + 1]) - 1
    return Term(text or from_units(units[start:end]), first, count_syllables(units[:end]), kind)


def _parts(steps: Sequence[tuple[int, Step]]) -> Iterator[tuple[int, int]]:
    """The indexed parts of a noun, in units. A prefix stays on the part after it."""
    prefix_start = None
    for number, (at, step) in enumerate(steps, 1):
        if step.role == Role.PREFIX and number < len(steps):
            prefix_start = at if prefix_start is None else prefix_start
            continue
        forms = step.forms if step.role == Role.NOUN else ()
        if not forms and (step.indexed or prefix_start is not None):
            forms = (Form(TERMS),)
        for form in (form for form in forms if form.views & TERMS):
            yield (
                at + form.start if prefix_start is None else prefix_start,
                at + (form.end or step.length),
            )
            prefix_start = None


def noun_terms(
    whole: Term, parts: Sequence[Term], indexing: Indexing, with_whole: bool
) -> list[Term]:
    if indexing.compounds == "whole" or not parts:
        return [whole]
    if (with_whole or indexing.compounds == "both") and parts[0][1:3] != whole[1:3]:
        return [parts[0], whole._replace(kind="compound"), *parts[1:]]
    return list(parts)


def _opening_pair(term: Term) -> Term:
    """A term's first syllable, paired with the boundary before it."""
    return Term(2 * BIGRAM_MARK + term.text[0], term.start, term.start + 1, "bigram")


def _with_bigrams(terms: list[Term], whole: Term) -> list[Term]:
    pairs = [_opening_pair(term) for term in terms if term.kind != "compound"]
    pairs += (
        Term(BIGRAM_MARK + whole.text[n : n + 2], whole.start + n, whole.start + n + 2, "bigram")
        for n in range(len(whole.text) - 1)
    )
    # Each pair follows the last term that starts no later than it does.
    return sorted(terms + pairs, key=lambda term: max(term.start, terms[0].start))


def _word_term(units: str, at: int, step: Step, indexing: Indexing) -> Term | None:
    """The term of a step that is no part of a noun."""
    kind = {Role.PREDICATE: "predicate", Role.ADVERB: "adverb"}.get(step.role, "other")
    wanted = (step.indexed or indexing.basic_forms) and (indexing.predicates or kind == "other")
    if not wanted or step.role == Role.PARTICLE or not step.length:
        return None
    view = BASIC if indexing.basic_forms else TERMS
    text = next((form.text for form in step.forms if form.views & view), "")
    return _term(units, at, at + step.length, kind, text)


def terms_of(units: str, steps: Sequence[Step], indexing: Indexing) -> list[Term]:
    terms: list[Term] = []
    placed = list(zip(accumulate((step.length for step in steps), initial=0), steps, strict=False))
    predicate = None  # the place in `terms` of the one whose endings are being read
    for nominal, group in groupby(placed, lambda item: item[1].role in NOMINAL_ROLES):
        run = list(group)
        if nominal and any(step.role == Role.NOUN for _, step in run):
            whole = _term(units, run[0][0], run[-1][0] + run[-1][1].length, "noun")
            parts = [_term(units, start, end, "noun") for start, end in _parts(run)]
            with_whole = any(form.views & WITH_WHOLE for _, step in run for form in step.forms)
            found = noun_terms(whole, parts, indexing, with_whole)
            terms += _with_bigrams(found, whole) if indexing.bigrams else found
            predicate = None
            continue
        for at, step in run:
            if step.role != Role.ENDING:
                term = _word_term(units, at, step, indexing)
                predicate = len(terms) if term and step.role == Role.PREDICATE else None
                if term:
                    terms += [term, _opening_pair(term)] if indexing.bigrams else [term]
            elif predicate is not None:
                end = count_syllables(units[: at + step.length])
                terms[predicate] = terms[predicate]._replace(end=end)
    return terms
