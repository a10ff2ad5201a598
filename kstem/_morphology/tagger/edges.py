"""The edges of the tagger's lattice: the engine's pieces, each in the readings open to a tagger.

The engine need not tell a name from a common noun, or a verb from an auxiliary after a space, and
it keeps a listed compound in one piece. So one piece may give several edges.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from kstem._dictionary.grammar.pieces import Role
from kstem._dictionary.resources.costs import GUESSES, LONGEST_GUESS
from kstem._dictionary.resources.lexicon import PREDICATE_TAGS
from kstem._morphology.tagger.morphemes import Tagged, name_of
from kstem._morphology.tagger.tables import CompiledClass, Tables
from kstem._morphology.tagger.weights import (
    ENTRY,
    FIRST,
    INSIDE,
    LAST,
    LENGTH,
    NAME_BITS,
    RETAG,
    TEMPLATE_MASK,
    Names,
    feature,
    names_in,
)
from kstem._text.hangul import from_units

# A morpheme may take another tag of its group, if tagger.tsv has a `retag` row for it.
_GROUPS = (
    ("NNG", "NNP", "NNB", "NP", "NR", "XR", "XSN"),
    ("VV", "VA", "VX"),
    ("XSV", "XSA"),
    ("MAG", "MAJ"),
    ("EC", "EF"),
    ("JKS", "JKC", "JKB", "JKQ", "JX", "JC"),
)
OTHER_TAGS = {tag: [other for other in group if other != tag] for group in _GROUPS for tag in group}
_RARE_NOUN_TAGS = OTHER_TAGS["NNG"][1:]
_RETAGGING_COST = 100
_COST_BAND = 150
_GUESS_TAGS = {"noun": ("NNG", "NNP"), "name": ("NNP",)}
_NO_KIND = CompiledClass(0, 0, 0, 0)
_CACHED_ENTRIES = 1 << 15


@dataclass(slots=True, eq=False)
class Edge:
    kind: CompiledClass
    cost: int  # the engine's
    length: int  # in units
    morphemes: Sequence[Tagged]
    names: Sequence[tuple[int, int]]  # of each morpheme, and of its tag
    group: int  # the name of a noun's class
    traits: Sequence[int]  # features of its own; a noun's still lack its class, as their first name
    packed: Any = None  # the kernel's copy


class Edges:
    """Makes edges as they are needed. `features` are those that have a cost."""

    def __init__(self, tables: Tables, names: Names, features: Iterable[int]) -> None:
        self.tables = tables
        self.names = names
        spellings = ["", *names]
        self._retags: dict[str, list[str]] = {}  # by form, the tags that it may be given
        for key in features:
            if key & TEMPLATE_MASK == RETAG and (number := names_in(key)[0]) < len(spellings):
                form, _, tag = spellings[number].rpartition("/")
                self._retags.setdefault(form, []).append(tag)
        self._lengths = [names[str(length)] for length in range(LONGEST_GUESS + 1)]
        self.listed = lru_cache(_CACHED_ENTRIES)(self._listed)
        self.guessed = lru_cache(_CACHED_ENTRIES // 8)(self._guessed)

    def edge(
        self,
        kind: CompiledClass,
        cost: int,
        parts: Sequence[Tagged],
        group: str = "",
        traits: Sequence[int] = (),
    ) -> Edge:
        names, length = self.names, sum([part.length for part in parts])
        named = tuple([(names[name_of(part.form, part.tag)], names[part.tag]) for part in parts])
        return Edge(kind, cost, length, tuple(parts), named, names[group] if group else 0, traits)

    def fixed(self, parts: Sequence[Tagged], name: str = "") -> Edge:
        """The one reading of a token. `name` stands for the form of a number or a foreign word."""
        names = self.names
        named = [(names[name or name_of(part.form, part.tag)], names[part.tag]) for part in parts]
        return Edge(_NO_KIND, 0, 0, tuple(parts), named, 0, ())

    def _spelling(self, word: str) -> tuple[int, ...]:
        """The traits that every noun has."""
        return (
            LENGTH | self._lengths[min(len(word), LONGEST_GUESS)] << NAME_BITS,
            FIRST | self.names[word[0]] << NAME_BITS,
            LAST | self.names[word[-1]] << NAME_BITS,
        )

    def _wholes(
        self,
        kind: CompiledClass,
        word: Tagged,
        costs: dict[str, int],
        group: str,
        traits: Sequence[int],
    ) -> list[Edge]:
        """A noun in one piece, with each tag that `costs` has. Most edges are made here."""
        names, (form, _, _, length, guessed, _) = self.names, word
        edges = []
        for tag, cost in costs.items():
            part = word if tag == word.tag else Tagged(form, tag, form, length, guessed)
            named = ((names[f"{form}/{tag}"], names[tag]),)
            edges.append(Edge(kind, cost, length, (part,), named, names[group + tag], traits))
        return edges

    def _guessed(self, units: str, guess: int, cost: int) -> list[Edge]:
        word, name = from_units(units), GUESSES[guess]
        traits = (*self._spelling(word), *[INSIDE | self.names[s] << NAME_BITS for s in word[1:-1]])
        return self._wholes(
            self.tables.guess_kind(guess, word[-1]),
            Tagged(word, "NNP", word, len(units), True),
            dict.fromkeys(_GUESS_TAGS[name], cost),
            f"{name}?>",
            traits,
        )

    def _listed(self, number: int, units: str) -> list[Edge]:
        kind, cost, link, parts = self.tables.entry(units, number)
        word, tag, base, *_ = parts[0]
        if len(parts) > 1:
            word = base = "".join([part.form for part in parts])
        if kind.role == Role.NOUN:
            edges = self._nouns(kind, cost, link, Tagged(word, tag, word, len(units)), parts)
            others = _RARE_NOUN_TAGS
        else:
            edges = [self.edge(kind, cost, parts)]
            others = OTHER_TAGS.get(tag, []) if len(parts) == 1 else []
            if len(parts) > 1 and kind.role == Role.PREDICATE and parts[-1].tag in PREDICATE_TAGS:
                others = ["VV", "VA"]  # 깨끗하다 is one word in some corpora
        spelling = name_of(word, tag).rpartition("/")[0] if tag[0] == "E" else word
        for other in self._retags.get(spelling, ()):
            if other in others:
                mark = feature(RETAG, self.names[f"{spelling}/{other}"])
                retagged = [Tagged(word, other, base, len(units))]
                edges.append(self.edge(kind, cost + _RETAGGING_COST, retagged, "", (mark,)))
        return edges

    def _nouns(
        self, kind: CompiledClass, cost: int, link: str, word: Tagged, parts: list[Tagged]
    ) -> list[Edge]:
        """A listed noun as a common noun, as a name, and as its parts."""
        listed, other = ("NNP", "NNG") if link.startswith("NNP") else ("NNG", "NNP")
        traits = (
            *self._spelling(word.form),
            ENTRY | self.names[link] << NAME_BITS,
            ENTRY | self.names[f"cost.{cost // _COST_BAND}"] << NAME_BITS,
        )
        group = f"{listed}+>" if len(parts) > 1 else f"{listed}>"
        edges = self._wholes(
            kind, word, {listed: cost, other: cost + _RETAGGING_COST}, group, traits
        )
        if len(parts) > 1:
            edges.append(self.edge(kind, cost, parts, group + "parts", traits))
        return edges
