"""A user's words in Hanja stand for their readings, as Hanja in the text does."""

import re

from kstem._dictionary.grammar.user_pieces import UserWord
from kstem._dictionary.opened import Dictionary
from kstem._text.hanja import read_hanja

_ANY_HANJA = re.compile("[\u3400-\u9fff]")


def with_hanja_read(
    words: tuple[UserWord, ...], stop_words: frozenset[str], dictionary: Dictionary, is_old: bool
) -> tuple[tuple[UserWord, ...], frozenset[str]]:
    def read(word: str) -> str:
        if not _ANY_HANJA.match(word):
            return word
        readings = dictionary.model.resources.hanja
        return read_hanja(word, readings, is_old) if all(c in readings.old for c in word) else word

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
    return words, frozenset(map(read, stop_words))
