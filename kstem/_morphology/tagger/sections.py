"""The tagger's sections of the compiled file, so that `pos` starts without parsing a lexicon.

`tagger recipes` says how to get an entry's morphemes from its units, and `tagger entries` has the
number of a recipe for each entry of the trie. The other sections are tagger.tsv as numbers.
"""

from __future__ import annotations

import sys
import zlib
from array import array
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import accumulate, pairwise
from os.path import commonprefix

from kstem._dictionary.compiled.container import CompiledFile
from kstem._dictionary.compiled.records import ENTRY, ENTRY_BITS
from kstem._dictionary.compiler.trie import LABEL_BITS
from kstem._dictionary.grammar.model import Model
from kstem._dictionary.grammar.pieces import Piece
from kstem._dictionary.resources.table import Source
from kstem._morphology.tagger import rules, weights
from kstem._morphology.tagger.morphemes import Tagged, spelled
from kstem._text.hangul import from_units, to_units, unit_code

_LARGEST_SECTION = 1 << 28


def numbers(code: str, content: bytes | memoryview) -> array[int]:
    """Little-endian bytes as numbers."""
    result = array(code)
    result.frombytes(content[: len(content) - len(content) % result.itemsize])
    if sys.byteorder != "little":
        result.byteswap()
    return result


def _deflated(code: str, values: Iterable[int]) -> bytes:
    """All the lowest bytes come first, then the next, which compresses far better."""
    packed = numbers(code, array(code, values).tobytes())
    content, size = packed.tobytes(), packed.itemsize
    return zlib.compress(b"".join(content[n::size] for n in range(size)), 9)


def inflated(file: CompiledFile, name: str, code: str) -> array[int]:
    try:
        planes = zlib.decompressobj().decompress(file.section(name), _LARGEST_SECTION)
    except zlib.error:
        raise file.error(f"damaged: the section {name} cannot be read") from None
    size = array(code).itemsize
    count = len(planes) // size
    content = bytearray(count * size)
    for n in range(size):
        content[n::size] = planes[n * count : (n + 1) * count]
    return numbers(code, bytes(content))


def first_entry(trie: array[int], units: str) -> int:
    """Of those with a spelling. A slot is two numbers: its cell and its first entry."""
    slot = 0
    for label in map(unit_code, units):
        base = trie[2 * slot] >> LABEL_BITS
        found = base and 2 * (base + label + 1) < len(trie)
        slot = base + label if found and trie[2 * (base + label)] % 2**LABEL_BITS == label else 0
    return trie[2 * slot + 1] % 2**ENTRY_BITS


def _recipe(piece: Piece) -> str:
    """The piece's class, then for each morpheme: tag, length, units to drop, units to add, base."""
    cells, at = [piece.kind.link[1]], 0
    morphs = list(spelled(piece.morphs, piece.units))
    for number, (base, tag, form, length) in enumerate(morphs, 1):
        written, wanted = piece.units[at : at + length], to_units(form)
        kept = len(commonprefix((written, wanted)))
        size = length if number < len(morphs) else ""
        cells.append(f"{tag},{size},{length - kept},{wanted[kept:]},{base * (base != form)}")
        at += length
    return " ".join(cells)


def follow_recipe(recipe: str, units: str) -> tuple[str, list[Tagged]]:
    """An entry's class and morphemes. Raises ValueError if the recipe is damaged."""
    link, *cells = recipe.split(" ")
    parts = []
    for cell in cells:
        tag, size, dropped, added, base = cell.split(",")
        length = int(size) if size else len(units)
        form = from_units(units[: length - int(dropped)] + added)
        if not form or not tag:
            raise ValueError("a morpheme is empty")
        parts.append(Tagged(form, tag, base or form, length))
        units = units[length:]
    return link, parts


def trained_sections(weight_file: Source, rule_file: Source) -> dict[str, bytes]:
    rules.read_rules(rule_file)  # for its errors
    names, costs = weights.read_weights(weight_file)
    keys = sorted(costs)
    return {
        "tagger names": zlib.compress("\n".join(names).encode(), 9),
        "tagger features": _deflated("Q", (b - a for a, b in pairwise([0, *keys]))),
        "tagger costs": _deflated("h", (costs[key] for key in keys)),
    }


def load_weights(file: CompiledFile) -> tuple[weights.Names, Iterable[tuple[int, int]]]:
    listed = file.text("tagger names").split()
    keys = list(accumulate(inflated(file, "tagger features", "Q")))
    costs = inflated(file, "tagger costs", "h")
    if (
        len(keys) != len(costs)
        or len(listed) >> weights.NAME_BITS
        or any(k >> 64 for k in keys[-1:])
    ):
        raise file.error("damaged: the tagger's weights do not fit together")
    names = weights.Names(zip(listed, range(1, len(listed) + 1), strict=True))
    return names, zip(keys, costs, strict=True)


def tagger_sections(model: Model, kernel: Mapping[str, bytes]) -> dict[str, bytes]:
    """`kernel` is the result of `kernel_sections(model)`."""
    trie = numbers("I", kernel["trie"])
    recipes: dict[str, int] = {}
    entries = [0] * (len(kernel["entries"]) // ENTRY.size)
    for units, pieces in model.pieces.items():
        for number, piece in enumerate(pieces, first_entry(trie, units)):
            entries[number] = recipes.setdefault(_recipe(piece), len(recipes))
    # Most entries of a class have one recipe, so the differences from it deflate to almost nothing.
    classes = [number for number, _, _ in ENTRY.iter_unpack(kernel["entries"])]
    pairs = list(zip(classes, entries, strict=True))
    usual = dict(pair for pair, _ in reversed(Counter(pairs).most_common()))
    source = model.resources.source
    return {
        "tagger recipes": zlib.compress("\n".join(recipes).encode(), 9),
        "tagger entries": _deflated("I", (recipe ^ usual[number] for number, recipe in pairs)),
        "tagger usual": _deflated("I", (usual.get(n, 0) for n in range(len(model.kinds)))),
        **trained_sections(source(weights.FILE), source(rules.FILE)),
    }
