"""Error-correcting rules (after POSTAG): tagger-rules.tsv, and applying it to a tagged sentence.

A rule replaces some morphemes of one word if its condition holds. At each morpheme the first rule
that fits is applied, and conditions see the uncorrected tags, so no rule feeds another.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from kstem._dictionary.resources.lexicon import Part, format_parts, parse_parts
from kstem._dictionary.resources.rules import Rules
from kstem._dictionary.resources.table import Source, at_line, rows, version_line
from kstem._morphology.tagger.morphemes import Tagged, laid_over

FILE = "lexicons/tagger-rules.tsv"
ALWAYS = "always"
NOTHING = "-"  # the tag and the form of what lies beyond the sentence
_COLUMNS = ("found", "condition", "corrected", "evidence")
_SCHEMA = re.compile("[PN](?:[1-3][FL])?[TM]").fullmatch
_HEADER = f"""{version_line("tagger rules")}
# Corrections made after tagging. At each morpheme, the first rule that fits is applied.
# A condition is `{ALWAYS}`, or a schema and a value. P or N is the previous or next morpheme;
# P2F is the first (L: last) morpheme of the second previous word. Then comes T for its tag,
# or M for its form.
#
# found\tcondition\tcorrected\tevidence
"""

TaggedEojeol = Sequence[Tagged]


class Rule(NamedTuple):
    found: tuple[Part, ...]
    schema: str
    value: str
    corrected: tuple[Part, ...]


class Site(NamedTuple):
    """Some morphemes of one word in a sentence."""

    words: Sequence[TaggedEojeol]
    word: int
    start: int
    end: int

    def value(self, schema: str) -> str:
        """What a schema finds here."""
        if schema == ALWAYS:
            return ""
        words, word, start, end = self
        step = -1 if schema[0] == "P" else 1
        if len(schema) > 2:
            word, at = word + step * int(schema[1]), 0 if schema[2] == "F" else -1
        elif not 0 <= (at := start - 1 if step < 0 else end) < len(words[word]):
            word, at = word + step, min(step, 0)
        if not 0 <= word < len(words):
            return NOTHING
        return words[word][at].tag if schema[-1] == "T" else words[word][at].form


def _parse_rule(found: str, condition: str, corrected: str) -> Rule:
    schema, _, value = condition.partition(" ")
    if condition != ALWAYS and not (_SCHEMA(schema) and value.strip()):
        raise ValueError(f"expected `{ALWAYS}` or a condition like `N1FT NNG`, not {condition!r}")
    return Rule(parse_parts(found), schema, value.strip(), parse_parts(corrected))


def read_rules(source: Source) -> dict[Rule, str]:
    """The rules in order, each with its evidence."""
    rules: dict[Rule, str] = {}
    for line, (*cells, evidence) in rows(source, _COLUMNS, required=3):
        with at_line(source.name, line):
            rules.setdefault(_parse_rule(*cells), evidence)
    return rules


def format_rules(rules: Mapping[Rule, object]) -> str:
    return _HEADER + "".join(
        f"{format_parts(found)}\t{f'{schema} {value}'.strip()}\t{format_parts(corrected)}"
        f"\t{evidence}".rstrip()
        + "\n"
        for (found, schema, value, corrected), evidence in rules.items()
    )


Match = tuple[int, Rule]  # with the morpheme where it starts


class RuleSet:
    def __init__(self, rules: Iterable[Rule]) -> None:
        self._by_first: dict[Part, list[Rule]] = {}
        for rule in rules:
            self._by_first.setdefault(rule.found[0], []).append(rule)

    def matches(self, word: TaggedEojeol, pairs: tuple[Part, ...]) -> Sequence[Match]:
        """The rules whose morphemes stand in a word, whatever their conditions."""
        if self._by_first.keys().isdisjoint(pairs):
            return ()
        return [
            (start, rule)
            for start, pair in enumerate(pairs)
            for rule in self._by_first.get(pair, ())
            if pairs[start : (end := start + len(rule.found))] == rule.found
            and not any(morpheme.settled for morpheme in word[start:end])
        ]


def corrected(
    words: Sequence[TaggedEojeol], number: int, matches: Iterable[Match], grammar: Rules
) -> TaggedEojeol:
    """One word of a sentence after its rules; the same object if none applies."""
    word, done = words[number], 0
    result: list[Tagged] = []
    for start, rule in matches:
        end = start + len(rule.found)
        if start >= done and Site(words, number, start, end).value(rule.schema) == rule.value:
            result += (*word[done:start], *laid_over(rule.corrected, word[start:end], grammar))
            done = end
    return [*result, *word[done:]] if done else word
