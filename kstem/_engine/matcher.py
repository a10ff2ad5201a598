"""Running one rule of the local grammars at one place: every way in which it matches."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from kstem._dictionary.compiled.records import Table
from kstem._dictionary.local_grammars.loading import Program
from kstem._dictionary.local_grammars.program import (
    CAPTURES,
    GROUPS,
    MOST_EFFECTS,
    MOST_STEPS,
    NO_CAPTURE,
    SILENT,
    Instruction,
    Look,
    Op,
    Setting,
    Test,
)
from kstem._engine.amendments import Amendments
from kstem._engine.amounts import Amounts
from kstem._engine.scanner import Scanner

_LARGEST_VALUE = 10**9
_DEEPEST_LOOK = 32


class Place(NamedTuple):
    at: int  # in the text
    output: str  # all that the path has written


class Outcome(NamedTuple):
    """An effect, which waits until the rule has found all its matches."""

    effect: int
    text: str
    start: int
    end: int
    group: int


class Context(NamedTuple):
    """All that a pattern can ask about, beside the text and its terms."""

    program: Program
    scanner: Scanner
    amounts: Amounts
    is_listed_noun: Callable[[str], bool]


def _value(text: str) -> int:
    value = 0
    for digit in (character for character in text if "0" <= character <= "9"):
        value = min(10 * value + int(digit), _LARGEST_VALUE)
    return value


class Matcher:
    def __init__(
        self, context: Context, text: str, written: Callable[[int], str], amendments: Amendments
    ) -> None:
        """`written` gives the character of the source that a place of the text came from."""
        self._context, self._program = context, context.program
        self._text, self._written, self._amendments = text, written, amendments
        self.claimed = [0] * GROUPS
        self._marks: list[Place] = []
        self._outcomes: list[Outcome] = []
        self._steps = 0

    def outcomes(self, rule: int, start: int) -> list[Outcome]:
        self._marks, self._outcomes, self._steps = [Place(start, "")] * (2 * CAPTURES), [], 0
        self._search(rule + 1, Place(start, ""), 0)
        return self._outcomes

    def _search(self, number: int, place: Place, depth: int) -> Place | None:
        """Go down every path, depth first, until one reaches FOUND."""
        waiting = [(number, place)]
        while waiting and self._steps < MOST_STEPS and depth < _DEEPEST_LOOK:
            number, place = waiting.pop()
            self._steps += 1
            op, a, b, _ = instruction = self._program.instructions[number]
            if op == Op.FOUND:
                return place
            if op == Op.EITHER:
                waiting += [(b, place), (number + 1, place)]
            elif op == Op.JUMP:
                waiting.append((b, place))
            elif op == Op.LOOK:
                found = self._search(number + 1, place, depth + 1)
                if (found is None) == (a == Look.NOT):
                    waiting.append((b, found if found and a == Look.FIRST else place))
            elif op == Op.EFFECT:
                self._note(instruction, place)
                waiting.append((number + 1, Place(place.at, self._marks[1].output)))
            elif op == Op.MARK:
                self._marks[a] = place
                waiting.append((number + 1, place))
            else:
                for end, text in reversed(list(self._readings(instruction, place.at))):
                    output = place.output if op & SILENT else place.output + text
                    waiting.append((number + 1, Place(end, output)))
        return None

    def _note(self, instruction: Instruction, place: Place) -> None:
        _, effect, span, group = instruction
        start, end = self._marks[2 * (span & 0xFF)].at, self._marks[2 * (span >> 8) + 1].at
        if len(self._outcomes) < MOST_EFFECTS:
            text = place.output[len(self._marks[1].output) :]
            self._outcomes.append(Outcome(effect, text, start, end, group))

    def _captured(self, capture: int) -> str:
        first, last = self._marks[2 * capture : 2 * capture + 2]
        return last.output[len(first.output) :]

    def _readings(self, instruction: Instruction, at: int) -> Iterator[tuple[int, str]]:
        """Each place that an instruction can lead to, with what it writes on the way."""
        op, a, b, c = instruction
        program, scanner, text = self._program, self._context.scanner, self._text
        match op & ~SILENT:
            case Op.SET | Op.WRITTEN as kind:
                seen, end = self._written if kind == Op.WRITTEN else text.__getitem__, at
                while end < min(at + c, len(text)) and program.holds(a, seen(end)):
                    end += 1
                if end - at >= b:
                    yield end, text[at:end]
            case Op.LISTED:
                yield from self._listed(a, b, c, at)
            case Op.NUMBER:
                if number := scanner.number.match(text, at):
                    yield number.end(), number[0].replace(scanner.thousands, "")
            case Op.AMOUNT:
                if a or scanner.number.match(text, at):
                    amounts = self._context.amounts.read(text, at, is_spelled=bool(a))
                    yield from ((end, str(value)) for value, end in amounts)
            case Op.SAY:
                yield at, program.text(a)
            case Op.SETTING:
                dates = program.tables[Table.DATE_COUNTERS]
                yield at, scanner.point if a == Setting.POINT else dates.get(str(a), "")
            case Op.COPY:
                yield at, self._captured(a)
            case _:
                if self._holds(instruction, at):
                    yield at, ""

    def _listed(self, table: int, number: int, level: int, at: int) -> Iterator[tuple[int, str]]:
        words, opening = self._program.tables[table], chr(number) * (number > 0)
        for end in range(
            min(at + self._program.longest_keys.get(table, 0), len(self._text)), at, -1
        ):
            value = words.get(opening + self._text[at:end])
            if value is not None and (not level or value[:1] >= chr(level)):
                yield end, value if number and value else self._text[at:end]

    def _holds(self, instruction: Instruction, at: int) -> bool:
        op, a, b, c = instruction
        amendments = self._amendments
        match op & ~SILENT, a:
            case Op.AFTER, _:
                return at >= b and self._program.holds(a, self._text[at - b])
            case Op.RANGE, _:
                less = 0 if a >> 8 == NO_CAPTURE else _value(self._captured(a >> 8))
                return b <= _value(self._captured(a & 0xFF)) - less <= c
            case Op.TEST, Test.WHOLE:
                return not amendments.is_straddled(at)
            case Op.TEST, Test.AT_NUMBER:
                return amendments.terms[amendments.anchor].kind == "number"
            case Op.TEST, Test.NOUN_END:
                return amendments.ends_noun(at)
            case Op.TEST, Test.UNCLAIMED:
                return at >= self.claimed[b]
            case Op.TEST, Test.LISTED_NOUN:
                captures = (n % CAPTURES for n in self._program.sequence(b))
                return self._context.is_listed_noun("".join(map(self._captured, captures)))
            case Op.TEST, Test.LENGTH:
                return b <= at - self._marks[0].at <= c
        return False
