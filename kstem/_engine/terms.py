"""From the steps of a reading to its terms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, groupby
from typing import NamedTuple

from kstem._dictionary.grammar.pieces import JOINS_NOUN, NEGATING, NOMINAL_ROLES, Role
from kstem._dictionary.grammar.steps import Form, Step
from kstem._dictionary.views import ADDED, FOLDED, TERMS, WITH_WHOLE
from kstem._engine.token import BIGRAM_MARK, EXTRA_KINDS, Indexing
from kstem._text.hangul import count_syllables, from_units


class Term(NamedTuple):
    text: str
    start: int  # in characters
    end: int
    kind: str
    required: bool = True  # by a query
    added: str = ""  # why the index holds it, if it is not one of `terms`
    rule: str = ""  # the local grammar that added it, with its file and line

    @property
    def is_stacked(self) -> bool:
        return bool(self.added) or self.kind in EXTRA_KINDS

    def addition(self, reason: str, required: bool = False) -> Term:
        return self._replace(required=required, added=reason)


# Why the index holds a term
INNER, RIVAL, BARE, JOIN, NOTATION, SYNONYM = (
    "inner noun",
    "rival reading",
    "read alone",
    "joined",
    "notation",
    "synonym",
)
HIDDEN = "hidden"  # 있다 at the start of a word: no term, but it may join the noun before the space


class Group(NamedTuple):
    """A noun, or one step that is no part of a noun."""

    start: int  # in units
    end: int
    steps: Sequence[Step]
    is_noun: bool


def groups_of(steps: Sequence[Step]) -> Iterator[Group]:
    at = 0
    for nominal, group in groupby(steps, lambda step: step.role in NOMINAL_ROLES):
        run = list(group)
        is_noun = nominal and any(step.role == Role.NOUN for step in run)
        for part in [run] if is_noun else [[step] for step in run]:
            start, at = at, at + sum(step.length for step in part)
            yield Group(start, at, part, is_noun)


def term_of(units: str, start: int, end: int, kind: str, text: str = "") -> Term:
    first = count_syllables(units[: start + 1]) - 1
    return Term(text or from_units(units[start:end]), first, count_syllables(units[:end]), kind)


def _glued(first: Term, second: Term) -> Term:
    return Term(first.text + second.text, first.start, second.end, second.kind)


def placed_forms(
    units: str, at: int, step: Step, views: int, gives_term: bool = True
) -> list[Term]:
    """The terms that a step inside a noun has in some views."""
    forms = step.forms if step.role == Role.NOUN and step.forms else [Form(TERMS)] * gives_term
    return [
        term_of(units, at + form.start, at + (form.end or step.length), "noun", form.text)
        for form in forms
        if form.views & views
    ]


def _has_view(step: Step, view: int) -> bool:
    return any(form.views & view for form in step.forms)


def free_affix(units: str, at: int, step: Step, indexing: Indexing) -> list[Term]:
    """An affix that people also write apart has a form to add: 김 대리, 선릉 역."""
    is_affix = step.role in (Role.PREFIX, Role.SUFFIX)
    is_free = is_affix and _has_view(step, ADDED[indexing.view])
    return [term_of(units, at, at + step.length, "noun")] if is_free else []


def noun_parts(units: str, noun: Group, indexing: Indexing) -> tuple[list[Term], list[Term]]:
    """A noun's terms, and its inner nouns.

    A prefix goes on the term after it, and a suffix on the one before.
    """
    if indexing.compounds == "whole":
        whole = term_of(units, noun.start, noun.end, "noun")
        folded = placed_forms(units, noun.start, noun.steps[0], indexing.view & FOLDED)
        return [next((term for term in folded if term[1:3] == whole[1:3]), whole)], []
    terms, inner = list[Term](), list[Term]()
    apart = list[Term]()  # the forms to add, which may have one syllable
    prefix_start, covered, is_negated = None, noun.start, False
    starts = accumulate((step.length for step in noun.steps), initial=noun.start)
    for at, step in zip(starts, noun.steps, strict=False):
        apart += free_affix(units, at, step, indexing)
        follows_syllable = bool(terms) and len(terms[-1].text) == 1  # 법-적
        is_glued = step.indexed or (follows_syllable and _has_view(step, indexing.view))
        is_affix = step.role in (Role.PREFIX, Role.SUFFIX) and is_glued and not indexing.is_old
        if step.role == Role.PREFIX and at + step.length < noun.end:
            prefix_start = at if prefix_start is None else prefix_start
            is_negated |= bool(step.marks & NEGATING)
            continue
        if is_affix and prefix_start is None and terms and covered == at:
            inner.append(terms[-1])
            covered = at + step.length
            terms[-1] = _glued(terms[-1], term_of(units, at, covered, "noun"))
            continue
        found = placed_forms(
            units, at, step, indexing.view, step.indexed or prefix_start is not None
        )
        if not is_negated:
            apart += placed_forms(units, at, step, ADDED[indexing.view])
            inner += found[: prefix_start is not None]
        if found:
            ends = (form.end or step.length for form in step.forms if form.views & indexing.view)
            covered = at + (
                max(ends, default=step.length) if step.role == Role.NOUN else step.length
            )
            if prefix_start is not None:
                found[0] = _glued(term_of(units, prefix_start, at, "noun"), found[0])
            prefix_start = None
        terms, is_negated = terms + found, False
    inner = [term for term in inner if len(term.text) > 1] + apart
    return terms or [term_of(units, noun.start, noun.end, "noun")], inner


def beside_whole(whole: Term, parts: list[Term], indexing: Indexing, always: bool) -> list[Term]:
    if (always or indexing.compounds == "both") and parts[0][1:3] != whole[1:3]:
        return [parts[0], whole._replace(kind="compound", required=False), *parts[1:]]
    return parts


def _opening_pair(term: Term) -> Term:
    """A term's first syllable, paired with the boundary before it."""
    return Term(2 * BIGRAM_MARK + term.text[0], term.start, term.start + 1, "bigram", False)


