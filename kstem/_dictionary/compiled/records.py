"""The records that the kernel reads. Their C twins are in _kernel/tables.pxi."""

from __future__ import annotations

import struct
from array import array
from collections.abc import Sequence

from kstem._dictionary.grammar.pieces import Kind
from kstem._dictionary.grammar.steps import Detail, Step
from kstem._errors import KstemError

DECISION = 0xFFFF  # in place of a kind: the entry is an LD row, and its detail is the steps
NO_SUCH_LENGTH = -0x8000
ENTRY = struct.Struct("<HhI")  # kind, cost, detail
_KIND = struct.Struct("<IIHHHBB")  # needs, offers, symbol, link, weight, role, flags


def pack_kind(kind: Kind, symbol: int, link: int) -> bytes:
    flags = (
        kind.indexed,
        kind.may_end_inside,
        kind.empty,
        "Guess" in kind.labels,
        "User" in kind.labels,
    )
    bits = sum(flag << bit for bit, flag in enumerate(flags))
    return _KIND.pack(kind.needs, kind.offers, symbol, link, kind.weight, kind.role, bits)


def labels_key(labels: frozenset[str]) -> str:
    return " ".join(sorted(labels))


class Pool:
    """Sequences of 16-bit numbers, each stored once after its length. Offset 0 is the empty one."""

    def __init__(self) -> None:
        self.numbers = array("H", [0])
        self._offsets: dict[Detail, int] = {(): 0}

    def add(self, detail: Detail) -> int:
        if (offset := self._offsets.get(detail)) is None:
            offset = self._offsets[detail] = len(self.numbers)
            if len(detail) > 0xFFFF:
                raise KstemError("a reading has too many morphemes")
            self.numbers.append(len(detail))
            self.numbers.extend(map(ord, detail) if isinstance(detail, str) else detail)
        return offset

    def add_steps(self, steps: Sequence[Step]) -> int:
        numbers: list[int] = []
        for step in steps:
            high, low = divmod(self.add(step.detail), 0x10000)
            numbers += (step.length, step.role | step.indexed << 8, low, high)
        return self.add(tuple(numbers))
