"""Numbers, dates, Latin names and addresses in one notation, however they are written."""

import re
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from kstem._dictionary.resources.rules import COUNTER_LEVELS, DATE_PARTS, Rules
from kstem._engine.additions import merged
from kstem._engine.amounts import Amounts
from kstem._engine.scanner import Scanner
from kstem._engine.terms import NOTATION, Term
from kstem._text.characters import DIGIT, HANGUL, LATIN, SPACE, plain_letters

_MOST_PIECES = 4
_LONGEST_PIECE = 40
_LONGEST_ADDRESS = 254
_LONGEST_DOTTED = 12
_LONGEST_YEAR_SPAN = 500

_ADDRESS = re.compile(f"(?<![a-z0-9._+@-])[a-z0-9._+@-]{{1,{_LONGEST_ADDRESS + 1}}}")
_DATE = re.compile(r"(?P<year>\d{4})([-./]) ?(?P<month>\d\d?)\2 ?(?P<day>\d\d?)(?!\d)", re.ASCII)
_TELEPHONE = re.compile(r"(0\d{1,3})(?:\) ?|[-. ])(\d{3,4})[-. ](\d{4})(?!\d)", re.ASCII)
_LOCAL_TELEPHONE = re.compile(r"([1-9]\d{2,3})-(\d{4})(?!\d)", re.ASCII)
_LETTERS = re.compile(f"{LATIN}+")


class _NamePart(NamedTuple):
    start: int
    end: int
    is_number: bool
    is_tight: bool = False  # to the piece before


class Notation:
    def __init__(self, scanner: Scanner, rules: Rules) -> None:
        self.scanner, self.rules = scanner, rules
        self.amounts = Amounts(scanner, rules["numeral"])
        self.plain_letters = plain_letters()
        dots = "|".join(map(re.escape, rules["dot"])) or "(?!)"
        self.dotted = re.compile(f"[0-9]+(?:(?:{dots})[0-9]+){{1,{_LONGEST_DOTTED}}}")

    def applied(self, text: str, terms: list[Term]) -> list[Term]:
        return _Reader(self, text, terms).read()


