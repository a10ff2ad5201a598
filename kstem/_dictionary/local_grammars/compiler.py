"""Local grammars as the sections of a compiled file."""

import json
import re
from collections.abc import Iterable
from functools import cache
from pathlib import PurePath

from kstem._dictionary.compiled.records import Table, pack_string, packed, utf16
from kstem._dictionary.local_grammars import patterns as p
from kstem._dictionary.local_grammars.openings import ANY, openings
from kstem._dictionary.local_grammars.program import (
    CAPTURES,
    GROUPS,
    LONGEST_MATCH,
    LONGEST_RULE,
    NAMES_SECTION,
    NO_CAPTURE,
    SECTION,
    SILENT,
    WORDS_SECTION,
    Effect,
    Instruction,
    Look,
    Op,
    Test,
)
from kstem._dictionary.local_grammars.reading import Grammar, read_grammar
from kstem._dictionary.local_grammars.syntax import checked_characters
from kstem._dictionary.resources.bundle import LOCAL_GRAMMARS, release_0_2_grammars
from kstem._dictionary.resources.rules import Rules
from kstem._dictionary.resources.table import at_line
from kstem._text.normalise import normalise

_LONGEST_COUNTER = 30
# A reader starts at a digit or at a letter of the script Latin.
_READER_OPENERS = ((ord("0"), ord("9")), (ord("a"), 0x52F), (0x1E00, 0x1FFF))


class _Program:
    def __init__(self) -> None:
        self.instructions: list[Instruction] = []
        self._pool = [0]
        self._offsets: dict[tuple[int, ...], int] = {(): 0}
        self._groups: list[str] = []

    def pooled(self, numbers: Iterable[int]) -> int:
        sequence = tuple(numbers)
        if sequence not in self._offsets:
            self._offsets[sequence] = len(self._pool)
            self._pool += (len(sequence), *sequence)
        return self._offsets[sequence]

    def set_of(self, ranges: p.Ranges) -> int:
        return self.pooled(code for pair in ranges for code in pair)

    def group(self, name: str) -> int:
        if name not in self._groups:
            self._groups.append(name)
        if len(self._groups) > GROUPS:
            raise ValueError(f"there may be at most {GROUPS} groups")
        return self._groups.index(name)

    def check_size(self) -> None:
        if max(len(self.instructions), len(self._pool)) > 0xFFFF:
            raise ValueError("there are too many rules for one file; put words in a `list`")

    def __bytes__(self) -> bytes:
        numbers = (number for instruction in self.instructions for number in instruction)
        return packed("H", [len(self.instructions), *numbers, *self._pool])


