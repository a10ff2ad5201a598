"""Turning a labelled word into what training may trust: which groups may cover each syllable.

The corpora disagree on where endings and compounds are cut, so a label keeps only coarse groups.
"""

from collections import Counter
from collections.abc import Container, Iterator
from enum import IntFlag, auto
from functools import cache
from itertools import groupby, takewhile
from typing import NamedTuple

from kstem._dictionary.resources.lexicon import Part
from kstem._text.hangul import to_units
from tools.corpora import KIWI, Example
from tools.import_predicates import as_noun_and_support
from tools.sources import NOMINAL_TAGS, NOUN_TAGS, Sources


class Group(IntFlag):
    NOUN = auto()
    GUESS = auto()
    NAME = auto()
    PREFIX = auto()
    SUFFIX = auto()
    BOUND = auto()
    PRONOUN = auto()
    DETERMINER = auto()
    ADVERB = auto()
    INTERJECTION = auto()
    PLURAL = auto()
    PARTICLE = auto()
    COPULA = auto()
    SUPPORT = auto()
    PREDICATE = auto()
    AUXILIARY = auto()
    ENDING = auto()


_GROUPS = {
    "NNG": Group.NOUN, "NNP": Group.NOUN, "XPN": Group.PREFIX, "XSN": Group.SUFFIX,
    "NNB": Group.BOUND, "NR": Group.BOUND, "NP": Group.PRONOUN, "MM": Group.DETERMINER,
    "MAG": Group.ADVERB, "MAJ": Group.ADVERB, "IC": Group.INTERJECTION, "VCP": Group.COPULA,
    "XSV": Group.SUPPORT, "XSA": Group.SUPPORT, "VV": Group.PREDICATE, "VA": Group.PREDICATE,
    "VCN": Group.PREDICATE, "VX": Group.AUXILIARY, "XR": Group.NOUN,
}  # fmt: skip
_SPELLED_OUT = int(Group.PARTICLE) - 1  # the groups whose morphemes are written as they are listed
_IN_A_NOUN = int(Group.NOUN | Group.GUESS | Group.PREFIX | Group.SUFFIX)
_NAME = int(Group.NOUN | Group.NAME)
_COMMON = 20  # occurrences
MAY_CUT, NO_CUT, NO_GUESS_ACROSS = range(3)
_GROUP_NUMBERS = {tag: int(group) for tag, group in _GROUPS.items()}
_PLURAL, _PARTICLE, _ENDING = int(Group.PLURAL), int(Group.PARTICLE), int(Group.ENDING)
_PREDICATE, _AUXILIARY, _BOUND = int(Group.PREDICATE), int(Group.AUXILIARY), int(Group.BOUND)


class Label(NamedTuple):
    groups: list[int]  # for each syllable
    cuts: list[int]  # before each syllable
    lemmas: list[str]  # the predicates that may stand in the word; empty for any


def group_of(base: str, tag: str) -> int:
    if tag == "XSN" and base == "들":
        return _PLURAL
    return _GROUP_NUMBERS.get(tag) or (_PARTICLE if tag[0] == "J" else _ENDING)


def surnames(sources: Sources) -> set[str]:
    """The syllables that start most of mecab's three-syllable personal names."""
    names = (
        form
        for form, tag in sources.mecab
        if len(form) == 3 and "인명" in sources.meanings((form, tag))
    )
    return {syllable for syllable, _ in Counter(name[0] for name in names).most_common(45)} - set(
        "마스아카라리"
    )


class _Convention:
    """Rewrites a corpus's morphemes as our lexicons would have them."""

    def __init__(self, sources: Sources, nouns: Counter[str], roots: dict[str, bool]) -> None:
        self._sources, self._nouns, self._roots = sources, nouns, roots
        self._common_parts = cache(self._common_parts)  # type: ignore[method-assign]

    def _common_parts(self, noun: str) -> tuple[str, ...]:
        """A long, rare noun as common nouns, or a guess would learn to swallow compounds."""
        for cut in range(len(noun) - 2, 1, -1):
            if self._nouns[noun[:cut]] >= _COMMON:
                rest = noun[cut:]
                if parts := (rest,) if self._nouns[rest] >= _COMMON else self._common_parts(rest):
                    return noun[:cut], *parts
        return ()

    def _joined(self, first: Part, second: Part) -> Part | None:
        base = first[0] + second[0]
        is_root = first[1] == "XR" or (
            first[1] == "NNG" and second[0] == "하" and first[0] in self._roots
        )
        if is_root and second[1] in ("XSA", "XSV") and not self._roots.get(first[0]):
            return base, "VA"
        # 우리나라 is one noun to people, and two words to Kiwi.
        if (
            first[1] in ("NP", "MM")
            and second[1] == "NNG"
            and self._sources.human[base, "NNG"] >= 2
        ):
            return base, "NNG"
        return None

    def _derived_noun(self, example: Example) -> str:
        """싸움 and 즐거움 are nouns in their own right, whatever a corpus makes of them."""
        (stem, tag), *rest = example.morphemes
        if tag in ("VV", "VA") and rest[:1] in ([("ㅁ", "ETN")], [("음", "ETN")]):
            for noun in (example.run[: len(stem)], example.run[: len(stem) + 1]):
                if len(noun) > 1 and to_units(noun)[-1] == "ᆷ" and self._nouns[noun] >= 5 * _COMMON:
                    return noun
        return ""

    def __call__(self, example: Example) -> Iterator[Part]:
        morphemes = example.morphemes
        if noun := self._derived_noun(example):
            morphemes = ((noun, "NNG"), *morphemes[2:])
        skip = False
        for morpheme, following in zip(morphemes, (*morphemes[1:], ("", "")), strict=True):
            base, tag = morpheme
            if skip:
                skip = False
            elif joined := self._joined(morpheme, following):
                skip = True
                yield joined
            elif tag in ("VV", "VA") and (
                split := as_noun_and_support(morpheme, self._nouns, self._roots)
            ):
                yield from split
            elif tag == "XSA" and base in ("있", "없", "같"):
                yield base, "VA"
            elif (
                tag in NOUN_TAGS
                and len(base) > 3
                and self._nouns[base] < _COMMON
                and self._common_parts(base)
            ):
                yield from ((part, "NNG") for part in self._common_parts(base))
            else:
                yield base, "NNG" if tag == "XR" else tag


