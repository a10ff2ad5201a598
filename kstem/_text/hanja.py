"""Reading Hanja as Hangul, one syllable for each character."""

from functools import cache
from typing import NamedTuple

from kstem._text.hangul import from_letters, split_syllable

LONGEST_HANJA = 4
_SURNAMED_LENGTH = 3
_PALATAL_VOWELS = "ㅣㅑㅕㅖㅛㅠ"


class Readings(NamedTuple):
    old: dict[str, str]  # of every character, and of some words
    new: dict[str, str]  # of the words that conventions 1 do not know
    surnames: dict[str, str]


@cache
def initial_sound(syllable: str) -> str:
    """The form that a Sino-Korean syllable takes at the start of a word: 로 -> 노, 녀 -> 여."""
    initial, vowel, final = split_syllable(syllable)
    if initial in "ㄴㄹ":
        initial = "ㅇ" if vowel in _PALATAL_VOWELS else "ㄴ"
    return from_letters(initial + vowel + final)


def initial_sound_after(syllable: str) -> tuple[str, ...]:
    """The finals after which a syllable takes that form inside a word: 比率 비율, but 確率 확률."""
    return ("", "ㄴ") if syllable in "렬률" else ()


def read_hanja(run: str, readings: Readings, is_old: bool) -> str:
    """Read a run of Hanja: listed words first, longest first, then character by character."""
    syllables: list[str] = []
    while (at := len(syllables)) < len(run):
        for end in range(min(len(run), at + LONGEST_HANJA), at + 1, -1):
            listed = readings.old if is_old or run[at:end] not in readings.new else readings.new
            if word := listed.get(run[at:end]):
                syllables += word
                break
        else:
            syllable = readings.old[run[at]]
            if not (at or is_old) and len(run) == _SURNAMED_LENGTH:
                syllable = readings.surnames.get(run[0], syllable)
            if not at or split_syllable(syllables[-1])[2] in initial_sound_after(syllable):
                syllable = initial_sound(syllable)
            syllables.append(syllable)
    return "".join(syllables)
