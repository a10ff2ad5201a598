"""The likeliest query that was meant: for each word, the cheapest slip plus the word's own cost.

The more a word looks like one that was meant, the smaller the slip that may be assumed in it.
"""

import re
import unicodedata
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from kstem._suggest.completion import Completer
from kstem._suggest.keyboard import Keyboard
from kstem._suggest.language import Language
from kstem._suggest.slips import CONFUSION, SLIP, STRAY, slip_cost
from kstem._suggest.vocabulary import LONGEST_WORD, WORD, Vocabulary
from kstem._text.hangul import is_hangul
from kstem._text.normalise import normalise

_MOST_WORDS = 32  # later words stay as they are, which bounds the time
# In keystrokes.
_SHORTEST = 4
_LONG = 7  # three syllables, from which a word has few neighbours
# Costs, as in `slips`.
_BUDGET_PER_KEYSTROKE = 1.4
_TAIL = 2.0
_FITS_NEIGHBOUR = -5.0


class _Guess(NamedTuple):
    cost: float
    text: str


class _Split(NamedTuple):
    """A word as the part that may be mistyped, and what stays around it."""

    before: str
    doubted: str
    after: str
    cost: float = 0.0  # of what stays


class Corrector:
    def __init__(
        self, vocabulary: Vocabulary, completer: Completer, keyboard: Keyboard, language: Language
    ) -> None:
        self._vocabulary = vocabulary
        self._completer = completer
        self._keyboard = keyboard
        self._language = language

    def correct(self, query: str) -> str | None:
        """Only mistyped words change: spaces, signs and the other words stay as typed."""
        query = unicodedata.normalize("NFC", query)
        pieces = re.split(f"({WORD.pattern})", query, maxsplit=_MOST_WORDS)  # words at odd places
        for at in range(1, len(pieces), 2):
            word = pieces[at]
            if not self._may_be_mistyped(word, "".join(pieces[:at])[-1:].strip()):
                continue
            before = pieces[at - 2] if at > 1 and pieces[at - 1].isspace() else ""
            after = pieces[at + 2] if at + 2 < len(pieces) and pieces[at + 1].isspace() else ""
            if self._is_fine(before + word) or self._is_fine(word + after):
                continue
            if meant := self._in_other_mode(word) or self._meant(normalise(word), before, after):
                pieces[at] = meant
            elif after and (meant := self._meant_as_one(word, after)):
                pieces[at : at + 3] = meant, "", ""
            elif before and (meant := self._meant_as_one(before, word)):
                pieces[at - 2 : at + 1] = "", "", meant
        corrected = "".join(pieces)
        return None if corrected == query else corrected

    def _may_be_mistyped(self, word: str, attached_to: str) -> bool:
        """Not what follows a number, as in 7호선, nor a particle on its own, as in (주)에서."""
        if not word or len(word) > LONGEST_WORD or attached_to.isdigit():
            return False
        if attached_to and self._language.is_tail(attached_to, word):
            return False
        return not self._is_fine(normalise(word))

    def _nouns(self, word: str) -> Iterator[str]:
        """The word, then what is left of it without each tail that it may have."""
        yield word
        for cut in range(len(word) - 1, 0, -1):
            if self._language.is_tail(word[:cut], word[cut:]):
                yield word[:cut]

    def _is_fine(self, word: str) -> bool:
        return any(noun in self._vocabulary for noun in self._nouns(word))

    def _is_known(self, word: str) -> bool:
        return word in self._vocabulary or word in self._language.words

    def _is_compound(self, noun: str) -> bool:
        """Whether it is made of known words, with a prefix or a suffix or neither."""
        ends = [0, 1] if noun[0] in self._language.prefixes else [0]
        for end in range(2, len(noun) + 1):
            if any(end - start > 1 and self._is_known(noun[start:end]) for start in ends):
                ends.append(end)
        has_suffix = len(noun) - 1 in ends and noun[-1] in self._language.suffixes
        return len(noun) > 2 and (ends[-1] == len(noun) or has_suffix)

    def _budget(self, word: str) -> float:
        """The dearest slip that may be assumed in a word."""
        nouns = list(self._nouns(word))
        listed = next((noun for noun in nouns if noun in self._language.words), None)
        if self._language.is_grammatical(word):
            return 0
        if listed:
            return CONFUSION if len(listed) > 2 else 0
        if word >= "가" and self._language.lacks_a_space(word, self._is_known):
            return CONFUSION if len(word) > 2 else 0
        if word >= "가" and (compounds := list(filter(self._is_compound, nouns))):
            return 0 if any(map(self._completer.has, compounds)) else SLIP
        return 2 * STRAY

    def _in_other_mode(self, word: str) -> str | None:
        if len(self._keyboard.keystrokes(word)) < _SHORTEST:
            return None
        if not word.isascii():
            latin = self._keyboard.in_latin_mode(word)
            is_meant = latin in self._vocabulary and word not in self._language.words
            return self._vocabulary.as_written(latin) if is_meant else None
        readings = list(filter(is_hangul, self._keyboard.in_hangul_mode(word)))
        likely = (each for each in readings if len(word) >= _LONG and self._budget(each) <= SLIP)
        return next(chain(filter(self._is_fine, readings), likely), None)

    def _meant(self, word: str, before: str, after: str) -> str | None:
        budget = self._budget(word)
        splits = [_Split("", noun, word[len(noun) :]) for noun in self._nouns(word)]
        for _, noun, tail, _ in splits:
            standard = self._language.standard_spelling(noun)
            if standard and self._is_fine(standard + tail):
                return standard + tail
        guesses = [guess for split in splits for guess in self._guesses(split, 1, budget)]
        if before or after:  # where the phrases have the pair, even a real word may be a slip
            guesses += [
                _Guess(cost + _FITS_NEIGHBOUR, text)
                for split in splits
                for cost, text in self._guesses(split, 1, max(budget, SLIP))
                if self._fits(text[: len(text) - len(split.after)], before, after)
            ]
        if not guesses and budget > SLIP:
            guesses = [
                g for split in self._compounds(splits) for g in self._guesses(split, 1, SLIP)
            ]
            for split in splits[:2]:
                guesses += self._guesses(split, 2, budget)
        return min(guesses).text if guesses else None

    def _fits(self, word: str, before: str, after: str) -> bool:
        pairs = [before + word] if before else []
        pairs += [word + noun for noun in self._nouns(after) if len(noun) > 1]
        return any(map(self._completer.has, pairs))

    def _meant_as_one(self, first: str, second: str) -> str | None:
        """샴성 전자, where the phrases have only 삼성전자."""
        if max(self._budget(first), self._budget(second)) <= SLIP:
            return None
        joined = normalise(first + second)
        splits = (_Split("", noun, joined[len(noun) :]) for noun in self._nouns(joined))
        guesses = [guess for split in splits for guess in self._guesses(split, 1, SLIP)]
        return min(guesses).text if guesses else None

    def _compounds(self, splits: list[_Split]) -> Iterator[_Split]:
        """The ways to read a word as a mistyped one run together with a known one."""
        for _, noun, tail, _ in splits[:2]:
            for cut in range(2, len(noun) - 1) if noun >= "가" else ():
                first, second = noun[:cut], noun[cut:]
                if self._is_known(first) and not self._is_known(second):
                    yield _Split(first, second, tail, self._vocabulary.cost(first))
                elif self._is_known(second) and not self._is_known(first):
                    yield _Split("", first, second + tail, self._vocabulary.cost(second))

    def _guesses(self, split: _Split, edits: int, budget: float) -> Iterator[_Guess]:
        typed = self._keyboard.keystrokes(split.doubted)
        if not budget or len(typed) < (_SHORTEST if edits == 1 else _LONG):
            return
        budget = min(budget, _BUDGET_PER_KEYSTROKE * len(typed))
        for word, keystrokes in self._vocabulary.near(typed, edits).items():
            if (slip := slip_cost(typed, keystrokes, self._keyboard)) <= budget:
                cost = slip + self._vocabulary.cost(word) + split.cost + _TAIL * bool(split.after)
                yield _Guess(cost, split.before + self._vocabulary.as_written(word) + split.after)
