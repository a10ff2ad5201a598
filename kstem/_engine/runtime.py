"""One Stemmer's settings with their dictionary, and the engine that runs on them.

Only what `terms` needs is imported at the start; the rest comes on first use.
"""

from __future__ import annotations

import os
import sys
from typing import TYPE_CHECKING

from kstem._dictionary.opened import Dictionary
from kstem._engine.settings import Settings
from kstem._engine.token import BASIC_MODE, INDEX_MODE, KINDS, Indexing, Token
from kstem._support.lazy import lazy

if TYPE_CHECKING:
    from kstem._dictionary.grammar.steps import Decision
    from kstem._dictionary.grammar.user_pieces import UserWord
    from kstem._dictionary.user.keys import UserKeys
    from kstem._engine._kernel import Engine as Kernel
    from kstem._engine.choice import Chooser
    from kstem._engine.interface import Engine, Surveyed
    from kstem._engine.reference import ReferenceEngine
    from kstem._engine.scanner import Scanner

_SURVEY_MARGIN = 1500


def has_kernel() -> bool:
    """Whether the compiled kernel is in use. Without it the results are the same, but slower."""
    if os.environ.get("KSTEM_NO_KERNEL") or sys.byteorder != "little":
        return False
    try:
        import kstem._engine._kernel  # noqa: F401
    except ImportError:
        return False
    return True


class Runtime:
    def __init__(
        self, dictionary: Dictionary, settings: Settings, is_complete: bool = False
    ) -> None:
        self.dictionary = dictionary
        self.given = settings  # without what is baked into the compiled file
        self.settings = settings if is_complete else settings.completed(dictionary)

    @lazy
    def engine(self) -> Engine:
        return self.kernel() if has_kernel() else self.reference

    def basic_forms(self, text: str) -> list[Token]:
        """One token for the basic form of each word: what `stem` and `nouns` are made from."""
        return self.engine.tokenize(text, BASIC_MODE)

    def survey(self, text: str) -> list[Surveyed]:
        """A row for each run of Hangul."""
        from kstem._dictionary.grammar.automaton import STARTS
        from kstem._engine.interface import Surveyed

        rows = self.engine.survey(text, _SURVEY_MARGIN)
        return [Surveyed(row[0], STARTS[row[1]], *row[2:]) for row in rows]

    @lazy
    def user_decisions(self) -> dict[str, Decision]:
        return (
            self.dictionary.model.decide(self.settings.ld, by_user=True) if self.settings.ld else {}
        )

    @property
    def _is_helping(self) -> bool:
        return self.settings.has_helping_lists(self.dictionary)

    def _with(self, indexing: Indexing, user_words: tuple[UserWord, ...]) -> Runtime:
        """For reading the entries of lists: with the LD rows, but no stop words or synonyms."""
        indexing = indexing._replace(stop_words=frozenset())
        settings = self.settings._replace(indexing=indexing, user_words=user_words, synonyms=())
        runtime = Runtime(self.dictionary, settings, True)
        vars(runtime)["user_decisions"] = self.user_decisions
        if user_words:
            vars(runtime)["_user_keys"] = self._user_keys
        return runtime

    @lazy
    def _plain(self) -> Runtime:
        return self._with(self.settings.indexing, ())

    @lazy
    def _user_keys(self) -> UserKeys:
        from kstem._dictionary.user.keys import UserKeys, user_keys

        if not (self._is_helping and self.settings.user_words):
            return UserKeys()
        plain = self._with(Indexing(), ())

        def index_terms(part: str) -> list[str]:
            return [t.text for t in plain.engine.tokenize(part, INDEX_MODE) if t.kind != "compound"]

        return user_keys(self.settings.user_words, self.dictionary, index_terms)

    @lazy
    def _synonyms(self) -> dict[str, list[str]]:
        if self._is_helping or not self.settings.synonyms:
            return {}
        from kstem._engine.synonyms import synonym_table

        reader = self._with(self.settings.indexing, self.settings.user_words)
        return synonym_table(self.settings.synonyms, reader.engine)

    @lazy
    def _synonym_rules(self) -> dict[str, list[tuple[str, ...]]]:
        settings = self.settings
        if not (self._is_helping and settings.synonyms):
            return {}
        from kstem._engine.synonyms import synonym_rules

        words, whole = settings.user_words, self._user_keys.whole
        reader = self._with(settings.indexing, words) if words else self._plain
        return synonym_rules(
            settings.synonyms, reader.engine, self._plain.engine, whole, self.dictionary.scripts
        )

    @lazy
    def overlay(self) -> dict[str, bytes]:
        """The user's entries, as the sections of a compiled file."""
        settings = self.settings
        if not (
            settings.user_words or settings.ld or settings.indexing.stop_words or settings.synonyms
        ):
            return {}
        from kstem._dictionary.compiler.overlay import overlay_sections

        return overlay_sections(
            self.dictionary,
            settings.user_words,
            self.user_decisions,
            settings.indexing.stop_words,
            self._synonyms,
            self._synonym_rules,
            self._user_keys,
        )

    def kernel(self) -> Kernel:
        from kstem._engine._kernel import Engine as Kernel

        file, indexing = self.dictionary.file, self.settings.indexing
        options = {
            "compounds": indexing.compounds,
            "predicates": str(bool(indexing.predicates)),
            "bigrams": str(bool(indexing.bigrams)),
            "spellings": str(bool(indexing.spellings)),
            "conventions": f"{indexing.conventions:.0f}",
            "cache_size": f"{self.settings.cache_size:d}",
        }
        # The overlay has all that was baked into the file and is still wanted.
        sections = {n: s for n, s in file.sections.items() if not n.startswith("overlay ")}
        return Kernel(sections | self.overlay, file.error, Token, KINDS, options)

    @lazy
    def reference(self) -> ReferenceEngine:
        from kstem._engine.helping import HelpingLists
        from kstem._engine.reference import ReferenceEngine

        settings, lists = self.settings, None
        if self._is_helping:
            lists = HelpingLists(
                self.chooser,
                self.dictionary.scripts,
                settings.indexing,
                self._user_keys,
                self._synonym_rules,
                self._plain.reference.read if settings.user_words else None,
            )
        program = self.dictionary.program
        return ReferenceEngine(self.chooser, self.scanner, program, settings, self._synonyms, lists)

    @lazy
    def chooser(self) -> Chooser:
        from kstem._dictionary.grammar.user_pieces import user_pieces
        from kstem._engine.choice import Chooser
        from kstem._engine.lattice import Lattice

        model = self.dictionary.model
        pieces = user_pieces(self.settings.user_words, model.conjugation)
        return Chooser(Lattice(model, pieces), self.user_decisions, self.settings.indexing.is_old)

    @lazy
    def scanner(self) -> Scanner:
        from functools import partial

        from kstem._dictionary.grammar.user_pieces import user_names
        from kstem._engine.reference import is_tail
        from kstem._engine.scanner import Scanner

        dictionary, names = self.dictionary, user_names(self.settings.user_words)
        return Scanner(dictionary.scripts, dictionary.rules, names, partial(is_tail, self.chooser))
