"""Numbers, symbols and other scripts in generation: how they sound decides the particle."""

from __future__ import annotations

import re
from contextlib import suppress

from kstem._dictionary.grammar.joints import ANY_SOUND, CONSONANT, VOWEL, last_sound
from kstem._text.hangul import is_hangul, to_units
from kstem._text.hanja import Readings, read_hanja
from kstem._text.normalise import normalise

_DIGITS = "영일이삼사오육칠팔구"
# The last syllable of each letter's name, for abbreviations: 엘, 엠, 엔, 알.
_LETTERS = {"L": "엘", "M": "엠", "N": "엔", "R": "알"}


def final_sound(form: str, hanja: Readings) -> int:
    """The joint that the last sound offers; all three if the spelling does not tell."""
    last = normalise(form)[-1:]
    if is_hangul(last):
        return last_sound(to_units(last))
    if last == "0":  # 십, 백, 천, 만 and 억 end in consonants, but 조 does not
        zeros = len(digits := form.replace(",", "")) - len(digits.rstrip("0"))
        return VOWEL if 12 <= zeros < 16 and "." not in form else CONSONANT
    if "1" <= last <= "9":
        return last_sound(to_units(_DIGITS[int(last)]))
    if re.fullmatch("[A-Z]{1,3}", form):
        return last_sound(to_units(_LETTERS.get(form[-1], "이")))
    with suppress(KeyError):
        return last_sound(to_units(read_hanja(last, hanja, is_old=False)))
    return ANY_SOUND
