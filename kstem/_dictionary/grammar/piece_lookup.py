"""The pieces of a few words, without the seconds that it takes to make them all."""

from collections.abc import Iterator, Mapping
from typing import Any

from kstem._dictionary.grammar.conjugation import Conjugation
from kstem._dictionary.grammar.piece_table import PieceTable
from kstem._dictionary.grammar.pieces import Piece, pieces_of
from kstem._dictionary.resources.bundle import Resources
from kstem._dictionary.resources.lexicon import (
    LEXICONS,
    LONGEST_FORM,
    Entry,
    format_parts,
    parse_parts,
    read_row,
)
from kstem._dictionary.resources.table import SortedRows, Source
from kstem._support.lazy import lazy
from kstem._support.matcher import make_matcher
from kstem._text.hangul import from_units, to_units

_MOST_LOOKUPS = 4000  # about a hundred words; past that, the whole table pays for itself
_VARIANTS = "variants"
_TABLES = (*LEXICONS, _VARIANTS)  # in the order in which ties fall


def lookup_index(table: PieceTable) -> dict[str, Any]:
    """What `PieceLookup` cannot tell from the lexicons' forms.

    `rewrites` leads from a spelling back to the forms that may have it: for the end of a spelling,
    what a form has in its place, and in which table.
    """
    variants = set(table.variants)
    rewrites: dict[str, set[tuple[str, int]]] = {}
    for piece in table.expanded():
        if piece.units != (form := to_units(piece.entry.form)):
            # A rewrite has one unit at least, or every spelling would meet it.
            kept = max(len(piece.units) - 1, 0)
            while not form.startswith(piece.units[:kept]):
                kept -= 1
            place = _TABLES.index(_VARIANTS if piece.entry in variants else piece.entry.lexicon)
            rewrites.setdefault(piece.units[kept:], set()).add((form[kept:], place))
    return {
        "rewrites": {end: sorted(found) for end, found in sorted(rewrites.items())},
        "longest": max(2 * LONGEST_FORM, *(len(piece.units) for piece in table.expanded()), 0),
        _VARIANTS: "\n".join(map(_variant_row, table.variants)),
    }


def _variant_row(e: Entry) -> str:
    cells = e.form, e.lexicon, e.tag, e.cost, " ".join(e.features), format_parts(e.parts), e.line
    return "\t".join(map(str, cells))


def _variant(row: str) -> Entry:
    form, lexicon, tag, cost, features, parts, line = row.split("\t")
    morphemes = parse_parts(parts) if parts else ()
    return Entry(lexicon, form, tag, int(cost), tuple(features.split()), morphemes, "", int(line))


class PieceLookup(Mapping[str, list[Piece]]):
    """The same mapping as a PieceTable, which takes over once many spellings are asked for."""

    def __init__(
        self, resources: Resources, conjugation: Conjugation, index: dict[str, Any]
    ) -> None:
        self._resources, self._conjugation = resources, conjugation
        self._rewrites, self._longest = index["rewrites"], index["longest"]
        self._rows = [resources.sorted_rows(f"lexicons/{lexicon}.tsv") for lexicon in LEXICONS]
        self._rows.append(SortedRows(Source(_VARIANTS, index[_VARIANTS])))
        self._found: dict[str, list[Piece]] = {}

    @lazy
    def _whole(self) -> PieceTable:
        table = PieceTable(self._resources, self._conjugation)
        # From here on, bulk use pays nothing for this class.
        self.get, self.matches = table.get, table.matches  # type: ignore[method-assign,assignment]
        return table

    def _look_up(self, units: str) -> list[Piece]:
        forms = {(place, units) for place in range(len(_TABLES))}
        for cut in range(len(units) + 1):
            ends = self._rewrites.get(units[cut:], ()) if cut < len(units) or not units else ()
            forms.update((place, units[:cut] + end) for end, place in ends)
        rows = {
            (place, row) for place, form in forms for row in self._rows[place].of(from_units(form))
        }
        pieces: list[Piece] = []
        for place, row in sorted(rows):
            is_variant = _TABLES[place] == _VARIANTS
            entry = _variant(row[-1]) if is_variant else read_row(_TABLES[place], *row)
            pieces += pieces_of(entry, self._conjugation, self._resources)
        return sorted((p for p in pieces if p.units == units), key=lambda piece: piece.cost)

    def get(self, units: str, default: Any = None) -> Any:  # type: ignore[override]
        if (pieces := self._found.get(units)) is None:
            if len(self._found) > _MOST_LOOKUPS:
                return self._whole.get(units, default)
            pieces = self._found[units] = self._look_up(units)
        return pieces or default

    def matches(self, units: str) -> list[tuple[int, int]]:
        """Finds the spellings in a string of units, with a matcher of those that can occur."""
        stretches = (
            units[start:end]
            for start in range(len(units))
            for end in range(start + 1, min(start + self._longest, len(units)) + 1)
        )
        return make_matcher(filter(self.get, stretches))(units)

    def __getitem__(self, units: str) -> list[Piece]:
        pieces: list[Piece] | None = self.get(units)
        if pieces is None:
            raise KeyError(units)
        return pieces

    def __iter__(self) -> Iterator[str]:
        return iter(self._whole)

    def __len__(self) -> int:
        return len(self._whole)
