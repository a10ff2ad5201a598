from collections.abc import Callable, Mapping

from kstem._engine.interface import NearEdge
from kstem._engine.token import Token

class Engine:
    def __init__(
        self,
        sections: Mapping[str, bytes | memoryview],
        error: Callable[[str], Exception],
        token: type[Token],
        kinds: tuple[str, ...],
        compounds: int,
        view: int,
        predicates: bool,
        bigrams: bool,
        cache_size: int,
        /,
    ) -> None: ...
    def terms(self, text: str, mode: int, /) -> list[str]: ...
    def tokenize(self, text: str, mode: int, /) -> list[Token]: ...
    def survey(
        self, text: str, margin: int, /
    ) -> list[tuple[str, int, int, int, str, bool, int | None]]: ...
    def near_edges(
        self,
        run: str,
        starts: list[tuple[int, int, int]],
        beam: int,
        margin: int,
        guess: bool,
        /,
    ) -> list[NearEdge]: ...
    def find_shortcuts(self, words: str, tails: int, /) -> list[tuple[int, int]]:
        """For each noun, its entry and its bits: 32 for the terms, then 32 for the index."""
