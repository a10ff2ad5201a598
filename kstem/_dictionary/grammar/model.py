"""The resources made ready for search: pieces, the automaton and the costs."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from kstem._dictionary.grammar.automaton import STARTS, Automaton
from kstem._dictionary.grammar.conjugation import Conjugation
from kstem._dictionary.grammar.costs import Costs
from kstem._dictionary.grammar.joints import ANY_SOUND, CONNECTIVE, CONSONANT, FREE, RIEUL, VOWEL
from kstem._dictionary.grammar.piece_lookup import PieceLookup, lookup_index
from kstem._dictionary.grammar.piece_table import PieceTable
from kstem._dictionary.grammar.pieces import GUESS, Kind, Role
from kstem._dictionary.grammar.spelling import Speller
from kstem._dictionary.grammar.steps import Decision, StepMaker
from kstem._dictionary.grammar.user_pieces import USER_LABEL_SETS
from kstem._dictionary.resources.bundle import FILES, Resources
from kstem._dictionary.resources.costs import GUESSES
from kstem._dictionary.resources.ld import AMBIGUOUS, LdRow
from kstem._dictionary.resources.lexicon import parse_parts
from kstem._dictionary.resources.table import is_tidy
from kstem._errors import InputError
from kstem._support.collector import collector_paused
from kstem._support.lazy import lazy

SOUNDS = (VOWEL, RIEUL, CONSONANT)
GUESS_TAGS = {"noun": "NNG", "name": "NNP"}
GUESS_KINDS = {
    (guess, sound): Kind(
        frozenset(["Guess"]),
        (GUESS_TAGS[guess], f"guess.{guess}"),
        FREE,
        FREE | sound,
        Role.NOUN,
        marks=GUESS,
    )
    for guess in GUESSES
    for sound in SOUNDS
}
# The sound of a Latin word or a number is not known, so any particle may follow it.
START_KINDS = {
    name: Kind(frozenset(), ("^", f"^{name}"), 0, FREE | ANY_SOUND, Role.PARTICLE)
    if name.startswith("After")
    else Kind(frozenset(), ("^", "^Text"), 0, FREE, Role.PARTICLE)
    for name in STARTS
}
START_KINDS["Compound"] = START_KINDS["Compound"]._replace(link=("^", "^Compound"))
# An auxiliary set apart by a space follows the connective ending of the word before.
START_KINDS["Word"] = START_KINDS["Word"]._replace(offers=FREE | CONNECTIVE)
END_KIND = Kind(frozenset(), ("$", "$end"), FREE, 0, Role.PARTICLE)
_CACHED_DECISIONS = 1 << 14


class _StoredAutomaton(Automaton):
    def __init__(self, index: dict[str, Any]) -> None:
        self.symbols = {frozenset(labels): symbol for labels, symbol in index["symbols"]}
        self.next, self.final, self.starts = index["automaton"]


class Model:
    def __init__(self, resources: Resources) -> None:
        self.resources = resources
        # One of `decisions`, without the time that it takes to lay out them all.
        self.decision = lru_cache(_CACHED_DECISIONS)(self._decision)

    @lazy
    def steps(self) -> StepMaker:
        return StepMaker(self.resources, lambda: self.pieces)

    @lazy
    def split_costs(self) -> Costs:
        return self._costs("lexicons/split-connections.tsv", "lexicons/split-guesser.tsv")

    @lazy
    def costs(self) -> Costs:
        return self._costs("lexicons/connections.tsv", "lexicons/guesser.tsv")

    @collector_paused()
    def _costs(self, connections: str, guesser: str) -> Costs:
        source, is_tidy = self.resources.source, self.resources.is_tidy
        return Costs(
            source(connections), source(guesser), is_tidy(connections) and is_tidy(guesser)
        )

    @lazy
    def conjugation(self) -> Conjugation:
        return Conjugation(self.resources.source("lexicons/conjugation.tsv"), self.resources.rules)

    @lazy
    def speller(self) -> Speller:
        return Speller(self.conjugation, self.resources.contractions)

    @lazy
    @collector_paused()
    def pieces(self) -> PieceTable | PieceLookup:
        if self.resources.is_sound:
            return PieceLookup(self.resources, self.conjugation, self.resources.index)
        return PieceTable(self.resources, self.conjugation)

    @lazy
    def kinds(self) -> list[Kind]:
        listed = (piece.kind for pieces in self.pieces.values() for piece in pieces)
        return list(
            dict.fromkeys([*START_KINDS.values(), END_KIND, *GUESS_KINDS.values(), *listed])
        )

    @lazy
    def automaton(self) -> Automaton:
        if self.resources.is_sound:
            return _StoredAutomaton(self.resources.index)
        assert isinstance(self.pieces, PieceTable)
        unlisted = (kind.labels for kind in (END_KIND, *GUESS_KINDS.values()))
        label_sets = [*self.pieces.label_sets, *unlisted, *USER_LABEL_SETS]
        # grammar.txt names these even if the lexicons have no predicate that joins a noun.
        label_sets += (frozenset([f"Unjoined{lexicon}"]) for lexicon in ("SA", "SV"))
        return Automaton(self.resources.source("lexicons/grammar.txt"), label_sets)

    @lazy
    @collector_paused()
    def decisions(self) -> dict[str, Decision]:
        """The rows of the LD tables, by their string."""
        return self.decide(row for table in self.resources.ld_tables.values() for row in table)

    def _decision(self, string: str) -> Decision | None:
        row = self.resources.ld_row(string)
        return self._decide(row, False) if row else None

    def index(self) -> bytes:
        """What a compiled file keeps so that the lattice can start without reading every row."""
        import json

        assert isinstance(self.pieces, PieceTable)
        automaton = self.automaton
        index = {
            **lookup_index(self.pieces),
            "plain LD tables": self.resources.has_plain_ld_tables(),
            "tidy": [name for name in FILES if is_tidy(self.resources.source(name))],
            "symbols": [[sorted(labels), symbol] for labels, symbol in automaton.symbols.items()],
            "automaton": [automaton.next, automaton.final, automaton.starts],
        }
        return json.dumps(index, ensure_ascii=False, separators=(",", ":")).encode()

    def decide(self, rows: Iterable[LdRow], by_user: bool = False) -> dict[str, Decision]:
        """Each string's decision. Of two rows for one string, the later wins."""
        return {row.string: self._decide(row, by_user) for row in rows}

    def _decide(self, row: LdRow, by_user: bool) -> Decision:
        if row.decision == AMBIGUOUS:
            aligned = (self.speller.align(row.string, parse_parts(r)) for r in row.readings)
            rivals = dict.fromkeys(self.steps.of_morphs(morphs) for morphs in aligned if morphs)
            return Decision(row, (), (), rivals=tuple(rivals))
        if not (morphs := self.speller.align(row.string, parse_parts(row.decision))):
            raise InputError(row.source, row.line, f"{row.decision} does not spell {row.string}")
        settled = by_user or row.origin == "edited"
        return Decision(row, morphs, self.steps.of_morphs(morphs), settled)
