"""What a stemmer makes of instances, as lines of TSV. This part can run in other processes."""

from collections.abc import Iterator
from typing import NamedTuple

from kstem._audit.ld.instances import AmbiguityShape
from kstem._dictionary.grammar.pieces import NOMINAL_ROLES, Role
from kstem._engine.choice import Choice, Reading
from kstem._io.escaping import printable
from kstem._morphology.analyzer import why_it_won
from kstem._stemmer import Stemmer, runtime_of
from kstem._text.hangul import from_units

COLUMNS = ("class", "between", "string", "first", "second", "decision", "terms", "reason")
_NOMINAL = frozenset(("PF", "SN", "SF"))
_DECISIONS = ("neither", "first", "second", "both")
_NO_READING = Reading((), (), ())


class Half(NamedTuple):
    """The head or the tail of a reading."""

    units: str
    surface: str
    morphemes: str
    terms: list[str]
    role: Role | None  # None for no piece


Halves = list[tuple[Half, Half]]  # in the first reading, and in the second


class InstanceBatch(NamedTuple):
    pattern: AmbiguityShape
    blocks: list[tuple[Halves, Halves]]  # heads and tails, of which each pair is an instance


def _terms(head: Half, tail: Half) -> list[str]:
    """An affix is one term with its neighbour."""
    is_affixed = head.role == Role.PREFIX or tail.role == Role.SUFFIX
    if is_affixed and tail.terms:
        return [*head.terms[:-1], "".join(head.terms[-1:]) + tail.terms[0], *tail.terms[1:]]
    return head.terms + tail.terms


class Decider:
    """The decision is the reading whose terms the stemmer gives; it has the default options."""

    def __init__(self, stemmer: Stemmer) -> None:
        self._stemmer = stemmer  # which pickles, as its runtime does not
        self._plain_reasons = self._reasons_beside_cost()

    def __call__(self, batch: InstanceBatch) -> tuple[AmbiguityShape, int, str]:
        """The pattern, the number of lines, and the lines."""
        lines = [line for block in batch.blocks for line in self._lines(batch.pattern, *block)]
        return batch.pattern, len(lines), "".join(lines)

    def _reasons_beside_cost(self) -> dict[str, str]:
        """For the nouns that the costs alone do not split."""
        runtime = runtime_of(self._stemmer)
        model = runtime.dictionary.model
        pieces = (piece for pieces in model.pieces.values() for piece in pieces)
        reasons = {p.entry.form: "listed noun" for p in pieces if p.kind.role == Role.NOUN}
        # A built-in row that reads its string as one noun leaves the parts to the splitter.
        rows = [
            string
            for string, decision in (model.decisions | runtime.user_decisions).items()
            if decision.settled or not all(step.role in NOMINAL_ROLES for step in decision.steps)
        ]
        return reasons | {string: self._reason(string, "ld", None) for string in rows}

    def _lines(self, pattern: AmbiguityShape, heads: Halves, tails: Halves) -> Iterator[str]:
        start = f"{pattern.ambiguity}\t{pattern}"
        # The kernel's lead is over another basic form, so it says nothing of one noun's split.
        is_one_noun = _NOMINAL.issuperset((*pattern.first, *pattern.second))
        needs_survey = not is_one_noun or bool(runtime_of(self._stemmer).settings.user_words)
        terms_of, survey = self._stemmer.terms, runtime_of(self._stemmer).survey
        plain_reason = self._plain_reasons.get
        plus, other_plus = ("+" if half.morphemes else "" for half in tails[0])
        for head, other_head in heads:
            for tail, other_tail in tails:
                if is_one_noun:
                    string = head.surface + tail.surface
                else:
                    string = from_units(head.units + tail.units)
                terms = terms_of(string)
                is_first = terms == _terms(head, tail)
                is_second = terms == _terms(other_head, other_tail)
                reason = plain_reason(string, "lowest cost")
                if needs_survey:
                    *_, source, _, lead = survey(string)[0]
                    if source == "user" or not is_one_noun:
                        reason = self._reason(string, source, lead)
                yield (
                    f"{start}\t{string}\t{head.morphemes}{plus}{tail.morphemes}"
                    f"\t{other_head.morphemes}{other_plus}{other_tail.morphemes}"
                    f"\t{_DECISIONS[is_first + 2 * is_second]}\t{' '.join(terms)}\t{reason}\n"
                )

    def _reason(self, string: str, source: str, lead: int | None) -> str:
        decision = runtime_of(self._stemmer).chooser.decision(string)
        reason = why_it_won(Choice(_NO_READING, None, source == "user", decision), lead)
        return printable(" ".join(reason.split())) if decision else reason
