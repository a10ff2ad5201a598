"""Turning a labelled word into what training may trust: which groups may cover each syllable.

The corpora disagree on where endings and compounds are cut, so a label keeps only coarse groups.
"""

from collections.abc import Container, Iterable
from enum import IntFlag, auto
from itertools import groupby
from typing import NamedTuple

from tools.corpora import KIWI, NOMINAL_TAGS, NOUN_TAGS, Example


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
# Bits that say what may happen before a syllable. Pieces may meet within a term, at an affix.
MAY_CUT, NO_CUT, NO_GUESS_ACROSS, SAME_TERM, NEW_TERM = 0, 1, 2, 4, 8
_GROUP_NUMBERS = {tag: int(group) for tag, group in _GROUPS.items()}
_PLURAL, _PARTICLE, _ENDING = int(Group.PLURAL), int(Group.PARTICLE), int(Group.ENDING)
_PREDICATE, _AUXILIARY, _BOUND = int(Group.PREDICATE), int(Group.AUXILIARY), int(Group.BOUND)


class Label(NamedTuple):
    groups: list[int]  # for each syllable
    cuts: list[int]  # before each syllable
    lemmas: list[tuple[str, ...]]  # the predicates that may start at each syllable; empty for any


def group_of(base: str, tag: str) -> int:
    if tag == "XSN" and base == "들":
        return _PLURAL
    return _GROUP_NUMBERS.get(tag) or (_PARTICLE if tag[0] == "J" else _ENDING)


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
        groups += [group] * (end - at)
        cuts += [MAY_CUT] * (end - at)
        if spelled_out:
            break
    if len(groups) != len(run):
        return None
    lemmas = tuple(base for base, tag in morphemes if tag in ("VV", "VA", "VCN", "VX"))
    return Label(groups, cuts, [lemmas * (len(lemmas) <= (2 if source == KIWI else 1))] * len(run))


def run_together(labels: Iterable[Label]) -> Label:
    """The label of several words typed without their spaces."""
    whole = Label([], [], [])
    for groups, cuts, lemmas in labels:
        whole.groups.extend(groups)
        whole.cuts.extend((NO_GUESS_ACROSS, *cuts[1:]))
        whole.lemmas.extend(lemmas)
    return whole
