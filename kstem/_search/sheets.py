"""Tells a table from a form, in a sheet or a CSV file whose columns the user did not name.

No guess loses a cell. A header is searched as the heading of each row under it.
"""

import re
from collections.abc import Collection, Iterator
from itertools import chain, islice
from statistics import fmean
from typing import NamedTuple

from kstem._io.records import TEXT_FIELD
from kstem._io.tables import HEAD_LINES, name_key

Row = tuple[int, list[str]]  # its line, and its cells
_VALUE = re.compile(r"\d{3}|\d[-./:]\d|@|^[\d.,%+-]+$")  # a number, a date or an address
_LONGEST_NAME = 40
_ROWS_OF_A_LIST = 6


class Entry(NamedTuple):
    """A row under any header of `names`; or, if `is_text`, rows that are one text, in one cell."""

    line: int
    cells: list[str]
    names: list[str]
    heading: str = ""
    heading_line: int = 0
    is_text: bool = False


def entries(
    rows: Iterator[Row], known_names: Collection[str], may_be_form: bool
) -> Iterator[Entry]:
    """The rows of a table one by one, after any that stand above it; or a form as a whole."""
    rows = ((line, [cell.strip() for cell in cells]) for line, cells in rows)
    rows = (row for row in rows if any(row[1]))
    head = list(islice(rows, HEAD_LINES + 1))
    if not head:
        return
    at = _header_place(head, known_names)
    is_short = may_be_form and len(head) <= HEAD_LINES
    if is_short and (at is None or not _is_table(head[at][1], [r[1] for r in head[at + 1 :]])):
        yield _as_text(head)
    elif at is None or at == len(head) - 1:
        yield from (Entry(line, cells, []) for line, cells in chain(head, rows))
    else:
        above, names = head[:at], head[at][1]
        if len(above) > 1 or any(len(_filled(cells)) > 1 for _, cells in above):
            yield _as_text(above)
            above = []
        top, [heading], *_ = _as_text([*above, head[at]])
        for line, cells in chain(head[at + 1 :], rows):
            yield Entry(line, cells, names, heading, top)


def _filled(cells: list[str]) -> list[int]:
    return [column for column, cell in enumerate(cells) if cell]


def _header_place(head: list[Row], known_names: Collection[str]) -> int | None:
    """The first row that is about as wide as the table and reads as names."""
    widths = sorted(len(_filled(cells)) for _, cells in head)
    usual = widths[len(widths) // 2]
    wide = [at for at, (_, row) in enumerate(head) if len(_filled(row)) > usual // 2]
    for at in wide:
        if TEXT_FIELD in map(name_key, head[at][1]):
            return at
    if usual > 1 and _reads_as_names(head[wide[0]][1]):
        return wide[0]
    known = (at for at in wide if any(name_key(cell) in known_names for cell in head[at][1]))
    return next((at for at in known if _reads_as_names(head[at][1])), None)


def _reads_as_names(cells: list[str]) -> bool:
    return not any(len(cell) > _LONGEST_NAME or _VALUE.search(cell) for cell in cells)


def _is_table(names: list[str], rows: list[list[str]]) -> bool:
    """Whether the rows of a short sheet are records: a form's labels look like a header too."""
    if not rows or TEXT_FIELD in map(name_key, names):
        return bool(rows)
    named = _filled(names)
    columns = [[row[column] if column < len(row) else "" for row in rows] for column in named]
    if any(fmean(bool(_VALUE.search(cell)) for cell in cells) > 0.7 for cells in columns):
        return True
    is_regular = all(_filled(row) == named for row in rows)
    has_prose = any(min(map(len, cells)) > _LONGEST_NAME // 2 for cells in columns)
    is_unlike_pairs = len(named) > 2 and (len(named) % 2 == 1 or len(rows) >= _ROWS_OF_A_LIST)
    return is_regular and (has_prose or is_unlike_pairs)


def _as_text(rows: list[Row]) -> Entry:
    """A line for each row, blank ones too, so that a match's line gives its row."""
    lines = {line: " ".join(" ".join(cells).split()) for line, cells in rows}
    first, last = rows[0][0], rows[-1][0]
    text = "\n".join(lines.get(line, "") for line in range(first, last + 1))
    return Entry(first, [text], [], is_text=True)
