"""All the readings of one run of Hangul, with the winner first."""

from collections.abc import Iterator
from itertools import islice, takewhile
from typing import NamedTuple

from kstem._dictionary.resources.lexicon import format_parts
from kstem._engine.choice import Choice, Chooser, Reading, reading_of
from kstem._engine.lattice import GUESSED, Edges
from kstem._engine.viterbi import Path, Pruning
from kstem._morphology.guesser import extra_edges

# Any string can be read as guesses, or as words run together. Such readings count only this near
# the cheapest; readings of listed morphemes as one word always count.
MARGIN = 1000
_PATHS_FOR_EACH_READING = 5  # several paths may spell one reading


class Costed(NamedTuple):
    reading: Reading
    cost: int


def reading_text(reading: Reading) -> str:
    return format_parts(reading.parts)


def _paths(
    chooser: Chooser, units: str, start: str, limit: int, margin: int | None
) -> Iterator[Path]:

    def paths_through(edges: Edges, rule: str) -> Iterator[Path]:
        return chooser.viterbi(units, edges, rule, Pruning()).paths()

    most = limit * _PATHS_FOR_EACH_READING
    # The user's entries are priced to win, not to be compared.
    edges = [
        [piece for piece in pieces if piece.kind.weight == 1]
        for pieces in chooser.edges(units, start)
    ]
    paths = paths_through(edges, start)
    if (best := next(paths, None)) is None:
        return
    yield best
    ceiling = best.cost + (MARGIN if margin is None else margin)

    def near(paths: Iterator[Path]) -> Iterator[Path]:
        return islice(takewhile(lambda path: path.cost <= ceiling, paths), most)

    yield from near(paths)
    if margin is not None:
        return
    if start == "Text":
        listed = [[p for p in pieces if p.entry.lexicon != GUESSED] for pieces in edges]
        yield from islice(paths_through(listed, "Word"), most)
    if patterned := list(extra_edges(chooser.model, units)):
        for at, piece in patterned:
            edges[at].append(piece)
        yield from near(paths_through(edges, start))


def readings(
    chooser: Chooser, units: str, choice: Choice, start: str, limit: int, margin: int | None = None
) -> list[Costed]:
    """The choice, then its rivals by cost. With a `margin`, only those that near the cheapest."""
    found: dict[str, Costed] = {}
    for path in _paths(chooser, units, start, limit, margin):
        reading = reading_of(path.pieces, chooser.model)
        found.setdefault(reading_text(reading), Costed(reading, path.cost))
    first = next(iter(found.values()), Costed(choice.reading, 0))
    cost = found.pop(reading_text(choice.reading), first).cost
    if choice.path and choice.is_by_cost:  # a noun split anew is no reason to cost more
        cost = choice.path.cost
    rivals = sorted(found.values(), key=lambda rival: rival.cost)
    return [Costed(choice.reading, cost), *rivals[: limit - 1]]
