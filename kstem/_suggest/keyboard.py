"""Text as the keystrokes that type it, from lexicons/keyboard.tsv.

A *keystroke* is written as the letter that it types: 닭 is ㄷㅏㄹㄱ. Whatever an input method shows
on the way to a word, its keystrokes are a prefix of the word's.
"""

import re
from functools import cache

from kstem._dictionary.opened import open_dictionary
from kstem._dictionary.resources.table import Source, rows
from kstem._errors import InputError
from kstem._text.hangul import (
    FINALS,
    FIRST_SYLLABLE,
    INITIALS,
    SYLLABLES,
    VOWELS,
    from_letters,
    split_syllable,
)

_FILE = "lexicons/keyboard.tsv"
_ROWS = {
    "key": "[ㄱ-ㅣ]\t[A-Za-z]",
    "compound": "[ㄱ-ㅣ]\t[ㄱ-ㅣ]{2}",
    "near": "[a-z]\t[a-z]+",
    "alike": "[ㄱ-ㅣ]\t[ㄱ-ㅣ]",
}


def _read(source: Source) -> dict[str, list[tuple[str, str]]]:
    pairs: dict[str, list[tuple[str, str]]] = {kind: [] for kind in _ROWS}
    for number, (kind, first, second) in rows(source, ("kind", "letter or key", "value"), 3):
        if kind not in _ROWS:
            raise InputError(source.name, number, f"unknown kind {kind!r}; use {' '.join(_ROWS)}")
        if not re.fullmatch(_ROWS[kind], f"{first}\t{second}"):
            raise InputError(source.name, number, f"{first} and {second} do not make a {kind} row")
        pairs[kind].append((first, second))
    return pairs


class Keyboard:
    """`alike` and `near` hold pairs of keystrokes, Latin ones too, in both orders."""

    def __init__(self, source: Source) -> None:
        pairs = _read(source)
        keys = dict(pairs["key"])
        self._to_latin = str.maketrans(keys)
        letters = {key: letter for letter, key in keys.items()}
        self._to_hangul = str.maketrans({key.upper(): letters[key] for key in letters} | letters)

        compounds = str.maketrans(dict(pairs["compound"]))
        self._apart = compounds
        self._keystrokes, self._initials = dict(compounds), dict(compounds)
        for code in range(FIRST_SYLLABLE, FIRST_SYLLABLE + SYLLABLES):
            parts = split_syllable(chr(code))
            self._keystrokes[code] = "".join(parts).translate(compounds)
            self._initials[code] = parts[0]

        self._compounds = {strokes: letter for letter, strokes in pairs["compound"]}
        vowels = "|".join(two for two, letter in self._compounds.items() if letter in VOWELS)
        finals = "|".join(two for two, letter in self._compounds.items() if letter in FINALS)
        self._syllable = re.compile(
            f"([{INITIALS}])({vowels}|[{VOWELS}])(?:({finals}|[{FINALS}])(?![{VOWELS}]))?"
        )

        self.alike = {pair for a, b in pairs["alike"] for pair in ((a, b), (b, a))}
        touching = {(key, other) for key, others in pairs["near"] for other in key + others}
        self.near = touching | {
            (a, b) for a in keys for b in keys if (keys[a].lower(), keys[b].lower()) in touching
        }

    def keystrokes(self, text: str) -> str:
        """삼성 -> ㅅㅏㅁㅅㅓㅇ. Other characters than Hangul stay."""
        return text.translate(self._keystrokes)

    def apart(self, text: str) -> str:
        """ㄳ -> ㄱㅅ, but syllables stay. The result is as long as its `initials`."""
        return text.translate(self._apart)

    def initials(self, text: str) -> str:
        """삼성 -> ㅅㅅ."""
        return text.translate(self._initials)

    def compose(self, keystrokes: str) -> str:
        """What an input method makes of keystrokes: ㅅㅏㅁㅅㅓㅇ -> 삼성."""

        def syllable(match: re.Match[str]) -> str:
            return from_letters("".join(self._compounds.get(p, p) for p in match.groups("")))

        return self._syllable.sub(syllable, keystrokes)

    def in_hangul_mode(self, text: str) -> list[str]:
        """tkatjd -> 삼성. A capital may be Shift, or else Caps Lock or a telephone's doing."""
        cases = dict.fromkeys([text.swapcase() if text.isupper() else text, text.lower()])
        return [self.compose(case.translate(self._to_hangul)) for case in cases]

    def in_latin_mode(self, text: str) -> str:
        """ㅑㅔㅙㅜㄷ -> iphone."""
        return self.keystrokes(text).translate(self._to_latin).lower()


@cache
def built_in_keyboard() -> Keyboard:
    return Keyboard(Source(_FILE, open_dictionary(None).file.text(_FILE)))
