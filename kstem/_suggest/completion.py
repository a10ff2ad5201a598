"""From what has been typed so far to phrases."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from kstem._suggest.keyboard import Keyboard
from kstem._suggest.prefixes import PrefixIndex
from kstem._text.normalise import normalise

_WORD = re.compile(r"[^\W_]+[+#]*")  # C++ and C# are not C
_CONSONANT = re.compile("[ㄱ-ㅎ]")
_VOWEL = re.compile("[ㅏ-ㅣ가-힣]")
_MOST_CHECKED = 10


def _words(text: str) -> list[str]:
    return _WORD.findall(normalise(text))


class Completer:
    """Takes the phrases best first, and knows them by their place in that order."""

    def __init__(self, phrases: Sequence[str], keyboard: Keyboard) -> None:
        self._phrases, self._keyboard = phrases, keyboard
        plain = [" ".join(_words(phrase)) for phrase in phrases]
        self._by_keystrokes = PrefixIndex(map(keyboard.keystrokes, plain))
        self._by_initials = PrefixIndex(map(keyboard.initials, plain))

    def ranks(self, typed: str, limit: int) -> list[int]:
        """The other keyboard mode is tried only if the text gives nothing as it stands."""
        keyboard = self._keyboard
        for reading in (typed, *keyboard.in_hangul_mode(typed), keyboard.in_latin_mode(typed)):
            if found := list(islice(self._ranks(reading), limit)):
                return found
        return []

    def has(self, text: str) -> bool:
        """Whether a phrase has this text, whatever its spaces, from the start of a word."""
        text = "".join(_words(text))
        ranks = islice(self._by_keystrokes.ranks(self._keyboard.keystrokes(text)), _MOST_CHECKED)
        # Keystrokes alone would find 도서과 in 도서관.
        return any(text in "".join(_words(self._phrases[rank])) for rank in ranks)

    def _ranks(self, typed: str) -> Iterator[int]:
        text = "".join(_words(typed))
        if not text:
            return iter(())
        is_initials = _CONSONANT.search(text) and not _VOWEL.search(text)
        index = self._by_initials if is_initials else self._by_keystrokes
        return index.ranks(self._keyboard.keystrokes(text))
