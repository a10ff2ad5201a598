"""Synonyms in Solr's format: `a, b` and `a, b => c, d`."""

import re
from collections import Counter
from typing import Any

from kstem._dictionary.resources.table import at_line, content_lines
from kstem._dictionary.user.cells import (
    PADDING,
    check_length,
    normal_form,
    refuse_json,
    warn_of_skipped,
)
from kstem._dictionary.user.sources import numbered_lines
from kstem._errors import KstemError

# A document that has one of the first entries gets the terms of the second or, if there are none,
# of all the first.
Synonym = tuple[tuple[str, ...], tuple[str, ...]]

_MOST_RULES = 500_000
_MOST_ENTRIES = 500  # of one rule
_MOST_RULES_OF_AN_ENTRY = 20_000
# An escaped character, an arrow, what divides entries, a comment, or anything else
_OLD_PART = re.compile(r"\\(.)|(=>)|([,\t])|((?!))|(.)", re.DOTALL)
_PART = re.compile(
    r"\\(.)|([=-]>|→)|(<[=-]>|[,\t;=，；、↔])|((?<![A-Za-z])#.*)|(.)",
    re.DOTALL,
)


def _sides(line: str, is_helping: bool) -> list[list[str]]:
    """A backslash keeps the next character from dividing. A spreadsheet divides by tabs."""
    sides, at = [[""]], 0
    while part := (_PART if is_helping else _OLD_PART).match(line, at):
        escaped, arrow, comma, comment, character = part.groups("")
        at = part.end()
        if comment[1:2].strip(PADDING) and not sides[-1][-1].strip(PADDING):  # a hashtag
            character, at = "#", part.start() + 1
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


def _parse(line: str, is_helping: bool) -> Synonym:
    if is_helping:
        refuse_json(line)
    first, *others = _sides(line, is_helping)
    if len(others) > 1:
        raise KstemError("a rule has one => at most")
    return _entries(first), _entries(others[0]) if others else ()


def read_synonyms(source: Any, is_helping: bool = True) -> tuple[Synonym, ...]:
    """For a file without the switch `helping-lists`, lines are read as they were before it."""
    found: set[Synonym] = set()
    uses, skipped = Counter[str](), []
    for name, number, line in content_lines(numbered_lines(source)):
        with at_line(name, number):
            # A spreadsheet's blank row has commas.
            if not line.strip(PADDING + ',;"') or (rule := _parse(line, is_helping)) in found:
                continue
            if is_helping and len(rule[0] + rule[1]) == 1:
                skipped.append(f"{line.strip()[:30]!r} ({name}:{number})")
                continue
            found.add(rule)
            uses.update(rule[0])
            if len(found) > _MOST_RULES:
                raise KstemError(f"more than {_MOST_RULES:,} rules")
            if uses[entry := max(rule[0], key=uses.__getitem__)] > _MOST_RULES_OF_AN_ENTRY:
                raise KstemError(f"{entry!r} is in more than {_MOST_RULES_OF_AN_ENTRY:,} rules")
    warn_of_skipped(skipped, len(skipped), "a rule needs two entries, with a comma between")
    return tuple(sorted(found))
