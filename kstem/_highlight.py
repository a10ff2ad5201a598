"""Marks the words of a text that answer a query."""

from collections.abc import Callable, Iterable
from html import escape
from typing import NamedTuple

import kstem
from kstem._engine.token import EXTRA_KINDS
from kstem._errors import KstemError
from kstem._text.snippets import Match, Span, make_snippet, merge_spans


class Highlight(NamedTuple):
    """`spans` are (start, end) in the text, in order and apart. `html` has <mark> around each."""

    spans: list[Span]
    html: str


def highlight(
    text: str, query: str, *, stemmer: kstem.Stemmer | None = None, window: int | None = None
) -> Highlight:
    """Find the query's terms in `text`, whatever their particles and endings.

    The query is plain words. Pass the `stemmer` that made the index, if it is not the default.
    With a `window`, `html` is a snippet of about that many characters, as a search shows it, and
    `spans` are the matches that it holds.
    """
    if stemmer is None:
        stemmer = kstem._default()
    wanted = set(stemmer.query_terms(query))
    wanted.update(token.text for token in stemmer.tokenize(query) if token.kind in EXTRA_KINDS)
    tokens = stemmer.tokenize(text, "index")
    matches = sorted(Match(t.start, t.end, (t.text,)) for t in tokens if t.text in wanted)
    spans = merge_spans(match[:2] for match in matches)
    if window is None:
        return Highlight(spans, mark_html(text, spans))
    if window < 1:
        raise KstemError(f"window is a number of characters from 1 up, not {window}")
    snippet = make_snippet(text, matches, stemmer.sentences, window)
    start, end = snippet.window
    spans = [span for span in spans if start <= span[0] < end]
    return Highlight(spans, mark_html(snippet.text, snippet.spans))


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
