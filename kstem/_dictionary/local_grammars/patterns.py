"""What a rule is made of, once it has been read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from kstem._dictionary.compiled.records import Table
from kstem._dictionary.local_grammars.program import (
    Effect,
    Instruction,
    Look,
    Op,
    Reader,
    Setting,
    Test,
)

Ranges = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Characters:
    """As many as there are, up to `most`; none is given back."""

    ranges: Ranges
    least: int = 1
    most: int = 1
    is_written: bool = False  # tested as the source has them, before normalising


@dataclass(frozen=True)
class Listed:
    table: Table
    number: int = 0  # of a list of the grammar's own
    level: int = 0
    words: Mapping[str, str] | None = None


@dataclass(frozen=True)
class Primitive:
    instruction: Instruction
    longest: int = 0


@dataclass(frozen=True)
class Sequence:
    parts: tuple[Pattern, ...] = ()


@dataclass(frozen=True)
class Choice:
    branches: tuple[Pattern, ...]


@dataclass(frozen=True)
class Repeat:
    body: Pattern
    least: int
    most: int


@dataclass(frozen=True)
class Looking:
    kind: Look
    body: Pattern


@dataclass(frozen=True)
class After:
    sets: tuple[Ranges, ...]


@dataclass(frozen=True)
class Rewrite:
    body: Pattern
    text: str


@dataclass(frozen=True)
class Capture:
    name: str
    body: Pattern


@dataclass(frozen=True)
class InRange:
    name: str
    less: str  # a capture to subtract, or nothing
    lowest: int
    highest: int


@dataclass(frozen=True)
class IsListed:
    names: tuple[str, ...]


@dataclass(frozen=True)
class Unclaimed:
    group: str


Pattern = (
    Characters
    | Listed
    | Primitive
    | Sequence
    | Choice
    | Repeat
    | Looking
    | After
    | Rewrite
    | Capture
    | InRange
    | IsListed
    | Unclaimed
)


@dataclass(frozen=True)
class Action:
    effect: Effect
    text: str = ""  # a term's template, or the name of a group
    span: tuple[str, str] = ("", "")  # its first and last capture; without, the whole match


@dataclass(frozen=True)
class Example:
    source: str
    line: int
    query: str
    text: str
    is_found: bool


@dataclass
class Rule:
    name: str
    source: str
    line: int
    pattern: Pattern | None = None
    reader: Reader | None = None
    actions: list[tuple[int, Action]] = field(default_factory=list)  # each with its line
    examples: list[Example] = field(default_factory=list)


LONGEST_NUMBER = 24  # a longer one is read too, as it has no space to cut a text at
_LONGEST_AMOUNT = 48

BUILT_IN: dict[str, Pattern] = {
    "NUMBER": Primitive(Instruction(Op.NUMBER), LONGEST_NUMBER),
    "AMOUNT": Primitive(Instruction(Op.AMOUNT, 0), _LONGEST_AMOUNT),
    "SPELLED-AMOUNT": Primitive(Instruction(Op.AMOUNT, 1), _LONGEST_AMOUNT),
    "COUNTER": Listed(Table.COUNTERS),
    "SPELLED-COUNTER": Listed(Table.COUNTERS, level=1),
    "MONEY-COUNTER": Listed(Table.COUNTERS, level=2),
    "DOT": Listed(Table.DOTS),
    **{setting.name: Primitive(Instruction(Op.SETTING, setting)) for setting in Setting},
    "whole": Primitive(Instruction(Op.TEST, Test.WHOLE)),
    "at-number": Primitive(Instruction(Op.TEST, Test.AT_NUMBER)),
    "noun-end": Primitive(Instruction(Op.TEST, Test.NOUN_END)),
}
