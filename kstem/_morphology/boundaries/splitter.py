"""Cutting a text into sentences: the model's odds at each gap, and a bonus for its marks."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from kstem._dictionary.opened import Dictionary
from kstem._engine.runtime import Runtime
from kstem._errors import checked_text
from kstem._morphology.boundaries import marks, model
from kstem._text.normalise import normalise

_CACHED_WORDS = 1 << 15
_HOPELESS = -700  # no next word makes up for odds this low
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


class _Written(NamedTuple):
    """A word with its signs. One of signs alone has no `word`, and is all `tail`."""

    word: model.Word | None
    tail: str
    as_last: int
    as_next: int
    is_opening: bool  # it starts with a bullet, a quote or a bracket
    takes_a_dot: bool  # as a number or an abbreviation does


@lru_cache(maxsize=2)
def _tables(dictionary: Dictionary) -> tuple[marks.Marks, dict[str, int]]:
    source = dictionary.model.resources.source
    return marks.Marks(source(marks.FILE)), dict(model.read_weights(source(model.FILE)))


def letters_of(written: str) -> re.Match[str] | None:
    """A word less the signs and emoticons around it."""
    return None if _FACE.fullmatch(written) else _LETTERS.search(written)


class SentenceSplitter:
    """Safe across threads."""

    def __init__(self, runtime: Runtime) -> None:
        self._basic_forms = runtime.basic_forms
        self._marks, self._weights = _tables(runtime.dictionary)
        self._read = lru_cache(_CACHED_WORDS)(self._written)

    def sentences(self, text: str) -> list[Sentence]:
        return [
            Sentence(text[start:end], start, end) for start, end in self._spans(checked_text(text))
        ]

    def _spans(self, text: str) -> Iterator[tuple[int, int]]:
        markers = set(self._marks.markers(text))
        enclosed = iter(self._marks.enclosed(text))
        opened = closed = -1
        start = end = -1
        last: _Written | None = None  # the sentence's last word so far
        tail = ""  # the signs after it
        for match in _WORD.finditer(text):
            at, written = match.start(), self._read(match[0])
            gap = text[end:at]
            if start < 0:
                start = at
            elif (
                gap != " "
                or tail
                or written.is_opening
                or at in markers
                or (last and last.as_last > _HOPELESS)
            ):
                while closed < at:
                    opened, closed = next(enclosed, (len(text), len(text)))
                is_item = at in markers
                if not opened < at and self._ends(last, tail, gap, written, match[0], is_item):
                    yield start, end
                    start, last, tail = at, None, ""
            end = match.end()
            if written.word and (at not in markers or len(match[0]) > 4 or not written.tail):
                last, tail = written, written.tail
            else:
                tail += written.tail
        if start >= 0:
            yield start, end

    def _ends(
        self,
        last: _Written | None,
        tail: str,
        gap: str,
        following: _Written,
        spelling: str,
        is_item: bool,
    ) -> bool:
        bonus, breaks = self._marks.bonus, len(_LINE_BREAK.findall(gap))
        is_bullet = spelling[0] in self._marks.bullets
        if breaks > 1 or (breaks and not (last and following.word and not is_bullet)):
            return True
        if not (last and last.word):
            return False
        if is_item:
            return True
        if not (following.word or following.is_opening):
            return False  # an emoticon, or a stop set apart, goes with the sentence before it
        if following.word and following.word.text in self._marks.quotatives:
            return False
        is_reported = following.word and following.word.text in self._marks.reporting
        if is_reported and tail and tail[-1] in "?!" + self._marks.closers:
            return False
        odds = last.as_last + following.as_next
        if following.word:
            odds += sum(self._weights.get(f, 0) for f in model.as_pair(last.word, following.word))
        if not gap:  # 시장.군수 is no two sentences, so the words must speak for themselves
            return odds > 0
        if breaks:
            # A line may be wrapped after a particle, an ending or a comma; a heading has none.
            is_open = last.word.last_kind != "bare noun" and "가" <= last.word.text[-1] <= "힣"
            if (tail and tail != ",") or not (tail or is_open):
                return True
            odds += bonus["line"]
        return odds + is_bullet * bonus["bullet"] + self._bonus(last, tail, spelling) > 0

    def _bonus(self, last: _Written, tail: str, following: str) -> int:
        bonus = self._marks.bonus
        if not tail:
            return 0
        signs = normalise(tail).replace("。", ".")
        if signs.endswith((",", ":", "·")):
            return bonus["comma"]
        if tail[-1] in self._marks.closers and not signs.endswith((":)", ":-)", ";)")):
            if not any(sign in ".?!" for sign in signs):
                return bonus["comma"]
            return bonus["question" if following[0] in self._marks.openers else "quoted"]
        if ".." in signs:
            return bonus["ellipsis"]
        if "?" in signs or "!" in signs:
            return bonus["question"]
        if "." not in signs:
            return bonus["emoticon"]
        if signs == "." and (last.takes_a_dot or _is_english_lower_case(last, following)):
            return -_CERTAIN
        return bonus["stop"]

    def _written(self, spelling: str) -> _Written:
        is_opening = spelling[0] in self._marks.bullets or (
            spelling[0] in self._marks.openers and len(spelling.strip(self._marks.closers)) > 0
        )
        if not (found := letters_of(spelling)):
            is_opening &= len(spelling) == 1
            return _Written(None, spelling, 0, 0, is_opening, False)
        word, weight = model.read_word(found[0], self._basic_forms), self._weights.get
        letters = normalise(found[0]).rpartition("(")[2]
        return _Written(
            word,
            spelling[found.end() :],
            sum(weight(feature, 0) for feature in model.as_last(word)),
            sum(weight(feature, 0) for feature in model.as_next(word)),
            is_opening,
            letters in self._marks.abbreviations
            or bool(_NUMBER.fullmatch(letters) or _INITIALS.fullmatch(letters)),
        )


def _is_english_lower_case(last: _Written, following: str) -> bool:
    return bool(last.word and last.word.text.endswith("a") and following[0].islower())
