"""The pattern dictionary: what unknown stems look like. The format is at the head of its file."""

from collections.abc import Iterator
from typing import NamedTuple

from kstem._dictionary.grammar.conjugation import Conjugation
from kstem._dictionary.resources.table import Source, at_line, parse_cost, rows
from kstem._text.hangul import FINALS, VOWELS, is_hangul, split_syllable

PATTERN_TAGS = ("VV", "VA", "XR", "MAG")
IMPLIED = "-"
_LONGEST_PATTERN = 8


class Pattern(NamedTuple):
    signs: str
    tag: str
    conjugation: str  # a class, or IMPLIED
    cost: int

    def fits(self, stem: str) -> bool:
        return _fits(self.signs, stem)


def _fits(signs: str, stem: str) -> bool:
    """From the end, where most patterns fail at once."""
    if not (signs and stem):
        return signs == stem
    sign, before = signs[-1], signs[:-1]
    if sign == "*":
        return any(_fits(before, stem[:end]) for end in range(len(stem)))
    if sign in "ABC":
        return _fits(before.replace(sign, stem[-1]), stem[:-1])
    _, vowel, final = split_syllable(stem[-1])
    return sign in ("?", stem[-1], final or vowel) and _fits(before, stem[:-1])


def _check_signs(pattern: str) -> None:
    if len(pattern) > _LONGEST_PATTERN:
        raise ValueError(f"a pattern has at most {_LONGEST_PATTERN} signs")
    for sign in pattern:
        if sign not in "*?ABC" + FINALS + VOWELS and not is_hangul(sign):
            raise ValueError(f"{sign!r} is not a syllable, a final, a vowel, *, ?, A, B or C")


def read_patterns(source: Source, conjugation: Conjugation) -> Iterator[Pattern]:
    for line, (pattern, tag, name, cost) in rows(source, ("pattern", "tag", "class", "cost"), 4):
        with at_line(source.name, line):
            if tag not in PATTERN_TAGS:
                raise ValueError(f"the tag {tag!r} is none of {' '.join(PATTERN_TAGS)}")
            if name != IMPLIED and (tag[0] != "V" or name not in conjugation.classes):
                raise ValueError(f"{name!r} is no conjugation class of {tag}")
            _check_signs(pattern)
            yield Pattern(pattern, tag, name, parse_cost(cost))
