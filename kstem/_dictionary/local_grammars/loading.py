"""The program of a compiled file, as the reference engine runs it."""

import json
import struct
from collections import defaultdict
from collections.abc import Iterator, Mapping

from kstem._dictionary.compiled.container import CompiledFile
from kstem._dictionary.compiled.records import Table
from kstem._dictionary.local_grammars.program import (
    CAPTURES,
    FARTHEST_BACK,
    GROUPS,
    LONGEST_RULE,
    NAMES_SECTION,
    NO_CAPTURE,
    PRIMITIVES,
    SECTION,
    SILENT,
    WORDS_SECTION,
    Effect,
    Instruction,
    Op,
    Test,
)
from kstem._errors import KstemError

_RECORD = struct.Struct("<3H")


def _text(numbers: tuple[int, ...]) -> str:
    return "".join(map(chr, numbers))


def _records(section: bytes | memoryview) -> Iterator[tuple[int, str, str]]:
    at = 0
    while at < len(section):
        table, key, value = _RECORD.unpack_from(section, at)
        numbers = struct.unpack_from(f"<{key + value}H", section, at + _RECORD.size)
        yield table, _text(numbers[:key]), _text(numbers[key:])
        at += _RECORD.size + 2 * len(numbers)


def _is_sound(instruction: Instruction, number: int, rule_end: int) -> bool:
    op, a, b, c = instruction
    match op & ~SILENT:
        case Op.EITHER | Op.JUMP | Op.LOOK:
            return number < b < rule_end
        case Op.AFTER:
            return 0 < b <= FARTHEST_BACK
        case Op.LISTED:
            return a < len(Table)
        case Op.MARK:
            return a < 2 * CAPTURES
        case Op.COPY:
            return a < CAPTURES
        case Op.RANGE:
            return a & 0xFF < CAPTURES and (a >> 8 < CAPTURES or a >> 8 == NO_CAPTURE)
        case Op.TEST:
            return a != Test.UNCLAIMED or b < GROUPS
        case Op.EFFECT:
            return max(b & 0xFF, b >> 8) < CAPTURES and (a != Effect.CLAIM or c < GROUPS)
    return True


class Program:
    def __init__(self, file: CompiledFile) -> None:
        sections: Mapping[str, bytes | memoryview] = file.sections
        if SECTION not in sections:
            from kstem._dictionary.local_grammars.compiler import release_0_2_sections

            sections = release_0_2_sections()
        self.damaged = file.error("damaged: its local grammars cannot be read")
        self.tables: defaultdict[int, dict[str, str]] = defaultdict(dict)
        try:
            count, *numbers = struct.unpack(f"<{len(sections[SECTION]) // 2}H", sections[SECTION])
            self.instructions = [Instruction(*numbers[4 * n : 4 * n + 4]) for n in range(count)]
            self._pool = tuple(numbers[4 * count :])
            for section in (file.section("strings"), sections.get(WORDS_SECTION, b"")):
                for table, key, value in _records(section):
                    self.tables[table][key] = value
            self.rules = [n for n, each in enumerate(self.instructions) if each.op == Op.RULE]
            names = json.loads(bytes(sections[NAMES_SECTION]))
            self.places = {
                start: f"{name}, {source}:{line}"
                for start, (name, source, line) in zip(self.rules, names, strict=True)
            }
        except (struct.error, ValueError, TypeError, KeyError):
            raise self.damaged from None
        self.longest_keys = {table: max(map(len, keys)) for table, keys in self.tables.items()}
        self._check(file.path)

    def _check(self, path: str) -> None:
        for op, a, _, _ in self.instructions:
            if op & ~SILENT > max(Op) or a > PRIMITIVES.get(op & ~SILENT, a):
                raise KstemError(f"{path}: its local grammars need a newer engine; upgrade kstem")
        for start, end in zip(self.rules, [*self.rules[1:], len(self.instructions)], strict=False):
            is_closed = end - start <= LONGEST_RULE and self.instructions[end - 1].op == Op.END
            numbers = range(start, end)
            if not (is_closed and all(_is_sound(self.instructions[n], n, end) for n in numbers)):
                raise self.damaged

    def sequence(self, offset: int) -> tuple[int, ...]:
        return self._pool[offset + 1 : offset + 1 + sum(self._pool[offset : offset + 1])]

    def text(self, offset: int) -> str:
        return _text(self.sequence(offset))

    def holds(self, offset: int, character: str) -> bool:
        """Whether the set at an offset has a character. None has the empty string."""
        bounds, code = self.sequence(offset), ord(character) if character else -1
        return any(
            low <= code <= high for low, high in zip(bounds[::2], bounds[1::2], strict=False)
        )
