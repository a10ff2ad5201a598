"""The cheapest path through a sentence: the definition, and the stand-in for kernel/search.c.

A path costs what the engine charges, plus the costs of its features. Of two paths that cost the
same, the one found first wins. The time is linear in the length of the sentence.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence, Set
from itertools import groupby
from typing import NamedTuple

from kstem._morphology.tagger.edges import Edge, Edges
from kstem._morphology.tagger.features import History, Marks, closing, connecting, following
from kstem._morphology.tagger.lattices import Lattice, Token
from kstem._morphology.tagger.weights import FeatureCosts

BEAM = 600  # a path that ends a token this much dearer than the best goes no further
# For each token, the names of its right morphemes, or None. Training steers the search by them.
Gold = Sequence[Set[int] | None]


class _Node(NamedTuple):
    cost: int
    context: History
    gap: int  # before the next morpheme
    previous: _Node | None
    edge: Edge | None  # None at the start of a token
    joint: tuple[int, int, int] = (0, 0, 0)  # the grammar's state, the link, and the joints offered


def _steering(edge: Edge, gold: Set[int] | None, pull: int) -> int:
    named = zip(edge.names, edge.morphemes, strict=True)
    wrong = () if gold is None else (m for (name, _), m in named if name not in gold)
    return sum(pull * (1 + morpheme.length) for morpheme in wrong)


class Search:
    def __init__(self, edges: Edges, costs: FeatureCosts, across_spaces: bool) -> None:
        self._tables = edges.tables
        self._costs = costs
        self._across_spaces = across_spaces
        self._marks = Marks.of(edges.names)

    def best(
        self, tokens: list[Token], gold: Gold | None = None, pull: int = 0
    ) -> list[list[Edge]]:
        """The edges of each token. A morpheme not in `gold` costs `pull`, as does each unit."""
        marks = self._marks
        ends = [_Node(0, marks.first_context(), 0, None, None)]
        for number, (lattice, spaced, *_) in enumerate(tokens):
            forgets = spaced and number > 0 and not self._across_spaces
            starts = _distinct(ends, marks.spaced if spaced else marks.joined, forgets)
            if lattice.starts:
                ahead = tokens[number + 1].last if number + 1 < len(tokens) else marks.end
                last = self._through(lattice, starts, gold[number] if gold else None, pull)
                ends = self._closed(last, ahead * self._across_spaces)
            else:
                cost, node = self._cheapest(starts, *lattice.edges[0].names[0])
                ends = [self._over(lattice.edges[0], cost, node, 0)]
        _, node = self._cheapest([n._replace(gap=marks.spaced) for n in ends], marks.end, marks.end)
        path: list[list[Edge]] = [[]]
        while node.previous:
            if node.edge:
                path[-1].insert(0, node.edge)
            else:
                path.append([])
            node = node.previous
        return path[-2::-1]

    def _sum(self, features: Iterable[int]) -> int:
        return sum([self._costs.get(feature, 0) for feature in features])

    def _cheapest(self, nodes: list[_Node], name: int, tag: int) -> tuple[int, _Node]:
        arrivals = ((n.cost + self._sum(connecting(n.context, n.gap, name, tag)), n) for n in nodes)
        return min(arrivals, key=lambda arrival: arrival[0])

    def _over(self, edge: Edge, cost: int, node: _Node, state: int) -> _Node:
        cost += edge.cost + self._sum(following(node.context, node.gap, edge, self._marks))
        joint = (state, edge.kind.link, edge.kind.offers)
        return _Node(cost, node.context.after(edge), self._marks.joined, node, edge, joint)

    def _through(
        self, lattice: Lattice, starts: list[_Node], gold: Set[int] | None, pull: int
    ) -> list[_Node]:
        """The paths to the end of a run of Hangul."""
        nodes: list[list[_Node]] = [[] for _ in range(len(lattice.units) + 1)]
        nodes[0] = [
            node._replace(cost=node.cost + start.cost, joint=start[:3])
            for start in self._tables.starts[lattice.rule]
            for node in starts
        ]
        placed = zip(lattice.starts, lattice.edges, strict=True)
        for (at, _), group in groupby(placed, lambda item: (item[0], item[1].length > 0)):
            sources = list(nodes[at])  # so that no empty edge follows another
            for _, edge in group:
                nodes[at + edge.length] += self._extended(
                    sources, edge, _steering(edge, gold, pull)
                )
        return nodes[-1]

    def _extended(self, nodes: list[_Node], edge: Edge, extra_cost: int) -> Iterator[_Node]:
        """The cheapest way over an edge into each state of the grammar."""
        arrivals: dict[int, tuple[int, _Node]] = {}
        for node in nodes:
            if step := self._tables.step(*node.joint, edge.kind):
                state, cost = step
                cost += node.cost + self._sum(connecting(node.context, node.gap, *edge.names[0]))
                if state not in arrivals or cost < arrivals[state][0]:
                    arrivals[state] = cost, node
        for state, (cost, node) in arrivals.items():
            yield self._over(edge, cost + extra_cost, node, state)

    def _closed(self, nodes: list[_Node], ahead: int) -> list[_Node]:
        closed = [
            node._replace(cost=node.cost + cost + self._sum(closing(node.context, ahead)))
            for node in nodes
            if (cost := self._tables.closing_cost(*node.joint)) is not None
        ]
        limit = min(node.cost for node in closed) + BEAM
        return [node for node in closed if node.cost <= limit]


def _distinct(ends: list[_Node], gap: int, forgets: bool) -> list[_Node]:
    """The cheapest path for each last morpheme, as a start of the next token."""
    best: dict[tuple[int, ...], _Node] = {}
    for node in ends:
        context = History() if forgets else node.context
        if context[:3] not in best or node.cost < best[context[:3]].cost:
            best[context[:3]] = _Node(node.cost, context, gap, node, None)
    return list(best.values())
