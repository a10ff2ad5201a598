"""Cutting normalised text into runs of one script, and the user's names."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from kstem._dictionary.resources.rules import Rules
from kstem._text.characters import CLOSER, DIGIT, HANGUL, HANJA, JAMO, LATIN, LETTER, SPACE

WINDOW = 128  # longer runs of Hangul or Hanja are read in pieces, which bounds time and memory
NAME = "name"

_RUN = re.compile(f"h{{1,{WINDOW}}}|c{{1,{WINDOW}}}|a[ad]*|l+|j+| +|.")
_AFTER = {
    DIGIT: "AfterNumber",
    LATIN: "AfterForeign",
    LETTER: "AfterForeign",
    HANJA: "AfterForeign",
}


class Run(NamedTuple):
    script: str  # one of _text.characters, or NAME
    start: int
    end: int
    context: str = "Text"  # for Hangul, the grammar's rule to start from
    parts: tuple[int, ...] = ()  # for a name, the lengths of its parts


class Scanner:
    def __init__(
        self,
        scripts: str,
        rules: Rules,
        names: Mapping[str, tuple[str, ...]],
        is_tail: Callable[[str], bool],
    ) -> None:
        """`is_tail` says whether some Hangul may follow a name without a space."""
        self.scripts = scripts
        self.thousands, self.point = rules["mark"]["thousands"], rules["mark"]["point"]
        comma, point = re.escape(self.thousands), re.escape(self.point)
        grouped = f"[0-9]{{1,3}}(?:{comma}[0-9]{{3}}(?![0-9]))+"
        self.number = re.compile(f"(?:{grouped}|[0-9]+)(?:{point}[0-9]+)*")
        suffixes = sorted(rules["latin-suffix"].items(), key=lambda item: -len(item[0]))
        self._latin_suffix = re.compile(
            "|".join(re.escape(suffix) + "(?![0-9a-z])" * bool(alone) for suffix, alone in suffixes)
        )
        self._names = names
        self._name_prefixes = {name[:n] for name in names for n in range(1, len(name) + 1)}
        self._is_tail = is_tail

    def scripts_of(self, text: str) -> str:
        return "".join([self.scripts[ord(c)] if c <= "\uffff" else LETTER for c in text])

    def runs(self, text: str) -> Iterator[Run]:
        scripts = self.scripts_of(text)
        at, context, in_word = 0, "Text", False
        while at < len(text):
            script = scripts[at]
            if self._names and script != SPACE and (name := self._name_at(text, scripts, at)):
                yield name
                at, context, in_word = name.end, "AfterForeign", True
                continue
            end = self._end_of_run(text, scripts, at)
            if script in (HANGUL, HANJA, DIGIT, LATIN, LETTER, JAMO):
                yield Run(script, at, end, context)
                context, in_word = _AFTER.get(script, "Text"), True
            elif script == CLOSER or (text[at] == "." and context != "Text"):  # Inc.는, 1.부터
                context = "AfterMark" if in_word else "Text"
            else:
                context, in_word = "Text", in_word and script != SPACE
            at = end

    def _name_at(self, text: str, scripts: str, start: int) -> Run | None:
        found, read, at = None, "", start
        while at < len(text):
            is_space = scripts[at] == SPACE
            read += " " if is_space else text[at]
            if read not in self._name_prefixes:
                break
            at = self._end_of_run(text, scripts, at) if is_space else at + 1
            if read in self._names and self._ends_name(text, scripts, at):
                found = Run(NAME, start, at, parts=tuple(map(len, self._names[read])))
        return found

    def _ends_name(self, text: str, scripts: str, end: int) -> bool:
        last, following = scripts[end - 1], scripts[end : end + 1]
        if last == following == HANGUL:
            return self._is_tail(text[end : self._end_of_run(text, scripts, end)])
        if last in (LATIN, DIGIT):
            return following not in (LATIN, DIGIT)
        return last != following or last not in (LETTER, HANJA, JAMO)

    def _end_of_run(self, text: str, scripts: str, at: int) -> int:
        match = self.number.match(text, at) if scripts[at] == DIGIT else _RUN.match(scripts, at)
        assert match
        return self.end_of_suffix(text, match.end()) if scripts[at] == LATIN else match.end()

    def end_of_suffix(self, text: str, at: int) -> int:
        """Past the ++ of C++."""
        suffix = self._latin_suffix.match(text, at)
        return suffix.end() if suffix else at
