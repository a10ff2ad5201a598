"""How much a string sounds like the words of one lexicon."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

_EDGE = "#"
_SYLLABLES_IN_USE = 2350

_CACHED_CONTEXTS = 1 << 14


class Trigrams:
    """Syllable trigrams, interpolated with shorter ones by Witten and Bell's weights."""

    def __init__(self, words: Iterable[str]) -> None:
        self._text = _EDGE.join(["", *words, ""])
        self._followers = lru_cache(_CACHED_CONTEXTS)(self._count_followers)

    def _count_followers(self, context: str) -> tuple[Counter[str], int]:
        """With their total. A word needs few contexts, so they are counted on demand."""
        if not context:
            return Counter(self._text[1:]), len(self._text) - 1
        pattern = f"{context[0]}(?={context[1:]}(.))"  # matches may overlap: 하하하
        found = re.findall(pattern, self._text) if context in self._text else []
        return Counter(found), len(found)

    def cost(self, word: str) -> int:
        """In hundredths of a natural logarithm, as the lexicons' costs are."""
        padded, total = 2 * _EDGE + word + _EDGE, 0.0
        for end in range(2, len(padded)):
            chance = 1 / _SYLLABLES_IN_USE
            for context in ("", padded[end - 1], padded[end - 2 : end]):
                seen, after = self._followers(context.replace(2 * _EDGE, _EDGE))
                if not after:
                    break
                chance = (seen.get(padded[end], 0) + len(seen) * chance) / (after + len(seen))
            total -= math.log(chance)
        return round(100 * total)