def _with_bigrams(terms: list[Term], whole: Term) -> list[Term]:
    pairs = [_opening_pair(term) for term in terms if term.kind != "compound"]
    for n in range(len(whole.text) - 1):
        start = whole.start + n
        pairs.append(Term(BIGRAM_MARK + whole.text[n : n + 2], start, start + 2, "bigram", False))
    # Each pair follows the last term that starts no later than it does.
    return sorted(terms + pairs, key=lambda term: max(term.start, terms[0].start))


def _in_view(units: str, at: int, step: Step, kind: str, view: int) -> Term:
    text = next((form.text for form in step.forms if form.views & view), "")
    return term_of(units, at, at + step.length, kind, text)


def other_term(units: str, at: int, step: Step, indexing: Indexing) -> Term | None:
    """The term of a step that is no part of a noun."""
    kind = {Role.PREDICATE: "predicate", Role.ADVERB: "adverb"}.get(step.role, "other")
    wanted = (step.indexed or indexing.basic_forms) and (indexing.predicates or kind == "other")
    if not wanted or step.role in (Role.ENDING, Role.PARTICLE) or not step.length:
        return None
    return _in_view(units, at, step, kind, indexing.view)


def terms_and_additions(
    units: str, steps: Sequence[Step], indexing: Indexing
) -> tuple[list[Term], list[Term]]:
    """The nouns among the steps must have their parts already."""
    terms, additions = list[Term](), list[Term]()
    joins = indexing.predicates and not indexing.is_old and not indexing.basic_forms
    predicate = None  # the place in `terms` of the one whose endings are being read
    for group in groups_of(steps):
        at, end, (step, *_), is_noun = group
        if is_noun:
            whole = term_of(units, at, end, "noun")
            parts, inner = noun_parts(units, group, indexing)
            always = any(form.views & WITH_WHOLE for step in group.steps for form in step.forms)
            parts = beside_whole(whole, parts, indexing, always)
            terms += _with_bigrams(parts, whole) if indexing.bigrams else parts
            additions += (term.addition(INNER) for term in inner)
            predicate = None
        elif step.role != Role.ENDING:
            predicate = None
            if joins and step.marks & JOINS_NOUN:  # 재미 and 있는 make 재미있다
                lemma = _in_view(units, at, step, "predicate", indexing.view)
                additions += [lemma.addition(HIDDEN)] * (at == 0)
                for n, noun in enumerate(terms):
                    if noun.kind == "noun" and noun.end == lemma.start:
                        additions += (
                            term.addition(INNER) for term in [noun] + [lemma] * step.indexed
                        )
                        predicate, terms[n] = n, _glued(noun, lemma)
            if predicate is None and (term := other_term(units, at, step, indexing)):
                predicate = len(terms) if step.role == Role.PREDICATE else None
                terms += [term, _opening_pair(term)] if indexing.bigrams else [term]
        elif predicate is not None:
            terms[predicate] = terms[predicate]._replace(end=count_syllables(units[:end]))
    return terms, additions


def terms_of(units: str, steps: Sequence[Step], indexing: Indexing) -> list[Term]:
    return terms_and_additions(units, steps, indexing)[0]


def texts_of(terms: Iterable[Term], indexing: Indexing) -> tuple[str, ...]:
    return tuple(term.text for term in terms if term.text not in indexing.stop_words)


def term_texts(units: str, steps: Sequence[Step], indexing: Indexing) -> tuple[str, ...]:
    return texts_of(terms_of(units, steps, indexing), indexing)
