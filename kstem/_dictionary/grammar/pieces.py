"""Pieces: the surface shapes of lexicon entries, which are what the engine matches."""

from collections.abc import Iterator
from enum import IntEnum
from functools import cache
from typing import NamedTuple

from kstem._dictionary.grammar.allomorphs import (
    copula_shapes,
    ending_allomorphs,
    particle_allomorphs,
)
from kstem._dictionary.grammar.conjugation import Conjugation
from kstem._dictionary.grammar.joints import ANY_SOUND, CONNECTIVE, FREE, SHORT, last_sound
from kstem._dictionary.resources.bundle import Resources
from kstem._dictionary.resources.costs import ANY
from kstem._dictionary.resources.lexicon import (
    ENDING_TAGS,
    PARTICLE_TAGS,
    PREDICATE_TAGS,
    Entry,
    Part,
)
from kstem._dictionary.resources.rules import Rules
from kstem._text.hangul import count_syllables, from_units, to_units


class Role(IntEnum):
    """What a piece contributes to the terms. The compiled file holds these numbers."""

    NOUN = 0
    PREFIX = 1
    SUFFIX = 2
    BOUND = 3  # part of a compound beside a noun, else a word of its own
    PREDICATE = 4
    ADVERB = 5
    OTHER = 6
    ENDING = 7  # no term, but inside its predicate's span
    PARTICLE = 8


NOMINAL_ROLES = (Role.NOUN, Role.PREFIX, Role.SUFFIX, Role.BOUND)
_ROLES = {
    **dict.fromkeys(("NNG", "NNP", "XR"), Role.NOUN),
    "XPN": Role.PREFIX,
    "XSN": Role.SUFFIX,
    **dict.fromkeys(("NNB", "NR"), Role.BOUND),
    **dict.fromkeys(("VV", "VA", "VCN"), Role.PREDICATE),
    **dict.fromkeys(("MAG", "MAJ"), Role.ADVERB),
    **dict.fromkeys(("NP", "MM", "IC"), Role.OTHER),
    **dict.fromkeys((*ENDING_TAGS, "VX", "XSV", "XSA"), Role.ENDING),
    **dict.fromkeys((*PARTICLE_TAGS, "VCP"), Role.PARTICLE),
}
STEM_TYPES = ("verb", "adjective", "existential", "copula", "tense")
_TAKES_SHORT_PARTICLE = frozenset(("NP", "NNB", "MAG", "EC", "ETN", "JKB", "JX"))
_NEVER_OPEN = frozenset(("XPN", "MM", "IC", "NR", "ETM"))


# As in the flags of a compiled class. Conventions 1 do not know an entry that is NEW.
GUESS, NEW, NEGATING, JOINS_NOUN = 8, 32, 64, 128


class Kind(NamedTuple):
    """All that decides where a piece may stand and what it yields, but for its own cost."""

    labels: frozenset[str]
    link: tuple[str, str]  # its general and its particular class in connections.tsv
    needs: int
    offers: int
    role: Role
    indexed: bool = True
    may_end_inside: bool = False  # of a syllable
    empty: bool = False
    weight: int = 1  # multiplies the cost; above 1 for a user's entry that wins outright
    marks: int = 0  # of GUESS, NEW, NEGATING and JOINS_NOUN


class Morph(NamedTuple):
    """One morpheme of a piece."""

    base: str  # the representative form
    tag: str
    form: str  # the allomorph, as the Sejong corpora write it
    length: int  # in units of the piece


class Piece(NamedTuple):
    units: str
    kind: Kind
    cost: int
    entry: Entry
    morphs: tuple[Morph, ...]


class Shape(NamedTuple):
    units: str
    needs: int
    offers: int
    morphs: tuple[Morph, ...]


def role_of(base: str, tag: str) -> Role:
    """The plural never stays in a stem, so it counts as a particle."""
    return Role.PARTICLE if (base, tag) == ("들", "XSN") else _ROLES[tag]


def is_indexed(base: str, tag: str, unindexed: frozenset[Part]) -> bool:
    return (base, tag) not in unindexed and (ANY, tag) not in unindexed


