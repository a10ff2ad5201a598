"""The price of a connection and of a guessed noun."""

from functools import cache
from itertools import product

from kstem._dictionary.resources.costs import (
    ANY,
    CostLookup,
    GuessCosts,
    cost_lookup,
    read_connections,
    read_guesser,
)
from kstem._dictionary.resources.table import Source
from kstem._support.lazy import lazy

Link = tuple[str, str]  # a general and a particular class of connections.tsv

_UNLISTED_SYLLABLE_COST = 1000


def _lookup_in(costs: GuessCosts) -> CostLookup:
    return lambda keys: costs[keys[0]][keys[1]].get(keys[2])


class Costs:
    def __init__(self, connections: Source, guesser: Source, are_tidy: bool = False) -> None:
        self._guesser_file = guesser
        self._guess_row = cost_lookup(guesser) if are_tidy else _lookup_in(self.guesser)
        self._connection_row: CostLookup = (
            cost_lookup(connections) if are_tidy else read_connections(connections).get
        )
        self._sums: dict[tuple[Link, Link], int] = {}
        self.syllable = cache(self._syllable)

    @lazy
    def guesser(self) -> GuessCosts:
        return read_guesser(self._guesser_file)

    def connection(self, left: Link, right: Link) -> int:
        """The cost of one class after another: the sum over their general and particular names."""
        if (cost := self._sums.get((left, right))) is None:
            cost = sum(filter(None, map(self._connection_row, product(left, right))))
            self._sums[left, right] = cost
        return cost

    def _syllable(self, guess: str, place: str, syllable: str) -> int:
        if (cost := self._guess_row((guess, place, syllable))) is None:
            cost = self._guess_row((guess, place, ANY))
        return _UNLISTED_SYLLABLE_COST if cost is None else cost

    def guess(self, guess: str, word: str) -> int | None:
        """The cost of `word` as an unknown noun; None if no such noun has its length."""
        if (cost := self._guess_row((guess, "length", str(len(word))))) is None:
            return None
        cost += self.syllable(guess, "first", word[0]) + self.syllable(guess, "last", word[-1])
        cost += sum(self.syllable(guess, "inside", syllable) for syllable in word[1:-1])
        return cost + (self._guess_row((guess, "last-two", word[-2:])) or 0)
