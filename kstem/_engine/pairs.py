"""The bigrams that the switch `pairs-of-all-terms` adds, so that no kind of term outweighs another.

Without them a noun counts in a score once for each of its syllables, but a verb only twice, and a
number or a Latin word once.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from kstem._engine.terms import Term
from kstem._engine.token import BIGRAM_MARK

_LONGEST_PAIRED = 16  # characters of a term


def _is_pairable(character: str) -> bool:
    return character < "\x80" or "가" <= character <= "힣"


def _pairs_of(term: Term) -> Iterator[Term]:
    if term.kind == "noun":  # it has its opening and inner pairs already
        paired = term.text[-1:] + BIGRAM_MARK
    else:
        stem = term.text[:-1] if term.kind == "predicate" else term.text
        paired = BIGRAM_MARK * (term.kind in ("foreign", "number")) + stem[:_LONGEST_PAIRED]
    for first, second in pairwise(paired):
        if not (_is_pairable(first) and _is_pairable(second)):
            return
        yield Term(BIGRAM_MARK + first + second, term.start, term.end, "bigram", False)


def with_more_pairs(terms: Iterable[Term]) -> Iterator[Term]:
    """A term's pairs follow it and any compound after it."""
    waiting: Iterable[Term] = ()
    for term in terms:
        if term.kind != "compound":
            yield from waiting
            waiting = () if term.is_stacked else _pairs_of(term)
        yield term
    yield from waiting
