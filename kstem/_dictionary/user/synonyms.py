"""Synonyms in Solr's format: `a, b` and `a, b => c, d`."""

import re
from typing import Any

from kstem._dictionary.resources.table import at_line, content_lines
from kstem._dictionary.user.cells import PADDING, check_length, normal_form
from kstem._dictionary.user.sources import numbered_lines
from kstem._errors import KstemError

# A document that has one of the first entries gets the terms of the second or, if there are none,
# of all the first.
Synonym = tuple[tuple[str, ...], tuple[str, ...]]

_MOST_RULES = 500_000
_MOST_ENTRIES = 500  # of one rule
_PART = re.compile(r"\\(.)|(=>)|([,\t])|(.)", re.DOTALL)


def _sides(line: str) -> list[list[str]]:
    """A backslash keeps the next character from dividing. A spreadsheet divides by tabs."""
    sides = [[""]]
    for escaped, arrow, comma, character in _PART.findall(line):
        if arrow:
            sides.append([""])
        elif comma:
            sides[-1].append("")
        else:
            sides[-1][-1] += escaped or character
    return sides


def _entries(cells: list[str]) -> tuple[str, ...]:
    entries = tuple(
        dict.fromkeys(filter(None, (normal_form(c.strip(PADDING + '"')) for c in cells)))
    )
    if not 0 < len(entries) <= _MOST_ENTRIES:
        raise KstemError(
            f"expected 1 to {_MOST_ENTRIES} entries on each side of =>, with commas between"
        )
    for entry in entries:
        check_length(entry)
        if not any(map(str.isalnum, entry)):
            raise KstemError(
                f"the entry {entry!r} has no letter or digit, so no search could find it"
            )
    return entries


def _parse(line: str) -> Synonym:
    first, *others = _sides(line)
    if len(others) > 1:
        raise KstemError("a rule has one => at most")
    return _entries(first), _entries(others[0]) if others else ()


def read_synonyms(source: Any) -> tuple[Synonym, ...]:
    found: set[Synonym] = set()
    for name, number, line in content_lines(numbered_lines(source)):
        with at_line(name, number):
            if line.strip(PADDING + ',"'):  # a spreadsheet's blank row has commas
                found.add(_parse(line))
            if len(found) > _MOST_RULES:
                raise KstemError(f"more than {_MOST_RULES:,} rules")
    return tuple(sorted(found))