class _RuleCompiler:
    def __init__(self, program: _Program) -> None:
        self._program, self._code = program, program.instructions
        self._start = len(self._code)
        self._captures = [""]
        self._known: set[str] = set()  # those that every path to here has set
        self._visits = 0

    def add(self, op: int, a: int = 0, b: int = 0, c: int = 0) -> int:
        if len(self._code) - self._start >= LONGEST_RULE:
            raise ValueError("the rule is too large; repeat less, or put its words in a `list`")
        self._code.append(Instruction(op, a, b, c))
        return len(self._code) - 1

    def _lead_here(self, jumps: Iterable[int]) -> None:
        for jump in jumps:
            self._code[jump] = self._code[jump]._replace(b=len(self._code))

    def _capture(self, name: str) -> int:
        if name and name not in self._known:
            raise ValueError(f"nothing before it is captured as {name}; write NUMBER:{name}, say")
        return self._captures.index(name)

    def _say(self, text: str) -> None:
        if text:
            self.add(Op.SAY, self._program.pooled(map(ord, text)))

    def pattern(self, pattern: p.Pattern, silent: int = 0, may_capture: bool = True) -> int:
        """Add its instructions, and return the most characters that it reads."""
        self._visits += 1
        if self._visits > 16 * LONGEST_RULE:
            raise ValueError("the rule is too large; repeat less")
        match pattern:
            case p.Characters(ranges, least, most, is_written):
                op = Op.WRITTEN if is_written else Op.SET
                self.add(op | silent, self._program.set_of(ranges), least, most)
                return most
            case p.Listed(table, number, level, words):
                self.add(Op.LISTED | silent, table, number, level)
                return (
                    max(map(len, words)) if words else 1 + _LONGEST_COUNTER * (table != Table.DOTS)
                )
            case p.Primitive((op, a, b, c), longest):
                self.add(op | silent, a, b, c)
                return longest
            case p.Sequence(parts):
                return sum(self.pattern(part, silent, may_capture) for part in parts)
            case p.Choice(branches):
                return self._choice(branches, silent, may_capture)
            case p.Repeat(body, least, most):
                exits, longest = [], 0
                for turn in range(most):
                    exits += [self.add(Op.EITHER)] if turn >= least else []
                    longest += self.pattern(body, silent, False)
                self._lead_here(exits)
                return longest
            case p.Looking(kind, body):
                look, keeps = self.add(Op.LOOK, kind), kind == Look.FIRST
                longest = self.pattern(body, silent if keeps else SILENT, may_capture and keeps)
                self.add(Op.FOUND)
                self._lead_here([look])
                if longest > LONGEST_MATCH:
                    raise ValueError(f"it may look more than {LONGEST_MATCH} characters ahead")
                return longest * keeps
            case p.Rewrite(body, text):
                longest = self.pattern(body, SILENT, False)
                self._say("" if silent else text)
                return longest
            case p.Capture(name, body):
                number = self._new_capture(name, may_capture)
                self.add(Op.MARK, 2 * number)
                longest = self.pattern(body)
                self.add(Op.MARK, 2 * number + 1)
                if name in self._known:
                    raise ValueError(f"two things in a row are captured as {name}")
                self._known.add(name)
                return longest
        self._test(pattern)
        return 0

    def _new_capture(self, name: str, may_capture: bool) -> int:
        if not may_capture:
            raise ValueError(f":{name} is inside a repeat, a look ahead or a >; put it outside")
        if name not in self._captures:
            self._captures.append(name)
        if len(self._captures) > CAPTURES:
            raise ValueError(f"a rule may have at most {CAPTURES - 1} captures")
        return self._captures.index(name)

    def _test(self, pattern: p.Pattern) -> None:
        match pattern:
            case p.After(sets):
                for distance, ranges in enumerate(reversed(sets), 1):
                    self.add(Op.AFTER, self._program.set_of(ranges), distance)
            case p.InRange(name, less, lowest, highest):
                other = self._capture(less) if less else NO_CAPTURE
                self.add(Op.RANGE, self._capture(name) | other << 8, lowest, highest)
            case p.IsListed(names):
                self.add(Op.TEST, Test.LISTED_NOUN, self._program.pooled(map(self._capture, names)))
            case p.Unclaimed(group):
                self.add(Op.TEST, Test.UNCLAIMED, self._program.group(group))

    def _choice(self, branches: tuple[p.Pattern, ...], silent: int, may_capture: bool) -> int:
        before, exits, longest = self._known, [], 0
        made = {name for branch in branches for name in _captures_in(branch)}
        for number, branch in enumerate(branches, 1):
            self._known = set(before)
            others = [self.add(Op.EITHER)] if number < len(branches) else []
            longest = max(longest, self.pattern(branch, silent, may_capture))
            # A matcher restores no marks when it goes back, so every path must set them all.
            for name in sorted(made - self._known):
                self.pattern(p.Capture(name, p.Sequence()), silent, may_capture)
            exits += [self.add(Op.JUMP)] if others else []
            self._lead_here(others)
        self._lead_here(exits)
        return longest

    def action(self, action: p.Action) -> None:
        first, last = map(self._capture, action.span)
        if action.effect == Effect.CLAIM:
            self.add(Op.EFFECT, Effect.CLAIM, 0, self._program.group(action.text))
            return
        for number, part in enumerate(re.split(r"\{([^{}]+)\}", action.text)):
            if number % 2:
                self.add(Op.COPY, self._capture(part))
            elif "{" in part or "}" in part:
                raise ValueError(f"a brace in {action.text} has no partner")
            else:
                self._say(checked_characters(normalise(part)))
        self.add(Op.EFFECT, action.effect, first | last << 8)


def _captures_in(pattern: p.Pattern) -> set[str]:
    found, waiting, seen = set(), [pattern], set()
    while waiting:
        if id(each := waiting.pop()) in seen:
            continue
        seen.add(id(each))
        match each:
            case p.Capture(name, body):
                found.add(name)
                waiting.append(body)
            case p.Sequence(parts) | p.Choice(parts):
                waiting += parts
            case p.Looking(_, body):
                waiting.append(body)
    return found


def _add_rule(program: _Program, rule: p.Rule, rules: Rules | None) -> None:
    compiler = _RuleCompiler(program)
    header, sets = compiler.add(Op.RULE), (_READER_OPENERS, ANY, ANY)
    if rule.reader is not None:
        compiler.add(Op.READER, rule.reader)
    if rule.pattern:
        try:
            if (longest := compiler.pattern(rule.pattern)) > LONGEST_MATCH:
                raise ValueError(f"it may match {longest} characters; the most is {LONGEST_MATCH}")
            found = openings(rule.pattern, rules)
        except RecursionError:
            raise ValueError("the pattern is nested too deeply") from None
        compiler.add(Op.MARK, 1)
    for line, action in rule.actions:
        with at_line(rule.source, line):
            compiler.action(action)
    compiler.add(Op.END)
    offsets = map(program.set_of, found if rule.pattern else sets)
    program.instructions[header] = Instruction(Op.RULE, *offsets)
    program.check_size()


def _place(rule: p.Rule) -> str:
    """Without the folders of the machine that compiled it."""
    name = PurePath(rule.source).name
    return LOCAL_GRAMMARS if name == PurePath(LOCAL_GRAMMARS).name else name


def grammar_sections(grammar: Grammar, rules: Rules | None) -> dict[str, bytes]:
    program = _Program()
    for rule in grammar.rules:
        with at_line(rule.source, rule.line):
            _add_rule(program, rule, rules)
    words = (
        pack_string(Table.GRAMMAR_WORDS, chr(listed.number) + word, utf16(value))
        for listed in grammar.lists
        for word, value in (listed.words or {}).items()
    )
    names = [(rule.name, _place(rule), rule.line) for rule in grammar.rules]
    return {
        SECTION: bytes(program),
        WORDS_SECTION: b"".join(words),
        NAMES_SECTION: json.dumps(names, ensure_ascii=False).encode(),
    }


@cache
def release_0_2_sections() -> dict[str, bytes]:
    return grammar_sections(read_grammar([release_0_2_grammars()]), None)
