"""Cutting a text into sentences: the model's odds at each gap, and a bonus for its marks."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial
from itertools import repeat
from typing import NamedTuple

from kstem._dictionary.opened import Dictionary
from kstem._engine.runtime import Runtime
from kstem._errors import checked_text
from kstem._morphology.boundaries import marks, model
from kstem._text.normalise import normalise

_CACHED_WORDS = 1 << 15
_CERTAIN = 100_000
_SYLLABLE = "가-힣\u1100-\u11ff"
# A word runs to a space, or to the marks between two Korean words: 좋아요!또, 좋아요ㅋㅋ또.
_GLUE = f"(?<=[{_SYLLABLE}]{{2}})[.?!…~^ㅋㅎㅠㅜ]++(?=[{_SYLLABLE}])"
_WORD = re.compile(f"[{_SYLLABLE}]++(?!\\S)|[^\\s\ufeff\u200b]+?(?:{_GLUE}|(?!\\S))")
_LETTER = "[^\\W_ㄱ-ㅣ]"
_LETTERS = re.compile(f"{_LETTER}(?:.*{_LETTER})?")
_FACE = re.compile(r"[:;]-?[DPp3]|[TtOo0][._][TtOo0]|OTL|[Xx]D")
_INITIALS = re.compile(r"(?:[a-z]\.)*[a-z]")
_NUMBER = re.compile(r"[\d.~-]+")
_LINE_BREAK = re.compile("\r\n|[\n\r\x0b\x0c\x85\u2028\u2029]")


class Sentence(NamedTuple):
    """A sentence and its place: `text` is the caller's string from `start` to `end`."""

    text: str
    start: int
    end: int


Sentence.__module__ = "kstem"


class _Weighed(NamedTuple):
    """A word, and what it adds to the odds on its side of a gap."""

    word: model.Word
    odds: int


@lru_cache(maxsize=2)
def _tables(dictionary: Dictionary) -> tuple[marks.Marks, dict[str, int]]:
    source = dictionary.model.resources.source
    return marks.Marks(source(marks.FILE)), dict(model.read_weights(source(model.FILE)))


def letters_of(written: str) -> re.Match[str] | None:
    """A word less the signs and emoticons around it."""
    return None if _FACE.fullmatch(written) else _LETTERS.search(written)


def _is_label(letters: re.Match[str]) -> bool:
    """Whether the word that starts a list's item is only its marker, as 1. is and ①휴가 is not."""
    return letters.end() - letters.start() <= 2 and letters.end() < len(letters.string)


