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
        options: dict[str, str],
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
    def try_shortcuts(self, words: str, /) -> list[int]:
        """For a noun and words that start with it: its trie slot, then 1 for each that fits."""
    def precompute(self, words: str, most: int, /) -> tuple[int, bytes, bytes]:
        """How many of the words need a search, and the slots and records of their tokens."""
