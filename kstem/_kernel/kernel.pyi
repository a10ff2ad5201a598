from kstem._dictionary.compiled.container import CompiledFile
from kstem._engine.token import Indexing, Token

SurveyRow = tuple[str, str, int, int, str, bool, int | None]

class Tables:
    kind_count: int
    def __init__(self, file: CompiledFile) -> None: ...

class Overlay:
    def __init__(
        self,
        tables: Tables,
        kinds: bytes = ...,
        words: list[tuple[str, tuple[tuple[int, int, int], ...], tuple[str, ...]]] = ...,
        names: dict[str, int] = ...,
        pool: bytes = ...,
    ) -> None: ...

class Engine:
    def __init__(self, overlay: Overlay, indexing: Indexing, cache_size: int) -> None: ...
    def survey(self, text: str) -> list[SurveyRow]: ...
    def terms(self, text: str) -> list[str]: ...
    def tokenize(self, text: str) -> list[Token]: ...
