"""The grammar file, compiled to one minimal deterministic automaton with several starts."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from kstem._dictionary.resources.table import Source, content_lines
from kstem._errors import InputError

STARTS = ("Text", "AfterNumber", "AfterForeign", "AfterMark", "Compound", "Word")
DEAD = 0
MOST_STATES = 4096
_MOST_POSITIONS = 20_000
_TOKEN = re.compile(r"[\w.-]+|\S")
_NAME = re.compile(r"[A-Za-z][\w.-]*")

Labels = frozenset[str]


class _Fragment(NamedTuple):
    """Part of an expression, as Glushkov's sets of terminal positions."""

    optional: bool
    first: frozenset[int]
    last: frozenset[int]


class _Expander:
    """Writes rules out, and records which terminal position may follow which."""

    def __init__(self, source: Source, known_labels: Labels) -> None:
        self._name = source.name
        self._known_labels = known_labels
        self.terminals: list[Labels] = []
        self.follow: list[set[int]] = []
        self.rules: dict[str, list[tuple[int, str]]] = {}
        tokens: list[tuple[int, str]] | None = None
        for _, number, line in content_lines(source.lines()):
            body = line.partition("#")[0]
            if tokens is None or not body[0].isspace():
                name, equals, body = (part.strip() for part in body.partition("="))
                if not equals or not _NAME.fullmatch(name) or name in self.rules:
                    raise InputError(source.name, number, "expected `NewName = expression`")
                tokens = self.rules[name] = [(number, "(")]
            tokens += [(number, token) for token in _TOKEN.findall(body)]

    def rule(self, name: str, within: tuple[str, ...] = ()) -> _Fragment:
        if name not in self.rules:
            raise InputError(self._name, None, f"the rule {name} is missing")
        line = self.rules[name][-1][0]
        if name in within:
            raise InputError(self._name, line, f"the rule {name} is recursive")
        pending = [(line, ")"), *reversed(self.rules[name])]
        try:
            fragment = self._item(pending, (*within, name))
        except RecursionError:
            raise InputError(self._name, line, "the rules are nested too deeply") from None
        if pending:
            raise InputError(self._name, pending[-1][0], "a ) has no matching (")
        return fragment

    def _item(self, pending: list[tuple[int, str]], within: tuple[str, ...]) -> _Fragment:
        line, token = pending.pop()
        if token == "(":
            fragment = self._sequence(pending, within)
            while pending and pending[-1][1] == "|":
                pending.pop()
                other = self._sequence(pending, within)
                fragment = _Fragment(*(a | b for a, b in zip(fragment, other, strict=True)))  # type: ignore
            if not pending:
                raise InputError(self._name, line, "a ( is never closed")
            pending.pop()
        elif token in self.rules:
            fragment = self.rule(token, within)
        else:
            fragment = self._terminal(line, token)
        while pending and pending[-1][1] in ("?", "*", "+"):
            operator = pending.pop()[1]
            if operator != "?":
                self._link(fragment.last, fragment.first)
            fragment = fragment._replace(optional=fragment.optional or operator != "+")
        return fragment

    def _sequence(self, pending: list[tuple[int, str]], within: tuple[str, ...]) -> _Fragment:
        whole = _Fragment(True, frozenset(), frozenset())
        while pending and pending[-1][1] not in ("|", ")"):
            item = self._item(pending, within)
            self._link(whole.last, item.first)
            whole = _Fragment(
                whole.optional and item.optional,
                whole.first | item.first if whole.optional else whole.first,
                whole.last | item.last if item.optional else item.last,
            )
        return whole

    def _terminal(self, line: int, token: str) -> _Fragment:
        labels = frozenset(token.split("."))
        if unknown := labels - self._known_labels:
            raise InputError(self._name, line, f"{min(unknown)!r} is neither a rule nor a label")
        if len(self.terminals) >= _MOST_POSITIONS:
            raise InputError(self._name, line, "the grammar is too large when written out")
        position = frozenset([len(self.terminals)])
        self.terminals.append(labels)
        self.follow.append(set())
        return _Fragment(False, position, position)

    def _link(self, before: Iterable[int], after: Iterable[int]) -> None:
        for position in before:
            self.follow[position].update(after)


class Automaton:
    """`next[state][symbol]` is a state, or DEAD. Label sets that act alike share a symbol."""

    def __init__(self, source: Source, label_sets: Iterable[Labels]) -> None:
        label_sets = sorted(set(label_sets), key=sorted)
        expander = _Expander(source, frozenset().union(*label_sets))
        fragments = [expander.rule(name) for name in STARTS]
        matched: dict[frozenset[int], int] = {}
        self.symbols: dict[Labels, int] = {}
        for labels in label_sets:
            positions = frozenset(n for n, t in enumerate(expander.terminals) if t <= labels)
            self.symbols[labels] = matched.setdefault(positions, len(matched))

        # A state is the positions that may come next, and whether the word may end.
        last = frozenset().union(*(fragment.last for fragment in fragments))
        states: list[tuple[frozenset[int], bool]] = [(frozenset(), False)]
        numbers = {states[DEAD]: DEAD}

        def number(state: tuple[frozenset[int], bool]) -> int:
            if state not in numbers:
                if len(states) >= MOST_STATES:
                    raise InputError(source.name, None, f"more than {MOST_STATES} states")
                numbers[state] = len(states)
                states.append(state)
            return numbers[state]

        starts = [number((fragment.first, False)) for fragment in fragments]
        table = []
        for expected, _ in states:
            taken = (expected & positions for positions in matched)
            table.append([
                number((frozenset().union(*(expander.follow[p] for p in here)), bool(here & last)))
                for here in taken
            ])  # fmt: skip
        self._minimise(table, [final for _, final in states], starts)

    def _minimise(self, table: list[list[int]], final: list[bool], starts: list[int]) -> None:
        """Moore's refinement. Groups are numbered by their first state, so DEAD stays 0."""
        group = [int(accepts) for accepts in final]
        while True:
            signatures: dict[tuple[int, ...], int] = {}
            refined = [
                signatures.setdefault((group[state], *(group[to] for to in row)), len(signatures))
                for state, row in enumerate(table)
            ]
            if refined == group:
                break
            group = refined
        members = [group.index(number) for number in range(len(signatures))]
        self.next = [[group[to] for to in table[state]] for state in members]
        self.final = [final[state] for state in members]
        self.starts = {name: group[state] for name, state in zip(STARTS, starts, strict=True)}
