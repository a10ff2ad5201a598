"""The best phrases that have a word beginning with a prefix: a suffix array over word starts."""

from __future__ import annotations

import heapq
from array import array
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

_END = "\n"
_SORTED_DEPTH = 48  # a suffix is sorted by this many characters, which bounds the memory
_FAN_OUT = 8


def joined(phrases: Iterable[str]) -> str:
    """The text in which a PrefixIndex of these phrases counts its places."""
    return "".join("".join(phrase.split()) + _END for phrase in phrases)


class PrefixIndex:
    """Takes each phrase, best first, as its words with spaces between them.

    With `skips_first`, a prefix cannot start at a phrase's first word.

    The phrases are one text without the spaces, so a lower offset is a better phrase, and the best
    phrases of a range of suffixes are its minima. `_levels` is a tree of these, leaves first.
    """

    def __init__(self, phrases: Iterable[str], skips_first: bool = False) -> None:
        self._phrase_starts = array("q")
        by_first: defaultdict[str, array[int]] = defaultdict(lambda: array("q"))
        pieces, offset = [], 0
        for phrase in phrases:
            self._phrase_starts.append(offset)
            words = phrase.split()
            for number, word in enumerate(words):
                if number or not skips_first:
                    by_first[word[0]].append(offset)
                offset += len(word)
            pieces.append("".join(words))
            offset += len(_END)
        text = self._text = _END.join(pieces) + _END
        del pieces

        def sort_key(at: int) -> bytes:  # bytes compare much faster than Hangul strings
            return text[at : at + _SORTED_DEPTH].partition(_END)[0].encode("utf-8")

        level = array("q")
        for first in sorted(by_first):
            level.extend(sorted(by_first.pop(first), key=sort_key))
        self._levels = [level]
        while len(level) > _FAN_OUT:
            level = array("q", map(min, zip(*[iter(level)] * _FAN_OUT, strict=False)))
            self._levels.append(level)

    def ranks(self, prefix: str, fits: Callable[[int], bool] | None = None) -> Iterator[int]:
        """The numbers of the phrases in which `prefix` starts at a word, in order.

        `fits` is asked about each such place in the text.
        """
        last = -1
        for offset in self._offsets(prefix):
            if self._text.startswith(prefix, offset) and (not fits or fits(offset)):
                rank = bisect_right(self._phrase_starts, offset) - 1
                if rank != last:
                    last = rank
                    yield rank

    def _offsets(self, prefix: str) -> Iterator[int]:
        prefix = prefix[:_SORTED_DEPTH]

        def start_of(at: int) -> str:
            return self._text[at : at + len(prefix)]

        low = bisect_left(self._levels[0], prefix, key=start_of)
        high = bisect_right(self._levels[0], prefix, low, key=start_of)
        nodes = [(self._levels[depth][at], depth, at) for depth, at in self._cover(low, high)]
        heapq.heapify(nodes)
        while nodes:
            offset, depth, at = heapq.heappop(nodes)
            if depth == 0:
                yield offset
                continue
            below = self._levels[depth - 1]
            for child in range(at * _FAN_OUT, (at + 1) * _FAN_OUT):
                heapq.heappush(nodes, (below[child], depth - 1, child))

    def _cover(self, low: int, high: int) -> Iterator[tuple[int, int]]:
        """The fewest nodes whose leaves are those from `low` to `high`."""
        for depth in range(len(self._levels)):
            low_above, high_above = -(-low // _FAN_OUT), high // _FAN_OUT
            if low_above >= high_above or depth == len(self._levels) - 1:
                yield from ((depth, at) for at in range(low, high))
                return
            yield from ((depth, at) for at in range(low, low_above * _FAN_OUT))
            yield from ((depth, at) for at in range(high_above * _FAN_OUT, high))
            low, high = low_above, high_above
