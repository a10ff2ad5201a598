"""The two rules that no pattern of bounded length can state: addresses and Latin names."""

import re
from collections.abc import Mapping
from itertools import takewhile
from typing import NamedTuple

from kstem._dictionary.compiled.records import Table
from kstem._engine.amendments import Amendments
from kstem._engine.scanner import Scanner
from kstem._text.characters import LATIN, SPACE

_MOST_PARTS = 4
_LONGEST_PART = 40
_LONGEST_ADDRESS = 254

_ADDRESS = re.compile(f"(?<![a-z0-9._+@-])[a-z0-9._+@-]{{1,{_LONGEST_ADDRESS + 1}}}")
_LETTERS = re.compile(f"{LATIN}+")


class _Part(NamedTuple):
    start: int
    end: int
    is_number: bool
    is_tight: bool = False  # to the part before


class Readers:
    def __init__(
        self,
        scanner: Scanner,
        tables: Mapping[int, Mapping[str, str]],
        text: str,
        amendments: Amendments,
    ) -> None:
        self._scanner, self._tables, self._text, self._amendments = (
            scanner,
            tables,
            text,
            amendments,
        )
        self._scripts = scanner.scripts_of(text) + "\0\0"
        self._named = 0  # how far Latin names are read

    def may_start(self) -> bool:
        _, start, _, kind, *_ = self._amendments.terms[self._amendments.anchor]
        return kind == "number" or (kind == "foreign" and self._scripts[start] == LATIN)

    def address(self, start: int) -> None:
        if not (match := _ADDRESS.match(self._text, start)) or len(match[0]) > _LONGEST_ADDRESS:
            return
        amendments, address = self._amendments, match[0].rstrip("._+-@")
        _, is_mail, host = address.rpartition("@")
        if "." in host and (is_mail or host.rpartition(".")[2] in self._tables[Table.DOMAINS]):
            end = start + len(address)
            amendments.add(address, start, end, "foreign", amendments.replace(start, end))
            while "." in host:
                if host != address:
                    amendments.add(host, end - len(host), end, "foreign")
                host = host.partition(".")[2]

    def _part(self, at: int) -> _Part | None:
        if number := self._scanner.number.match(self._text, at):
            return _Part(at, number.end(), True)
        letters = _LETTERS.match(self._scripts, at)
        return letters and _Part(at, self._scanner.end_of_suffix(self._text, letters.end()), False)

    def _next_part(self, before: _Part) -> _Part | None:
        if part := self._part(before.end):
            return part._replace(is_tight=True)
        is_space = self._scripts[before.end] == SPACE
        is_link = self._text[before.end : before.end + 1] in self._tables[Table.LINKS]
        part = self._part(before.end + 1) if is_space or is_link else None
        if not part or (part.is_number and before.is_number):
            return None
        is_mixed = part.is_number != before.is_number
        is_short = min(before.end - before.start, part.end - part.start) <= 2
        if not is_space:
            return part._replace(is_tight=is_mixed or is_short)
        return part if is_mixed or (is_short and part.end - before.start <= 7) else None

    def latin_name(self, start: int) -> None:
        """The index gets every few parts in a row as one term; a query, the tight ones."""
        parts, part = [], self._part(start) if start >= self._named else None
        while part:
            parts.append(part)
            self._named, part = part.end, self._next_part(part)
        amendments = self._amendments
        anchor, terms = amendments.anchor, amendments.terms
        for number, first in enumerate(parts):
            # A name may be as long as the text, so the terms behind are not gone over again.
            while amendments.anchor < len(terms) and terms[amendments.anchor].end <= first.start:
                amendments.anchor += 1
            self._add_from(parts[number : number + _MOST_PARTS + 1])
        amendments.anchor = anchor

    def _add_from(self, window: list[_Part]) -> None:
        first, text, plain = window[0], "", self._tables[Table.PLAIN_LETTERS]
        tight = 1 + len(list(takewhile(lambda part: part.is_tight, window[1:])))
        for length, (start, end, is_number, _) in enumerate(window[:_MOST_PARTS], 1):
            if end - start > _LONGEST_PART:
                break
            written = "".join(plain.get(letter, letter) for letter in self._text[start:end])
            text += written.replace(self._scanner.thousands, "") if is_number else written
            kind = "number" if is_number and length == 1 else "foreign"
            is_required = length == tight and not first.is_tight and kind == "foreign"
            is_required = is_required and self._amendments.replace(first.start, end)
            self._amendments.add(text, first.start, end, kind, is_required)
