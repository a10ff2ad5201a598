"""Cuts marked fragments from original text. The server cannot: it has no offsets into it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from kstem.plugins.elasticsearch._queries import optional_terms, ordinary

from kstem import Stemmer
from kstem._highlight import mark
from kstem._text.snippets import Span, merge_spans


class Fragment(NamedTuple):
    """A stretch of a text, and the matches in it."""

    text: str
    start: int
    end: int
    marks: list[Span]

    def render(self, tags: tuple[str, str], escape: Callable[[str], str]) -> str:
        marks = [(start - self.start, end - self.start) for start, end in self.marks]
        return mark(self.text[self.start : self.end], marks, *tags, escape)

    def variety(self) -> int:
        return len({self.text[start:end] for start, end in self.marks})


def best_first(found: Iterable[Fragment]) -> list[Fragment]:
    return sorted(found, key=Fragment.variety, reverse=True)


def matching_spans(text: str, query: str, stemmer: Stemmer, phrase: bool) -> list[Span]:
    """Where the text answers the query: anywhere, or with `phrase` only all in a row."""
    tokens, asked = stemmer.tokenize(text, "index"), stemmer.tokenize(query)
    if not phrase:
        terms = {*stemmer.query_terms(query), *optional_terms(asked)}
        return merge_spans((token.start, token.end) for token in tokens if token.text in terms)
    run = ordinary(asked)
    # Reversed, so that a term wins over the same text stacked on it.
    spans = {(it.position, it.text): (it.start, it.end) for it in reversed(tokens)}
    rows = [list(enumerate(run, position)) for position, term in spans if [term] == run[:1]]
    return merge_spans(spans[it] for row in rows if all(it in spans for it in row) for it in row)


def fragments(text: str, spans: list[Span], size: int | None) -> Iterator[Fragment]:
    """Fragments of about `size` characters that hold all the spans and do not overlap."""
    if size is None or len(text) <= size:
        if spans:
            yield Fragment(text, 0, len(text), spans)
        return
    groups: list[list[Span]] = []
    for span in spans:
        if groups and span[1] - groups[-1][0][0] <= size:
            groups[-1].append(span)
        else:
            groups.append([span])
    end = 0
    for number, marks in enumerate(groups, 1):
        first, last = marks[0][0], marks[-1][1]
        limit = groups[number][0][0] if number < len(groups) else len(text)
        spare = max(0, size - (last - first))
        start = max(end, first - spare // 2)
        end = min(limit, last + spare - (first - start))
        start, end = _word_start(text, start, first), _word_end(text, end, last, limit, size)
        yield Fragment(text, start, end, marks)


def _word_start(text: str, start: int, latest: int) -> int:
    """The first start of a word from `start` on, if one comes before the first match."""
    starts = (at for at in range(start, latest + 1) if at == 0 or text[at - 1].isspace())
    return next((at for at in starts if not text[at].isspace()), start)


def _word_end(text: str, end: int, earliest: int, limit: int, size: int) -> int:
    """The end of a word near `end`, so that the last match keeps its particle."""
    places = [*range(end, earliest - 1, -1), *range(end, min(limit, end + size) + 1)]
    return next((at for at in places if at == len(text) or text[at].isspace()), end)
