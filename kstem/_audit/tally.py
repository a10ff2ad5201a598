"""What the kernel can say of every word of a corpus."""

from collections import Counter
from dataclasses import dataclass, field

from kstem._audit.contexts import EXAMPLES, Place
from kstem._audit.doubt import CLOSE, TOSS_UP, UNDECIDED, doubt, source_of
from kstem._dictionary.grammar.pieces import Role
from kstem._engine.interface import Surveyed
from kstem._engine.token import Token
from kstem._stemmer import Stemmer, runtime_of
from kstem._text.hangul import to_units

_SHORTEST_COMPOUND = 3
LONGEST_AMBIGUOUS = 12  # a longer run is words without their spaces: slow to weigh, and seen once


@dataclass(slots=True)
class Seen:
    count: int = 0
    places: list[Place] = field(default_factory=list)

    def add(self, count: int, place: Place) -> None:
        self.count += count
        if len(self.places) < EXAMPLES:
            self.places.append(place)


@dataclass(slots=True)
class AmbiguousWord(Seen):
    lead: int = 0
    doubt: float = 0.0
    stays_ambiguous: bool = False


@dataclass(slots=True)
class UnknownNoun(Seen):
    tails: dict[str, int] = field(default_factory=dict)  # what followed it in the word
    example: str = ""  # a run that holds it


class Tally:
    """A word here is a run of Hangul. Counts are of occurrences."""

    def __init__(self, stemmer: Stemmer, spellings: Counter[str]) -> None:
        self.words = self.guessed = self.ambiguous = self.stay_ambiguous = 0
        self.ambiguous_words: dict[str, AmbiguousWord] = {}
        self.run_together: set[str] = set()  # ambiguous too, but only counted
        self.unknown_nouns: dict[str, UnknownNoun] = {}
        self.long_nouns: dict[str, Seen] = {}  # which may be compounds
        self.nouns: Counter[str] = Counter()  # as terms
        runtime = runtime_of(stemmer)
        self._pieces = runtime.dictionary.model.pieces
        self._user_decisions = runtime.user_decisions
        tables = runtime.dictionary.model.resources.ld_tables.values()
        with_rows = {row.string for table in tables for row in table} | {*self._user_decisions}
        for spelling, count in spellings.items():
            for token in stemmer.tokenize(spelling):
                if token.kind == "noun":
                    self.nouns[token.text] += count
            for row in runtime.survey(spelling):
                self.words += count
                self.guessed += count * row.guessed
                # An LD row or a user's word can only correct a run that starts a word.
                if row.rule == "Text" and row.source != "user":
                    tokens = runtime.basic_forms(row.run)
                    place = Place(spelling, row.start, row.end)
                    source = row.source
                    if row.run in with_rows:
                        source = source_of(row.run, source, stemmer)
                    self._note_rival(row, source, count, place, tokens)
                    self._note_noun(row, count, place, tokens)

    def _note_rival(
        self, row: Surveyed, source: str, count: int, place: Place, tokens: list[Token]
    ) -> None:
        run, lead = row.run, row.lead
        if lead is None or (source == "ld" and run in self._user_decisions):
            return
        if lead >= CLOSE and source == "cost":
            return
        stays = source == UNDECIDED or (source == "cost" and lead < TOSS_UP)
        self.ambiguous += count
        self.stay_ambiguous += count * stays
        if len(run) > LONGEST_AMBIGUOUS:
            self.run_together.add(run)
            return
        if (word := self.ambiguous_words.get(run)) is None:
            word = self.ambiguous_words[run] = AmbiguousWord(
                lead=lead,
                doubt=doubt(self._pieces, run, source, row.guessed, lead, tokens),
                stays_ambiguous=stays,
            )
        word.add(count, place)

    def _is_listed(self, noun: str) -> bool:
        """A guess may be cheaper than the entry of the same spelling, or be a stray particle."""
        pieces = self._pieces.get(to_units(noun), ())
        return any(piece.kind.role in (Role.NOUN, Role.PARTICLE) for piece in pieces)

    def _note_noun(self, row: Surveyed, count: int, place: Place, tokens: list[Token]) -> None:
        if len(tokens) != 1 or tokens[0].kind != "noun":
            return
        run, noun = row.run, tokens[0].text
        if row.guessed and len(noun) > 1 and not self._is_listed(noun):
            unknown = self.unknown_nouns.setdefault(noun, UnknownNoun(example=run))
            unknown.add(count, place)
            if run.startswith(noun) and (tail := run[len(noun) :]):
                unknown.tails[tail] = unknown.tails.get(tail, 0) + count
        elif len(noun) >= _SHORTEST_COMPOUND:
            self.long_nouns.setdefault(noun, Seen()).add(count, place)