def marks_of(base: str, role: Role, rules: Rules) -> int:
    if role == Role.PREDICATE:
        return JOINS_NOUN * (base in rules["joins-noun"])
    return NEGATING * (role in NOMINAL_ROLES and base in rules["negating"])


def _word_offers(units: str, tag: str) -> int:
    if tag == "ETM":
        return FREE
    offers = FREE | last_sound(units) | (SHORT if tag in _TAKES_SHORT_PARTICLE else 0)
    return offers | (CONNECTIVE if tag in ("EC", "JX", "JKO", "JKS") else 0)


def _stem_shapes(base: str, conjugation: Conjugation, name: str) -> dict[str, int]:
    if base == "겠" or base.endswith("었"):
        name = "tense"
    return conjugation.shapes(base, name)


def morpheme_shapes(base: str, tag: str, conjugation: Conjugation, name: str = "") -> list[Shape]:
    """Every way to write one morpheme. `name` is its conjugation class, if that is not implied."""
    written: list[tuple[str, int, int, str]]
    if tag == "VCP":
        written = [(*shape, base) for shape in copula_shapes(conjugation.rules)]
    elif tag in PREDICATE_TAGS:
        needs = CONNECTIVE if tag == "VX" else FREE
        written = [(u, needs, offers, base) for u, offers in conjugation.shapes(base, name).items()]
    elif tag == "EP":
        # A prefinal ending has allomorphs at its start, and conjugates at its end: 으시 -> 셔.
        written = [
            (allomorph.units, allomorph.needs, offers, plain.form)
            for shape, offers in _stem_shapes(base, conjugation, name).items()
            for allomorph, plain in zip(
                ending_allomorphs(from_units(shape)), ending_allomorphs(base), strict=True
            )
        ]
    elif tag in ENDING_TAGS or tag in PARTICLE_TAGS:
        allomorphs = (
            ending_allomorphs(base)
            if tag in ENDING_TAGS
            else particle_allomorphs(base, conjugation.rules)
        )
        written = [(u, needs, _word_offers(u, tag), form) for u, needs, form in allomorphs]
    else:
        units = to_units(base)
        written = [(units, FREE, _word_offers(units, tag), base)]
    return [Shape(u, n, o, (Morph(base, tag, form, len(u)),)) for u, n, o, form in written]


def _spread(units: str, parts: tuple[Part, ...]) -> tuple[Morph, ...]:
    """Share the units of an irregular contraction among its morphemes, from the left."""
    morphs = []
    for number, (base, tag) in enumerate(parts, 1):
        length = len(units) if number == len(parts) else min(len(units), len(to_units(base)))
        morphs.append(Morph(base, tag, base, length))
        units = units[length:]
    return tuple(morphs)


def _joined_shapes(entry: Entry, conjugation: Conjugation) -> list[Shape]:
    """The shapes of an entry of several morphemes, each agreeing with the one before it."""
    name = entry.value("class")
    shapes = morpheme_shapes(*entry.parts[0], conjugation)
    for number, (base, tag) in enumerate(entry.parts[1:], 2):
        following = morpheme_shapes(base, tag, conjugation, name * (number == len(entry.parts)))
        shapes = [
            Shape(a.units + b.units, a.needs, b.offers, a.morphs + b.morphs)
            for a in shapes
            for b in following
            if a.offers & b.needs
        ]
    return shapes


def _contracted_shapes(entry: Entry, conjugation: Conjugation) -> list[Shape]:
    """The shapes of an entry that is not spelled as its morphemes are: 게, 으세요, 토록."""
    last_tag = entry.parts[-1][1]
    return [
        Shape(
            shape.units,
            FREE if entry.parts[0][1] in ("XSV", "XSA") else shape.needs,  # 설치-토록
            shape.offers if last_tag in PREDICATE_TAGS else _word_offers(shape.units, last_tag),
            _spread(shape.units, entry.parts),
        )
        for shape in morpheme_shapes(entry.form, entry.tag, conjugation, entry.value("class"))
    ]


