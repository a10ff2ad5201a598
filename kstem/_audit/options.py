"""The readings of a word that a reader may choose among."""

from __future__ import annotations

from itertools import groupby
from typing import NamedTuple

from kstem._dictionary.grammar.pieces import NOMINAL_ROLES, Role, role_of
from kstem._dictionary.grammar.steps import Step
from kstem._dictionary.resources.ld import LdRow
from kstem._engine.choice import Choice, Reading
from kstem._engine.terms import terms_of
from kstem._engine.token import BASIC_FORMS
from kstem._errors import InputError
from kstem._morphology.ambiguity import classify
from kstem._morphology.analysis import Morpheme
from kstem._morphology.analyzer import morphemes_of, why_it_won
from kstem._morphology.readings import reading_text, readings
from kstem._stemmer import Stemmer, runtime_of
from kstem._text.hangul import to_units

_MOST_OPTIONS = 5
_READINGS_TRIED = 12


class Option(NamedTuple):
    reading: str  # as an LD row takes it
    morphemes: tuple[Morpheme, ...]
    terms: tuple[str, ...]
    cost: int


class Options(NamedTuple):
    """The winner, then its closest rival, then any others by cost. No two have the same effect."""

    readings: tuple[Option, ...]
    ambiguity: str  # the class of the winner against its closest rival
    reason: str


class OptionFinder:
    def __init__(self, stemmer: Stemmer) -> None:
        self._chooser = runtime_of(stemmer).chooser
        self._indexing = runtime_of(stemmer).settings.indexing

    def for_word(self, word: str, margin: int) -> Options | None:
        """The closest rival has another basic form. None if there is none within `margin`."""
        units = to_units(word)
        return self._options(word, self._chooser.choose(units), "Text", margin)

    def for_compound(self, noun: str, margin: int) -> Options | None:
        """The rivals are other ways to split the noun. None unless the costs alone split it."""
        units = to_units(noun)
        if any(piece.kind.role == Role.NOUN for piece in self._chooser.model.pieces.get(units, ())):
            return None
        choice = self._chooser.split(units)
        if choice.by_user or choice.decision:
            return None
        return self._options(noun, choice, "Compound", margin)

    def winner(self, word: str) -> Option:
        units = to_units(word)
        choice = self._chooser.choose(units)
        cost = choice.path.cost if choice.path else 0
        return self._option(units, choice.reading, choice.reading.steps, cost)

    def _options(self, word: str, choice: Choice, start: str, margin: int) -> Options | None:
        units = to_units(word)
        (_, cost), *rivals = readings(self._chooser, units, choice, start, _READINGS_TRIED, margin)
        if not rivals or self._steps_as_row(word, choice.reading) is None:
            return None
        options = [self._option(units, choice.reading, choice.reading.steps, cost)]
        basic_form = _basic_form(units, choice.reading.steps)
        effects = {(options[0].terms, basic_form)}
        ambiguity = None
        for reading, cost in rivals:
            if ambiguity and len(options) >= _MOST_OPTIONS:
                break
            if not all(step.role in NOMINAL_ROLES for step in reading.steps):
                if _basic_form(units, reading.steps) == basic_form:
                    continue
                reading = self._with_nouns_split(units, reading)
            if (steps := self._steps_as_row(word, reading)) is None:
                continue
            option = self._option(units, reading, steps, cost)
            if (effect := (option.terms, _basic_form(units, steps))) in effects:
                continue
            effects.add(effect)
            if not ambiguity and (start == "Compound" or effect[1] != basic_form):
                ambiguity = classify(choice.reading.morphs, reading.morphs)
                options.insert(1, option)
            elif all(option.terms != other.terms for other in options):
                options.append(option)
        if not ambiguity:
            return None
        reason = why_it_won(choice, options[1].cost - options[0].cost)
        return Options(tuple(options[:_MOST_OPTIONS]), ambiguity, reason)

    def _option(self, units: str, reading: Reading, steps: tuple[Step, ...], cost: int) -> Option:
        texts = (term.text for term in terms_of(units, steps, self._indexing))
        terms = tuple(text for text in texts if text not in self._indexing.stop_words)
        return Option(reading_text(reading), tuple(morphemes_of(reading, units)), terms, cost)

    def _steps_as_row(self, word: str, reading: Reading) -> tuple[Step, ...] | None:
        """What an LD row with this reading would do; None if such a row would not load."""
        row = LdRow(word, (), reading_text(reading))
        try:
            return self._chooser.model.decide([row])[word].steps
        except (InputError, ValueError):
            return None

    def _with_nouns_split(self, units: str, reading: Reading) -> Reading:
        """A noun must have the parts that it has alone, or a query for it would miss this word."""
        result, at = Reading((), (), ()), 0
        pairs = zip(reading.morphs, reading.guessed, strict=True)
        for nominal, group in groupby(pairs, lambda p: role_of(*p[0][:2]) in NOMINAL_ROLES):
            morphs, guessed = zip(*group, strict=True)
            end = at + sum(morph.length for morph in morphs)
            if nominal and any(morph.tag in ("NNG", "NNP") for morph in morphs):
                morphs, _, guessed = self._chooser.split(units[at:end]).reading
            result, at = result.then(Reading(morphs, (), guessed)), end
        return result


def _basic_form(units: str, steps: tuple[Step, ...]) -> tuple[tuple[str, str], ...]:
    return tuple((term.text, term.kind) for term in terms_of(units, steps, BASIC_FORMS))
