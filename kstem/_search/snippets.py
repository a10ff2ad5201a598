"""Picks the stretch of a document that best shows why it was found."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection
from itertools import islice
from typing import NamedTuple

from kstem._highlight import Span, merge_spans
from kstem._text.stretches import stretches
from kstem.plugins.whoosh import KoreanTokenizer

WIDTH = 120  # characters
_WORD_SLACK = 20  # how far an edge may move so as not to cut a word
_ELLIPSIS = "…"
_WORD = re.compile(r"\S+")


class Match(NamedTuple):
    start: int
    end: int
    terms: tuple[str, ...]


class Snippet(NamedTuple):
    """A stretch of text with its marks. `word` is the number of the word with the best match."""

    text: str
    spans: list[Span]
    word: int


def single_spaced(text: str) -> str:
    return " ".join(filter(None, (" ".join(stretch.split()) for stretch in stretches(text))))


def find_matches(
    text: str, sought: Collection[tuple[str, ...]], tokenizer: KoreanTokenizer
) -> list[Match]:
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


def make_snippet(text: str, matches: list[Match]) -> Snippet:
    """About WIDTH characters of a `single_spaced` text: its most varied matches, or its start."""
    first, last = _best_window(matches)
    start = max(0, min(first - (WIDTH - (last - first)) // 3, len(text) - WIDTH, first))
    end = max(last, min(start + WIDTH, len(text)))
    start = _word_edge(text, range(start, max(start - _WORD_SLACK, -1), -1))
    end = _word_edge(text, range(end, min(end + _WORD_SLACK, len(text) + 1)))
    spans = merge_spans((m.start, min(m.end, end)) for m in matches if start <= m.start < end)

    before = _ELLIPSIS if start else ""
    shown = text[start:end].lstrip()
    shift = len(before) - (end - len(shown))
    line = before + shown.rstrip() + (_ELLIPSIS if end < len(text) else "")
    return Snippet(line, [(a + shift, b + shift) for a, b in spans], text.count(" ", 0, first))


def line_of_word(text: str, number: int) -> int:
    """The line, from 1, of the word with this number."""
    word = next(islice(_WORD.finditer(text), number, None), None)
    return text.count("\n", 0, word.start() if word else 0) + 1


def _best_window(matches: list[Match]) -> Span:
    best, best_rank = (0, 0), (0, 0)
    inside: Counter[tuple[str, ...]] = Counter()
    left = 0
    for right, match in enumerate(matches):
        inside[match.terms] += 1
        while left < right and match.end - matches[left].start > WIDTH:
            inside[matches[left].terms] -= 1
            if not inside[matches[left].terms]:
                del inside[matches[left].terms]
            left += 1
        rank = len(inside), right - left + 1
        if rank > best_rank:
            start = matches[left].start
            best, best_rank = (start, min(match.end, start + WIDTH)), rank
    return best


def _word_edge(text: str, candidates: range) -> int:
    edges = (
        at
        for at in candidates
        if at in (0, len(text)) or text[at].isspace() or text[at - 1].isspace()
    )
    return next(edges, candidates.start)