def entry_shapes(entry: Entry, conjugation: Conjugation) -> list[Shape]:
    if "any-sound" in entry.features:  # a particle as written, after a sound that it does not fit
        units = to_units(entry.form)
        morphs = _spread(units, entry.parts or ((entry.form, entry.tag),))
        return [Shape(units, ANY_SOUND, _word_offers(units, entry.tag), morphs)]
    if not entry.parts:
        return morpheme_shapes(entry.form, entry.tag, conjugation, entry.value("class"))
    if "contracted" in entry.features:
        return _contracted_shapes(entry, conjugation)
    if entry.tag in ("NNG", "NNP"):
        units = to_units(entry.form)
        return [Shape(units, FREE, FREE | last_sound(units), _spread(units, entry.parts))]
    return _joined_shapes(entry, conjugation)


@cache
def _labels(
    lexicon: str, tag: str, features: tuple[str, ...], role: Role, has_twins: bool
) -> frozenset[str]:
    labels = {lexicon, tag, *(feature for feature in features if "=" not in feature)}
    if tag in ENDING_TAGS and tag != "EP" and labels.isdisjoint(STEM_TYPES):
        labels.update(STEM_TYPES)
    if tag in ("VA", "XSA") and "existential" not in labels:
        labels.add("descriptive")
    if role == Role.SUFFIX:
        labels.add("in-stem")
    if role == Role.NOUN and has_twins and "fuses" not in labels:
        labels.add("separate")
    return frozenset(labels - {"own", "contracted"})


def _link(entry: Entry, shape: Shape) -> tuple[str, str]:
    general = "Np" if entry.lexicon == "Np" else entry.tag
    if "own" in entry.features:
        # A particle's allomorphs, and a missing copula, are confused with different things.
        by_shape = entry.tag in (*PARTICLE_TAGS, "VCP")
        return general, f"{from_units(shape.units) or '-' if by_shape else entry.form}/{entry.tag}"
    if entry.tag in ("NNG", "NNP", "VV", "VA", "MAG") or entry.value("link"):
        return general, f"{general}.{entry.value('link') or min(len(entry.form), 3)}"
    return general, f"{general}.other"


_shared_kind = cache(Kind)


def pieces_of(entry: Entry, conjugation: Conjugation, resources: Resources) -> Iterator[Piece]:
    """May raise ValueError, for an entry that cannot be conjugated or joined."""
    shapes = entry_shapes(entry, conjugation)
    if not shapes:
        raise ValueError(f"the parts of {entry.form} cannot be joined")
    role = role_of(entry.form, entry.tag)
    joining = resources.rules["joins-noun"]
    labels = _labels(entry.lexicon, entry.tag, entry.features, role, any(joining.values()))
    head = entry.parts[0][0] if entry.parts and role in (Role.BOUND, Role.OTHER) else entry.form
    indexed = is_indexed(head, entry.tag, resources.unindexed)
    marks = marks_of(entry.form, role, resources.rules) | NEW * ("since=2" in entry.features)
    for shape in shapes:
        # 영환데 is 영화 + ㄴ데, but to read 산 as 사 + ㄴ would only waste time.
        is_short_noun = role in (Role.NOUN, Role.SUFFIX) and count_syllables(shape.units) < 2
        may_end_inside = not is_short_noun and entry.tag not in _NEVER_OPEN
        needs = ANY_SOUND if entry.tag == "XSN" else shape.needs
        link = _link(entry, shape)
        kind = _shared_kind(
            labels,
            link,
            needs,
            shape.offers,
            role,
            indexed,
            may_end_inside,
            not shape.units,
            1,
            marks,
        )
        yield Piece(shape.units, kind, entry.cost, entry, shape.morphs)
        if marks & JOINS_NOUN and joining[entry.form]:  # a twin, which wins where it may stand
            twin = kind._replace(labels=frozenset([f"Unjoined{entry.lexicon}"]), marks=NEW)
            yield Piece(shape.units, twin, entry.cost - 1, entry, shape.morphs)
