"""The program that local grammars are compiled to. docs/format.md specifies each instruction.

An instruction, and a value of one of its operands, is added and never changed.
"""

from enum import IntEnum
from typing import NamedTuple

SECTION = "local grammars"
WORDS_SECTION = "local grammar words"
NAMES_SECTION = "local grammar names"  # for `kstem explain`, so no part of the digest

LONGEST_MATCH = 256  # in characters
LONGEST_RULE = 1024  # in instructions
FARTHEST_BACK = 4  # characters that `after` sees
MOST_STEPS = 4096  # of one rule at one place
MOST_EFFECTS = 64  # likewise
LONGEST_NOUN = 12
CAPTURES = 8  # the first is the whole match
GROUPS = 8
NO_CAPTURE = 0xFF
BEFORE_DIGIT = 1  # among the characters past a run: any that a digit follows
SILENT = 0x100  # added to an operation that is to write nothing


class Op(IntEnum):
    RULE = 0
    END = 1
    FOUND = 2
    EITHER = 3
    JUMP = 4
    LOOK = 5
    SET = 6
    WRITTEN = 7
    AFTER = 8
    LISTED = 9
    NUMBER = 10
    AMOUNT = 11
    SAY = 12
    SETTING = 13
    MARK = 14
    COPY = 15
    RANGE = 16
    TEST = 17
    EFFECT = 18
    READER = 19


class Look(IntEnum):
    AHEAD = 0
    NOT = 1
    FIRST = 2


class Test(IntEnum):
    WHOLE = 0
    AT_NUMBER = 1
    NOUN_END = 2
    UNCLAIMED = 3
    LISTED_NOUN = 4
    LENGTH = 5


class Effect(IntEnum):
    INDEX = 0
    REQUIRE = 1
    INDEX_NOUNS = 2
    REQUIRE_NOUNS = 3
    REPLACE = 4
    CLAIM = 5
    DROP = 6


class Reader(IntEnum):
    ADDRESS = 0
    LATIN_NAME = 1


class Setting(IntEnum):
    YEAR = 0
    MONTH = 1
    DAY = 2
    POINT = 3


class Instruction(NamedTuple):
    op: int
    a: int = 0
    b: int = 0
    c: int = 0


# The highest value of `a`, for the operations in which it names a primitive.
PRIMITIVES: dict[int, int] = {
    Op.LOOK: max(Look),
    Op.AMOUNT: 1,
    Op.SETTING: max(Setting),
    Op.TEST: max(Test),
    Op.EFFECT: max(Effect),
    Op.READER: max(Reader),
}
