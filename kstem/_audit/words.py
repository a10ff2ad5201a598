"""Cutting text into stretches whose terms depend on nothing outside them."""

import re
from collections.abc import Callable
from functools import partial

from kstem._stemmer import Stemmer, runtime_of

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
