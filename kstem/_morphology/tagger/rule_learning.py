"""Learning error-correcting rules, as Brill does: always take the rule that mends most."""

import heapq
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from kstem._dictionary.resources.lexicon import Part
from kstem._morphology.tagger.examples import Example, Label
from kstem._morphology.tagger.morphemes import name_of
from kstem._morphology.tagger.rules import ALWAYS, Rule, Site
from kstem._morphology.tagger.tagger import Tagger

# Where two rules mend as much, the earlier schema is taken.
SCHEMAS = (ALWAYS, "PT", "NT", "PM", "NM", "N1FT", "N1FM", "P1LT", "P1LM", "P1FM", "N1LT", "N2FT")
LEAST_GAIN = 6  # a wrong tag counts 2: one morpheme too many, and one missing
LEAST_WORDS = 4
_CONDITION_COST = 2
_HARM = 2  # how many times a word made worse counts
_LONGEST_PATTERN = 3

_Change = tuple[Label, Label]


class Evidence(NamedTuple):
    mended: int  # words
    harmed: int

    def __str__(self) -> str:
        return f"mends {self.mended}, harms {self.harmed}"


class _Sample(NamedTuple):
    sentence: int
    site: Site
    found: Label
    right: Label


class _Case(NamedTuple):
    gain: int
    places: frozenset[tuple[int, int, int]]  # sentence, word and morpheme


def _names(parts: Iterable[Part]) -> list[str]:
    return [name_of(form, tag) for form, tag in parts]


def _errors(found: Iterable[Part], right: Label) -> int:
    difference = Counter(_names(found))
    difference.subtract(_names(right))
    return sum(map(abs, difference.values()))


def _changes(found: Label, right: Label) -> Iterator[_Change]:
    """Each stretch that differs; one that is only missing or extra goes with its neighbour."""
    matcher = SequenceMatcher(None, _names(found), _names(right), autojunk=False)
    for kind, start, end, first, last in matcher.get_opcodes():
        if kind in ("insert", "delete"):
            before = min(start, first, 1)
            start, first = start - before, first - before
            end, last = end + 1 - before, last + 1 - before
        if kind != "equal" and 0 < len(found[start:end]) <= _LONGEST_PATTERN and right[first:last]:
            yield found[start:end], right[first:last]


def _samples(examples: Iterable[Example], tagger: Tagger) -> list[_Sample]:
    return [
        _Sample(number, Site(words, word, 0, 0), tuple(m[:2] for m in words[word]), right)
        for number, example in enumerate(examples)
        for words in [tagger.uncorrected(example.tokens)]
        for word, right in enumerate(example.readings)
        if right
    ]


def _cases(
    samples: list[_Sample], changes: Iterable[_Change], schemas: Collection[str]
) -> dict[Rule, list[_Case]]:
    """What each change would do, under each condition that is met somewhere."""
    corrections: dict[Label, list[Label]] = {}
    for found, corrected in dict.fromkeys(changes):
        corrections.setdefault(found, []).append(corrected)
    longest = max(map(len, corrections), default=0)
    cases: dict[Rule, list[_Case]] = {}
    for number, place, found, right in samples:
        for start in range(len(found)):
            for end in range(start + 1, min(len(found), start + longest) + 1):
                for corrected in corrections.get(found[start:end], ()):
                    site = place._replace(start=start, end=end)
                    after = (*found[:start], *corrected, *found[end:])
                    places = frozenset((number, site.word, at) for at in range(start, end))
                    case = _Case(_errors(found, right) - _errors(after, right), places)
                    for schema in schemas:
                        rule = Rule(found[start:end], schema, site.value(schema), corrected)
                        cases.setdefault(rule, []).append(case)
    return cases


def learn_rules(examples: Iterable[Example], tagger: Tagger) -> dict[Rule, Evidence]:
    """The rules that mend the tagger's errors in the examples, in the order to apply them."""
    samples = _samples(examples, tagger)
    seen = Counter(
        change for s in samples if s.found != s.right for change in _changes(s.found, s.right)
    )
    changes = (change for change, count in seen.items() if count >= LEAST_WORDS)
    return dict(_best_first(_cases(samples, changes, SCHEMAS)))


def harmful(rules: Collection[Rule], examples: Iterable[Example], tagger: Tagger) -> set[Rule]:
    """The rules that would add more errors to the examples than they mend."""
    changes = ((rule.found, rule.corrected) for rule in rules)
    cases = _cases(_samples(examples, tagger), changes, {rule.schema for rule in rules})
    return {rule for rule in rules if sum(case.gain for case in cases.get(rule, ())) < 0}


def _best_first(cases: dict[Rule, list[_Case]]) -> Iterator[tuple[Rule, Evidence]]:
    """A morpheme that one rule has corrected is `taken`, and no longer counts for another."""

    def worth(rule: Rule, counted: list[_Case]) -> int:
        net = sum(case.gain * (_HARM if case.gain < 0 else 1) for case in counted)
        return net - _CONDITION_COST * (rule.schema != ALWAYS)

    taken: set[tuple[int, int, int]] = set()
    queue = [
        (-worth(rule, counted), SCHEMAS.index(rule.schema), rule)
        for rule, counted in cases.items()
        if worth(rule, counted) >= LEAST_GAIN
    ]
    heapq.heapify(queue)
    while queue:
        promised, rank, rule = heapq.heappop(queue)
        counted = [case for case in cases[rule] if taken.isdisjoint(case.places)]
        mended = sum(case.gain > 0 for case in counted)
        if (now := worth(rule, counted)) < LEAST_GAIN or mended < LEAST_WORDS:
            continue
        if now < -promised:
            heapq.heappush(queue, (-now, rank, rule))
            continue
        taken.update(place for case in counted for place in case.places)
        yield rule, Evidence(mended, sum(case.gain < 0 for case in counted))
