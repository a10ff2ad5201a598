"""The table over U+0000..U+FFFF by which text is cut into runs of one script."""

import unicodedata
from collections.abc import Container

# The compiled file holds these letters.
SPACE = " "
HANGUL = "h"
HANJA = "c"
DIGIT = "d"
LATIN = "a"  # and Greek and Cyrillic
LETTER = "l"
JAMO = "j"
CLOSER = ")"  # a particle may follow: 'quoted'은, 30%가
BREAK = "."

_CLOSERS = "'\"`%#!?*>"
_OPENERS = "<~|=^"


def _script_of(character: str, hanja: Container[str]) -> str:
    category = unicodedata.category(character)
    if category == "Cs":  # in UTF-16, half of a letter: any other is normalised away
        return LETTER
    if character.isspace():
        return SPACE
    if "가" <= character <= "힣":
        return HANGUL
    if character in hanja:
        return HANJA
    if "0" <= character <= "9":
        return DIGIT
    if character in "ㆍ\u119e":  # a vowel by Unicode, a middle dot by use
        return BREAK
    if "\u3131" <= character <= "\u318e" or "\u1100" <= character <= "\u11ff":
        return JAMO
    if category[0] in "LMN":
        return LATIN if character < "\u0530" or "\u1e00" <= character <= "\u1fff" else LETTER
    closes = character in _CLOSERS or category in ("Pe", "Pf") or category[0] == "S"
    return CLOSER if closes and character not in _OPENERS else BREAK


def script_table(hanja: Container[str]) -> bytes:
    """The script of each normalised character. Hanja with no known reading are plain letters."""
    return "".join(_script_of(chr(code), hanja) for code in range(0x10000)).encode()


def plain_letters() -> dict[int, str]:
    """Each small Latin letter that has an accent, and the letter without it."""
    codes = (*range(0xC0, 0x250), *range(0x1E00, 0x1F00))
    letters = {code: unicodedata.normalize("NFD", chr(code))[0] for code in codes}
    return {code: letter for code, letter in letters.items() if "a" <= letter <= "z"}
