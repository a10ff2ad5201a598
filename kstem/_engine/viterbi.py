"""The Viterbi search through a lattice, as "The search" in docs/format.md defines it.

A node is an edge with the state of the grammar after it. The nodes that end at one unit are in the
order of their edges' starts, then of the edges, then of their states, with empty edges last. Where
costs tie, the earlier node wins.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from kstem._dictionary.grammar.automaton import DEAD, Automaton
from kstem._dictionary.grammar.costs import Costs
from kstem._dictionary.grammar.joints import FREE
from kstem._dictionary.grammar.model import END_KIND, START_KINDS
from kstem._dictionary.grammar.pieces import Kind, Piece
from kstem._engine.lattice import Edges
from kstem._text.hangul import is_final


class Path(NamedTuple):
    cost: int
    pieces: tuple[Piece, ...]


class Start(NamedTuple):
    rule: str  # of the grammar
    offers: int = 0  # in place of the rule's own joints
    cost: int = 0


class Pruning(NamedTuple):
    beam: float = math.inf  # how far behind the best at its unit a node may be
    allowance: float | None = None  # for each unit, to compare it with one that has read further


@dataclass(slots=True, eq=False)
class Node:
    cost: int  # of the cheapest path from the start
    state: int
    kind: Kind
    start: int = 0
    piece: Piece | None = None  # None at the start
    previous: Node | None = None
    rest: float = math.inf  # the cost of the cheapest path to the end, once `near` has run
    following: Node | None = None


class Viterbi:
    def __init__(
        self,
        automaton: Automaton,
        costs: Costs,
        units: str,
        edges: Edges,
        starts: Sequence[Start],
        pruning: Pruning,
    ) -> None:
        self._automaton, self._costs = automaton, costs
        self._search(units, edges, starts, pruning)
        if not self._ends and pruning != Pruning():
            self._search(units, edges, starts, Pruning())

    def _search(self, units: str, edges: Edges, starts: Sequence[Start], pruning: Pruning) -> None:
        nodes = self._nodes = [list[Node]() for _ in edges]
        for rule, offers, cost in starts:
            kind = START_KINDS[rule]._replace(offers=offers or START_KINDS[rule].offers)
            nodes[0].append(Node(cost, self._automaton.starts[rule], kind))
        ceilings = [math.inf] * len(edges)
        for at, pieces in enumerate(edges):
            here = nodes[at] = [node for node in nodes[at] if node.cost <= ceilings[at]]
            empty = self._extended(here, at, [piece for piece in pieces if not piece.units])
            here += [node for _, node in empty if node.cost <= ceilings[at]]
            for end, node in self._extended(here, at, [piece for piece in pieces if piece.units]):
                nodes[end].append(node)
                if node.kind.offers & FREE and (end == len(units) or not is_final(units[end])):
                    for unit in (end,) if pruning.allowance is None else range(at + 1, end + 1):
                        ceiling = node.cost + pruning.beam - (pruning.allowance or 0) * (end - unit)
                        ceilings[unit] = min(ceilings[unit], ceiling)
        self._ends = [
            (node, self._costs.connection(node.kind.link, END_KIND.link))
            for node in nodes[-1]
            if self._automaton.final[node.state] and node.kind.offers & FREE
        ]

    def _arcs(self, nodes: list[Node], kind: Kind) -> Iterator[tuple[Node, int, int]]:
        """Each node that an edge of this kind may follow, the next state, and the connection."""
        table, symbol = self._automaton.next, self._automaton.symbols[kind.labels]
        for node in nodes:
            fits = node.kind.offers & kind.needs and not (node.kind.empty and kind.empty)
            if fits and (state := table[node.state][symbol]) != DEAD:
                yield node, state, self._costs.connection(node.kind.link, kind.link)

    def _extended(self, nodes: list[Node], at: int, pieces: list[Piece]) -> list[tuple[int, Node]]:
        """The cheapest node for each edge and state, with the unit where it ends."""
        arrivals: dict[Kind, dict[int, tuple[int, Node]]] = {}
        found = []
        for piece in pieces if nodes else ():
            if (best := arrivals.get(piece.kind)) is None:
                best = arrivals[piece.kind] = {}
                for node, state, connection in self._arcs(nodes, piece.kind):
                    if state not in best or node.cost + connection < best[state][0]:
                        best[state] = node.cost + connection, node
            for state, (cost, previous) in sorted(best.items()):
                node = Node(cost + piece.cost, state, piece.kind, at, piece, previous)
                found.append((at + len(piece.units), node))
        return found

    def _before(self, node: Node) -> Iterator[tuple[Node, int]]:
        """Each node that may come just before this one, and what it costs to go on from there."""
        if node.piece:
            for other, state, connection in self._arcs(self._nodes[node.start], node.kind):
                if state == node.state:
                    yield other, connection + node.piece.cost

    def best(self) -> Path | None:
        if not self._ends:
            return None
        last, closing = min(self._ends, key=lambda end: end[0].cost + end[1])
        return Path(last.cost + closing, _pieces_to(last))

    def near(self, margin: int) -> list[tuple[int, Node]]:
        """The nodes on a path within `margin` of the cheapest, each with how much dearer it is."""
        lowest = min((node.cost + closing for node, closing in self._ends), default=0)
        for node, closing in self._ends:
            node.rest = closing
        found = []
        for node in reversed([node for nodes in self._nodes for node in nodes if node.piece]):
            if (slack := node.cost + node.rest - lowest) <= margin:
                found.append((int(slack), node))
                for other, cost in self._before(node):
                    if cost + node.rest <= other.rest:
                        other.rest, other.following = cost + node.rest, node
        return found[::-1]

    def near_paths(self, margin: int) -> Iterator[tuple[int, tuple[Piece, ...]]]:
        """The cheapest path through each near node, once, with how much dearer it is."""
        for slack, node in self.near(margin):
            assert node.previous
            if node.previous.following is not node or not node.previous.piece:
                while node.following:
                    node = _after(node, node.following)
                yield slack, _pieces_to(node)

    def paths(self) -> Iterator[Path]:
        """Every path, cheapest first: A* from the end, guided by the nodes' own costs."""
        order = count(0, -1)  # depth first among ties
        queue: list[tuple[int, int, Node, tuple[Piece, ...]]] = [
            (node.cost + closing, next(order), node, ()) for node, closing in self._ends[::-1]
        ]
        heapq.heapify(queue)
        while queue:
            total, _, node, rest = heapq.heappop(queue)
            if not node.piece:
                yield Path(total, rest)
                continue
            for other, cost in reversed(list(self._before(node))):
                longer = total - node.cost + other.cost + cost
                heapq.heappush(queue, (longer, next(order), other, (node.piece, *rest)))


def _after(previous: Node, node: Node) -> Node:
    return Node(0, node.state, node.kind, node.start, node.piece, previous, 0, node.following)


def _pieces_to(node: Node | None) -> tuple[Piece, ...]:
    pieces = []
    while node and node.piece:
        pieces.append(node.piece)
        node = node.previous
    return tuple(pieces[::-1])