def harmonised(
    sources: Sources, nouns: Counter[str], roots: dict[str, bool]
) -> dict[str, Counter[Example]]:
    convention = _Convention(sources, nouns, roots)
    result: dict[str, Counter[Example]] = {}
    for source, examples in sources.corpora.examples.items():
        counts = result[source] = Counter()
        for example, count in examples.items():
            counts[Example(example.context, example.run, tuple(convention(example)))] += count
    return result


def leading_noun(morphemes: tuple[Part, ...]) -> tuple[Part, ...]:
    """The morphemes of the noun that a word starts with, if it starts with one."""
    run = tuple(takewhile(lambda m: m[1] in NOMINAL_TAGS and m != ("들", "XSN"), morphemes))
    return run if any(tag in NOUN_TAGS for _, tag in run) else ()


def _noun_cuts(base: str, tag: str, source: str) -> list[int]:
    """KAIST leaves many compounds whole, so any cut inside its nouns may be right."""
    if source == "kaist":
        return [MAY_CUT] * (len(base) - 1)
    return [
        MAY_CUT if tag == "NNG" and 2 <= n <= len(base) - 2 else NO_CUT for n in range(1, len(base))
    ]


def label_of(example: Example, source: str, family_names: Container[str]) -> Label | None:
    run, morphemes = example.run, example.morphemes
    groups: list[int] = []
    cuts: list[int] = []
    stretches = [
        (s, list(g)) for s, g in groupby(morphemes, lambda m: group_of(*m) <= _SPELLED_OUT)
    ]
    for number, (spelled_out, stretch) in enumerate(stretches):
        at = len(groups)
        if spelled_out and run.startswith("".join(base for base, _ in stretch), at):
            has_noun = any(tag in NOUN_TAGS for _, tag in stretch)
            previous = ""
            for base, tag in stretch:
                group = group_of(base, tag)
                if tag == "NNP" and len(base) == 3 and base[0] in family_names:
                    group = _NAME | _IN_A_NOUN * (source != KIWI)
                elif tag in NOUN_TAGS and len(stretch) == 1 == len(base):
                    group |= int(Group.GUESS)
                elif has_noun and tag in NOMINAL_TAGS and group != _PLURAL:
                    group |= _IN_A_NOUN
                groups += [group] * len(base)
                cuts.append(NO_GUESS_ACROSS if min(len(previous), len(base)) > 1 else MAY_CUT)
                cuts += (
                    _noun_cuts(base, tag, source)
                    if tag in NOUN_TAGS
                    else [MAY_CUT] * (len(base) - 1)
                )
                previous = base
            continue
        end = len(run)
        if spelled_out:  # contracted, as 걸 or 내가: all that is left shares the syllables
            stretch = [morpheme for _, rest in stretches[number:] for morpheme in rest]
        elif number + 1 < len(stretches):
            end = run.find(stretches[number + 1][1][0][0], at + 1)
            if end < 0:
                return None
        group = 0
        for morpheme in stretch:
            group |= group_of(*morpheme)
        # 않다 alone is an auxiliary, but only a main verb may start a word here, and so on.
        if group & _AUXILIARY and (stretch[0][1] == "VX" or source != KIWI):
            group |= _PREDICATE
        if "이였" in run[at:end]:  # a common spelling of 이었, which we read as 이 + 였
            group |= _PARTICLE
        groups += [group] * (end - at)
        cuts += [MAY_CUT] * (end - at)
        if spelled_out:
            break
    if len(groups) != len(run):
        return None
    lemmas = [base for base, tag in morphemes if tag in ("VV", "VA", "VCN", "VX")]
    return Label(groups, cuts, lemmas if len(lemmas) <= (2 if source == KIWI else 1) else [])