class SentenceSplitter:
    """Safe across threads."""

    def __init__(self, runtime: Runtime) -> None:
        self._basic_forms = runtime.basic_forms
        self._marks, self._weights = _tables(runtime.dictionary)
        self._finals = {
            row.removeprefix(model.FINAL) for row in self._weights if row.startswith(model.FINAL)
        }
        self._as_last = lru_cache(_CACHED_WORDS)(partial(self._weighed, model.as_last))
        self._as_next = lru_cache(_CACHED_WORDS)(partial(self._weighed, model.as_next))

    def sentences(self, text: str) -> list[Sentence]:
        return [
            Sentence(text[start:end], start, end) for start, end in self._spans(checked_text(text))
        ]

    def _spans(self, text: str) -> Iterator[tuple[int, int]]:
        markers = set(self._marks.markers(text))
        enclosed = iter(self._marks.enclosed(text))
        finals, bullets = self._finals, self._marks.bullets
        opened = closed = start = end = -1
        last = tail = ""  # the sentence's last word so far, as written, and the signs after it
        for match in _WORD.finditer(text):
            spelling, at = match[0], match.start()
            gap, is_item = text[end:at], at in markers
            if start < 0:
                start = at
            elif (
                gap != " "
                or is_item
                or spelling[0] in bullets
                or tail not in ("", ",")
                or (
                    # Reading a word takes most of the time, and few end as a sentence can.
                    last[-1:] in finals or last[-2:] in finals or "\u1100" <= last[-1:] <= "\u11ff"
                )
            ):
                while closed < at:
                    opened, closed = next(enclosed, (len(text), len(text)))
                if at <= opened and self._ends(text[start], last, tail, gap, spelling, is_item):
                    yield start, end
                    start, last, tail = at, "", ""
            end = match.end()
            if "가" <= spelling[-1] <= "힣":
                last, tail = spelling, ""
            elif (found := letters_of(spelling)) and not (is_item and _is_label(found)):
                last, tail = spelling[: found.end()], spelling[found.end() :]
            else:
                tail += spelling
        if start >= 0:
            yield start, end

    def _ends(
        self, first: str, before: str, tail: str, gap: str, after: str, is_item: bool
    ) -> bool:
        """`first` is the sentence's first character, and `before` and `after` are words."""
        signs, bonus = self._marks, self._marks.bonus
        is_plain_stop = tail == "." and gap == " " and "가" <= before[-1:] <= "힣"
        if is_plain_stop and after.isalnum() and after[0] >= "가":
            return after not in signs.quotatives
        breaks = 0 if gap == " " else len(_LINE_BREAK.findall(gap))
        last, following = self._as_last(before), self._as_next(after)
        is_bullet = after[0] in signs.bullets
        if breaks > 1 or (breaks and (is_bullet or not (last and following))):
            return True
        if not last:
            return False
        if is_item:
            return True
        odds = last.odds
        if following:
            is_reported = following.word.text in signs.reporting and tail[-1:] in signs.reported
            if is_reported or following.word.text in signs.quotatives:
                return False
            odds += following.odds + self._sum(model.as_pair(last.word, following.word))
        elif len(after) > 1 or after not in signs.bullets + signs.openers:
            return False  # an emoticon, or a stop set apart, goes with the sentence before it
        if not gap:  # 시장.군수 is no two sentences, so the words must speak for themselves
            return odds > 0
        if breaks:
            # A line may be wrapped after a particle, an ending or a comma; a heading has none.
            is_open = last.word.last_kind != "bare noun" and "가" <= last.word.text[-1] <= "힣"
            if tail != "," and (tail or not is_open):
                return True
            odds += bonus["line"]
        if tail:
            odds += self._bonus(first, before, tail, after)
        return odds + is_bullet * bonus["bullet"] > 0

    def _bonus(self, first: str, before: str, tail: str, after: str) -> int:
        bonus, openers = self._marks.bonus, self._marks.openers
        signs = normalise(tail).replace("。", ".")
        if signs.endswith((",", ":", "·")):
            return bonus["comma"]
        if tail[-1] in self._marks.closers and not signs.endswith((":)", ":-)", ";)")):
            if not any(sign in ".?!" for sign in signs):
                return bonus["comma"]
            return bonus["quotation" if first in openers or after[0] in openers else "quoted"]
        if ".." in signs:
            return bonus["ellipsis"]
        if "?" in signs or "!" in signs:
            return bonus["question"]
        if "." not in signs:
            return bonus["emoticon"]
        return -_CERTAIN if signs == "." and self._owns_its_dot(before, after) else bonus["stop"]

    def _owns_its_dot(self, before: str, after: str) -> bool:
        """As a number or an abbreviation does, or an English word before one in lower case."""
        letters = normalise(before).rpartition("(")[2].lstrip(self._marks.openers)
        return (
            letters in self._marks.abbreviations
            or bool(_NUMBER.fullmatch(letters) or _INITIALS.fullmatch(letters))
            or (letters[-1:].islower() and after[0].islower())
        )

    def _sum(self, features: Iterable[str]) -> int:
        return sum(map(self._weights.get, features, repeat(0)))

    def _weighed(
        self, features: Callable[[model.Word], Iterable[str]], spelling: str
    ) -> _Weighed | None:
        if not (found := letters_of(spelling)):
            return None
        word = model.read_word(found[0], self._basic_forms)
        return _Weighed(word, self._sum(features(word)))
