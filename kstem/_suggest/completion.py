"""From what has been typed so far to phrases."""

import heapq
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise

from kstem._suggest.keyboard import Keyboard
from kstem._suggest.language import Language
from kstem._suggest.prefixes import PrefixIndex, joined
from kstem._text.normalise import normalise

_WORD = re.compile(r"[^\W_]+[+#]*")  # C++ and C# are not C
_CONSONANT = re.compile("[ㄱ-ㅎ]")
_VOWEL = re.compile("[ㅏ-ㅣ가-힣]")
_BEFORE_CONSONANT = re.compile("[가-힣](?=[ㄱ-ㅎ])")
_MOST_CHECKED = 10


def _words(text: str) -> list[str]:
    return _WORD.findall(normalise(text))


class _Starts:
    """The phrases by what is typed from the start of one of their words."""

    def __init__(self, phrases: Sequence[str], keyboard: Keyboard, skips_first: bool) -> None:
        self._keyboard = keyboard
        self.by_keystrokes = PrefixIndex(map(keyboard.keystrokes, phrases), skips_first)
        self._by_initials = PrefixIndex(map(keyboard.initials, phrases), skips_first)
        self._text = keyboard.apart(joined(phrases))

    def ranks(self, text: str) -> Iterator[int]:
        keyboard = self._keyboard
        if not _CONSONANT.search(text):
            return self.by_keystrokes.ranks(keyboard.keystrokes(text))
        if not _VOWEL.search(text):
            return self._by_initials.ranks(keyboard.keystrokes(text))
        typed_out = self.by_keystrokes.ranks(keyboard.keystrokes(text))
        return chain(typed_out, heapq.merge(*map(self._mixed, self._spellings(text))))

    def _spellings(self, text: str) -> Iterator[str]:
        """An input method shows 사 and the initials ㄱㄴㅁ as 삭ㄴㅁ."""
        text = self._keyboard.apart(text)
        if _CONSONANT.search(text[:-1]):  # a last one only begins the next syllable
            yield text
        if syllable := _BEFORE_CONSONANT.search(text):
            keys = self._keyboard.keystrokes(syllable[0])
            if _CONSONANT.match(keys[-1]):
                shorter = self._keyboard.compose(keys[:-1])
                yield text[: syllable.start()] + shorter + keys[-1] + text[syllable.end() :]

    def _mixed(self, text: str) -> Iterator[int]:
        """Some syllables are typed out and others are initials: 삼ㅅㅈㅈ, ㅅㅅ전자."""
        keystrokes, last = self._keyboard.keystrokes, len(text) - 1
        whole = [(at, c) for at, c in enumerate(text[:last]) if not _CONSONANT.match(c)]
        half_typed = keystrokes(text[last])

        def fits(start: int) -> bool:
            if any(self._text[start + at] != character for at, character in whole):
                return False
            return keystrokes(self._text[start + last : start + last + 2]).startswith(half_typed)

        return self._by_initials.ranks(self._keyboard.initials(text), fits)


def _cut_inside(phrase: str, language: Language) -> str:
    """With spaces only before the later parts of its compounds; empty if it has none."""
    if not (starts := language.inner_starts(phrase)):
        return ""
    return " ".join(phrase[a:b].replace(" ", "") for a, b in pairwise([0, *starts, len(phrase)]))


def _distinct(ranks: Iterable[int]) -> Iterator[int]:
    seen = set()
    for rank in ranks:
        if rank not in seen:
            seen.add(rank)
            yield rank


class Completer:
    """Takes the phrases best first, and knows them by their place in that order."""

    def __init__(self, phrases: Sequence[str], keyboard: Keyboard, language: Language) -> None:
        self._phrases, self._keyboard = phrases, keyboard
        plain = [" ".join(_words(phrase)) for phrase in phrases]
        self._words = _Starts(plain, keyboard, skips_first=False)
        inside = [_cut_inside(phrase, language) for phrase in plain]
        self._parts = _Starts(inside, keyboard, skips_first=True)

    def ranks(self, typed: str, limit: int) -> list[int]:
        """The other keyboard mode is tried only if the text gives nothing as it stands."""
        keyboard = self._keyboard
        for reading in (typed, *keyboard.in_hangul_mode(typed), keyboard.in_latin_mode(typed)):
            if text := "".join(_words(reading)):
                ranks = chain(self._words.ranks(text), self._parts.ranks(text))
                if found := list(islice(_distinct(ranks), limit)):
                    return found
        return []

    def has(self, text: str) -> bool:
        """Whether a phrase has this text, whatever its spaces, from the start of a word."""
        text = "".join(_words(text))
        keystrokes = self._keyboard.keystrokes(text)
        ranks = islice(self._words.by_keystrokes.ranks(keystrokes), _MOST_CHECKED)
        # Keystrokes alone would find 도서과 in 도서관.
        return any(text in "".join(_words(self._phrases[rank])) for rank in ranks)
