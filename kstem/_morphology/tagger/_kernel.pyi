from typing import TypeVar

from kstem._morphology.tagger.edges import Edge
from kstem._morphology.tagger.features import Marks
from kstem._morphology.tagger.lattices import Token
from kstem._morphology.tagger.search import Gold
from kstem._morphology.tagger.tables import Tables
from kstem._morphology.tagger.weights import FeatureCosts

_Record = TypeVar("_Record")

def untracked(record: _Record) -> _Record:
    """Hide a tuple, and those in it, from the garbage collector. They must be in no cycle."""

class CostTable:
    def __init__(self, costs: dict[int, int], /) -> None: ...
    def __setitem__(self, feature: int, cost: int, /) -> None: ...
    def get(self, feature: int, default: int, /) -> int: ...

class Search:
    def __init__(
        self, tables: Tables, marks: Marks, costs: FeatureCosts, beam: int, across_spaces: bool, /
    ) -> None: ...
    def best(
        self, tokens: list[Token], gold: Gold | None = None, pull: int = 0
    ) -> list[list[Edge]]: ...
