"""The Stemmer. Only what `terms` needs is imported at the start; the rest comes on first use."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal

from kstem._dictionary.compiled.container import OLDEST_RUNNABLE
from kstem._dictionary.opened import open_dictionary
from kstem._engine.basic_forms import BasicForms
from kstem._engine.runtime import Runtime, has_kernel
from kstem._engine.settings import DEFAULT_CACHE_SIZE, Settings, read_settings, settings_from_state
from kstem._engine.token import (
    CONVENTIONS,
    INDEX_MODE,
    MODES,
    QUERY_MODE,
    TERMS_MODE,
    Indexing,
    Token,
)
from kstem._errors import KstemError
from kstem._support.lazy import lazy

if TYPE_CHECKING:
    from kstem._morphology.analysis import Analysis
    from kstem._morphology.boundaries.splitter import Sentence, SentenceSplitter
    from kstem._morphology.tagger.tagger import Tagger

Mode = Literal["terms", "index", "query"]
Source = str | os.PathLike[str] | Iterable[Any]


class SlowPathWarning(RuntimeWarning):
    """The compiled kernel is missing, so stemming runs in plain Python."""


class Stemmer:
    """Korean text to stems and search terms. Safe across threads, fork and pickle.

    Args:
        user_words: A user dictionary: a path, or an iterable of lines.
        ld: LD rows to lay over the built-in ones: a path, or an iterable of lines.
        compounds: Give a compound noun as its `parts`, `whole`, or `both`.
        predicates: Give verbs, adjectives and adverbs as terms too.
        bigrams: Add syllable pairs, marked with a leading underscore.
        stop_words: Terms to leave out: a path, or an iterable of words.
        compiled: A file made by `kstem compile`, in place of the built-in one.
        cache_size: How many words' terms to remember; 0 for none.
        synonyms: Rules in Solr's format, for `index_terms`: a path, or an iterable of lines.
        spellings: Give a word's other spellings the terms of its standard one.
        conventions: 1 for the terms of kstem 0.1, which an index made by it needs.
    """

    __module__ = "kstem"  # users' pickles name the class by this path

    def __init__(
        self,
        user_words: Source | None = None,
        ld: Source | None = None,
        compounds: Literal["parts", "whole", "both"] = "parts",
        predicates: bool = True,
        bigrams: bool = False,
        *,
        stop_words: Source | None = None,
        compiled: str | os.PathLike[str] | None = None,
        cache_size: int = DEFAULT_CACHE_SIZE,
        synonyms: Source | None = None,
        spellings: bool = True,
        conventions: int = CONVENTIONS,
    ) -> None:
        indexing = Indexing(
            compounds,
            bool(predicates),
            bool(bigrams),
            spellings=bool(spellings),
            conventions=conventions,
        )
        self._start(
            read_settings(indexing, user_words, ld, stop_words, compiled, cache_size, synonyms)
        )

    def _start(self, settings: Settings) -> None:
        dictionary = open_dictionary(settings.compiled)
        if dictionary.file.format < OLDEST_RUNNABLE:
            from kstem._compile import open_current

            dictionary = open_current(settings.compiled)
        self._runtime = Runtime(dictionary, settings)
        self._engine = self._runtime.engine
        self._basic_forms = BasicForms(self._runtime)
        if not has_kernel():
            import warnings

            message = (
                "kstem is on the slow path: its compiled kernel is not available. The results are"
                " the same. For speed, install a C compiler, then kstem again."
            )
            warnings.warn(message, SlowPathWarning, stacklevel=1)

    def stem(self, word: str) -> str:
        """The basic form of one word: 학교에서 -> 학교, 연구한다 -> 연구, 먹었다 -> 먹다."""
        return self._basic_forms.stem(word)

    def nouns(self, text: str, *, counting: bool = False) -> list[str]:
        """The whole nominal basic form of each word that has one.

        With `counting`, those of `COUNTING_STOP_WORDS` and of `stop_words` are left out.
        """
        return self._basic_forms.counted(text) if counting else self._basic_forms.nouns(text)

    def terms(self, text: str) -> list[str]:
        """One reading, in words that a person would recognise: for ranking, and for phrases."""
        return self._engine.terms(text, TERMS_MODE)

    def index_terms(self, text: str) -> list[str]:
        """For a document: its terms, and whatever else a searcher might type for them."""
        return self._engine.terms(text, INDEX_MODE)

    def query_terms(self, text: str) -> list[str]:
        """For a query: what a document's `index_terms` must hold for it to match."""
        return self._engine.terms(text, QUERY_MODE)

    def tokenize(self, text: str, mode: Mode = "terms") -> list[Token]:
        """What `terms`, `index_terms` or `query_terms` gives, each with its place in `text`."""
        if mode not in MODES:
            raise KstemError(f"mode is terms, index or query, not {mode!r}")
        return self._engine.tokenize(text, MODES[mode])

    def analyze(self, word: str, *, limit: int = 200) -> list[Analysis]:
        """The readings of a word, at most `limit` of them. The first is the one that is used."""
        from kstem._morphology.analyzer import analyze

        return analyze(word, self._runtime, limit)

    def pos(self, text: str) -> list[tuple[str, str]]:
        """Each morpheme with its Sejong tag. This alone looks across spaces."""
        return self._tagger.pos(text)

    def sentences(self, text: str) -> list[Sentence]:
        """The sentences, each with its place in `text`. They need not end with a stop."""
        return self._splitter.sentences(text)

    def generate(self, morphemes: str, *, penn: bool = False) -> list[str]:
        """The ways to write a sequence of morphemes: 돕/VV+었/EP+다/EF -> [도왔다].

        With `penn`, the tags are the Penn Korean Treebank's.
        """
        from kstem._morphology.generate import generate

        return generate(
            morphemes, self._runtime.dictionary.model, self._runtime.settings.user_words, penn=penn
        )

    @lazy
    def fingerprint(self) -> str:
        """Changes whenever the terms could: with the data, the user's entries or the options."""
        return self._runtime.settings.fingerprint(
            bytes(self._runtime.dictionary.file.section("digest"))
        )

    @property
    def compounds(self) -> str:
        return self._runtime.settings.indexing.compounds

    @property
    def predicates(self) -> bool:
        return self._runtime.settings.indexing.predicates

    @property
    def bigrams(self) -> bool:
        return self._runtime.settings.indexing.bigrams

    @property
    def spellings(self) -> bool:
        return self._runtime.settings.indexing.spellings

    @property
    def conventions(self) -> int:
        return self._runtime.settings.indexing.conventions

    def __repr__(self) -> str:
        options = (
            f"compounds={self.compounds!r} predicates={self.predicates} bigrams={self.bigrams}"
        )
        return f"<kstem.Stemmer {options} fingerprint={self.fingerprint}>"

    def __getstate__(self) -> dict[str, Any]:
        return self._state()

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._start(settings_from_state(state))

    def _state(self) -> dict[str, Any]:
        return self._runtime.given.to_state()

    @classmethod
    def _from_state(cls, state: dict[str, Any]) -> Stemmer:
        stemmer = cls.__new__(cls)
        stemmer.__setstate__(state)
        return stemmer

    @lazy
    def _splitter(self) -> SentenceSplitter:
        from kstem._morphology.boundaries.splitter import SentenceSplitter

        return SentenceSplitter(self._runtime)

    @lazy
    def _tagger(self) -> Tagger:
        from kstem._morphology.tagger.tagger import Tagger

        return Tagger(self._runtime)


def runtime_of(stemmer: Stemmer) -> Runtime:
    """For kstem's own applications: what lies below a Stemmer."""
    return stemmer._runtime
