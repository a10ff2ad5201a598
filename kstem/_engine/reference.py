"""Text to tokens by way of the lattice: each result's definition, and the kernel's stand-in."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

from kstem._dictionary.grammar.automaton import STARTS
from kstem._dictionary.grammar.pieces import Piece, Role
from kstem._dictionary.grammar.user_pieces import USER, as_piece
from kstem._dictionary.resources.costs import GUESSES
from kstem._dictionary.resources.lexicon import LEXICONS
from kstem._engine import interface
from kstem._engine.choice import Choice, Chooser
from kstem._engine.interface import NearEdge
from kstem._engine.lattice import GUESSED
from kstem._engine.scanner import NAME, Run, Scanner
from kstem._engine.settings import Settings
from kstem._engine.survey import survey
from kstem._engine.terms import Term, noun_terms, terms_of
from kstem._engine.token import BASIC_FORMS, BASIC_MODE, EXTRA_KINDS, TERMS_MODE, Indexing, Token
from kstem._engine.viterbi import Pruning, Start, Viterbi
from kstem._text.characters import DIGIT, HANGUL, HANJA, JAMO
from kstem._text.hangul import count_syllables, to_units
from kstem._text.hanja import read_hanja
from kstem._text.normalise import NormalisedText

_MOST_CACHED = 1 << 17  # a word takes several hundred bytes here


def is_tail(chooser: Chooser, hangul: str) -> bool:
    """Whether a name may end before this Hangul: it must start with a particle or a real word."""
    path = chooser.search(to_units(hangul), "AfterForeign").best()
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


def plain_terms(text: str, run: Run, scanner: Scanner, indexing: Indexing) -> list[Term]:
    """The terms of a run that needs no grammar, with offsets from its start."""
    if run.script == NAME:
        places = [n for n, character in enumerate(text) if not character.isspace()]
        joined = "".join(text.split())
        bounds = pairwise(accumulate(run.parts, initial=0))
        parts = [Term(joined[a:b], places[a], places[b - 1] + 1, "noun") for a, b in bounds]
        return noun_terms(
            Term(joined, 0, len(text), "noun"), parts, indexing, sum(run.parts) < len(joined)
        )
    kind = {DIGIT: "number", JAMO: "other"}.get(run.script, "foreign")
    return [
        Term(text.replace(scanner.thousands, "") if kind == "number" else text, 0, len(text), kind)
    ]


class ReferenceEngine:
    def __init__(self, chooser: Chooser, scanner: Scanner, settings: Settings) -> None:
        self._chooser = chooser
        self._scanner = scanner
        self._indexings = {TERMS_MODE: settings.indexing, BASIC_MODE: BASIC_FORMS}
        self._korean_terms = lru_cache(min(settings.cache_size, _MOST_CACHED))(self._analyse)

    def _analyse(self, text: str, script: str, context: str, mode: int) -> list[Term]:
        units, choice = choose_run(self._chooser, text, script, context)
        return terms_of(units, choice.reading.steps, self._indexings[mode])

    def _located_terms(self, text: str, mode: int) -> Iterator[Term]:
        for run in self._scanner.runs(text):
            part = text[run.start : run.end]
            if run.script in (HANGUL, HANJA):
                terms = self._korean_terms(part, run.script, run.context, mode)
            else:
                terms = plain_terms(part, run, self._scanner, self._indexings[mode])
            for term in terms:
                yield term._replace(start=run.start + term.start, end=run.start + term.end)

    def tokenize(self, text: str, mode: int) -> list[Token]:
        normalised = NormalisedText(_checked(text))
        tokens: list[Token] = []
        position, stopped = -1, False
        for term in self._located_terms(normalised.text, mode):
            is_stop_word = term.text in self._indexings[mode].stop_words
            if term.kind not in EXTRA_KINDS:
                stopped = is_stop_word
                position += not stopped
            # An extra token needs a position to share, so it goes with a stop word.
            if not stopped and not is_stop_word:
                span = normalised.original_span(term.start, term.end)
                tokens.append(Token(term.text, *span, position, term.kind))
        return tokens

    def terms(self, text: str, mode: int) -> list[str]:
        return [token.text for token in self.tokenize(text, mode)]

    def survey(
        self, text: str, margin: int
    ) -> list[tuple[str, int, int, int, str, bool, int | None]]:
        normalised, rows = NormalisedText(_checked(text)), []
        for script, start, end, rule, _ in self._scanner.runs(normalised.text):
            if script == HANGUL:
                word, span = normalised.text[start:end], normalised.original_span(start, end)
                found = survey(self._chooser, word, rule, margin)
                rows.append((word, STARTS.index(rule), *span, *found))
        return rows

    def near_edges(
        self, run: str, starts: Sequence[tuple[int, int, int]], beam: int, margin: int, guess: bool
    ) -> list[NearEdge]:
        lattice, model, units = self._chooser.lattice, self._chooser.model, to_units(run)
        edges = list(
            map(_without_needless_guesses, lattice.edges(units, model.costs if guess else None))
        )
        # The low cost of a user's entry would push every other path out of the beam.
        has_users = any(piece.entry.lexicon == USER for pieces in edges for piece in pieces)
        first = [Start(STARTS[rule], offers, cost) for rule, offers, cost in starts]
        pruning = Pruning() if has_users else Pruning(beam)
        found = []
        for slack, node in Viterbi(model.automaton, model.costs, units, edges, first, pruning).near(
            margin
        ):
            piece = node.piece
            assert piece
            if piece.entry.lexicon == GUESSED:
                source = interface.GUESSED, GUESSES.index(piece.entry.origin)
            elif piece.entry.lexicon == USER:
                source = (
                    interface.USERS,
                    list(map(as_piece, lattice.user_pieces[piece.units])).index(piece),
                )
            else:
                source = interface.LISTED, model.pieces[piece.units].index(piece)
            found.append((node.start, node.start + len(piece.units), *source, piece.cost, slack))
        return found


def _checked(text: str) -> str:
    if not isinstance(text, str):
        raise TypeError(f"expected a str, not {type(text).__name__}")
    return text


def _without_needless_guesses(pieces: list[Piece]) -> list[Piece]:
    """A listed noun is not also guessed to be a noun, though it may be guessed to be a name."""
    nouns = {p.units for p in pieces if p.entry.lexicon in LEXICONS and p.kind.role == Role.NOUN}
    return [
        p
        for p in pieces
        if p.units not in nouns or (p.entry.lexicon, p.entry.origin) != (GUESSED, GUESSES[0])
    ]
