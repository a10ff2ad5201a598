"""The records of a compiled file. docs/format.md specifies them; in C they are in format.h."""

from __future__ import annotations

import struct
from array import array
from collections.abc import Iterable, Sequence
from enum import IntEnum

from kstem._dictionary.grammar.pieces import Kind
from kstem._dictionary.grammar.steps import Decision, Form
from kstem._errors import KstemError

ENTRY_BITS = 24  # of a trie slot's second number, below its set of tails
ROW = 0xFFFF  # in place of a class: the entry is an LD row
NO_SUCH_LENGTH = -0x8000
ENTRY = struct.Struct("<HhI")  # class, cost, forms
CLASS = struct.Struct("<IIHHHBB")  # needs, offers, symbol, link, weight, role, flags
INDEXED, MAY_END_INSIDE, EMPTY, WHOLE_STEM = 1, 2, 4, 16  # the other flags are marks of a Kind
DECIDED, SETTLED = 1, 2


class Table(IntEnum):
    """The tables from strings to values, in `strings` and `overlay strings`."""

    USER_WORDS = 0
    NAMES = 1
    STOP_WORDS = 2
    LATIN_SUFFIXES = 3
    SYNONYMS = 4
    NUMERALS = 5
    COUNTERS = 6
    DATE_COUNTERS = 7
    LINKS = 8
    DOTS = 9
    DOMAINS = 10
    PLAIN_LETTERS = 11
    USER_KEYS = 12
    WHOLE_WORDS = 13
    GRAMMAR_WORDS = 14


def packed(code: str, numbers: Iterable[int]) -> bytes:
    numbers = list(numbers)
    return struct.pack(f"<{len(numbers)}{code}", *numbers)


def utf16(text: str) -> bytes:
    return text.encode("utf-16-le", "surrogatepass")


def pack_class(kind: Kind, symbol: int, link: int) -> bytes:
    flags = INDEXED * kind.indexed | MAY_END_INSIDE * kind.may_end_inside | EMPTY * kind.empty
    flags |= WHOLE_STEM * ("User" in kind.labels) | kind.marks
    return CLASS.pack(kind.needs, kind.offers, symbol, link, kind.weight, kind.role, flags)


def pack_string(table: Table, key: str, value: bytes = b"") -> bytes:
    encoded = utf16(key)
    if max(len(encoded), len(value)) >= 0x20000:
        raise KstemError(f"the entry for {key[:30]!r} is too long")
    return struct.pack("<3H", table, len(encoded) // 2, len(value) // 2) + encoded + value


def labels_key(labels: frozenset[str]) -> str:
    return " ".join(sorted(labels))


class Pool:
    """Sequences of 16-bit numbers, each stored once after its length. Offset 0 is the empty one."""

    def __init__(self) -> None:
        self._numbers = array("H", [0])
        self._offsets: dict[tuple[int, ...], int] = {(): 0}

    def __bytes__(self) -> bytes:
        return packed("H", self._numbers)

    def _add(self, numbers: tuple[int, ...]) -> int:
        if (offset := self._offsets.get(numbers)) is None:
            if len(numbers) > 0xFFFF:
                raise KstemError("a reading has too many morphemes")
            offset = self._offsets[numbers] = len(self._numbers)
            self._numbers.extend((len(numbers), *numbers))
        return offset

    def add(self, content: bytes) -> int:
        return self._add(struct.unpack(f"<{len(content) // 2}H", content))

    def add_forms(self, forms: Sequence[Form]) -> int:
        numbers: list[int] = []
        for views, text, start, end in forms:
            numbers += (views | len(text) << 8, start | end << 8, *map(ord, text))
        return self._add(tuple(numbers))

    def add_row(self, decision: Decision) -> int:
        numbers = [DECIDED * bool(decision.steps) | SETTLED * decision.settled]
        for steps in (decision.steps,) if decision.steps else decision.rivals:
            numbers.append(4 * len(steps))
            for length, role, indexed, forms, marks in steps:
                high, low = divmod(self.add_forms(forms), 0x10000)
                numbers += (length, role | (INDEXED * indexed | marks) << 8, low, high)
        return self._add(tuple(numbers))
