"""What a query requires of two words if it leaves out the space between them."""

import re
from collections.abc import Iterator, Sequence

from kstem._dictionary.grammar.pieces import Role
from kstem._engine.choice import Chooser
from kstem._engine.predicates import lemma_of, listed_predicate
from kstem._engine.rivals import noun_terms
from kstem._engine.terms import JOIN, Term
from kstem._engine.token import Indexing
from kstem._text.hangul import is_hangul, to_units

LONGEST_JOIN = 12  # syllables
_NEXT_WORD = re.compile(r"\s([가-힣]+)")


def _predicates(
    text: str, first: Term, second: Term | None, word: str, chooser: Chooser, indexing: Indexing
) -> Iterator[Term]:
    """A listed predicate that starts with `first`, and goes on into `word`: 안 돼요."""
    opening, rest = to_units(text[first.start : first.end]), to_units(word[:LONGEST_JOIN])
    for units in (opening + rest[: n + 1] for n in range(len(rest))):
        if piece := listed_predicate(chooser, units):
            lemma = lemma_of(chooser, units, 0, piece, indexing).text
            if not second or lemma == first.text + second.text:
                yield Term(lemma, first.start, first.end + 1 + len(word), "predicate", False, JOIN)


def _may_be_misread(first: str, second: str, chooser: Chooser) -> bool:
    """Most pairs are split again where their space was, and so need no search."""
    reaching = (first + second[:n] for n in range(1, len(second)))
    are_listed = all(chooser.listed_noun(to_units(noun)) for noun in (first, second))
    return not are_listed or any(chooser.listed_noun(to_units(noun)) for noun in reaching)


def _nouns(
    first: str, second: str, start: int, chooser: Chooser, indexing: Indexing
) -> Iterator[Term]:
    seam, units = len(first), to_units(first + second)
    fits = min(seam, len(second)) > 1 and seam + len(second) <= LONGEST_JOIN
    if not (fits and _may_be_misread(first, second, chooser)):
        return
    last = to_units(second[-1])
    is_particle = any(p.kind.role == Role.PARTICLE for p in chooser.model.pieces.get(last, ()))
    is_declined = is_particle and chooser.listed_noun(units[: -len(last)])  # 전남진-도
    for end in [len(units)] + [len(units) - len(last)] * bool(is_declined):
        for part, a, b, *_ in noun_terms(chooser, units, 0, end, indexing):
            yield Term(part, start + a + (a >= seam), start + b + (b > seam), "noun", False, JOIN)


def _with_nouns_whole(text: str, terms: Sequence[Term]) -> list[tuple[Term, range | None]]:
    """Each term and, for a noun in Hangul, the places of it and of those that it touches."""
    found: list[tuple[Term, range | None]] = []
    touching: list[Term] = []
    for term in [*terms, None]:
        is_noun = term and term.kind == "noun" and is_hangul(text[term.start : term.end])
        if touching and not (term and is_noun and term.start == touching[-1].end):
            found += ((noun, range(touching[0].start, touching[-1].end)) for noun in touching)
            touching = []
        if term:
            touching += [term] * bool(is_noun)
            found += [(term, None)] * (not is_noun)
    return found


def glued_words(
    text: str, terms: Sequence[Term], chooser: Chooser, indexing: Indexing
) -> Iterator[Term]:
    own = _with_nouns_whole(text, [term for term in terms if not term.is_stacked])
    for (first, noun), following in zip(own, [*own[1:], None], strict=False):
        if not (word := _NEXT_WORD.match(text, first.end)):
            continue
        is_next = following and following[0].start == first.end + 1
        second, later = following if following and is_next else (None, None)
        may_lead = noun or (first.kind == "adverb" and is_hangul(text[first.start : first.end]))
        if noun and later and indexing.compounds != "whole":
            pair = text[noun.start : noun.stop], text[later.start : later.stop]
            yield from _nouns(*pair, noun.start, chooser, indexing)
        elif may_lead and indexing.predicates and (not second or second.kind == "predicate"):
            yield from _predicates(text, first, second, word[1], chooser, indexing)
