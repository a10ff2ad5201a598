from collections.abc import Iterable
from typing import TypeVar

from kstem._morphology.tagger.edges import Edge, Edges
from kstem._morphology.tagger.lattices import Token
from kstem._morphology.tagger.search import Gold
from kstem._morphology.tagger.weights import Costs

_Record = TypeVar("_Record")

def untracked(record: _Record) -> _Record: ...

class CostTable:
    def __init__(self, items: Iterable[tuple[int, int]]) -> None: ...
    def __setitem__(self, feature: int, cost: int, /) -> None: ...
    def get(self, feature: int, default: int, /) -> int: ...

class Search:
    def __init__(self, edges: Edges, costs: Costs, across_spaces: bool) -> None: ...
    def best(
        self, tokens: list[Token], gold: Gold | None = None, pull: int = 0
    ) -> list[list[Edge]]: ...
