"""rules.tsv as the sections `parameters`, `switches` and `strings`."""

from __future__ import annotations

from collections.abc import Iterator

from kstem._dictionary.compiled.container import SWITCH
from kstem._dictionary.compiled.records import Table, pack_string, packed, utf16
from kstem._dictionary.resources.rules import (
    COUNTER_LEVELS,
    DATE_PARTS,
    MARKS,
    NUMBERS,
    Rules,
    switch,
    widest_margin,
)
from kstem._text.characters import plain_letters


def _strings(rules: Rules) -> Iterator[bytes]:
    for suffix, alone in rules["latin-suffix"].items():
        yield pack_string(Table.LATIN_SUFFIXES, suffix, packed("H", [bool(alone)]))
    for numeral, value in rules["numeral"].items():
        yield pack_string(Table.NUMERALS, numeral, packed("I", [int(value)]))
    for counter, level in rules["counter"].items():
        yield pack_string(Table.COUNTERS, counter, packed("H", [COUNTER_LEVELS.index(level)]))
    for number, part in enumerate(DATE_PARTS):
        yield pack_string(Table.DATE_COUNTERS, str(number), utf16(rules["date"][part]))
    for rule, table in (
        ("link", Table.LINKS),
        ("dot", Table.DOTS),
        ("domain", Table.DOMAINS),
    ):
        yield from (pack_string(table, key) for key in rules[rule])
    for code, letter in plain_letters().items():
        yield pack_string(Table.PLAIN_LETTERS, chr(code), utf16(letter))


def rule_sections(rules: Rules) -> dict[str, bytes]:
    parameters = [
        *(int(rules["number"][name]) for name in NUMBERS),
        widest_margin(rules),
        *(ord(rules["mark"][name]) for name in MARKS),
    ]
    switches = (SWITCH.pack(name.encode(), switch(rules, name)) for name in sorted(rules["switch"]))
    return {
        "parameters": packed("i", parameters),
        "switches": b"".join(switches),
        "strings": b"".join(_strings(rules)),
    }
