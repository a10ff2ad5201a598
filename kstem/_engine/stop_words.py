"""Leaving out stop words, so that none cuts a compound or takes a search away."""

from collections.abc import Iterator, Sequence
from enum import Enum, auto

from kstem._engine.key_matcher import Keys
from kstem._engine.terms import HIDDEN, Term
from kstem._text.hangul import is_hangul

STOPPED = "stop word"  # why the index holds a term
_LONGEST_PHRASE = 128


class _Fate(Enum):
    KEPT = auto()
    INDEXED = auto()  # it leaves the terms and a query, but a document is still found by it
    DROPPED = auto()


def _are_bound(text: str, first: Term | None, second: Term | None, gap: str = "") -> bool:
    """Whether two terms could be parts of one noun."""
    if not first or not second or second.start != first.end + len(gap):
        return False
    kinds = {first.kind, second.kind}
    return "noun" in kinds and kinds <= {"noun", "foreign"} and text.startswith(gap, first.end)


def _end_of_phrase(text: str, terms: Sequence[Term], number: int, stop_words: Keys) -> int:
    """The end of the longest stop word that is written from a term's start on, or 0."""
    start, found, key = terms[number].start, 0, ""
    for at in range(start, min(start + _LONGEST_PHRASE, len(text))):
        if text[at].isspace():
            continue
        if not stop_words.opens(key := key + text[at]):
            break
        while number + 1 < len(terms) and terms[number + 1].start <= at:
            number += 1
        last, following = terms[number], terms[number + 1] if number + 1 < len(terms) else None
        if last.end == at + 1:
            may_end = not _are_bound(text, last, following)
        else:
            may_end = last.end <= at and not (at + 1 < len(text) and is_hangul(text[at + 1]))
        found = at + 1 if may_end and key in stop_words.table else found
    return found


def _fates(text: str, terms: Sequence[Term], stop_words: Keys) -> Iterator[tuple[_Fate, bool, int]]:
    """For each term: its fate, whether it is part of a compound, and how far that fate reaches."""
    phrase_end = 0
    neighbours = zip([None, *terms], terms, [*terms[1:], None], strict=False)
    for number, (before, term, after) in enumerate(neighbours):
        is_later_part = _are_bound(text, before, term)
        is_part = is_later_part or _are_bound(text, term, after)
        if not is_later_part and term.start >= phrase_end:
            phrase_end = _end_of_phrase(text, terms, number, stop_words)
        if term.text in stop_words.table and not is_part:
            # A query may write it as one word with its neighbour.
            is_near = _are_bound(text, before, term, " ") or _are_bound(text, term, after, " ")
            yield _Fate.INDEXED if is_near else _Fate.DROPPED, is_part, term.end
        elif term.start < phrase_end:
            yield _Fate.INDEXED, is_part, phrase_end
        else:
            yield _Fate.KEPT, is_part, term.end


def without_stop_words(
    text: str, tokens: Sequence[Term], stop_words: Keys, is_index: bool
) -> Iterator[Term]:
    fates = _fates(text, [token for token in tokens if not token.is_stacked], stop_words)
    term, fate, is_part, end = None, _Fate.KEPT, False, 0
    for token in tokens:
        if not token.is_stacked:
            term, (fate, is_part, end) = token, next(fates)
        elif token.added == HIDDEN:
            continue
        elif token.text in stop_words.table:
            is_inner = term and term.kind == token.kind == "noun" and token.end <= term.end
            if not (term and is_inner and (is_part or token[1:3] != term[1:3])):
                continue
        if fate == _Fate.KEPT or (token.added and token.end > end):
            yield token
        elif fate == _Fate.INDEXED and is_index and (token.added or token is term):
            yield token.addition(token.added or STOPPED)
