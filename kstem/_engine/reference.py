"""Text to tokens by way of the lattice: each result's definition, and the kernel's stand-in."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

from kstem._dictionary.grammar.automaton import STARTS
from kstem._dictionary.grammar.pieces import Piece, Role
from kstem._dictionary.grammar.user_pieces import USER, as_piece
from kstem._dictionary.local_grammars.loading import Program
from kstem._dictionary.resources.costs import GUESSES
from kstem._dictionary.resources.lexicon import LEXICONS
from kstem._dictionary.resources.rules import switch
from kstem._engine import interface
from kstem._engine.additions import Synonyms, joins, merged, required_instead
from kstem._engine.choice import Choice, Chooser
from kstem._engine.context import preferred, with_preferred
from kstem._engine.helping import HelpingLists
from kstem._engine.interface import NearEdge, SurveyRow
from kstem._engine.lattice import GUESSED
from kstem._engine.local_grammars import LocalGrammars
from kstem._engine.pairs import with_more_pairs
from kstem._engine.predicates import hidden_predicates
from kstem._engine.rivals import Rivals, rival_parts
from kstem._engine.scanner import NAME, Run, Scanner
from kstem._engine.settings import Settings
from kstem._engine.survey import survey
from kstem._engine.terms import (
    BARE,
    HIDDEN,
    Group,
    Term,
    beside_whole,
    groups_of,
    terms_and_additions,
)
from kstem._engine.token import (
    BASIC_FORMS,
    BASIC_MODE,
    INDEX_MODE,
    QUERY_MODE,
    TERMS_MODE,
    Indexing,
    Token,
)
from kstem._engine.viterbi import Pruning, Start, Viterbi
from kstem._errors import checked_text
from kstem._text.characters import DIGIT, HANGUL, HANJA, JAMO
from kstem._text.hangul import count_syllables, from_units, is_final, to_units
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


def choose_run(
    chooser: Chooser, text: str, script: str, context: str, for_basic_form: bool = False
) -> tuple[str, Choice]:
    """The units of a run of Hangul or Hanja, and its reading. Hanja always spell a noun."""
    if script == HANJA:
        units = to_units(read_hanja(text, chooser.model.resources.hanja, chooser.is_old))
        return units, chooser.split(units)
    units = to_units(text)
    return units, chooser.choose(units, context, for_basic_form)


def plain_terms(text: str, run: Run, scanner: Scanner, indexing: Indexing) -> list[Term]:
    """The terms of a run that needs no grammar, with offsets from its start."""
    if run.script == NAME:
        places = [n for n, character in enumerate(text) if not character.isspace()]
        joined = "".join(text.split())
        bounds = pairwise(accumulate(run.parts, initial=0))
        parts = [Term(joined[a:b], places[a], places[b - 1] + 1, "noun") for a, b in bounds]
        whole = Term(joined, 0, len(text), "noun")
        if indexing.compounds == "whole" or not parts:
            return [whole]
        return beside_whole(whole, parts, indexing, always=sum(run.parts) < len(joined))
    kind = {DIGIT: "number", JAMO: "other"}.get(run.script, "foreign")
    return [
        Term(text.replace(scanner.thousands, "") if kind == "number" else text, 0, len(text), kind)
    ]


def _moved(terms: Iterable[Term], offset: int) -> Iterator[Term]:
    return (term._replace(start=offset + term.start, end=offset + term.end) for term in terms)


def _without_stop_words(terms: Iterable[Term], stop_words: frozenset[str]) -> Iterator[Term]:
    """What is stacked on a stop word goes with it."""
    stopped_end = 0
    for term in terms:
        if not term.is_stacked:
            stopped_end = term.end * (term.text in stop_words)
        is_on_one = term.end <= stopped_end if term.added else stopped_end > 0
        if term.text not in stop_words and not is_on_one:
            yield term


class ReferenceEngine:
    def __init__(
        self,
        chooser: Chooser,
        scanner: Scanner,
        program: Program,
        settings: Settings,
        synonyms: Mapping[str, Sequence[str]],
        lists: HelpingLists | None,
    ) -> None:
        """A file with the switch `helping-lists` has `lists`, and so no `synonyms`."""
        self._lists = lists
        self._chooser = chooser
        self._scanner = scanner
        self._indexing = settings.indexing
        self._local_grammars = LocalGrammars(program, scanner, chooser, settings.indexing)
        self._synonyms = Synonyms(synonyms)
        self._korean_terms = lru_cache(min(settings.cache_size, _MOST_CACHED))(self._analyse)

    def _analyse(self, text: str, script: str, rule: str, mode: int) -> list[Term]:
        chooser, indexing = self._chooser, BASIC_FORMS if mode == BASIC_MODE else self._indexing
        units, choice = choose_run(chooser, text, script, rule, mode == BASIC_MODE)
        terms, additions = terms_and_additions(units, choice.reading.steps, indexing)
        if mode in (TERMS_MODE, BASIC_MODE):
            return terms
        nouns = [group for group in groups_of(choice.reading.steps) if group.is_noun]
        if script == HANGUL:
            rivals = Rivals(chooser, units, rule, choice, indexing)
            terms = (
                [term._replace(required=False) for term in terms] if rivals.is_bare_noun else terms
            )
            additions += rivals.additions
        if mode == QUERY_MODE:
            additions = [term for term in additions if term.required]
        elif not (choice.row and choice.row.settled):
            additions += (
                term for noun in nouns for term in rival_parts(chooser, units, noun, indexing)
            )
        terms = merged(terms, additions)
        if script == HANJA or choice.is_settled:
            return terms
        terms = required_instead(terms, hidden_predicates(chooser, units, rule, choice, indexing))
        return terms if mode == QUERY_MODE else merged(terms, self._bare_nouns(units, rule, nouns))

    def _bare_nouns(self, units: str, rule: str, nouns: list[Group]) -> Iterator[Term]:
        """What a query makes of each noun alone, so that it finds the noun before a particle."""
        for start, end, *_ in nouns:
            is_inside = is_final(units[start]) or (end < len(units) and is_final(units[end]))
            if not is_inside and (rule != "Text" or end - start < len(units)):
                alone = self._korean_terms(from_units(units[start:end]), HANGUL, "Text", QUERY_MODE)
                found = (term.addition(BARE) for term in alone if term.required)
                yield from _moved(found, count_syllables(units[:start]))

    def read(self, normalised: NormalisedText, mode: int) -> list[Term]:
        """All that comes before synonyms and stop words."""
        text = normalised.text
        indexing = BASIC_FORMS if mode == BASIC_MODE else self._indexing
        resources = self._chooser.model.resources
        has_context = mode >= INDEX_MODE and switch(resources.rules, "query-context")
        word_mode = INDEX_MODE if has_context else mode
        terms: list[Term] = []
        for run in self._scanner.runs(text):
            part = text[run.start : run.end]
            if run.script in (HANGUL, HANJA):
                found = self._korean_terms(part, run.script, run.context, word_mode)
                terms += _moved(found, run.start)
            else:
                terms += _moved(plain_terms(part, run, self._scanner, indexing), run.start)
        changes = {}
        if has_context:
            scripts = text.translate(self._scanner.scripts)
            changes = dict(preferred(text, scripts, terms, resources.context_costs))
        if mode == INDEX_MODE:
            terms = merged(terms, joins(text, terms, self._chooser, indexing))
        if mode in (INDEX_MODE, QUERY_MODE):
            terms = self._local_grammars.applied(text, normalised.written, terms)
        return with_preferred(terms, changes) if changes else terms

    def placed_terms(self, normalised: NormalisedText, mode: int) -> list[Term]:
        """With offsets in the normalised text, and each with the reason for it."""
        indexing = BASIC_FORMS if mode == BASIC_MODE else self._indexing
        mode = TERMS_MODE if indexing.is_old else mode
        terms = self.read(normalised, mode)
        if self._lists and mode != BASIC_MODE:
            kept = self._lists.applied(normalised, terms, mode)
        else:
            if mode == INDEX_MODE:
                terms = merged(terms, self._synonyms.of(terms))
            kept = _without_stop_words(terms, indexing.stop_words)
        if mode == QUERY_MODE:
            return [term._replace(added="") for term in kept if term.required]
        shown = [term for term in kept if term.added != HIDDEN]
        rules = self._chooser.model.resources.rules
        if indexing.bigrams and not indexing.is_old and switch(rules, "pairs-of-all-terms"):
            return list(with_more_pairs(shown))
        return shown

    def tokenize(self, text: str, mode: int) -> list[Token]:
        normalised = NormalisedText(checked_text(text))
        tokens, position = [], -1
        for term in self.placed_terms(normalised, mode):
            position += not term.is_stacked
            span = normalised.original_span(term.start, term.end)
            tokens.append(
                Token(term.text, *span, max(position, 0), "addition" if term.added else term.kind)
            )
        return tokens

    def terms(self, text: str, mode: int) -> list[str]:
        return [token.text for token in self.tokenize(text, mode)]

    def survey(self, text: str, margin: int) -> list[SurveyRow]:
        normalised, rows = NormalisedText(checked_text(text)), []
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
        viterbi = Viterbi(model.automaton, model.costs, units, edges, first, pruning)
        found = []
        for slack, node in viterbi.near(margin):
            piece = node.piece
            assert piece
            if piece.entry.lexicon == GUESSED:
                source = interface.GUESSED, GUESSES.index(piece.entry.origin)
            elif piece.entry.lexicon == USER:
                alike = list(map(as_piece, lattice.user_pieces[piece.units]))
                source = interface.USERS, alike.index(piece)
            else:
                source = interface.LISTED, model.pieces[piece.units].index(piece)
            found.append((node.start, node.start + len(piece.units), *source, piece.cost, slack))
        return found


def _without_needless_guesses(pieces: list[Piece]) -> list[Piece]:
    """A listed noun is not also guessed to be a noun, though it may be guessed to be a name."""
    nouns = {p.units for p in pieces if p.entry.lexicon in LEXICONS and p.kind.role == Role.NOUN}
    return [
        p
        for p in pieces
        if p.units not in nouns or (p.entry.lexicon, p.entry.origin) != (GUESSED, GUESSES[0])
    ]
