"""What spares the kernel a search: the tails of listed nouns, and the commonest other words.

They change no result, and a file that is compiled without the kernel goes without them.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator

from kstem._dictionary.compiled.records import ENTRY_BITS, packed
from kstem._dictionary.grammar.model import END_KIND, START_KINDS, Model
from kstem._dictionary.grammar.pieces import Kind, Piece, Role
from kstem._dictionary.opened import Dictionary
from kstem._dictionary.resources.table import rows
from kstem._engine.runtime import Runtime, has_kernel
from kstem._engine.settings import Settings
from kstem._engine.token import Indexing

_MOST_TAILS = 256  # the empty one too
_LONGEST_TAIL = 4
_SETS = 256
_MOST_WORDS = 60_000
# Each try is a search, so a noun gets as many tails as its rank deserves.
_TAILS_BY_RANK = {8_000: 256, 16_000: 128, 32_000: 64, 250_000: 16}
_PROBES = 30  # a tail that follows none of the first nouns of a kind is not tried on the others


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


def _found(dictionary: Dictionary, model: Model, tails: list[str]) -> Iterator[tuple[int, ...]]:
    """Each noun's trie slot and rank, and two bits for each tail: the terms, and all modes."""
    kernel = Runtime(dictionary, Settings(Indexing())).kernel()
    nouns = enumerate(_nouns_by_cost(model).items())
    seen: Counter[Kind] = Counter()
    fitting: dict[Kind, int] = defaultdict(int)
    for last, count in _TAILS_BY_RANK.items():
        for rank, (noun, kind) in nouns:
            seen[kind] += 1
            wanted = fitting[kind] if seen[kind] > _PROBES else -1
            tried = [n for n in range(min(count, len(tails))) if wanted >> 2 * n & 1]
            words = " ".join([noun, *(noun + tails[n] for n in tried)])
            slot, *results = kernel.try_shortcuts(words)
            bits = sum(result << 2 * n for n, result in zip(tried, results, strict=False))
            fitting[kind] |= bits
            yield slot, rank, bits
            if rank == last:
                break


def shortcut_sections(dictionary: Dictionary, model: Model) -> dict[str, bytes]:
    if not has_kernel():
        return {}
    tails = [t for t in ("", *model.resources.rules["tail"]) if len(t) <= _LONGEST_TAIL]
    tails = tails[:_MOST_TAILS]
    found = [row for row in _found(dictionary, model, tails) if row[2]]
    import pickle; pickle.dump(found, open("/tmp/found.pk", "wb"))
    # A byte numbers the most useful sets of tails, and any other makes do with one inside it.
    use: Counter[int] = Counter()
    for _, rank, bits in found:
        use[bits] += 1_000_000 // (rank + 4_000)
    sets = [0, *(bits for bits, _ in use.most_common(_SETS - 1))]
    sets.sort(key=int.bit_count)
    inside = {bits: max(n for n, own in enumerate(sets) if own & bits == own) for bits in use}
    trie = dictionary.file.section("trie").cast("I").tolist()
    for slot, _, bits in found:
        trie[2 * slot + 1] |= inside[bits] << ENTRY_BITS
    sets += [0] * (_SETS - len(sets))
    return {
        "trie": packed("I", trie),
        "shortcut tail sets": b"".join(bits.to_bytes(_MOST_TAILS // 4, "little") for bits in sets),
        "shortcut tail texts": "".join(t.ljust(_LONGEST_TAIL, "\0") for t in tails).encode("utf-16-le"),
    }


def common_word_sections(dictionary: Dictionary, model: Model) -> dict[str, bytes]:
    listed = rows(model.resources.source("lexicons/common.tsv"), ("word",), required=1)
    words = [word for _, (word,) in listed][:_MOST_WORDS]
    if not has_kernel():
        return {}
    kernel = Runtime(dictionary, Settings(Indexing())).kernel()
    _, slots, records = kernel.precompute(" ".join(words), len(words))
    return {"shortcut word slots": slots, "shortcut words": records}
