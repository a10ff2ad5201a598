"""Finding the LD rows that are stale, conflicting or unreachable."""

from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import PurePath
from typing import NamedTuple

from kstem._dictionary.grammar.pieces import Morph
from kstem._dictionary.grammar.steps import Decision, Step
from kstem._dictionary.resources.ld import AMBIGUOUS, CLASSES, LdRow
from kstem._dictionary.resources.lexicon import parse_parts
from kstem._engine.choice import Chooser
from kstem._engine.terms import groups_of, term_texts
from kstem._engine.token import Indexing
from kstem._stemmer import Stemmer, runtime_of
from kstem._text.hangul import from_units, to_units

STALE, CONFLICTING, UNREACHABLE = "stale", "conflicting", "unreachable"
_GUESSABLE = ("NNG", "NNP")


class Problem(NamedTuple):
    row: LdRow
    kind: str
    cause: str

    def __str__(self) -> str:
        return f"{self.row.source}:{self.row.line}: {self.kind}: {self.cause}"


def _parts(units: str, steps: Sequence[Step]) -> str:
    return "+".join(term_texts(units, steps, Indexing()))


def _is_settled(row: LdRow) -> bool:
    """Any row is, in `--ld`; in a file that is named as a built-in table, only an edited one."""
    return row.origin == "edited" or PurePath(row.source).stem not in CLASSES


class _Checker:
    def __init__(self, rows: Sequence[LdRow], stemmer: Stemmer) -> None:
        self._lattice = runtime_of(stemmer).chooser.lattice
        self._speller = self._lattice.model.speller
        self._has_user_words = bool(runtime_of(stemmer).settings.user_words)
        self._last = {row.string: row for row in rows}
        self._decisions: dict[str, Decision] = {}
        for string, row in self._last.items():
            if row.decision != AMBIGUOUS and (morphs := self._align(row, row.decision)):
                steps = self._lattice.model.steps.of_morphs(morphs)
                self._decisions[string] = Decision(row, morphs, steps, _is_settled(row))
        self._chooser = Chooser(self._lattice, self._decisions, stemmer.conventions == 1)

    def problems(self, row: LdRow) -> Iterator[tuple[str, str]]:
        if (last := self._last[row.string]) is not row:
            later = f"{last.source}:{last.line}"
            if self._meaning(row, row.decision) == self._meaning(last, last.decision):
                yield UNREACHABLE, f"{row.string} has the same decision again at {later}"
            else:
                yield CONFLICTING, f"{row.string} is {row.decision}, but {last.decision} at {later}"
        elif self._has_user_words and self._chooser.choose(to_units(row.string)).by_user:
            yield UNREACHABLE, f"a user entry decides {row.string} before any row does"
        else:
            yield from ((STALE, cause) for cause in islice(self._stale_readings(row), 1))
            yield from ((CONFLICTING, cause) for cause in self._conflicts(row))

    def _align(self, row: LdRow, reading: str) -> tuple[Morph, ...] | None:
        return self._speller.align(row.string, parse_parts(reading))

    def _meaning(self, row: LdRow, reading: str) -> object:
        """The same for two spellings of one reading, as 는/JX and 은/JX."""
        morphs = None if reading == AMBIGUOUS else self._align(row, reading)
        return [morph[:2] for morph in morphs] if morphs else reading

    def _stale_readings(self, row: LdRow) -> Iterator[str]:
        units, table = to_units(row.string), self._lattice.model.pieces
        edges = self._lattice.edges(units, None)
        # To save time the lattice reads no 씬 as 씨 + ㄴ, but a row may.
        edges += (table[units[start:end]] for start, end in table.matches(units))
        listed = {morph[:2] for pieces in edges for piece in pieces for morph in piece.morphs}
        for reading in dict.fromkeys((row.decision, *row.readings)):
            if reading == AMBIGUOUS:
                continue
            if (morphs := self._align(row, reading)) is None:
                yield f"{reading} does not spell {row.string}"
                continue
            for (base, tag, _, _), written in zip(morphs, parse_parts(reading), strict=True):
                if tag not in _GUESSABLE and listed.isdisjoint([(base, tag), written]):
                    yield f"{base}/{tag} in {reading} is in no lexicon, or not in this shape"

    def _conflicts(self, row: LdRow) -> Iterator[str]:
        if not (decision := self._decisions.get(row.string)):
            return
        listed = [self._meaning(row, reading) for reading in row.readings]
        if listed and self._meaning(row, row.decision) not in listed:
            yield f"the decision {row.decision} is not among the row's readings"
        if not decision.settled:  # then the splitter gives its nouns their parts
            return
        units = to_units(row.string)
        for start, end, steps, is_noun in groups_of(decision.steps):
            if is_noun and end - start < len(units):
                noun = units[start:end]
                here = _parts(noun, steps)
                if here != (alone := _parts(noun, self._chooser.split(noun).reading.steps)):
                    yield (
                        f"{from_units(noun)} is {here} in {row.string} but {alone} elsewhere, so"
                        " a query for it may miss this word; give the noun a row of its own"
                    )


def check_rows(rows: Sequence[LdRow], stemmer: Stemmer) -> Iterator[Problem]:
    """`rows` are in the order in which they would load, over the stemmer's built-in ones."""
    checker = _Checker(rows, stemmer)
    for row in rows:
        for kind, cause in checker.problems(row):
            yield Problem(row, kind, cause)
