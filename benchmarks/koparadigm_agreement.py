"""How often `generate` agrees with koparadigm, on seeded samples of verb and ending pairs.

A pair is drawn if koparadigm conjugates it, and kstem lists both its stem (whole, or as a noun and
a support verb) and its ending. `barred` is the share for which kstem's grammar gives no form. Both
cover the rest, and they agree if kstem's commonest form is one of koparadigm's. koparadigm has no
tags, so any ending so spelled may supply the form: 니 asks, and is an allomorph of 으니.
Most of its stems end in 하, so a second sample draws each of its classes equally often.

kstem's lexicons took their stems, with part of speech and conjugation class, from koparadigm, so
those get no independent check here. The rules, the endings and their allomorphs do.
"""

from __future__ import annotations

import random
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import kstem
from benchmarks.retrieval import report
from kstem._dictionary.opened import open_dictionary
from kstem._morphology.vocabulary import vocabulary_of
from kstem._text.hangul import split_syllable, to_units

SEED = 6
PAIRS = 20_000
_ADJECTIVES = {1, 7, 8, 9, 11, 12, 13, *range(31, 47)}
_COPULAS = (10, 14)
_SUPPORTS = ("하", "되", "시키", "당하", "받", "드리", "스럽", "롭", "답", "있", "없")
_BARRED = "kstem bars the ending after this kind of stem"
_EXAMPLES = 4


class Pair(NamedTuple):
    stem: str
    tag: str
    ending: str
    theirs: frozenset[str]
    ours: list[list[str]]  # for each ending of that spelling


def _tag(number: int) -> str:
    return "VA" if number in _ADJECTIVES else "VV"


@cache
def _is_listed(stem: str, tag: str) -> bool:
    vocabulary = vocabulary_of(open_dictionary(None).model)
    nouns = (stem.removesuffix(end) for end in _SUPPORTS if stem.endswith(end))
    return any([vocabulary.entries(stem, tag), *(vocabulary.entries(n, "NNG") for n in nouns)])


@cache
def _ending_specs(ending: str) -> list[str]:
    vocabulary = vocabulary_of(open_dictionary(None).model)
    if vocabulary.bases(ending, "EP"):
        return [f"{ending}/EP+다/EF"]
    return [f"{ending}/{t}" for t in ("EC", "EF", "ETM", "ETN") if vocabulary.bases(ending, t)]


class _Peer:
    def __init__(self) -> None:
        from koparadigm import Paradigm

        self._paradigm: Any = Paradigm()
        self.stems: dict[int, list[str]] = {}
        for stem, numbers in self._paradigm.verb2verb_classes.items():
            for number in numbers:
                if number not in _COPULAS and _is_listed(stem, _tag(number)):
                    self.stems.setdefault(number, []).append(stem)
        self.rules: dict[int, dict[str, list[str]]] = {number: {} for number in self.stems}
        for number, rules in self.rules.items():
            for group, rule in self._paradigm.verb_class2rules[number]:
                for ending in self._paradigm.ending_class2endings[group] if rule else ():
                    if _ending_specs(ending):
                        rules.setdefault(ending, []).append(rule)

    def pair(self, stem: str, tag: str, ending: str) -> Pair:
        """Homographs, of the stem and of the ending, are pooled on both sides."""
        specs = _ending_specs(ending)
        closing = "다" if "/EP" in specs[0] else ""
        theirs = frozenset(
            form + closing
            for number in self._paradigm.verb2verb_classes[stem]
            if _tag(number) == tag
            for rule in self.rules.get(number, {}).get(ending, ())
            for form in self._paradigm.combine(stem, ending, rule).split("/")
        )
        ours = (kstem.generate(f"{stem}/{tag}+{spec}") for spec in specs)
        return Pair(stem, tag, ending, theirs, [forms for forms in ours if forms])

    def sample(self, weight: Callable[[int], int]) -> Iterator[Pair]:
        chance = random.Random(SEED)
        numbers = sorted(self.stems)
        weights, covered = list(map(weight, numbers)), 0
        while covered < PAIRS:
            (number,) = chance.choices(numbers, weights)
            stem, ending = chance.choice(self.stems[number]), chance.choice([*self.rules[number]])
            pair = self.pair(stem, _tag(number), ending)
            covered += bool(pair.ours)
            yield pair


def kind_of_disagreement(pair: Pair) -> str | None:
    if any(forms[0] in pair.theirs for forms in pair.ours):
        return None
    if not pair.ours:
        return _BARRED
    if any(letter < "가" for form in pair.theirs for letter in form):
        return "koparadigm leaves loose letters"
    if any(pair.theirs.intersection(forms) for forms in pair.ours):
        return "kstem prefers a variant or homograph that koparadigm lacks"
    final = split_syllable(pair.stem[-1])[2]
    if final == "ㄹ":
        return "whether a stem's ㄹ is kept"
    if to_units(pair.ending)[0] in "아어여":
        return "the shape before 어"
    return "other"


def _figures(name: str, pairs: list[Pair]) -> dict[str, float]:
    kinds = Counter(map(kind_of_disagreement, pairs))
    agreed = kinds.pop(None, 0)
    for kind, count in kinds.most_common():
        shown = [pair for pair in pairs if kind_of_disagreement(pair) == kind]
        print(f"{name}: {count} x {kind}", file=sys.stderr)
        for stem, tag, ending, theirs, ours in shown[:_EXAMPLES]:
            print(f"    {stem}/{tag} {ending}: {ours} against {sorted(theirs)}", file=sys.stderr)
    return {
        f"{name}_agreement": agreed / PAIRS,
        f"{name}_barred": kinds[_BARRED] / len(pairs),
        f"{name}_same_set_of_forms": sum(p.theirs == set().union(*p.ours) for p in pairs) / PAIRS,
    }


def measure(data: Path) -> dict[str, float]:
    """Needs no corpus. The disagreements go to standard error, by kind."""
    peer = _Peer()
    sizes = {number: len(peer.stems[number]) * len(peer.rules[number]) for number in peer.stems}
    return {
        "pairs_drawn_from": sum(sizes.values()),
        **_figures("uniform", list(peer.sample(sizes.__getitem__))),
        **_figures("by_class", list(peer.sample(lambda _: 1))),
    }


if __name__ == "__main__":
    report(measure, __doc__)
