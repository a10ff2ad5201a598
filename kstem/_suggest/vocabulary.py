"""The words of the phrases, with how likely each is."""

import math
import re
import unicodedata
from collections.abc import Sequence

from kstem._suggest.keyboard import Keyboard
from kstem._suggest.language import Language
from kstem._suggest.neighbours import Neighbours
from kstem._text.normalise import normalise

LONGEST_WORD = 40
# A run of Hangul, or of other letters. Not one with a digit: RTX4080 is no slip for RTX4090.
WORD = re.compile(r"[가-힣ㄱ-ㅣ]+|(?<![^\W_가-힣ㄱ-ㅣ])[^\W\d_가-힣ㄱ-ㅣ]++(?!\d)")


class Vocabulary:
    """Holds normalised words. A noun counts with its particles and without them."""

    def __init__(
        self,
        phrases: Sequence[str],
        weights: Sequence[float],
        keyboard: Keyboard,
        language: Language,
    ) -> None:
        self._keyboard = keyboard
        self._weights: dict[str, float] = {}
        self._as_written: dict[str, str] = {}
        heaviest = max(weights, default=0) or 1  # shares cannot overflow in a sum
        for phrase, weight in zip(phrases, weights, strict=True):
            for written in WORD.findall(unicodedata.normalize("NFC", phrase)):
                word = written if "가" <= written[0] <= "힣" else normalise(written)
                if word not in self._weights:
                    if len(word) > LONGEST_WORD:
                        continue
                    self._weights[word] = 0
                    if word != written:
                        self._as_written[word] = written
                self._weights[word] += weight / heaviest
        for word, weight in list(self._weights.items()):
            if noun := language.noun_of(word):
                self._weights[noun] = self._weights.get(noun, 0) + weight
        self._lightest = min(filter(None, self._weights.values()), default=1)
        self._total = sum(self._weights.values()) + self._lightest
        self._neighbours = Neighbours(map(keyboard.keystrokes, self._weights))

    def __contains__(self, word: str) -> bool:
        return word in self._weights

    def cost(self, word: str) -> float:
        """The negative logarithm of a word's share. One with no weight is rarer than any other."""
        weight = self._weights.get(word)
        return math.log(self._total) - (
            math.log(weight) if weight else math.log(self._lightest) - 1
        )

    def as_written(self, word: str) -> str:
        """With the capitals that it has in its best phrase."""
        return self._as_written.get(word, word)

    def near(self, keystrokes: str, edits: int) -> dict[str, str]:
        """The words within so many edits, each with its keystrokes."""
        found = self._neighbours.of(keystrokes, edits)
        words = {self._keyboard.compose(each): each for each in found}
        return {word: each for word, each in words.items() if word in self._weights}
