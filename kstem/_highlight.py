"""Marks the words of a text that answer a query."""

from collections.abc import Callable, Iterable
from html import escape
from typing import NamedTuple

import kstem
from kstem._engine.token import EXTRA_KINDS

Span = tuple[int, int]


class Highlight(NamedTuple):
    """`spans` are (start, end) in the text, in order and apart. `html` has <mark> around each."""

    spans: list[Span]
    html: str


def highlight(text: str, query: str, *, stemmer: kstem.Stemmer | None = None) -> Highlight:
    """Find the query's terms in `text`, whatever their particles and endings.

    The query is plain words. Pass the `stemmer` that made the index, if it is not the default.
    """
    if stemmer is None:
        stemmer = kstem._default()
    wanted = set(stemmer.query_terms(query))
    wanted.update(token.text for token in stemmer.tokenize(query) if token.kind in EXTRA_KINDS)
    tokens = stemmer.tokenize(text, "index")
    spans = merge_spans((token.start, token.end) for token in tokens if token.text in wanted)
    return Highlight(spans, mark_html(text, spans))


def merge_spans(spans: Iterable[Span]) -> list[Span]:
    """Spans in order, with those that touch or overlap made one."""
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return merged


def mark(
    text: str, spans: Iterable[Span], before: str, after: str, quote: Callable[[str], str]
) -> str:
    """Text with merged spans between `before` and `after`. All of it passes through `quote`."""
    pieces, at = [], 0
    for start, end in spans:
        pieces += [quote(text[at:start]), before, quote(text[start:end]), after]
        at = end
    return "".join([*pieces, quote(text[at:])])


def mark_html(text: str, spans: Iterable[Span]) -> str:
    """Escaped text, with <mark> around merged spans."""
    return mark(text, spans, "<mark>", "</mark>", escape)
