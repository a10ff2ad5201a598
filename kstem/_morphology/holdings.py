"""What the index holds for a text and what a query requires, each with its reason."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kstem._dictionary.resources.lexicon import LONGEST_FORM
from kstem._dictionary.resources.spellings import Spelling
from kstem._engine.runtime import Runtime
from kstem._engine.terms import SYNONYM, Term
from kstem._engine.token import EXTRA_KINDS, INDEX_MODE, QUERY_MODE
from kstem._text.normalise import NormalisedText

TERM = "term"  # the reason for one of `terms`


class Held(NamedTuple):
    term: str
    start: int  # in the caller's string
    end: int
    reason: str  # TERM, compound, bigram, or that of an addition
    required: bool  # by a query
    rule: str  # the local grammar that added it, if one did


class Respelling(NamedTuple):
    variant: str
    tag: str
    row: Spelling


class SynonymUse(NamedTuple):
    rule: str  # in Solr's format
    added: list[str]


class Holdings(NamedTuple):
    indexed: list[Held]
    query: list[Held]
    spellings: list[Respelling]
    synonyms: list[SynonymUse]


def _variants(text: str, written: Sequence[Term]) -> Iterator[tuple[int, int, str, str]]:
    """Each stretch that a row of spellings could be for, with its form and tag; longest first."""
    for length in range(min(LONGEST_FORM, len(text)), 0, -1):
        for start in range(len(text) - length + 1):
            for tag in ("NNG", "MAG"):
                yield start, start + length, text[start : start + length], tag
    for term in (term for term in written if term.kind == "predicate"):
        for tag in ("VV", "VA"):
            yield term.start, term.end, term.text[:-1], tag


def _respellings(
    runtime: Runtime, text: NormalisedText, index: Sequence[Term]
) -> Iterator[Respelling]:
    """The rows behind the terms that there would not be without spellings."""
    settings, resources = runtime.settings, runtime.dictionary.model.resources
    if not settings.indexing.spellings or settings.indexing.is_old:
        return
    unfolded = settings._replace(indexing=settings.indexing._replace(spellings=False))
    written = Runtime(runtime.dictionary, unfolded, True).reference.placed_terms(text, INDEX_MODE)
    kept = {term[:3] for term in written}
    changed = {term for term in index if term[:3] not in kept and term.added != SYNONYM}
    for start, end, form, tag in _variants(text.text, written) if changed else ():
        if row := resources.spellings.get((form, tag)):
            standard = resources.term(row.standard, tag) or row.standard
            near = (term for term in changed if term.start < end and start < term.end)
            if due := {term for term in near if standard in term.text or term.text in standard}:
                changed -= due
                yield Respelling(form, tag, row)


def _synonym_uses(
    runtime: Runtime, text: NormalisedText, index: Sequence[Term]
) -> Iterator[SynonymUse]:
    """Each rule that could give an added term is tried alone."""
    added = {term.text for term in index if term.added == SYNONYM}
    for rule in runtime.settings.synonyms if added else ():
        targets = rule[1] or rule[0]
        given = {t for target in targets for t in runtime.engine.terms(target, INDEX_MODE)}
        if given & added:
            alone = Runtime(runtime.dictionary, runtime.settings._replace(synonyms=(rule,)), True)
            found = alone.reference.placed_terms(text, INDEX_MODE)
            if terms := list(dict.fromkeys(t.text for t in found if t.added == SYNONYM)):
                yield SynonymUse(" => ".join(", ".join(side) for side in rule if side), terms)


def holdings(runtime: Runtime, text: str) -> Holdings:
    normalised = NormalisedText(text)
    index, query = (
        runtime.reference.placed_terms(normalised, mode) for mode in (INDEX_MODE, QUERY_MODE)
    )
    reasons = {
        term[:2]: term.added or (term.kind if term.kind in EXTRA_KINDS else TERM)
        for term in reversed(index)
    }
    required = {term[:2] for term in query}

    def held(term: Term) -> Held:
        span = normalised.original_span(term.start, term.end)
        return Held(term.text, *span, reasons.get(term[:2], TERM), term[:2] in required, term.rule)

    return Holdings(
        list(map(held, index)),
        list(map(held, query)),
        list(dict.fromkeys(_respellings(runtime, normalised, index))),
        list(_synonym_uses(runtime, normalised, index)),
    )
