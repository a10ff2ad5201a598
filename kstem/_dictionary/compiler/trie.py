"""Building the double-array trie.

Each slot holds `base << 9 | label`. The child of a slot by a label is the slot `base + label`, if
that slot has the label. No two nodes share a base, so the label alone proves the edge. Slot 0 is
the root, and base 0 marks a leaf.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from itertools import groupby

from kstem._errors import KstemError
from kstem._text.hangul import unit_code

LABEL_BITS = 9
_MOST_SLOTS = 1 << 32 - LABEL_BITS
_PATIENCE = 64  # how many crowded slots to try before giving them up to nodes with one child


class _Slots:
    def __init__(self) -> None:
        self.cells = [0]
        self._taken = bytearray(b"\1")
        self._bases = bytearray(b"\1")
        self._search_from = [1, 1]  # for nodes with one child, and with several

    def place(self, labels: list[int]) -> int:
        """Claim a base under which every label's slot is free."""
        taken, bases, several = self._taken, self._bases, len(labels) > 1
        slot, tries = max(self._search_from[several], labels[0] + 1), 0
        while True:
            if len(taken) < slot + 4096:
                for table in (taken, bases):
                    table.extend(bytes(8192))
                self.cells += [0] * 8192
            slot = taken.index(0, slot)
            tries += 1
            if tries == 1 or tries % _PATIENCE == 0:
                self._search_from[several] = slot
            base = slot - labels[0]
            fits = slot + 512 < len(taken) and not any(taken[base + label] for label in labels)
            if fits and not bases[base]:
                break
            slot += 1
        if base + labels[-1] >= _MOST_SLOTS:
            raise KstemError(f"the lexicons need more than {_MOST_SLOTS:,} trie nodes")
        bases[base] = 1
        for label in labels:
            taken[base + label] = 1
            self.cells[base + label] = label
        return base

    def used(self) -> list[int]:
        return self.cells[: self._taken.rindex(1) + 1]


def build_trie(keys: Iterable[str]) -> tuple[list[int], dict[int, str]]:
    """The slots, and the key that ends at each slot where one does."""
    slots = _Slots()
    ends: dict[int, str] = {}
    pending = deque([(0, 0, sorted(keys))])
    while pending:
        slot, depth, below = pending.pop()
        if below and len(below[0]) == depth:
            ends[slot] = below.pop(0)
        children = {
            unit_code(unit): list(group)
            for unit, group in groupby(below, lambda k: k[depth])  # noqa: B023
        }
        if children:
            base = slots.place(sorted(children))
            slots.cells[slot] |= base << LABEL_BITS
            pending += ((base + label, depth + 1, group) for label, group in children.items())
    return slots.used(), ends
