"""Every piece by its units, cheapest first.

Nouns are nine tenths of the lexicons, and one word meets few of them. So unless all the entries
have been read already, a noun's row is parsed only when it is first asked for.
"""

from collections.abc import Iterable, Iterator, Mapping
from operator import attrgetter
from typing import Any

from kstem._dictionary.grammar.conjugation import Conjugation
from kstem._dictionary.grammar.pieces import Piece, pieces_of
from kstem._dictionary.grammar.variants import unlisted_spellings
from kstem._dictionary.resources.bundle import Resources
from kstem._dictionary.resources.lexicon import LEXICONS, Entry, read_lexicon, read_row
from kstem._dictionary.resources.table import content_lines
from kstem._errors import InputError
from kstem._support.collector import collector_paused
from kstem._support.lazy import lazy
from kstem._support.matcher import Matcher, make_matcher
from kstem._text.hangul import to_units

_NOUN_LEXICONS = ("Np", "SN", "PN")  # the first of LEXICONS, so ties fall alike either way

_COST = attrgetter("cost")
_Row = tuple[str, str, int, str]  # lexicon, file, line number, line


class PieceTable(Mapping[str, list[Piece]]):
    @collector_paused()
    def __init__(self, resources: Resources, conjugation: Conjugation) -> None:
        self._resources, self._conjugation = resources, conjugation
        self._unparsed: dict[str, list[_Row]] = {}
        self._expanded: dict[str, list[Piece]] = {}
        self._ready: dict[str, list[Piece]] = {}
        self.label_sets: set[frozenset[str]] = set()
        for entry in resources.entries if resources.has_read_entries else self._all_but_nouns():
            self._add(entry)
        self._keys = dict.fromkeys([*self._unparsed, *self._expanded])
        self.variants = list(unlisted_spellings(resources.spellings, self, conjugation))
        for entry in self.variants:
            self._add(entry)
        self._keys |= dict.fromkeys(self._expanded)
        self._ready.clear()

    def _add(self, entry: Entry) -> None:
        for piece in self._pieces_of(entry):
            self._expanded.setdefault(piece.units, []).append(piece)
            self.label_sets.add(piece.kind.labels)

    def _all_but_nouns(self) -> Iterator[Entry]:
        for lexicon in LEXICONS:
            source = self._resources.source(f"lexicons/{lexicon}.tsv")
            if lexicon in _NOUN_LEXICONS:
                self._set_aside((lexicon, *line) for line in content_lines(source.lines()))
            else:
                yield from read_lexicon(lexicon, source)

    def _set_aside(self, rows: Iterable[_Row]) -> None:
        by_labels: dict[tuple[str, ...], _Row] = {}
        for row in rows:
            form, *cells = row[-1].split("\t")
            self._unparsed.setdefault(to_units(form.strip()), []).append(row)
            features = cells[2].split() if len(cells) > 2 else ()
            by_labels[tuple([feature for feature in features if "=" not in feature])] = row
        for row in by_labels.values():
            self.label_sets.update(piece.kind.labels for piece in self._pieces_of(read_row(*row)))

    def _pieces_of(self, entry: Entry) -> list[Piece]:
        try:
            return list(pieces_of(entry, self._conjugation, self._resources))
        except ValueError as error:
            source = self._resources.source(f"lexicons/{entry.lexicon}.tsv")
            raise InputError(source.name, entry.line, str(error)) from None

    def expanded(self) -> Iterator[Piece]:
        """Every piece but the nouns that are set aside, which are spelled as their forms are."""
        return (piece for pieces in self._expanded.values() for piece in pieces)

    @lazy
    def matches(self) -> Matcher:
        """Finds the spellings in a string of units. No piece is needed before it is met."""
        return make_matcher(self._keys)

    def get(self, units: str, default: Any = None) -> Any:  # type: ignore[override]
        return self[units] if units in self._keys else default

    def __getitem__(self, units: str) -> list[Piece]:
        if (pieces := self._ready.get(units)) is None:
            pieces = list(self._expanded.get(units, ()))
            for row in reversed(self._unparsed.get(units, ())):
                pieces[:0] = self._pieces_of(read_row(*row))
            if not pieces:
                raise KeyError(units)
            if len(pieces) > 1:
                pieces.sort(key=_COST)
            self._ready[units] = pieces
        return pieces

    def __contains__(self, units: object) -> bool:
        return units in self._keys

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)
