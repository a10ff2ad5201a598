"""What spares the kernel a search: the tails of listed nouns, and the commonest other words.

They change no result, and a file that is compiled without the kernel goes without them.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from kstem._dictionary.compiled.container import pack
from kstem._dictionary.compiled.records import ENTRY_BITS, packed
from kstem._dictionary.grammar.model import END_KIND, START_KINDS, Model
from kstem._dictionary.grammar.pieces import Kind, Piece, Role
from kstem._dictionary.opened import Dictionary
from kstem._dictionary.resources.table import rows
from kstem._engine.runtime import Runtime, has_kernel
from kstem._engine.settings import Settings
from kstem._engine.token import Indexing

if TYPE_CHECKING:
    from kstem._engine._kernel import Engine as Kernel

# As in libkstem/src/format.h
_MOST_TAILS, _LONGEST_TAIL, _TAIL_SETS, _FILTER_BITS = 256, 4, 256, 14
_GOLDEN = 0x9E3779B97F4A7C15
# Each try is a search, so the commonest nouns get the most tails: how many nouns, how many tails.
_TIERS = ((8_000, 256), (8_000, 128), (16_000, 64), (200_000, 16))
_PROBES = 30  # a tail that follows none of the first nouns of a kind is not tried on the others
_MOST_WORDS = 60_000


def _nouns_by_cost(model: Model) -> dict[str, Kind]:
    def cost_alone(piece: Piece) -> int:
        link, connection = piece.kind.link, model.costs.connection
        return (
            connection(START_KINDS["Text"].link, link)
            + piece.cost
            + connection(link, END_KIND.link)
        )

    nouns = (p for pieces in model.pieces.values() for p in pieces if p.kind.role == Role.NOUN)
    return {piece.entry.form: piece.kind for piece in sorted(nouns, key=cost_alone)}


def _numbers_in(bits: int) -> Iterator[int]:
    while bits:
        yield (bits & -bits).bit_length() - 1
        bits &= bits - 1


def _plain_tails(kernel: Kernel, model: Model, tails: list[str]) -> Iterator[tuple[int, int]]:
    """Each noun's trie slot, and a bit for each tail before which it gives just its own tokens."""
    nouns = iter(_nouns_by_cost(model).items())
    seen: Counter[Kind] = Counter()
    fitting: dict[Kind, int] = defaultdict(int)
    for noun_count, tail_count in _TIERS:
        allowed = (1 << min(tail_count, len(tails))) - 1
        for noun, kind in islice(nouns, noun_count):
            seen[kind] += 1
            tried = list(_numbers_in(allowed & fitting[kind] if seen[kind] > _PROBES else allowed))
            slot, *results = kernel.try_shortcuts(
                " ".join([noun, *(noun + tails[n] for n in tried)])
            )
            if bits := sum(result << n for n, result in zip(tried, results, strict=False)):
                fitting[kind] |= bits
                yield slot, bits


def _tail_sections(kernel: Kernel, plain_trie: bytes, model: Model) -> dict[str, bytes]:
    """A noun gets the nearest of the commonest sets, and a Bloom filter takes out what is wrong.

    Where the filter errs, the kernel only searches a word that it need not.
    """
    tails = [tail for tail in ("", *model.resources.rules["tail"]) if len(tail) <= _LONGEST_TAIL]
    found = dict(_plain_tails(kernel, model, tails))
    counts = Counter(found.values())
    sets = [0, *sorted(counts, key=lambda bits: -counts[bits] * bits.bit_count())][:_TAIL_SETS]
    nearest = {
        bits: min(
            (2 * (own & ~bits).bit_count() + (bits & ~own).bit_count(), number)
            for number, own in enumerate(sets)
        )[1]
        for bits in counts
    }
    trie = memoryview(plain_trie).cast("I").tolist()
    exceptions = [0] * (1 << _FILTER_BITS)
    for slot, bits in found.items():
        trie[2 * slot + 1] |= nearest[bits] << ENTRY_BITS
        for tail in _numbers_in(sets[nearest[bits]] & ~bits):
            mixed = (slot * _MOST_TAILS + tail) * _GOLDEN % 2**64
            for shift in 32, 38, 44:
                exceptions[mixed >> 64 - _FILTER_BITS] |= 1 << (mixed >> shift) % 64
    texts = "".join(tail.ljust(_LONGEST_TAIL, "\0") for tail in tails[:_MOST_TAILS])
    flags = b"".join(bits.to_bytes(_MOST_TAILS // 8, "little") for bits in sets)
    return {
        "trie": packed("I", trie),
        "shortcut tail texts": texts.encode("utf-16-le"),
        "shortcut tail sets": flags.ljust(_TAIL_SETS * _MOST_TAILS // 8, b"\0"),
        "shortcut exceptions": packed("Q", exceptions),
    }


def with_shortcuts(sections: dict[str, bytes], model: Model) -> dict[str, bytes]:
    listed = rows(model.resources.source("lexicons/common.tsv"), ("word",), required=1)
    words = [word for _, (word,) in listed][:_MOST_WORDS]
    if not has_kernel():
        return sections
    sections = sections | _tail_sections(_kernel_on(sections), sections["trie"], model)
    _, slots, records = _kernel_on(sections).precompute(" ".join(words), len(words))
    return sections | {"shortcut word slots": slots, "shortcut words": records}


def _kernel_on(sections: dict[str, bytes]) -> Kernel:
    return Runtime(Dictionary("the new file", pack(sections)), Settings(Indexing())).kernel()
