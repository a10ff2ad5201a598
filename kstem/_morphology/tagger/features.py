"""Which features a path has. The search adds up their costs, and training changes those costs."""

from __future__ import annotations

from typing import NamedTuple

from kstem._morphology.tagger.edges import Edge
from kstem._morphology.tagger.weights import (
    AHEAD,
    ENDS,
    MORPHEME,
    PAIR,
    SKIP,
    STARTS,
    TRIPLE,
    Names,
    feature,
)


class History(NamedTuple):
    """The names of a path's last two morphemes and their tags, and of the last one's class."""

    name: int = 0
    tag: int = 0
    group: int = 0
    earlier_name: int = 0
    earlier_tag: int = 0

    def after(self, edge: Edge) -> History:
        earlier = edge.names[-2] if len(edge.names) > 1 else self[:2]
        return History(*edge.names[-1], edge.group, *earlier)


class Marks(NamedTuple):
    """The names of what is not a morpheme."""

    joined: int
    spaced: int
    start: int
    end: int

    @classmethod
    def of(cls, names: Names) -> Marks:
        return cls(names["+"], names["_"], names["^"], names["$"])

    def first_context(self) -> History:
        return History(self.start, self.start)


def connecting(context: History, gap: int, name: int, tag: int) -> list[int]:
    """The features that choose between the ways to reach a morpheme."""
    return [
        feature(PAIR, context.tag, gap, tag),
        feature(PAIR, context.name, gap, tag),
        feature(PAIR, context.tag, gap, name),
        feature(PAIR, context.name, gap, name),
        feature(PAIR, context.group, gap, name),
    ]


def following(context: History, gap: int, edge: Edge, marks: Marks) -> list[int]:
    """An edge's features, but for those connecting its first morpheme."""
    features = [trait | feature(0, edge.group) for trait in edge.traits]
    if gap == marks.spaced:
        features += [feature(STARTS, name) for name in edge.names[0]]
    for number, (name, tag) in enumerate(edge.names):
        if number:
            features += connecting(context, marks.joined, name, tag)
        features += (
            feature(MORPHEME, name),
            feature(SKIP, context.earlier_name, name),
            feature(TRIPLE, context.earlier_tag, context.tag, tag),
            feature(TRIPLE, context.earlier_tag, context.name, name),
        )
        context = History(name, tag, edge.group, context.name, context.tag)
    return features


def closing(context: History, ahead: int) -> list[int]:
    """The features of the end of a run of Hangul."""
    return [
        feature(ENDS, context.name),
        feature(ENDS, context.tag),
        feature(AHEAD, context.name, ahead),
    ]
