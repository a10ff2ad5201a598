"""How much a string sounds like the words of one lexicon."""

from __future__ import annotations

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache

_EDGE = "#"
_SYLLABLES_IN_USE = 2350

_Followers = tuple[Counter[str], int]  # of one context, and how many there are in all


def _followers(seen: Counter[str]) -> _Followers:
    return seen, seen.total()


class Trigrams:
    """Syllable trigrams, interpolated with shorter ones by Witten and Bell's weights."""

    def __init__(self, words: Iterable[str]) -> None:
        self._text = _EDGE + "".join(word + _EDGE for word in words)
        self._unigrams = _followers(Counter(self._text[1:]))
        self._contexts = cache(self._contexts_from)

    def _contexts_from(self, first: str) -> dict[str, _Followers]:
        """Those that start with one syllable. A word needs few, so they are counted on demand."""
        counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for tail, count in Counter(re.findall(f"{re.escape(first)}(?=(..?))", self._text)).items():
            counts[first][tail[0]] += count
            if tail[0] != _EDGE:
                counts[first + tail[0]][tail[1]] += count
        if first == _EDGE and counts:
            counts[2 * _EDGE] = counts[_EDGE]
        return {context: _followers(seen) for context, seen in counts.items()}

    def cost(self, word: str) -> int:
        """In hundredths of a natural logarithm, as the lexicons' costs are."""
        padded, total = 2 * _EDGE + word + _EDGE, 0.0
        for end in range(2, len(padded)):
            chance = 1 / _SYLLABLES_IN_USE
            for context in ("", padded[end - 1], padded[end - 2 : end]):
                found = self._contexts(context[0]).get(context) if context else self._unigrams
                if not (found and found[0]):
                    break
                seen, after = found
                chance = (seen.get(padded[end], 0) + len(seen) * chance) / (after + len(seen))
            total -= math.log(chance)
        return round(100 * total)
