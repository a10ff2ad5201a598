"""From a query to ranked hits with snippets."""

import heapq
import os
import warnings
from collections.abc import Collection
from contextlib import suppress
from typing import Any, NamedTuple

from kstem._highlight import Span, merge_spans
from kstem._search.query import parse
from kstem._search.ranking import Ranker
from kstem._search.snippets import find_matches, line_of_word, make_snippet, single_spaced
from kstem._search.sources import is_within, places_of
from kstem._search.store import open_for_search
from kstem.plugins.whoosh import KoreanTokenizer


class Hit(NamedTuple):
    score: float
    source: str
    line: int
    id: str | None
    title: str
    title_spans: list[Span]
    snippet: str
    spans: list[Span]


def search(folder: str, query: str, *, limit: int, needs_all: bool) -> tuple[int, list[Hit]]:
    """How many documents match, and the best of them."""
    store, stemmer = open_for_search(folder)
    if store.is_stale:
        warnings.warn(store.advice(), stacklevel=1)
    tree = parse(query, stemmer)
    if tree is None:
        warnings.warn(
            "the query has no word that is indexed; particles, signs and words like 그 are not",
            stacklevel=1,
        )
        return 0, []
    with store.reading(), store.searcher() as searcher:
        ranker = Ranker(searcher)
        scores = ranker.scores(tree, needs_all)
        best = heapq.nsmallest(limit, scores, key=lambda number: (-scores[number], number))
        found = [(scores[number], searcher.stored_fields(number)) for number in best]
    tokenizer = KoreanTokenizer(stemmer=stemmer)
    return len(scores), [_hit(*pair, folder, ranker.sought, tokenizer) for pair in found]


def _hit(
    score: float,
    stored: dict[str, Any],
    folder: str,
    sought: Collection[tuple[str, ...]],
    tokenizer: KoreanTokenizer,
) -> Hit:
    text, title = single_spaced(stored["text"]), single_spaced(stored["title"])
    snippet = make_snippet(text, find_matches(text, sought, tokenizer))
    return Hit(
        score=score,
        source=_shown_path(folder, stored),
        line=stored.get("line") or line_of_word(stored["text"], snippet.word),
        id=stored.get("id"),
        title=title,
        title_spans=merge_spans(match[:2] for match in find_matches(title, sought, tokenizer)),
        snippet=snippet.text,
        spans=snippet.spans,
    )


def _shown_path(folder: str, stored: dict[str, Any]) -> str:
    """Where a document's file is now: relative to the working folder, if it lies under that."""
    places = places_of(os.path.realpath(folder), stored["source"], stored["relative"])
    path = next(filter(os.path.exists, places), stored["source"])
    with suppress(OSError):
        if is_within(path, os.path.realpath(os.curdir)):
            return os.path.relpath(path)
    return path
