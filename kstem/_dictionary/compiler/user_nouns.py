"""What a runtime without Python needs to lay a user's nouns and stop words over the file itself."""

from __future__ import annotations

import struct
import zlib
from collections.abc import Mapping

from kstem._dictionary.compiled.records import pack_class, utf16
from kstem._dictionary.grammar.costs import Link
from kstem._dictionary.grammar.model import Model
from kstem._dictionary.grammar.user_pieces import UserPiece, user_pieces
from kstem._dictionary.user.user_tags import tag_lines
from kstem._text.hangul import FIRST_SYLLABLE

_LENGTHS = (1, 2, 3)  # the last stands for all longer ones
_FINALS = 28


def _noun_rows(model: Model, tag: str, link_numbers: Mapping[Link, int]) -> bytes:
    def pieces(length: int, final: int) -> list[UserPiece]:
        word = chr(FIRST_SYLLABLE + final) * length
        return list(user_pieces([(word, tag, (), "")], model.conjugation))

    rows = bytearray()
    for length in _LENGTHS:
        for final in range(_FINALS):
            for piece, longer in zip(pieces(length, final), pieces(length + 1, final), strict=True):
                _, kind, cost, _ = piece
                slope = longer[2] - cost if length == _LENGTHS[-1] else 0
                symbol = model.automaton.symbols[kind.labels]
                rows += pack_class(kind, symbol, link_numbers[kind.link])
                rows += struct.pack("<hh", cost, slope)
    return bytes(rows)


def _spelling_lines(model: Model) -> str:
    spellings = model.resources.spellings
    terms = {base + "다" * tag.startswith("V") for base, tag in spellings}
    lines = []
    for term in sorted(terms):
        as_noun = spellings[term, "NNG"].standard if (term, "NNG") in spellings else term
        others = sorted(model.steps.folded([term]) - {as_noun})
        lines.append("\t".join([term, as_noun, *others]) + "\n")
    return "".join(lines)


def user_noun_sections(model: Model, link_numbers: Mapping[Link, int]) -> dict[str, bytes]:
    lines = _spelling_lines(model)
    return {
        "user nouns": _noun_rows(model, "NNG", link_numbers),
        "user proper nouns": _noun_rows(model, "NNP", link_numbers),
        "user spellings": zlib.compress(lines.encode(), 9),
        "user standards": utf16(lines),  # for the C library, which has no zlib
        "user tags": utf16(tag_lines()),
    }
