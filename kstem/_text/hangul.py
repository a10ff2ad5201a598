"""Hangul syllables as letters and as units.

A *unit* is an open syllable or a final consonant: 갔다 is 가, ᆻ, 다. Every morpheme boundary falls
between two units, so the lexicon is matched on them. *Letters* are what conjugation rules rewrite.
"""

import re
import unicodedata

FIRST_SYLLABLE = 0xAC00
SYLLABLES = 11172
INITIALS = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ"
VOWELS = "ㅏㅐㅑㅒㅓㅔㅕㅖㅗㅘㅙㅚㅛㅜㅝㅞㅟㅠㅡㅢㅣ"
FINALS = "ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ"
_BEFORE_FINALS = 0x11A7
_OPEN_SYLLABLES = len(INITIALS) * len(VOWELS)

_LONE_FINALS = {ord(letter): chr(_BEFORE_FINALS + n) for n, letter in enumerate(FINALS, 1)}
_FINAL_LETTERS = {ord(unit): chr(letter) for letter, unit in _LONE_FINALS.items()}
_OPEN_SYLLABLE_LETTERS = re.compile("([ㄱ-ㅎ])([ㅏ-ㅣ])")

is_hangul = re.compile("[가-힣]+").fullmatch


class _Units(dict[int, str]):
    """The units of each syllable that has been met. To list them all would slow the start."""

    def __missing__(self, code: int) -> str:
        if (number := code - FIRST_SYLLABLE) not in range(SYLLABLES):
            raise LookupError  # `translate` then keeps the character
        final = number % 28
        units = self[code] = chr(code - final) + (chr(_BEFORE_FINALS + final) if final else "")
        return units


_UNITS = _Units(_LONE_FINALS)


def to_units(text: str) -> str:
    """갔다 -> 갔다. A lone consonant, as in ㄴ다, counts as a final."""
    return text.translate(_UNITS)


def from_units(units: str) -> str:
    """The inverse of `to_units`."""
    return unicodedata.normalize("NFC", units).translate(_FINAL_LETTERS)


def is_final(unit: str) -> bool:
    return unit < "가"


def count_syllables(units: str) -> int:
    return sum(unit >= "가" for unit in units)


def syllable_span(units: str, start: int, end: int) -> tuple[int, int]:
    """The syllables that a stretch of units touches."""
    last = count_syllables(units[:end])
    return count_syllables(units[: start + 1]) - 1 if end > start else last, last


def unit_code(unit: str) -> int:
    """The number, from 1 to 426, that stands for a unit in the compiled tables."""
    if is_final(unit):
        return _OPEN_SYLLABLES + ord(unit) - _BEFORE_FINALS
    return (ord(unit) - FIRST_SYLLABLE) // 28 + 1


def split_syllable(syllable: str) -> tuple[str, str, str]:
    """Initial, vowel and final; the final may be empty."""
    body, final = divmod(ord(syllable) - FIRST_SYLLABLE, 28)
    return INITIALS[body // 21], VOWELS[body % 21], FINALS[final - 1] if final else ""


def to_letters(text: str) -> str:
    return "".join("".join(split_syllable(c)) if c >= "가" else c for c in text)


def _open_syllable(match: re.Match[str]) -> str:
    return chr(FIRST_SYLLABLE + (INITIALS.index(match[1]) * 21 + VOWELS.index(match[2])) * 28)


def from_letters(letters: str) -> str:
    """ㄷㅗㅇㅘ -> 도와."""
    return from_units(to_units(_OPEN_SYLLABLE_LETTERS.sub(_open_syllable, letters)))
