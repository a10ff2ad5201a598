"""Writing a reading as a user's LD row that gives the reading's terms."""

from collections.abc import Callable, Collection, Iterator
from itertools import groupby
from typing import NamedTuple

from kstem._dictionary.grammar.model import Model
from kstem._dictionary.grammar.pieces import NOMINAL_ROLES, role_of
from kstem._dictionary.resources.ld import LONGEST_STRING
from kstem._dictionary.resources.lexicon import LONGEST_FORM, Part
from kstem._engine.terms import term_texts
from kstem._engine.token import Indexing
from kstem._text.hangul import to_units


class ProposedRow(NamedTuple):
    parts: tuple[Part, ...]
    terms: tuple[str, ...]


def _recut(noun: str, is_term: Callable[[str], bool]) -> Iterator[Part]:
    """What is in no term is a suffix that the index leaves out."""
    start = 0
    while start < len(noun):
        ends = (end for end in range(len(noun), start, -1) if is_term(noun[start:end]))
        end = next(ends, None)
        yield noun[start:end], "NNG" if end else "XSN"
        start = end or len(noun)


def _cut_as_terms(parts: tuple[Part, ...], is_term: Callable[[str], bool]) -> Iterator[Part]:
    for is_nominal, group in groupby(parts, lambda part: role_of(*part) in NOMINAL_ROLES):
        own = list(group)
        yield from _recut("".join(form for form, _ in own), is_term) if is_nominal else own


def row_for(
    model: Model, indexing: Indexing, string: str, parts: tuple[Part, ...], terms: Collection[str]
) -> ProposedRow | None:
    """A row that gives none but these terms, if there is one.

    A row's parts stand as they are written, so a listed 청+바지 that is one term is written whole.
    """

    def is_term(noun: str) -> bool:
        spelling = model.resources.spellings.get((noun, "NNG"))
        given = (noun, spelling.standard) if spelling else (noun,)
        return any(term in terms or term in indexing.stop_words for term in given)

    def is_part(noun: str) -> bool:
        return is_term(noun) and (indexing.compounds != "both" or noun != whole)

    whole = "".join(form for form, tag in parts if role_of(form, tag) in NOMINAL_ROLES)
    for tried in (parts, *(tuple(_cut_as_terms(parts, test)) for test in (is_part, is_term))):
        fits = len(string) <= LONGEST_STRING and all(len(f) <= LONGEST_FORM for f, _ in tried)
        if fits and (morphs := model.speller.align(string, tried)):
            given = term_texts(to_units(string), model.steps.of_morphs(morphs), indexing)
            if all(text in terms for text in given):
                return ProposedRow(tried, given)
    return None
