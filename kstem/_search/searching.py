"""From a query to ranked hits with snippets."""

import heapq
import os
import warnings
from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from typing import Any

from kstem import Stemmer
from kstem._errors import checked_text
from kstem._search.hits import Hit, Hits
from kstem._search.postings import Postings
from kstem._search.query import parse
from kstem._search.ranking import Ranker
from kstem._search.sources import is_within, places_of
from kstem._search.store import Store
from kstem._text.snippets import Match, Span, make_snippet, merge_spans
from kstem.plugins.whoosh import KoreanTokenizer

Runs = Collection[tuple[str, ...]]


def search(store: Store, stemmer: Stemmer, query: str, limit: int, needs_all: bool) -> Hits:
    tree = parse(checked_text(query), stemmer)
    if tree is None:
        warnings.warn(
            "the query has no word that is indexed; particles, signs and words like 그 are not",
            stacklevel=1,
        )
        return Hits()
    with store.reading():
        ranker = Ranker(Postings(store.reader))
        scores = ranker.rank(tree, needs_all)
        best = heapq.nsmallest(limit, scores, key=lambda number: (-scores[number], number))
        found = [(scores[number], store.reader.stored_fields(number)) for number in best]
    tokenizer = KoreanTokenizer(stemmer=stemmer)
    hits = (_hit(*pair, store.folder, ranker.sought, tokenizer) for pair in found)
    return Hits(hits, len(scores))


def find_matches(text: str, sought: Runs, tokenizer: KoreanTokenizer) -> list[Match]:
    """Each place, in order, where one of the sought runs of terms stands as it was indexed."""
    wanted = {term for terms in sought for term in terms}
    places: defaultdict[str, defaultdict[int, list[Span]]] = defaultdict(lambda: defaultdict(list))
    for token in tokenizer(text, positions=True, chars=True, mode="index"):
        if token.text in wanted:
            places[token.text][token.pos].append((token.startchar, token.endchar))
    matches = []
    for terms in sought:
        for position in list(places[terms[0]]):
            if all(position + step in places[term] for step, term in enumerate(terms)):
                for step, term in enumerate(terms):
                    matches += [Match(*span, terms) for span in places[term][position + step]]
    # Where 윈도우 10 or 전기 차 stands together, a stray 10 or 차 is something else.
    together = {term for match in matches if len(match.terms) > 1 for term in match.terms}
    stray = {(term,) for term in together if len(term) == 1 or term.isdecimal()}
    return sorted(match for match in matches if match.terms not in stray)


def _hit(
    score: float, stored: dict[str, Any], folder: str, sought: Runs, tokenizer: KoreanTokenizer
) -> Hit:
    text, line = stored["text"], stored.get("line")
    matches = find_matches(text, sought, tokenizer)
    heading, split = stored.get("heading", ""), tokenizer.stemmer.sentences
    if not matches and (in_heading := find_matches(heading, sought, tokenizer)):
        snippet = make_snippet(f"{heading}\n{text}", in_heading, split)
        line = stored["heading_line"] + heading.count("\n", 0, snippet.best)
    else:
        snippet = make_snippet(text, matches, split)
    title = " ".join(stored["title"].split())
    if not title and (name := stored.get("name")):
        is_part = any(stored.get(place) for place in ("page", "slide", "sheet"))
        title = name if is_part or find_matches(name, sought, tokenizer) else ""
    return Hit(
        score=score,
        source=_shown_path(folder, stored),
        line=line or text.count("\n", 0, snippet.best) + 1,
        id=stored.get("id"),
        title=title,
        title_spans=merge_spans(match[:2] for match in find_matches(title, sought, tokenizer)),
        snippet=snippet.text,
        spans=snippet.spans,
        page=stored.get("page"),
        slide=stored.get("slide"),
        sheet=stored.get("sheet"),
        text=text,
    )


def _shown_path(folder: str, stored: dict[str, Any]) -> str:
    """Where a document's file is now: relative to the working folder, if it lies under that."""
    places = places_of(os.path.realpath(folder), stored["source"], stored["relative"])
    path = next(filter(os.path.exists, places), stored["source"])
    with suppress(OSError):
        if is_within(path, os.path.realpath(os.curdir)):
            return os.path.relpath(path)
    return path
