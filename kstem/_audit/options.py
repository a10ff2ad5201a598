"""The readings of a word that a reader may choose among."""

from typing import NamedTuple

from kstem._dictionary.grammar.pieces import NOMINAL_ROLES, Role
from kstem._dictionary.grammar.steps import Step
from kstem._dictionary.resources.lexicon import format_parts
from kstem._engine.choice import Choice, Reading
from kstem._engine.terms import term_texts, terms_of
from kstem._engine.token import BASIC_FORMS
from kstem._morphology.ambiguity import classify
from kstem._morphology.analysis import Morpheme
from kstem._morphology.analyzer import morphemes_of, why_it_won
from kstem._morphology.readings import reading_text, readings
from kstem._morphology.rows import row_for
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
        return self._options(word, self._chooser.choose(to_units(word)), "Text", margin)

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
        morphemes = tuple(morphemes_of(choice.reading, units))
        terms = term_texts(units, choice.reading.steps, self._indexing)
        return Option(reading_text(choice.reading), morphemes, terms, cost)

    def _options(self, word: str, choice: Choice, start: str, margin: int) -> Options | None:
        units = to_units(word)
        (_, cost), *rivals = readings(self._chooser, units, choice, start, _READINGS_TRIED, margin)
        if not rivals or not (winner := self._as_row(word, choice.reading, cost)):
            return None
        options = [winner]
        basic_form = _basic_form(units, choice.reading.steps)
        effects = {(winner.terms, basic_form)}
        ambiguity = None
        for reading, cost in rivals:
            if ambiguity and len(options) >= _MOST_OPTIONS:
                break
            own_form = _basic_form(units, reading.steps)
            if not all(step.role in NOMINAL_ROLES for step in reading.steps):
                if own_form == basic_form:
                    continue
                # A noun must have the parts that it has alone, or a query for it would miss this.
                reading, _ = self._chooser.with_nouns_split(units, reading)
            if not (option := self._as_row(word, reading, cost)):
                continue
            if (effect := (option.terms, own_form)) in effects:
                continue
            effects.add(effect)
            if not ambiguity and (start == "Compound" or own_form != basic_form):
                ambiguity = classify(choice.reading.morphs, reading.morphs)
                options.insert(1, option)
            elif all(option.terms != other.terms for other in options):
                options.append(option)
        if not ambiguity:
            return None
        del options[_MOST_OPTIONS:]
        lead = min(rival.cost for rival in options[1:]) - winner.cost
        return Options(tuple(options), ambiguity, why_it_won(choice, lead))

    def _as_row(self, word: str, reading: Reading, cost: int) -> Option | None:
        """None unless an LD row can give this reading's terms."""
        units = to_units(word)
        terms = term_texts(units, reading.steps, self._indexing)
        row = row_for(self._chooser.model, self._indexing, word, reading.parts, terms)
        if not row or row.terms != terms:
            return None
        return Option(format_parts(row.parts), tuple(morphemes_of(reading, units)), terms, cost)


def _basic_form(units: str, steps: tuple[Step, ...]) -> tuple[tuple[str, str], ...]:
    return tuple((term.text, term.kind) for term in terms_of(units, steps, BASIC_FORMS))
