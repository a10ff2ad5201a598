"""Cutting normalised text into runs of one script, and the user's names."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from kstem._text.characters import CLOSER, DIGIT, HANGUL, HANJA, JAMO, LATIN, LETTER, SPACE

WINDOW = 128  # longer runs of Hangul or Hanja are read in pieces, which bounds time and memory
NAME = "name"

_RUN = re.compile(f"h{{1,{WINDOW}}}|c{{1,{WINDOW}}}|a[ad]*|l+|j+| +|.")
_NUMBER = re.compile(r"(?:[0-9]{1,3}(?:,[0-9]{3}(?![0-9]))+|[0-9]+)(?:\.[0-9]+)*")
_LANGUAGE_SUFFIX = re.compile(r"\+\+|#(?![0-9a-z])")  # C++, C#
_AFTER = {
    DIGIT: "AfterNumber",
    LATIN: "AfterForeign",
    LETTER: "AfterForeign",
    HANJA: "AfterForeign",
}


class Run(NamedTuple):
    script: str  # a character class, or NAME
    start: int
    end: int
    context: str = "Text"  # for Hangul, the grammar's rule to start from
    parts: tuple[int, ...] = ()  # for a name, the lengths of its parts


class Scanner:
    def __init__(
        self, classes: str, names: Mapping[str, tuple[int, ...]], is_tail: Callable[[str], bool]
    ) -> None:
        """`is_tail` says whether some Hangul may follow a name without a space."""
        self._classes = classes
        self._names = names
        self._name_prefixes = {name[:n] for name in names for n in range(1, len(name) + 1)}
        self._is_tail = is_tail

    def runs(self, text: str) -> Iterator[Run]:
        classes = "".join(self._classes[ord(c)] if c <= "\uffff" else LETTER for c in text)
        at, context, in_word = 0, "Text", False
        while at < len(text):
            script = classes[at]
            if self._names and script != SPACE and (name := self._name_at(text, classes, at)):
                yield name
                at, context, in_word = name.end, "AfterForeign", True
                continue
            end = _end_of_run(text, classes, at)
            if script in (HANGUL, HANJA, DIGIT, LATIN, LETTER, JAMO):
                yield Run(script, at, end, context)
                context, in_word = _AFTER.get(script, "Text"), True
            elif script == CLOSER or (text[at] == "." and context != "Text"):  # Inc.는, 1.부터
                context = "AfterMark" if in_word else "Text"
            else:
                context, in_word = "Text", in_word and script != SPACE
            at = end

    def _name_at(self, text: str, classes: str, start: int) -> Run | None:
        found, read, at = None, "", start
        while at < len(text):
            is_space = classes[at] == SPACE
            read += " " if is_space else text[at]
            if read not in self._name_prefixes:
                break
            at = _end_of_run(text, classes, at) if is_space else at + 1
            if read in self._names and self._ends_name(text, classes, at):
                found = Run(NAME, start, at, parts=self._names[read])
        return found

    def _ends_name(self, text: str, classes: str, end: int) -> bool:
        last, following = classes[end - 1], classes[end : end + 1]
        if last == following == HANGUL:
            return self._is_tail(text[end : _end_of_run(text, classes, end)])
        if last in (LATIN, DIGIT):
            return following not in (LATIN, DIGIT)
        return last != following or last not in (LETTER, HANJA, JAMO)


def _end_of_run(text: str, classes: str, at: int) -> int:
    match = _NUMBER.match(text, at) if classes[at] == DIGIT else _RUN.match(classes, at)
    assert match
    if classes[at] == LATIN and (suffix := _LANGUAGE_SUFFIX.match(text, match.end())):
        return suffix.end()
    return match.end()
