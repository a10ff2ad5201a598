"""The kernel's shortcuts: for each common noun, the tails before which it needs no search.

They change no result, and a file that is compiled without the kernel goes without them.
"""

from __future__ import annotations

from collections import Counter

from kstem._dictionary.compiled.records import ENTRY, Table, pack_string, packed
from kstem._dictionary.grammar.model import END_KIND, START_KINDS, Model
from kstem._dictionary.grammar.pieces import Piece, Role
from kstem._dictionary.opened import Dictionary
from kstem._engine.runtime import Runtime, has_kernel
from kstem._engine.settings import Settings
from kstem._engine.token import Indexing

_MOST_NOUNS = 80_000
_MOST_TAILS = 32  # the empty one too
_SETS = 256


def _common_nouns(model: Model) -> list[str]:
    def cost_alone(piece: Piece) -> int:
        link, connection = piece.kind.link, model.costs.connection
        return (
            connection(START_KINDS["Text"].link, link)
            + piece.cost
            + connection(link, END_KIND.link)
        )

    nouns = (p for pieces in model.pieces.values() for p in pieces if p.kind.role == Role.NOUN)
    return list(dict.fromkeys(p.entry.form for p in sorted(nouns, key=cost_alone)))[:_MOST_NOUNS]


def shortcut_sections(dictionary: Dictionary, model: Model) -> dict[str, bytes]:
    if not has_kernel():
        return {}
    tails = ["", *model.resources.rules["tail"]][:_MOST_TAILS]
    kernel = Runtime(dictionary, Settings(Indexing())).kernel()
    words = " ".join(noun + tail for noun in _common_nouns(model) for tail in tails)
    found = dict(kernel.find_shortcuts(words, len(tails)))
    # A byte numbers the commonest sets of tails, and any other makes do with one inside it.
    sets = [0, *(bits for bits, _ in Counter(filter(None, found.values())).most_common(_SETS - 1))]
    numbers = {
        bits: max((own.bit_count(), n) for n, own in enumerate(sets) if own & bits == own)[1]
        for bits in set(found.values())
    }
    by_entry = bytearray(len(dictionary.file.section("entries")) // ENTRY.size)
    for entry, bits in found.items():
        by_entry[entry] = numbers[bits]
    return {
        "shortcuts": bytes(by_entry),
        "shortcut sets": packed("Q", sets + [0] * (_SETS - len(sets))),
        "shortcut tails": b"".join(
            pack_string(Table.TAILS, tail[::-1], packed("H", [n]))
            for n, tail in enumerate(tails)
            if n
        ),
    }
