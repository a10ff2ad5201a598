"""The pattern dictionary: what unknown stems look like. The format is at the head of its file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from kstem._dictionary.grammar.conjugation import Conjugation
from kstem._dictionary.resources.table import Source, parse_cost, rows
from kstem._errors import InputError
from kstem._text.hangul import FINALS, INITIALS, SYLLABLES, VOWELS, from_letters, is_hangul

PATTERN_TAGS = ("VV", "VA", "XR", "MAG")
IMPLIED = "-"
_LONGEST_PATTERN = 8


class Pattern(NamedTuple):
    signs: str
    tag: str
    conjugation: str  # a class, or IMPLIED
    cost: int

    def fits(self, stem: str) -> bool:
        return _compiled(self.signs).fullmatch(stem) is not None


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile("".join(_expression(pattern)))


@cache
def _syllables(vowels: str, final: str) -> str:
    firsts = [ord(from_letters(INITIALS[0] + vowel + final)) for vowel in vowels]
    step = SYLLABLES // len(INITIALS)
    return "[" + "".join(chr(n + step * i) for i in range(len(INITIALS)) for n in firsts) + "]"


def _expression(pattern: str) -> Iterator[str]:
    if len(pattern) > _LONGEST_PATTERN:
        raise ValueError(f"a pattern has at most {_LONGEST_PATTERN} signs")
    for at, sign in enumerate(pattern):
        if sign in "*?":
            yield ".+" if sign == "*" else "."
        elif sign in "ABC":
            yield f"(?P={sign})" if sign in pattern[:at] else f"(?P<{sign}>.)"
        elif sign in FINALS:
            yield _syllables(VOWELS, sign)
        elif sign in VOWELS:
            yield _syllables(sign, "")
        elif is_hangul(sign):
            yield sign
        else:
            raise ValueError(f"{sign!r} is not a syllable, a final, a vowel, *, ?, A, B or C")


def read_patterns(source: Source, conjugation: Conjugation) -> Iterator[Pattern]:
    for line, (pattern, tag, name, cost) in rows(source, ("pattern", "tag", "class", "cost"), 4):
        try:
            if tag not in PATTERN_TAGS:
                raise ValueError(f"the tag {tag!r} is none of {' '.join(PATTERN_TAGS)}")
            if name != IMPLIED and (tag[0] != "V" or name not in conjugation.classes):
                raise ValueError(f"{name!r} is no conjugation class of {tag}")
            list(_expression(pattern))  # to check it; a word needs few of them compiled
            yield Pattern(pattern, tag, name, parse_cost(cost))
        except ValueError as error:
            raise InputError(source.name, line, str(error)) from None