class _Reader:
    def __init__(self, notation: Notation, text: str, terms: list[Term]) -> None:
        self._notation, self._rules, self._scanner = notation, notation.rules, notation.scanner
        self._text, self._terms = text, list(terms)
        self._scripts = notation.scanner.scripts_of(text) + "\0\0"
        self._additions: list[Term] = []
        self._anchor = 0  # the term that the stretch starts with
        # How far a query is settled, Latin names are read, and numbers are.
        self._covered = self._named = self._counted = 0

    def read(self) -> list[Term]:
        scripts = self._scripts
        for self._anchor, term in enumerate(self._terms):  # noqa: B020
            start = term.start
            if self._anchor and self._terms[self._anchor - 1].start == start:
                continue
            if term.kind == "number" or (term.kind == "foreign" and scripts[start] == LATIN):
                self._address(start)
                is_number = term.kind == "number" and start >= self._counted
                is_number = is_number and not self._date(start) and not self._telephone(start)
                if start >= self._named:
                    self._name(start)
                if is_number:
                    self._dotted(start)
                    self._number(term, is_spelled=False)
            elif start >= self._counted and scripts[start - 1] not in (HANGUL, DIGIT):
                self._number(term, is_spelled=True)
        return merged(self._terms, self._additions)

    def _add(self, text: str, start: int, end: int, kind: str, required: bool = False) -> None:
        self._additions.append(Term(text, start, end, kind, required, NOTATION))

    def _before(self, end: int) -> Iterator[int]:
        return takewhile(
            lambda n: self._terms[n].start < end, range(self._anchor, len(self._terms))
        )

    def _is_straddled(self, end: int) -> bool:
        return any(self._terms[n].required and self._terms[n].end > end for n in self._before(end))

    def _replace(self, start: int, end: int) -> bool:
        """Let a query do without the terms of a stretch, if it can."""
        if start < self._covered or self._is_straddled(end):
            return False
        for n in self._before(end):
            if self._terms[n].start >= start:
                self._terms[n] = self._terms[n]._replace(required=False)
        self._covered = end
        return True

    def _address(self, start: int) -> None:
        if not (match := _ADDRESS.match(self._text, start)) or len(match[0]) > _LONGEST_ADDRESS:
            return
        address = match[0].rstrip("._+-@")
        _, is_mail, host = address.rpartition("@")
        if "." in host and (is_mail or host.rpartition(".")[2] in self._rules["domain"]):
            end = start + len(address)
            self._add(address, start, end, "foreign", self._replace(start, end))
            while "." in host:
                if host != address:
                    self._add(host, end - len(host), end, "foreign")
                host = host.partition(".")[2]

    def _piece(self, at: int) -> _NamePart | None:
        if number := self._scanner.number.match(self._text, at):
            return _NamePart(at, number.end(), True)
        letters = _LETTERS.match(self._scripts, at)
        return letters and _NamePart(
            at, self._scanner.end_of_suffix(self._text, letters.end()), False
        )

    def _next_piece(self, before: _NamePart) -> _NamePart | None:
        if piece := self._piece(before.end):
            return piece._replace(is_tight=True)
        is_space = self._scripts[before.end] == SPACE
        is_link = self._text[before.end : before.end + 1] in self._rules["link"]
        piece = self._piece(before.end + 1) if is_space or is_link else None
        if not piece or (piece.is_number and before.is_number):
            return None
        is_mixed = piece.is_number != before.is_number
        is_short = min(before.end - before.start, piece.end - piece.start) <= 2
        if not is_space:
            return piece._replace(is_tight=is_mixed or is_short)
        return piece if is_mixed or (is_short and piece.end - before.start <= 7) else None

    def _name(self, start: int) -> None:
        """The index gets every few pieces in a row as one term; a query, the tight ones."""
        pieces, piece = [], self._piece(start)
        while piece:
            pieces.append(piece)
            self._named, piece = piece.end, self._next_piece(piece)
        anchor = self._anchor
        for number, first in enumerate(pieces):
            # A name may be as long as the text, so the terms behind are not gone over again.
            while self._anchor < len(self._terms) and self._terms[self._anchor].end <= first.start:
                self._anchor += 1
            window = pieces[number : number + _MOST_PIECES + 1]
            tight = 1 + len(list(takewhile(lambda piece: piece.is_tight, window[1:])))
            text = ""
            for length, (start, end, is_number, _) in enumerate(window[:_MOST_PIECES], 1):
                if end - start > _LONGEST_PIECE:
                    break
                written = self._text[start:end].translate(self._notation.plain_letters)
                text += written.replace(self._scanner.thousands, "") if is_number else written
                kind = "number" if is_number and length == 1 else "foreign"
                is_required = length == tight and not first.is_tight and kind == "foreign"
                self._add(
                    text, first.start, end, kind, is_required and self._replace(first.start, end)
                )
        self._anchor = anchor

    def _date(self, start: int) -> bool:
        date = _DATE.match(self._text, start)
        if not (
            date and int(date["year"]) and 0 < int(date["month"]) < 13 and 0 < int(date["day"]) < 32
        ):
            return False
        required, self._counted = self._replace(start, date.end()), date.end()
        for part in DATE_PARTS:
            number = str(int(date[part]))
            self._add(number, *date.span(part), "number")
            self._add(number + self._rules["date"][part], *date.span(part), "number", required)
        return True

    def _telephone(self, start: int) -> bool:
        if found := _TELEPHONE.match(self._text, start):
            self._add(found[2] + found[3], found.start(2), found.end(), "number")
        else:
            found = _LOCAL_TELEPHONE.match(self._text, start)
            if not found or 0 <= int(found[2]) - int(found[1]) <= _LONGEST_YEAR_SPAN:
                return False
        self._add("".join(found.groups()), *found.span(), "number", self._replace(*found.span()))
        self._counted = found.end()
        return True

    def _dotted(self, start: int) -> None:
        """5·18 as 5.18."""
        found = self._notation.dotted.match(self._text, start)
        if found and len(found[0]) <= _LONGEST_DOTTED:
            text = self._scanner.point.join(re.findall("[0-9]+", found[0]))
            self._add(text, *found.span(), "number", self._replace(*found.span()))

    def _with_counters(self, number: str, start: int, end: int, level: int) -> bool:
        """Add a number with each counter that follows it. Returns whether there was one."""
        first = end + (self._text[end : end + 1] == " ")
        counters = self._rules["counter"]
        ends = sorted(
            first + len(counter)
            for counter, its_level in counters.items()
            if self._text.startswith(counter, first) and COUNTER_LEVELS.index(its_level) >= level
        )
        whole = [at for at in ends if not self._is_straddled(at)]
        found = ends if first == end else whole
        for at in found:
            required = [at] == whole[-1:] and self._replace(start, at)
            self._add(number + self._text[first:at], start, at, "number", required)
        return bool(found)

    def _number(self, term: Term, is_spelled: bool) -> None:
        start = term.start
        amount, end = self._notation.amounts.read(self._text, start, is_spelled)
        if end > start:
            level = is_spelled * (1 if end - start > 1 else 2)
            is_counted = self._with_counters(str(amount), start, end, level)
            if is_counted or not (is_spelled or self._is_straddled(end)):
                self._add(
                    str(amount), start, end, "number", not is_spelled and self._replace(start, end)
                )
                self._counted = end
                return
        if not is_spelled:
            number = term.text.removeprefix("0") if len(term.text) == 2 else term.text
            self._with_counters(number, start, term.end, 0)
            if number != term.text:
                self._add(number, start, term.end, "number", self._replace(start, term.end))
