"""Picks the stretch of a document that best shows why it was found."""

from collections import Counter
from collections.abc import Callable, Iterable
from itertools import accumulate
from typing import Any, NamedTuple

from kstem._text import markdown

WIDTH = 120  # characters
_WORD_SLACK = 20  # how far an edge may move so as not to cut a word
_MARK_REACH = 1500  # how far outside a snippet the other half of a pair of marks may be
_ELLIPSIS = "…"
_CONTEXT = 60  # what the splitter is shown on each side of where a sentence may start

Span = tuple[int, int]
Splitter = Callable[[str], Iterable[Any]]  # `Stemmer.sentences`


class Match(NamedTuple):
    start: int
    end: int
    terms: tuple[str, ...]


class Snippet(NamedTuple):
    """One line, and the matches in it. `window` and `best` are places in the whole text."""

    text: str
    spans: list[Span]
    window: Span
    best: int


def merge_spans(spans: Iterable[Span]) -> list[Span]:
    """Spans in order, with those that touch or overlap made one."""
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return merged


def make_snippet(text: str, matches: list[Match], split: Splitter, width: int = WIDTH) -> Snippet:
    """About `width` characters, from the start of the sentence or line with the best matches.

    It grows to twice that to hold both. In a sentence longer still, it starts at a word.
    """
    front = markdown.FRONT_MATTER.match(text)
    top = front.end() if front and text[front.end() :].strip() else 0
    first, last = _best_window([match for match in matches if match.start >= top], width)
    first, last = max(first, top), max(last, top)
    start: int | None = top
    if len(text) - top > width:
        start = _sentence_start(text, top, last - 2 * width, first, split)
    before = ""
    if start is None:
        start, before = max(top, first - (width - (last - first)) // 3), _ELLIPSIS
        start = _word_edge(text, range(start, max(start - _WORD_SLACK, top - 1), -1))
    end = min(max(last, start + width), len(text))
    end = _word_edge(text, range(end, min(end + _WORD_SLACK, len(text) + 1)))

    shown = _shown(text, start, end)
    places = list(accumulate(map(len, shown), initial=len(before)))
    line = before + "".join(shown).rstrip()
    spans = merge_spans(
        (places[match.start - start], min(places[min(match.end, end) - start], len(line)))
        for match in matches
        if start <= match.start < end
    )
    after = _ELLIPSIS if text[end : end + width].strip() else ""
    return Snippet(line + after, [(a, b) for a, b in spans if a < b], (start, end), first)


def _sentence_start(text: str, top: int, earliest: int, latest: int, split: Splitter) -> int | None:
    """The last place between two others where a sentence or a line starts."""
    line = max(top, text.rfind("\n", top, latest) + 1)
    offset = max(line, earliest - _CONTEXT)
    starts = [line]
    if latest > line:
        starts += [offset + each.start for each in split(text[offset : latest + _CONTEXT])][1:]
    return max((start for start in starts if earliest <= start <= latest), default=None)


def _shown(text: str, start: int, end: int) -> list[str]:
    """What stands for each character: no mark of Markdown, and one space for any white space."""
    shown = list(text[start:end])
    around = max(0, start - _MARK_REACH), end + _MARK_REACH
    for first, last, substitute in markdown.marks(text, *around):
        for at in range(max(first, start), min(last, end)):
            shown[at - start] = substitute
    is_after_space = True
    for at, character in enumerate(shown):
        if character.isspace():
            shown[at] = "" if is_after_space else " "
        is_after_space = character.isspace() if character else is_after_space
    return shown


def _best_window(matches: list[Match], width: int) -> Span:
    """The stretch with the most kinds of match and, of those, the most matches."""
    best, best_rank = (0, 0), (0, 0)
    inside: Counter[tuple[str, ...]] = Counter()
    left = 0
    for right, match in enumerate(matches):
        inside[match.terms] += 1
        while left < right and match.end - matches[left].start > width:
            inside[matches[left].terms] -= 1
            if not inside[matches[left].terms]:
                del inside[matches[left].terms]
            left += 1
        rank = len(inside), right - left + 1
        if rank > best_rank:
            start = matches[left].start
            best, best_rank = (start, min(match.end, start + width)), rank
    return best


def _word_edge(text: str, candidates: range) -> int:
    edges = (
        at
        for at in candidates
        if at in (0, len(text)) or text[at].isspace() or text[at - 1].isspace()
    )
    return next(edges, candidates.start)
