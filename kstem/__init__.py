"""kstem: a Korean stemmer for search.

Each method of `Stemmer` is also a function here, on a Stemmer with the default options.
"""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, Any, Literal

from kstem._engine.runtime import has_kernel
from kstem._engine.token import Token
from kstem._errors import InputError, KstemError
from kstem._stemmer import SlowPathWarning, Stemmer
from kstem._support.forking import guard_forks as _guard_forks

if TYPE_CHECKING:
    from kstem._audit.result import Audit, audit
    from kstem._engine.counting import COUNTING_STOP_WORDS
    from kstem._highlight import Highlight, highlight
    from kstem._morphology.analysis import Analysis, Morpheme
    from kstem._morphology.boundaries.splitter import Sentence
    from kstem._morphology.tags import Tag
    from kstem._search.hits import Hit
    from kstem._search.index import Index
    from kstem._suggest.suggester import Suggester

    fingerprint: str

__version__ = "0.3.0"
__all__ = [
    "COUNTING_STOP_WORDS",
    "Analysis",
    "Audit",
    "Highlight",
    "Hit",
    "Index",
    "InputError",
    "KstemError",
    "Morpheme",
    "Sentence",
    "SlowPathWarning",
    "Stemmer",
    "Suggester",
    "Tag",
    "Token",
    "analyze",
    "audit",
    "fingerprint",
    "generate",
    "has_kernel",
    "highlight",
    "index_terms",
    "nouns",
    "pos",
    "query_terms",
    "sentences",
    "stem",
    "terms",
    "tokenize",
]
_IMPORTED_ON_USE = {
    "COUNTING_STOP_WORDS": "kstem._engine.counting",
    "Analysis": "kstem._morphology.analysis",
    "Morpheme": "kstem._morphology.analysis",
    "Sentence": "kstem._morphology.boundaries.splitter",
    "Tag": "kstem._morphology.tags",
    "Audit": "kstem._audit.result",
    "audit": "kstem._audit.result",
    "Highlight": "kstem._highlight",
    "highlight": "kstem._highlight",
    "Hit": "kstem._search.hits",
    "Index": "kstem._search.index",
    "Suggester": "kstem._suggest.suggester",
}

_guard_forks()


@cache
def _default() -> Stemmer:
    return Stemmer()


def stem(word: str) -> str:
    """The basic form of one word: 학교에서 -> 학교, 연구한다 -> 연구, 먹었다 -> 먹다."""
    return _default().stem(word)


def nouns(text: str, *, counting: bool = False) -> list[str]:
    """The whole nominal basic form of each word that has one; for `counting`, less stop words."""
    return _default().nouns(text, counting=counting)


def terms(text: str) -> list[str]:
    """One reading, in words that a person would recognise: for ranking, and for phrases."""
    return _default().terms(text)


def index_terms(text: str) -> list[str]:
    """For a document: its terms, and whatever else a searcher might type for them."""
    return _default().index_terms(text)


def query_terms(text: str) -> list[str]:
    """For a query: what a document's `index_terms` must hold for it to match."""
    return _default().query_terms(text)


def tokenize(text: str, mode: Literal["terms", "index", "query"] = "terms") -> list[Token]:
    """What `terms`, `index_terms` or `query_terms` gives, each with its place in `text`."""
    return _default().tokenize(text, mode)


def analyze(word: str, *, limit: int = 200) -> list[Analysis]:
    """The readings of a word, at most `limit` of them. The first is the one that is used."""
    return _default().analyze(word, limit=limit)


def pos(text: str) -> list[tuple[str, str]]:
    """Each morpheme with its Sejong tag. This alone looks across spaces."""
    return _default().pos(text)


def sentences(text: str) -> list[Sentence]:
    """The sentences, each with its place in `text`. They need not end with a stop."""
    return _default().sentences(text)


def generate(morphemes: str, *, penn: bool = False) -> list[str]:
    """The ways to write a sequence of morphemes: 돕/VV+었/EP+다/EF -> [도왔다]."""
    return _default().generate(morphemes, penn=penn)


def __getattr__(name: str) -> Any:
    if name == "fingerprint":
        return _default().fingerprint
    if name not in _IMPORTED_ON_USE:
        raise AttributeError(f"module 'kstem' has no attribute {name!r}")
    from importlib import import_module

    return getattr(import_module(_IMPORTED_ON_USE[name]), name)
