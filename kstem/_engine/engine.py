"""Text to terms by way of the lattice: the kernel's definition, and its stand-in."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate, pairwise

from kstem._dictionary.grammar.pieces import Role
from kstem._engine.choice import Choice, Chooser
from kstem._engine.graph import GUESSED
from kstem._engine.scanner import NAME, Run, Scanner
from kstem._engine.terms import Term, noun_terms, terms_of
from kstem._engine.token import EXTRA_KINDS, Indexing, Token
from kstem._text.characters import DIGIT, HANGUL, HANJA, JAMO
from kstem._text.hangul import count_syllables, to_units
from kstem._text.hanja import read_hanja
from kstem._text.normalise import NormalisedText

_MOST_CACHED = 1 << 17  # a word takes several hundred bytes here


def is_tail(chooser: Chooser, hangul: str) -> bool:
    """Whether a name may end before this Hangul: it must start with a particle or a real word."""
    path = chooser.graph.best_path(to_units(hangul), "AfterForeign")
    if path is None:
        return False
    first = path.pieces[0]
    if first.kind.role in (Role.PARTICLE, Role.ENDING, Role.SUFFIX):
        return True
    return first.entry.lexicon != GUESSED and count_syllables(first.units) > 1


def choose_run(chooser: Chooser, text: str, script: str, context: str) -> tuple[str, Choice]:
    """The units of a run of Hangul or Hanja, and its reading. Hanja always spell a noun."""
    if script == HANJA:
        units = to_units(read_hanja(text, chooser.model.resources.hanja))
        return units, chooser.split(units)
    units = to_units(text)
    return units, chooser.choose(units, context)


def plain_terms(text: str, run: Run, indexing: Indexing) -> list[Term]:
    """The terms of a run that needs no grammar, with offsets from its start."""
    if run.script == NAME:
        places = [n for n, character in enumerate(text) if not character.isspace()]
        joined = "".join(text.split())
        bounds = pairwise(accumulate(run.parts, initial=0))
        parts = [Term(joined[a:b], places[a], places[b - 1] + 1, "noun") for a, b in bounds]
        return noun_terms(Term(joined, 0, len(text), "noun"), parts, indexing)
    kind = {DIGIT: "number", JAMO: "other"}.get(run.script, "foreign")
    return [Term(text.replace(",", ""), 0, len(text), kind)]


class LatticeEngine:
    def __init__(
        self, chooser: Chooser, scanner: Scanner, indexing: Indexing, cache_size: int
    ) -> None:
        self._chooser = chooser
        self._scanner = scanner
        self._indexing = indexing
        self._korean_terms = lru_cache(maxsize=min(cache_size, _MOST_CACHED))(self._analyse)

    def _analyse(self, text: str, script: str, context: str) -> list[Term]:
        units, choice = choose_run(self._chooser, text, script, context)
        return terms_of(units, choice.reading.steps, self._indexing)

    def _located_terms(self, text: str) -> Iterator[Term]:
        for run in self._scanner.runs(text):
            part = text[run.start : run.end]
            if run.script in (HANGUL, HANJA):
                terms = self._korean_terms(part, run.script, run.context)
            else:
                terms = plain_terms(part, run, self._indexing)
            for term in terms:
                yield term._replace(start=run.start + term.start, end=run.start + term.end)

    def tokenize(self, text: str) -> list[Token]:
        if not isinstance(text, str):
            raise TypeError(f"expected a str, not {type(text).__name__}")
        normalised = NormalisedText(text)
        tokens: list[Token] = []
        position, stopped = -1, False
        for term in self._located_terms(normalised.text):
            is_stop_word = term.text in self._indexing.stop_words
            if term.kind not in EXTRA_KINDS:
                stopped = is_stop_word
                position += not stopped
            # An extra token needs a position to share, so it goes with a stop word.
            if not stopped and not is_stop_word:
                span = normalised.original_span(term.start, term.end)
                tokens.append(Token(term.text, *span, position, term.kind))
        return tokens

    def terms(self, text: str) -> list[str]:
        return [token.text for token in self.tokenize(text)]
