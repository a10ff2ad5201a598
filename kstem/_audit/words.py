"""Cutting text into stretches whose terms depend on nothing outside them, and counting these."""

import re
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import islice

from kstem._errors import KstemError
from kstem._stemmer import Stemmer, runtime_of

# Time and memory go with the different words, and in text without spaces every word is one.
MOST_CHARACTERS = 20_000_000
_WORD = re.compile(r"\S+")


def _split_around_names(stemmers: list[Stemmer], text: str) -> list[str]:
    spans = (token for stemmer in stemmers for token in runtime_of(stemmer).basic_forms(text))
    inside = {at for token in spans for at in range(token.start + 1, token.end)}
    stretches: list[tuple[int, int]] = []
    for word in _WORD.finditer(text):
        start = stretches.pop()[0] if word.start() in inside else word.start()
        stretches.append((start, word.end()))
    return [text[start:end] for start, end in stretches]


def word_splitter(*stemmers: Stemmer) -> Callable[[str], list[str]]:
    """Splits at white space, but not inside a name that one of the stemmers matches."""
    with_names = [
        stemmer
        for stemmer in stemmers
        if any(" " in form for form, *_ in runtime_of(stemmer).settings.user_words)
    ]
    return partial(_split_around_names, with_names) if with_names else str.split


class WordCounts:
    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self._characters = 0

    def add(self, words: list[str]) -> bool:
        """Whether any of them is new."""
        known = len(self.counts)
        self.counts.update(words)
        new = len(self.counts) - known
        self._characters += sum(map(len, islice(reversed(self.counts), new)))
        if self._characters > MOST_CHARACTERS:
            raise KstemError(
                f"the different words of this corpus hold more than {MOST_CHARACTERS:,}"
                " characters, which is the limit; give a part of it"
            )
        return new > 0
