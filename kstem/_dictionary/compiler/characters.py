"""The sections by which a runtime normalises text with no Unicode library."""

from __future__ import annotations

import unicodedata
from collections.abc import Container, Iterator
from itertools import groupby

from kstem._dictionary.compiled.records import packed, utf16
from kstem._text.characters import script_table
from kstem._text.normalise import SYMBOL, compose, fold, is_mark

_LOOK_UP, _MARK = 0xFFFF, 0xFFFE
_UNCHANGED = 0xFFFFFFFF
_ASSIGNED_PLANES = (range(0x10000, 0x40000), range(0xE0000, 0xE1000))


def _compositions(marks: list[str]) -> Iterator[tuple[int, int, int]]:
    """Hangul is left out: it composes by arithmetic."""
    bases = {"i"}
    for character in map(chr, range(0x3100)):
        if len(letters := unicodedata.normalize("NFD", character)) > 1 or letters != character:
            bases |= {character, letters[0]}
    for base in sorted(bases):
        for mark in marks:
            if composed := compose(base, mark):
                yield ord(base), ord(mark), ord(composed)


def character_sections(hanja: Container[str]) -> dict[str, bytes]:
    folds, special = [], {}
    for code in range(0x10000):
        normal, is_special = fold(chr(code)), is_mark(chr(code))
        if is_special or len(normal) != 1 or ord(normal) >= _MARK:
            special[code] = normal
        folds.append(_MARK if is_special else _LOOK_UP if code in special else ord(normal))
    marks = sorted({c for code, normal in special.items() if folds[code] == _MARK for c in normal})
    for plane in _ASSIGNED_PLANES:
        special |= {code: normal for code in plane if (normal := fold(chr(code))) != SYMBOL}
    mappings: list[int] = []
    texts = bytearray()

    def stretch(item: tuple[int, int]) -> tuple[int, bool]:
        """Equal for neighbours that stay as they are."""
        number, code = item
        return (code - number, True) if special[code] == chr(code) else (code, False)

    for (_, is_unchanged), group in groupby(enumerate(special), stretch):
        codes = [code for _, code in group]
        mappings += (codes[0], codes[-1], _UNCHANGED if is_unchanged else len(texts) // 2)
        if not is_unchanged:
            encoded = utf16(special[codes[0]])
            texts += packed("H", [len(encoded) // 2]) + encoded
    return {
        "scripts": script_table(hanja),
        "folds": packed("H", folds),
        "mappings": packed("I", mappings),
        "mapped": bytes(texts),
        "compositions": packed("H", (code for row in _compositions(marks) for code in row)),
    }
