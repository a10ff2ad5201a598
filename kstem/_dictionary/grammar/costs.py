"""The price of a connection and of a guessed noun."""

from __future__ import annotations

from kstem._dictionary.resources.costs import ANY, read_connections, read_guesser
from kstem._dictionary.resources.table import Source

Link = tuple[str, str]  # a general and a particular class of connections.tsv

_UNLISTED_SYLLABLE_COST = 1000


class Costs:
    def __init__(self, connections: Source, guesser: Source, is_sound: bool = False) -> None:
        self.guesser = read_guesser(guesser, is_sound)
        self._listed = read_connections(connections, is_sound)
        self._sums: dict[tuple[Link, Link], int] = {}

    def connection(self, left: Link, right: Link) -> int:
        """The cost of one class after another: the sum over their general and particular names."""
        if (cost := self._sums.get((left, right))) is None:
            (a, b), (c, d), get = left, right, self._listed.get
            cost = get((a, c), 0) + get((a, d), 0) + get((b, c), 0) + get((b, d), 0)
            self._sums[left, right] = cost
        return cost

    def syllable(self, guess: str, place: str, syllable: str) -> int:
        costs = self.guesser[guess][place]
        return costs.get(syllable, costs.get(ANY, _UNLISTED_SYLLABLE_COST))

    def guess(self, guess: str, word: str) -> int | None:
        """The cost of `word` as an unknown noun; None if no such noun has its length."""
        costs = self.guesser[guess]
        if (cost := costs["length"].get(str(len(word)))) is None:
            return None
        cost += self.syllable(guess, "first", word[0]) + self.syllable(guess, "last", word[-1])
        cost += sum(self.syllable(guess, "inside", syllable) for syllable in word[1:-1])
        return cost + costs["last-two"].get(word[-2:], 0)
