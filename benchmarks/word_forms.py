"""How many word forms the compiled file accepts, and its size, beside Huh and Laporte's lexicon.

The grammar has loops (compounds, suffixes, auxiliaries) and guesses, so it accepts without limit.
As in the paper, loops are cut and a word has one stem. Counted here are the distinct strings that
the rule Word accepts as one listed stem followed by nothing, by one listed particle sequence, or by
these, each at most once and in this order: a support verb or the copula, the honorific, a past
tense, the future, and an ending. The subset keeps the commonest stems, as many as the paper has.
"""

from __future__ import annotations

import tempfile
import zlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from benchmarks.retrieval import report
from kstem._compile import compile_resources
from kstem._dictionary.compiled.container import BUILT_IN, CompiledFile
from kstem._dictionary.grammar.automaton import DEAD
from kstem._dictionary.grammar.joints import FREE
from kstem._dictionary.grammar.model import START_KINDS, Model
from kstem._dictionary.grammar.pieces import Kind, Piece
from kstem._dictionary.opened import open_dictionary
from kstem._dictionary.resources.bundle import FILES, Resources
from kstem._dictionary.resources.lexicon import Entry
from kstem._dictionary.resources.table import Source
from kstem._text.hangul import is_final

SUBSET = 39_000
PAPER = {"stems": 39_130, "forms": 138_000_000, "kilobytes": 600}
_STEM_LEXICONS = ("Np", "SN", "PN", "SV", "SA", "adverbs")
_CLOSED_STEMS = ("NNB", "NP", "NR", "MM", "IC")
_STEM, _SUPPORT, _HONORIFIC, _PAST, _FUTURE, _LAST = range(6)

# After a piece: the automaton's state, the joints on offer, whether a final may follow, its rank.
_Joint = tuple[int, int, bool, int]
# Part of the way through the tails: the units still to come, and the joint after them.
_Tails = frozenset[tuple[str, _Joint]]


def _rank(entry: Entry) -> int | None:
    if entry.lexicon in _STEM_LEXICONS or entry.tag in _CLOSED_STEMS:
        return _STEM
    if entry.tag in ("XSV", "XSA", "VCP"):
        return _SUPPORT
    if entry.tag == "EP":
        return _HONORIFIC if "honorific" in entry.features else _PAST + (entry.form == "겠")
    return _LAST if entry.tag[0] in "EJ" else None


class _Counter:
    """Makes the lexicon deterministic as it goes, so that an ambiguous string counts once."""

    def __init__(self, model: Model) -> None:
        self._automaton = model.automaton
        pieces = [piece for homographs in model.pieces.values() for piece in homographs]
        self._stems = [piece for piece in pieces if _rank(piece.entry) == _STEM]
        self._affixes = [(p, rank) for p in pieces if (rank := _rank(p.entry))]
        self._after = cache(self._tails_after)
        self._moves = cache(self._moves_from)
        self._count = cache(self._count_tails)

    def _joint(self, state: int, offers: int, kind: Kind, rank: int) -> _Joint | None:
        following = self._automaton.next[state][self._automaton.symbols[kind.labels]]
        if following == DEAD or not offers & kind.needs:
            return None
        return following, kind.offers, kind.may_end_inside, rank

    def _tails_after(self, joint: _Joint) -> _Tails:
        state, offers, is_open, last_rank = joint
        tails = {("", joint)}
        for piece, rank in self._affixes:
            if rank > last_rank and (after := self._joint(state, offers, piece.kind, rank)):
                found = [(piece.units, after)] if piece.units else self._after(after)
                tails.update(t for t in found if is_open or not (t[0] and is_final(t[0][0])))
        return frozenset(tails)

    def _moves_from(self, tails: _Tails) -> dict[str, _Tails]:
        moves: dict[str, set[tuple[str, _Joint]]] = {}
        for units, joint in tails:
            if units:
                rest = [(units[1:], joint)] if units[1:] else self._after(joint)
                moves.setdefault(units[0], set()).update(rest)
        return {unit: frozenset(rest) for unit, rest in moves.items()}

    def _count_tails(self, tails: _Tails) -> int:
        ends = (joint for units, joint in tails if not units)
        may_end = any(self._automaton.final[state] and offers & FREE for state, offers, *_ in ends)
        return may_end + sum(map(self._count, self._moves(tails).values()))

    def words(self) -> int:
        start, offers = self._automaton.starts["Word"], START_KINDS["Word"].offers
        union = cache(frozenset.union)

        def count(stems: Iterable[Piece], depth: int, tails: _Tails) -> int:
            """The words that begin with the `depth` units that these stems share."""
            longer: dict[str, list[Piece]] = {}
            for stem in stems:
                if len(stem.units) > depth:
                    longer.setdefault(stem.units[depth], []).append(stem)
                elif joint := self._joint(start, offers, stem.kind, _STEM):
                    tails = union(tails, self._after(joint))
            total = self._count(tails)
            for unit, group in longer.items():
                shared = self._moves(tails).get(unit, frozenset())
                total += count(group, depth + 1, shared) - self._count(shared)
            return total

        return count(self._stems, 0, frozenset())


def count_forms(model: Model) -> int:
    return _Counter(model).words()


def commonest_stems(resources: Resources, count: int) -> Resources:
    """The resources with only the `count` cheapest entries of the open lexicons."""
    stems = (entry for entry in resources.entries if entry.lexicon in _STEM_LEXICONS)
    dropped = {
        (f"lexicons/{entry.lexicon}.tsv", entry.line)
        for entry in sorted(stems, key=lambda entry: entry.cost)[count:]
    }

    def source(name: str) -> Source:
        lines = resources.source(name).lines()
        return Source(name, "\n".join(text for _, n, text in lines if (name, n) not in dropped))

    return Resources(source)


def _figures(name: str, path: str) -> dict[str, float]:
    """`tables` leaves out the tagger's weights and the copies of the resource files."""
    sections, model = CompiledFile(path).sections, open_dictionary(path).model
    tables = b"".join(s for key, s in sections.items() if key not in FILES and "tagger" not in key)
    return {
        f"{name}_stems": sum(entry.lexicon in _STEM_LEXICONS for entry in model.resources.entries),
        f"{name}_forms": count_forms(model),
        f"{name}_file_kilobytes": Path(path).stat().st_size / 1000,
        f"{name}_tables_kilobytes": len(tables) / 1000,
        f"{name}_tables_deflated_kilobytes": len(zlib.compress(tables, 9)) / 1000,
    }


def measure(data: Path) -> dict[str, float]:
    """Needs no corpus."""
    with tempfile.TemporaryDirectory() as folder:
        subset = Path(folder, "subset.kstem")
        compile_resources(commonest_stems(open_dictionary(None).model.resources, SUBSET), subset)
        figures = {**_figures("all", BUILT_IN), **_figures("subset", str(subset))}
    return {**figures, **{f"paper_{name}": figure for name, figure in PAPER.items()}}


if __name__ == "__main__":
    report(measure, __doc__)
