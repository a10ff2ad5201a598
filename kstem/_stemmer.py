"""The Stemmer. Only what `terms` needs is imported at the start; the rest comes on first use."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal, Protocol, cast

from kstem._dictionary.opened import has_kernel, open_dictionary
from kstem._engine.basic_forms import nouns_of, stem_of
from kstem._engine.token import BASIC_FORMS, Indexing, Token
from kstem._settings import DEFAULT_CACHE_SIZE, Settings, read_settings, settings_from_state
from kstem._support.lazy import lazy

if TYPE_CHECKING:
    from kstem._dictionary.grammar.steps import Decision
    from kstem._engine.choice import Chooser
    from kstem._engine.scanner import Scanner
    from kstem._kernel.kernel import Engine, Overlay, SurveyRow
    from kstem._morphology.analysis import Analysis
    from kstem._morphology.tagger.tagger import Tagger

Source = str | os.PathLike[str] | Iterable[Any]


class _Engine(Protocol):
    def terms(self, text: str) -> list[str]: ...

    def tokenize(self, text: str) -> list[Token]: ...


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
    ) -> None:
        indexing = Indexing(compounds, bool(predicates), bool(bigrams))
        self._start(read_settings(indexing, user_words, ld, stop_words, compiled, cache_size))

    def _start(self, settings: Settings) -> None:
        dictionary = self._dictionary = open_dictionary(settings.compiled)
        if settings.user_words or settings.indexing.stop_words:
            from kstem._dictionary.user.hanja import with_hanja_read

            settings = with_hanja_read(settings, dictionary.classes, dictionary.read_hanja)
        self._settings = settings
        self._has_kernel = has_kernel()
        if not self._has_kernel:
            import warnings

            message = (
                "kstem is on the slow path: its compiled kernel is not available. The results are"
                " the same. For speed, install a C compiler, then kstem again."
            )
            warnings.warn(message, SlowPathWarning, stacklevel=1)
        self._engine = self._make_engine(settings.indexing)

    def stem(self, word: str) -> str:
        """The basic form of one word: 학교에서 -> 학교, 연구한다 -> 연구, 먹었다 -> 먹다."""
        return stem_of(word, self._basic_forms.tokenize(word))

    def nouns(self, text: str) -> list[str]:
        """The whole nominal basic form of each word that has one."""
        return nouns_of(self._basic_forms.tokenize(text))

    def terms(self, text: str) -> list[str]:
        """What a search engine indexes."""
        return self._engine.terms(text)

    def tokenize(self, text: str) -> list[Token]:
        """The terms, each with its place in `text`."""
        return self._engine.tokenize(text)

    def analyze(self, word: str, *, limit: int = 200) -> list[Analysis]:
        """The readings of a word, at most `limit` of them. The first is the one that is used."""
        from kstem._morphology.analyzer import analyze

        return analyze(word, self._scanner, self._chooser, self._settings.indexing, limit)

    def pos(self, text: str) -> list[tuple[str, str]]:
        """Each morpheme with its Sejong tag. This alone looks across spaces."""
        return self._tagger.pos(text)

    def generate(self, morphemes: str, *, penn: bool = False) -> list[str]:
        """The ways to write a sequence of morphemes: 돕/VV+었/EP+다/EF -> [도왔다].

        With `penn`, the tags are the Penn Korean Treebank's.
        """
        from kstem._morphology.generate import generate

        return generate(morphemes, self._dictionary.model, self._settings.user_words, penn=penn)

    @lazy
    def fingerprint(self) -> str:
        """Changes whenever the terms could: with the data, the user's entries or the options."""
        return self._settings.fingerprint(bytes(self._dictionary.file.section("digest")))

    @property
    def compounds(self) -> str:
        return self._settings.indexing.compounds

    @property
    def predicates(self) -> bool:
        return self._settings.indexing.predicates

    @property
    def bigrams(self) -> bool:
        return self._settings.indexing.bigrams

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
        return self._settings.to_state()

    @classmethod
    def _from_state(cls, state: dict[str, Any]) -> Stemmer:
        stemmer = cls.__new__(cls)
        stemmer.__setstate__(state)
        return stemmer

    def _survey(self, text: str) -> list[SurveyRow]:
        """For each run of Hangul, the fields of `_lattice.survey.Surveyed`."""
        if self._has_kernel:
            return cast("Engine", self._basic_forms).survey(text)
        from kstem._engine.survey import survey

        return list(survey(text, self._scanner, self._chooser))

    @lazy
    def _tagger(self) -> Tagger:
        from kstem._morphology.tagger.tagger import Tagger

        return Tagger(self)

    def _make_engine(self, indexing: Indexing) -> _Engine:
        if not self._has_kernel:
            return self._lattice_engine(indexing)
        from kstem._kernel.kernel import Engine

        return Engine(self._overlay, indexing, self._settings.cache_size)

    def _lattice_engine(self, indexing: Indexing) -> _Engine:
        from kstem._engine.engine import LatticeEngine

        return LatticeEngine(self._chooser, self._scanner, indexing, self._settings.cache_size)

    @lazy
    def _basic_forms(self) -> _Engine:
        return self._make_engine(BASIC_FORMS)

    @lazy
    def _user_decisions(self) -> dict[str, Decision]:
        return self._dictionary.model.decide(self._settings.ld) if self._settings.ld else {}

    @lazy
    def _overlay(self) -> Overlay:
        from kstem._kernel.kernel import Overlay

        dictionary, words = self._dictionary, self._settings.user_words
        if not words and not self._settings.ld:
            return Overlay(dictionary.tables)
        from kstem._dictionary.user.kernel_layer import kernel_overlay

        conjugation = dictionary.model.conjugation
        return kernel_overlay(
            dictionary.file, dictionary.tables, conjugation, words, self._user_decisions
        )

    @lazy
    def _chooser(self) -> Chooser:
        from kstem._dictionary.grammar.user_pieces import user_pieces
        from kstem._engine.choice import Chooser
        from kstem._engine.graph import Graph

        model = self._dictionary.model
        pieces = user_pieces(self._settings.user_words, model.conjugation)
        return Chooser(Graph(model, self._dictionary.matcher, pieces), self._user_decisions)

    @lazy
    def _scanner(self) -> Scanner:
        from functools import partial

        from kstem._dictionary.grammar.user_pieces import user_names
        from kstem._engine.engine import is_tail
        from kstem._engine.scanner import Scanner

        names = user_names(self._settings.user_words)
        return Scanner(self._dictionary.classes, names, partial(is_tail, self._chooser))
