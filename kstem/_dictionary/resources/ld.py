"""Lexical-disambiguation (LD) rows: for one string, which of its readings wins."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain, groupby, islice
from typing import NamedTuple

from kstem._dictionary.resources.lexicon import format_parts, parse_parts
from kstem._dictionary.resources.table import content_lines
from kstem._errors import InputError
from kstem._io.tables import whole_row
from kstem._text.hangul import is_hangul
from kstem._text.normalise import normalise

CLASSES = ("P1", "P2", "P3", "P4", "noun-particle", "noun-verb")
COLUMNS = ("string", "readings", "decision", "evidence", "origin")
ORIGINS = ("corpus", "model-labelled", "edited")
AMBIGUOUS = "ambiguous"
LONGEST_STRING = 64
LONGEST_LINE = 100_000
_SHEET = re.compile(r"\.xls[xm](\[.*\])?$", re.IGNORECASE)
_MOST_PROSE_LINES = 200
_MOST_TITLE_LINES = 3
MOST_USER_ROWS = 1_000_000
_READING = re.compile(r"[^\s/+|]+/[a-z]+(?:\s*\+\s*[^\s/+|]+/[a-z]+)*", re.IGNORECASE)
_SLIP = re.compile(r"(?i)\S*[가-힣ㄱ-ㅎ](?:/[a-z]|\+)\S*|(?:ambig|corp|model-|edit)\S*")


class LdRow(NamedTuple):
    string: str
    readings: tuple[str, ...]  # each as form/TAG+form/TAG
    decision: str  # a reading, or AMBIGUOUS, which leaves the choice to the costs
    evidence: str = ""
    origin: str = "edited"
    source: str = ""
    line: int = 0


def _delimiter(line: str) -> str:
    """A tab, unless it is inside quotes; or else the first comma or semicolon."""
    bare = re.sub('"[^"]*"', "", line) if '"' in line else line
    return "\t" if "\t" in bare else next((c for c in bare if c in ",;"), "")


def _cells(line: str) -> list[str]:
    if len(line) > LONGEST_LINE:
        raise ValueError(f"the line is longer than {LONGEST_LINE:,} characters")
    delimiter = _delimiter(line)
    cells = next(csv.reader([line], delimiter=delimiter)) if delimiter else line.split(None, 1)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _reading(cell: str) -> str:
    return format_parts(parse_parts(normalise(cell)))


def _is_decision(cell: str) -> bool:
    return cell.lower() == AMBIGUOUS or _READING.fullmatch(normalise(cell)) is not None


def _without_remarks(cells: list[str]) -> list[str]:
    """The columns of a row under no header. A user's remarks may follow any of the last three."""
    if len(cells) > 1 and _is_decision(cells[1]) and not any(map(_is_decision, cells[2:3])):
        # A slip in the decision after a list of readings must not pass for a remark.
        if not (cells[2:] and _SLIP.fullmatch(cells[2])):
            return [cells[0], "", cells[1]]
    elif len(cells) == 2:
        return [cells[0], "", cells[1]]
    has_origin = len(cells) > 4 and (cells[4].lower() in ORIGINS or _SLIP.fullmatch(cells[4]))
    return cells[: 5 if has_origin else 4]


def _parse_row(cells: list[str], source: str, line: int) -> LdRow:
    if len(cells) < 3:
        raise ValueError(f"expected string and decision, or the columns {', '.join(COLUMNS)}")
    string, readings, decision, evidence, origin = cells + [""] * (len(COLUMNS) - len(cells))
    string = normalise(string)
    if not is_hangul(string) or len(string) > LONGEST_STRING:
        raise ValueError(f"the string {string[:80]!r} is not 1 to {LONGEST_STRING} syllables")
    if (origin := origin.lower() or "edited") not in ORIGINS:
        raise ValueError(f"the origin {origin!r} is none of {', '.join(ORIGINS)}")
    decision = AMBIGUOUS if decision.lower() == AMBIGUOUS else _reading(decision)
    listed = tuple(_reading(reading) for reading in readings.split("|") if reading.strip())
    return LdRow(string, listed, decision, evidence, origin, source, line)


def _header(line: str) -> list[str] | None:
    line = " ".join(line[:1000].splitlines())
    rows = csv.reader([line], delimiter=_delimiter(line) or ",", skipinitialspace=True)
    names = [name.strip(' "').lower() for name in next(rows, [])]
    return names if {"string", "decision"} <= set(names) else None


def _read_file(lines: Iterator[tuple[str, int, str]]) -> Iterator[LdRow]:
    head = list(islice(lines, _MOST_TITLE_LINES + 1))
    # A spreadsheet may have a title above its header, and columns in any order beside ours.
    start = next((n for n, (_, _, line) in enumerate(head) if _header(line)), 0)
    titles = [item for item in head[:start] if "/" not in item[2]]
    names = None
    lines = chain((item for item in head if item not in titles), lines)
    for source, number, line in lines:
        try:
            line = whole_row(line, lines)
            if "decision" in line.lower() and _header(line):
                names = _header(line)
            elif (cells := _cells(line.strip("\r\n"))) and not cells[0].startswith("sep="):
                if names:
                    by_name = dict(zip(names, cells, strict=False))
                    cells = [by_name.get(name, "") for name in COLUMNS]
                else:
                    cells = _without_remarks(cells)
                yield _parse_row(cells, source, number)
        except (ValueError, csv.Error) as error:
            raise InputError(source, number, str(error)) from None


def _may_be_row(line: str) -> bool:
    string, *cells = (cell.strip() for cell in line.split("\t"))
    is_row = is_hangul(normalise(string)) and any("/" in c or _is_decision(c) for c in cells)
    return bool(is_row or _header(line))


def read_ld_rows(lines: Iterable[tuple[str, int, str]]) -> Iterator[LdRow]:
    """Read rows from (source, line number, line), as an editor or a spreadsheet saves them."""
    prose, has_rows = [], False
    for name, of_one_file in groupby(content_lines(lines), lambda item: item[0]):
        head = list(islice(of_one_file, _MOST_PROSE_LINES))
        if _SHEET.search(name) and not any(_may_be_row(line) for _, _, line in head):
            prose.append(head)  # a workbook may explain itself on a sheet of its own
        else:
            has_rows = True
            yield from _read_file(chain(head, of_one_file))  # noqa: B031
    for head in () if has_rows else prose:
        yield from _read_file(iter(head))


def format_ld_row(row: LdRow) -> str:
    return "\t".join((row.string, " | ".join(row.readings), row.decision, row.evidence, row.origin))
