"""Completion and correction from the nouns and titles of an index."""

import warnings
from collections import Counter

import kstem
from kstem._search.searching import search
from kstem._search.store import open_for_search


def suggest(folder: str, text: str, *, limit: int) -> tuple[list[str], str | None]:
    """Completions and a correction. Text that is on its way to a phrase is not mistyped."""
    suggester = _suggester_of(folder)
    correction = None if suggester.complete(text, 1) else suggester.correct(text)
    return suggester.complete(correction or text, limit), correction


def did_you_mean(folder: str, query: str, *, needs_all: bool) -> str | None:
    """A correction of a query, if it finds a document."""
    correction = _suggester_of(folder).correct(query)
    if correction is None:
        return None
    with open_for_search(folder) as (store, stemmer), warnings.catch_warnings(action="ignore"):
        return correction if search(store, stemmer, correction, 0, needs_all).total else None


def _suggester_of(folder: str) -> kstem.Suggester:
    """A phrase weighs as many as the documents that have it."""
    counts: Counter[str] = Counter()
    with open_for_search(folder) as (store, stemmer):
        for _, stored in store.documents():
            title = " ".join(stored["title"].split())
            nouns = stemmer.nouns(f"{title}\n{stored['text']}")
            counts.update(dict.fromkeys([title, *nouns]).keys())  # once each, in a fixed order
    return kstem.Suggester(counts)
