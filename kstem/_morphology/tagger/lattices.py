"""The tagger's lattice for one token, and the tokens of a sentence."""

from typing import NamedTuple

from kstem._engine.interface import GUESSED, LISTED, Engine
from kstem._morphology.tagger.edges import Edge, Edges
from kstem._morphology.tagger.morphemes import Tagged
from kstem._morphology.tagger.tables import RULES, STRAY
from kstem._morphology.tagger.user_layer import UserLayer
from kstem._text.hangul import to_units

# The engine's search gives the edges on a path this much dearer than its cheapest, or less.
_MARGIN, _GUESS_MARGIN = 700, 450
_BEAM = 900
LONGEST_CACHED = 24  # characters
# The cache is emptied when it holds this many edges. Runs share listed edges, but seldom guesses.
_CACHED_EDGES = 1_200_000
_EDGES_FOR_A_GUESS = 10


class Lattice(NamedTuple):
    """A token that has one reading has no `starts`, and that reading as its only edge."""

    units: str  # empty where the token is not Hangul
    rule: int  # of the grammar, to start from
    starts: tuple[int, ...]  # for each edge, its first unit; in rising order, empty edges first
    edges: tuple[Edge, ...]


class Token(NamedTuple):
    lattice: Lattice
    spaced: bool  # from the token before it
    last: int  # the name of its last character
    text: str
    start: int
    end: int


def one_reading(edge: Edge, units: str = "") -> Lattice:
    return Lattice(units, 0, (), (edge,))


class Lattices:
    def __init__(self, edges: Edges, engine: Engine, guess: bool, user: UserLayer | None) -> None:
        self._edges = edges
        self._engine = engine
        self._guess = guess
        self._user = user
        self._cache: dict[tuple[str, int], Lattice] = {}
        self._cached_edges = 0

    def of(self, run: str, rule: int) -> Lattice:
        """The lattice of a run of Hangul."""
        if lattice := self._cache.get((run, rule)):
            return lattice
        lattice, guesses = self._build(run, rule)
        if len(run) <= LONGEST_CACHED:
            if self._cached_edges > _CACHED_EDGES:
                self._cache, self._cached_edges = {}, 0
            self._cache[run, rule] = lattice
            self._cached_edges += len(lattice.edges) + _EDGES_FOR_A_GUESS * (1 + guesses)
        return lattice

    def _build(self, run: str, rule: int) -> tuple[Lattice, int]:
        """With the number of its guessed edges."""
        units, listed, user = to_units(run), self._edges.listed, self._user
        first = [(rule, 0, 0), STRAY] if rule == RULES["Text"] else [(rule, 0, 0)]
        near = self._engine.near_edges(run, first, _BEAM, _MARGIN, self._guess)
        starts: list[int] = []
        edges: list[Edge] = []
        guesses = 0
        for start, end, source, number, cost in sorted(
            {edge[:5] for edge in near if edge[2] != GUESSED or edge[5] <= _GUESS_MARGIN}
        ):
            if source == LISTED:
                found = listed(number, units[start:end])
            elif source == GUESSED:
                found = self._edges.guessed(units[start:end], number, cost)
                guesses += len(found)
            elif user:
                found = [user.edge(units[start:end], number)]
            else:
                raise self._edges.tables.file.error("damaged: its user's entries are missing")
            edges += found
            starts += [start] * len(found)
        decided = user.decided(run) if user and rule == RULES["Text"] else None
        if decided and all(edge.kind.weight == 1 for edge in edges):  # a user's entry outranks it
            return one_reading(self._edges.fixed(decided), units), 0
        if not edges:  # nothing is dropped, even where an edited grammar finds no path
            whole = Tagged(run, "NNG", run, len(units), guessed=True)
            return one_reading(self._edges.fixed([whole]), units), 0
        return Lattice(units, rule, tuple(starts), tuple(edges)), guesses
