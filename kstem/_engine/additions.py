"""Putting additions among the terms, and those that look across words: joins and synonyms."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from kstem._dictionary.resources.rules import switch
from kstem._engine.choice import Chooser
from kstem._engine.glued import LONGEST_JOIN, glued_words
from kstem._engine.rivals import noun_terms
from kstem._engine.terms import HIDDEN, JOIN, RIVAL, SYNONYM, Term
from kstem._engine.token import EXTRA_KINDS, KINDS, Indexing
from kstem._text.hangul import is_hangul, to_units

_DIGITS = frozenset("0123456789")


def _order(term: Term) -> tuple[object, ...]:
    text = term.text.encode("utf-16-be")
    precedence = term.added != HIDDEN, not term.required, KINDS.index(term.kind)
    return term.start, term.end, text, precedence


def merged(terms: Sequence[Term], additions: Iterable[Term]) -> list[Term]:
    """Each addition goes after all that starts no later, unless its text starts there too."""
    result: list[Term] = []
    taken = 0
    for addition in sorted(additions, key=_order):
        while taken < len(terms) and terms[taken].start <= addition.start:
            result.append(terms[taken])
            taken += 1
        twin, n = None, len(result) - 1
        while n >= 0 and result[n].start == addition.start:
            other = result[n]
            is_plain = other.kind not in EXTRA_KINDS and HIDDEN not in (other.added, addition.added)
            twin = n if is_plain and other.text == addition.text else twin
            n -= 1
        if twin is None:
            result.append(addition)
        elif addition.required:
            result[twin] = result[twin]._replace(required=True)
    return [*result, *terms[taken:]]


def required_instead(terms: list[Term], additions: Iterable[Term]) -> list[Term]:
    """Each addition is required in place of the terms that start in it."""
    for addition in additions:
        inside = range(addition.start, addition.end)
        terms = [term._replace(required=False) if term.start in inside else term for term in terms]
        terms = merged(terms, [addition.addition(RIVAL, required=True)])
    return terms


def _may_join(text: str, term: Term) -> bool:
    is_read = term.required or not term.added
    return is_read and term.kind in ("noun", "other") and bool(is_hangul(text[term.start]))


def joins(text: str, terms: Sequence[Term], chooser: Chooser, indexing: Indexing) -> Iterator[Term]:
    """For neighbours that a searcher may write as one word: 스마트 폰, 인기 있는."""
    is_strict = switch(chooser.model.resources.rules, "word-joins")
    yield from glued_words(text, terms, chooser, indexing) if is_strict else ()
    own_starts = {term.start for term in terms if not term.is_stacked}
    for number, first in enumerate(terms):
        following = first.end + text[first.end : first.end + 1].isspace()
        for n in range(number + 1, len(terms)) if _may_join(text, first) else ():
            if (second := terms[n]).start > following:
                break
            if second.start != following:
                continue
            if second.added == HIDDEN and first.kind == "noun":
                yield Term(
                    first.text + second.text, first.start, second.end, "predicate", False, JOIN
                )
            elif _may_join(text, second) and indexing.compounds != "whole":
                has_term = first.start in own_starts
                if not (is_strict and _stays_apart(text, first, second, has_term, chooser)):
                    yield from _joined(text, first, second, chooser, indexing)


def _is_attached(text: str, at: int) -> bool:
    """Whether a syllable belongs to what it is written after: 1동, 초·중, but no opening mark."""
    before = text[max(0, at - 2) : at].rjust(2)
    if before[1].isspace() or is_hangul(before[1]):
        return False
    return before[1] in _DIGITS or not before[0].isspace()


def _stays_apart(text: str, first: Term, second: Term, has_term: bool, chooser: Chooser) -> bool:
    """A word without a term is only required when it is typed alone: 이 사회, but 대한 항공."""
    is_syllable = first.end - first.start == 1
    is_parted = second.start > first.end or text[second.end : second.end + 1] in _DIGITS
    if is_syllable and is_parted and _is_attached(text, first.start):
        return True
    noun = text[first.start : first.end] + text[second.start : second.end]
    is_listed = not has_term and is_hangul(noun) and chooser.listed_noun(to_units(noun))
    return not has_term and (is_syllable or not is_listed)


def _joined(
    text: str, first: Term, second: Term, chooser: Chooser, indexing: Indexing
) -> Iterator[Term]:
    """The terms of the two as one noun that reach from the first into the second."""
    noun = text[first.start : first.end] + text[second.start : second.end]
    seam, units = first.end - first.start, to_units(noun)
    if len(noun) > LONGEST_JOIN or not is_hangul(noun):
        return
    is_spaced = second.start > first.end
    has_syllable = is_spaced and seam in (1, len(noun) - 1) and second.kind == "noun"
    if not has_syllable and not chooser.listed_noun(units):
        return
    # A syllable that touches a digit is the number's: 10조 제2항 is not about 조제.
    is_counted = is_spaced and (
        (seam == 1 and text[first.start - 1 : first.start] in _DIGITS)
        or (seam == len(noun) - 1 and text[second.end : second.end + 1] in _DIGITS)
    )
    if is_counted and chooser.listed_noun(units):
        return
    for part, start, end, *_ in noun_terms(chooser, units, 0, len(units), indexing):
        if start < seam < end and (not is_counted or end - start == len(noun)):
            yield Term(part, first.start + start, second.start + end - seam, "noun", False, JOIN)


class Synonyms:
    def __init__(self, table: Mapping[str, Sequence[str]]) -> None:
        """A key is an entry's terms, with a space between each two."""
        self._table = table
        self._openings = {key[:n] for key in table for n, c in enumerate(key) if c == " "}

    def of(self, terms: Sequence[Term]) -> Iterator[Term]:
        """A key is matched on the terms in a row, or on one stacked term."""
        for number, first in enumerate(terms):
            if first.added == HIDDEN or first.kind == "bigram":
                continue
            key, last = first.text, first
            rest = (terms[n] for n in range(number + 1, len(terms)) if not terms[n].is_stacked)
            while True:
                for text in self._table.get(key, ()):
                    yield Term(text, first.start, max(first.end, last.end), "noun", False, SYNONYM)
                if (
                    first.is_stacked
                    or key not in self._openings
                    or (last := next(rest, first)) is first
                ):
                    break
                key += " " + last.text
