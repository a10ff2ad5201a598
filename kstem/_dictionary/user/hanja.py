"""A user's words in Hanja stand for their readings, as Hanja in the text does."""

from __future__ import annotations

import re
from collections.abc import Callable

from kstem._dictionary.grammar.user_pieces import UserWord
from kstem._settings import Settings
from kstem._text.characters import HANJA

_ANY_HANJA = re.compile("[\u3400-\u9fff]")


def with_hanja_read(settings: Settings, classes: str, read_hanja: Callable[[str], str]) -> Settings:
    def read(word: str) -> str:
        is_hanja = all(c <= "\uffff" and classes[ord(c)] == HANJA for c in word)
        return read_hanja(word) if is_hanja else word

    words, indexing = settings.user_words, settings.indexing
    if _ANY_HANJA.search("".join([word[0] for word in words])):
        by_key: dict[object, UserWord] = {}
        for form, tag, parts, conjugation in reversed(words):  # Hangul sorts last, and wins
            rest = reading = read(form)
            read_parts = []
            for part in parts if reading != form else ():
                read_parts.append(rest[: len(part)])
                rest = rest[len(part) :]
            by_key.setdefault(
                (reading, tag[0] == "N" or tag),
                (reading, tag, tuple(read_parts) or parts, conjugation),
            )
        words = tuple(sorted(by_key.values()))
    stop_words = frozenset(map(read, indexing.stop_words))
    return settings._replace(user_words=words, indexing=indexing._replace(stop_words=stop_words))
