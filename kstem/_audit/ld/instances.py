"""Every string that the lexicons let one read in two ways, class by class.

A pattern sets `xy·z` against `x·yz`. Its instances for one `y` are all the fitting `x` with all the
fitting `z`, so they are kept as two lists, and memory does not grow with their number.
"""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from kstem._dictionary.grammar.automaton import Automaton
from kstem._dictionary.grammar.joints import FREE
from kstem._dictionary.grammar.pieces import Piece

NOTHING = ""  # the lexicon of the second piece, for a reading of one piece
_LEXICONS = {
    "SN": "SN", "Np": "SN", "PN": "SN", "PF": "PF", "SF": "SF", "NPP": "NPP", "SV": "stem",
    "SA": "stem", "endings": "ending", "adverbs": "adverb",
}  # fmt: skip

_Homographs = tuple[Piece | None, ...]  # the pieces of one spelling, the cheapest first
_Rivals = tuple[_Homographs, _Homographs]  # in the first reading, and in the second
_Fit = tuple[int, int, int]  # the automaton's symbol, and the joints needed and offered
_Groups = dict[tuple[tuple[_Fit | None, ...], ...], list[_Rivals]]


class AmbiguityShape(NamedTuple):
    ambiguity: str
    first: tuple[str, str]  # the lexicons of xy and z
    second: tuple[str, str]  # of x and yz
    same_cut: bool = False  # y is empty

    def __str__(self) -> str:
        return " / ".join("-".join(filter(None, pair)) for pair in (self.first, self.second))


PATTERNS = (
    AmbiguityShape("P1", ("PF", NOTHING), ("SN", NOTHING), same_cut=True),
    AmbiguityShape("P1", ("SN", NOTHING), ("SF", NOTHING), same_cut=True),
    AmbiguityShape("P1", ("SF", NOTHING), ("NPP", NOTHING), same_cut=True),
    AmbiguityShape("P1", ("SN", "SF"), ("SN", "NPP"), same_cut=True),
    AmbiguityShape("P2", ("PF", "SN"), ("PF", "SN")),
    AmbiguityShape("P2", ("SN", "SF"), ("SN", "SF")),
    AmbiguityShape("P2", ("SN", "SN"), ("SN", "SN")),
    AmbiguityShape("P2", ("SN", "NPP"), ("SN", "NPP")),
    AmbiguityShape("P3", ("SN", "SF"), ("SN", "NPP")),
    AmbiguityShape("P3", ("SN", "NPP"), ("SN", "SF")),
    AmbiguityShape("P4", ("SN", "SF"), ("PF", "SN")),
    AmbiguityShape("P4", ("SN", "NPP"), ("PF", "SN")),
    AmbiguityShape("noun-particle", ("SN", NOTHING), ("SN", "NPP")),
    AmbiguityShape("noun-particle", ("SN", NOTHING), ("SN", "SF")),
    AmbiguityShape("noun-verb", ("SN", NOTHING), ("stem", "ending"), same_cut=True),
    AmbiguityShape("noun-verb", ("SN", NOTHING), ("stem", "ending")),
    AmbiguityShape("noun-verb", ("SN", "NPP"), ("stem", "ending"), same_cut=True),
    AmbiguityShape("noun-verb", ("SN", "NPP"), ("stem", "ending")),
    AmbiguityShape("noun-verb", ("stem", "ending"), ("SN", "NPP")),
    AmbiguityShape("noun-verb", ("SN", NOTHING), ("adverb", NOTHING), same_cut=True),
    AmbiguityShape("noun-verb", ("adverb", NOTHING), ("SN", "NPP")),
)


class Block(NamedTuple):
    """Each head with each tail is an instance. Both hold a piece for each of the two readings."""

    heads: list[tuple[Piece, Piece]]
    tails: list[tuple[Piece | None, Piece | None]]


class Instances:
    """Homographs within a lexicon make one instance: the cheapest that fits stands for them."""

    def __init__(self, pieces: Iterable[Piece], automaton: Automaton) -> None:
        self._automaton = automaton
        self.lexicons: dict[str, dict[str, _Homographs]] = {name: {} for name in _LEXICONS.values()}
        self.lexicons[NOTHING] = {"": (None,)}
        for piece in sorted(pieces, key=lambda piece: piece.cost):
            for label in piece.kind.labels.intersection(_LEXICONS):
                name = _LEXICONS[label]
                known = self.lexicons[name].get(piece.units, ())
                if not (known and name == "SN"):  # all nouns of one spelling fit alike
                    self.lexicons[name][piece.units] = (*known, piece)

    def blocks(self, pattern: AmbiguityShape) -> Iterator[Block]:
        long_heads, short_tails, short_heads, long_tails = (
            self.lexicons[name] for name in (*pattern.first, *pattern.second)
        )
        heads: dict[str, list[_Rivals]] = {}  # by y
        for xy, pieces in long_heads.items():
            for cut in [len(xy)] if pattern.same_cut else range(1, len(xy)):
                if xy[:cut] in short_heads:
                    heads.setdefault(xy[cut:], []).append((pieces, short_heads[xy[:cut]]))
        tails: dict[str, list[_Rivals]] = {}
        for yz, pieces in long_tails.items():
            for cut in [0] if pattern.same_cut else range(1, len(yz) + 1):
                if yz[:cut] in heads and yz[cut:] in short_tails:
                    tails.setdefault(yz[:cut], []).append((short_tails[yz[cut:]], pieces))
        for y in tails:
            yield from self._fitting(self._groups(heads[y]), self._groups(tails[y]))

    def _groups(self, rivals: Iterable[_Rivals]) -> _Groups:
        """Those that fit the same neighbours."""
        groups: _Groups = {}
        for one, other in rivals:
            fits = (tuple(map(self._fit, one)), tuple(map(self._fit, other)))
            groups.setdefault(fits, []).append((one, other))
        return groups

    def _fit(self, piece: Piece | None) -> _Fit | None:
        if piece is None:
            return None
        return self._automaton.symbols[piece.kind.labels], piece.kind.needs, piece.kind.offers

    def _fitting(self, heads: _Groups, tails: _Groups) -> Iterator[Block]:
        for head_fits, tail_fits in product(heads, tails):
            first = self._first_fit(head_fits[0], tail_fits[0])
            if first and (second := self._first_fit(head_fits[1], tail_fits[1])):
                chosen = ((one[first[0]], other[second[0]]) for one, other in heads[head_fits])
                yield Block(
                    [(one, other) for one, other in chosen if one and other],
                    [(one[first[1]], other[second[1]]) for one, other in tails[tail_fits]],
                )

    def _first_fit(
        self, heads: tuple[_Fit | None, ...], tails: tuple[_Fit | None, ...]
    ) -> tuple[int, int] | None:
        for (m, head), (n, tail) in product(enumerate(heads), enumerate(tails)):
            if head is None or tail is None or self._is_word(head, tail):
                return m, n
        return None

    def _is_word(self, head: _Fit, tail: _Fit) -> bool:
        (first, _, between), (second, needs, at_end) = head, tail
        automaton = self._automaton
        state = automaton.next[automaton.next[automaton.starts["Word"]][first]][second]
        return bool(between & needs and at_end & FREE and automaton.final[state])
