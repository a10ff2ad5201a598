"""Numbers, symbols and other scripts in generation: how they sound decides the particle."""

import re
from contextlib import suppress

from kstem._dictionary.grammar.joints import ANY_SOUND, CONSONANT, VOWEL, last_sound
from kstem._dictionary.resources.bundle import Resources
from kstem._text.hangul import is_hangul, to_units
from kstem._text.hanja import read_hanja
from kstem._text.normalise import normalise


def final_sound(form: str, resources: Resources) -> int:
    """The joint that the last sound offers; all three if the spelling does not tell."""
    last = normalise(form)[-1:]
    if is_hangul(last):
        return last_sound(to_units(last))
    if last == "0":  # 십, 백, 천, 만 and 억 end in consonants, but 조 does not
        zeros = len(digits := form.replace(",", "")) - len(digits.rstrip("0"))
        return VOWEL if 12 <= zeros < 16 and "." not in form else CONSONANT
    if "1" <= last <= "9" or re.fullmatch("[A-Z]{1,3}", form):
        return last_sound(to_units(resources.rules["reading"].get(last.upper(), "")))
    with suppress(KeyError):
        return last_sound(to_units(read_hanja(last, resources.hanja, is_old=False)))
    return ANY_SOUND
