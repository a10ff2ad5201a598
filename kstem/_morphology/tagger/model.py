"""The weights of a tagger, with the edges and the searches that use them."""

from collections.abc import Callable, Iterable
from typing import Any, Protocol

from kstem._dictionary.opened import Dictionary
from kstem._engine.runtime import has_kernel
from kstem._morphology.tagger import search
from kstem._morphology.tagger.edges import Edge, Edges
from kstem._morphology.tagger.features import Marks
from kstem._morphology.tagger.lattices import Token
from kstem._morphology.tagger.tables import Tables
from kstem._morphology.tagger.weights import FeatureCosts, Names


class Search(Protocol):
    def best(
        self, tokens: list[Token], gold: search.Gold | None = None, pull: int = 0
    ) -> list[list[Edge]]: ...


def has_tagger_kernel() -> bool:
    if not has_kernel():
        return False
    try:
        import kstem._morphology.tagger._kernel  # noqa: F401
    except ImportError:
        return False
    return True


class TaggerModel:
    def __init__(
        self, dictionary: Dictionary, names: Names, costs: Iterable[tuple[int, int]], compiled: bool
    ) -> None:
        listed = dict(costs)
        self.edges = Edges(Tables(dictionary.file), names, listed)
        self.costs: FeatureCosts = listed
        self._compiled = compiled
        self.untracked: Callable[[Any], Any] = lambda record: record
        if compiled:
            from kstem._morphology.tagger import _kernel

            self.costs = _kernel.CostTable(listed)
            self.untracked = _kernel.untracked

    def search(self, across_spaces: bool) -> Search:
        if not self._compiled:
            return search.Search(self.edges, self.costs, across_spaces)
        from kstem._morphology.tagger import _kernel

        marks = Marks.of(self.edges.names)
        return _kernel.Search(self.edges.tables, marks, self.costs, search.BEAM, across_spaces)
