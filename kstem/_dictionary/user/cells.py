"""Cuts a line of a word list into cells, as an editor or a spreadsheet leaves it."""

import csv
import re
import warnings
from collections.abc import Sequence

from kstem._errors import KstemError
from kstem._text.normalise import normalise

MAX_FORM_LENGTH = 100
MAX_ENTRIES = 2_000_000
SKIPPED_SHOWN = 5
_MAX_LINE_LENGTH = 100_000
PADDING = " \t\r\n\x0b\x0c\x1a\xa0\u200b\u3000\ufeff"

# After a Latin letter, # is part of a name: c#, f#.
_COMMENT = re.compile("(?<![A-Za-z])#.*", re.DOTALL)
_QUOTED = re.compile(r'\s*"(?:[^"]|"")*+"\s*([,;\t]|$)')
_SEPARATOR = re.compile(r";|(?<!\d),|,(?!\d)")  # 1,000 is one word
_NUMBER = re.compile(r"[-+\u2212]?(\d++[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_JSON = re.compile(r"""\s*[\[{]\s*["'\[{]""")
_PLAIN = re.compile("[가-힣!-~]+")


def without_comment(text: str) -> str:
    """The text before a comment."""
    return _COMMENT.sub("", text).rstrip(PADDING) if "#" in text else text


def is_number(cell: str) -> bool:
    """Whether a cell is a score, a cost or a count."""
    return _NUMBER.fullmatch(cell) is not None


def refuse_json(line: str) -> None:
    if _JSON.match(line):
        raise KstemError("this looks like JSON; give a plain list, with one item on each line")


def warn_of_skipped(rows: Sequence[str], count: int, reason: str) -> None:
    """`rows` may stop at those that are shown."""
    more = f" and {count - SKIPPED_SHOWN:,} more" if count > SKIPPED_SHOWN else ""
    if count:
        warnings.warn(f"skipped {', '.join(rows[:SKIPPED_SHOWN])}{more}: {reason}", stacklevel=3)


def delimiter_of(line: str) -> str:
    """The line's delimiter: a tab, a comma, a semicolon, or none."""
    if len(line) > _MAX_LINE_LENGTH:
        raise KstemError(f"the line is over {_MAX_LINE_LENGTH:,} characters; give one word a line")
    if "\t" in line:
        return "\t"
    found = _QUOTED.match(line) or _SEPARATOR.search(line)
    return found[found.lastindex or 0] if found else ""


def split_cells(line: str, delimiter: str) -> list[str]:
    """The cells, unquoted and trimmed, less any empty ones at the end."""
    cells = line.split(delimiter or "\t")
    if '"' in line:
        try:
            reader = csv.reader(
                [line.rstrip()], delimiter=delimiter or "\t", strict=True, skipinitialspace=True
            )
            cells = next(reader)
        except csv.Error:
            # A word before a tag may begin with a quote of its own.
            if any(cell.startswith('"') and cell.count('"') % 2 for cell in cells[1:] or cells):
                raise KstemError("a quoted cell is not closed on its line") from None
    cells = [cell.strip(PADDING) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def normal_form(text: str) -> str:
    """A word as the stemmer will see it, with one space for any white space inside."""
    form = text.lower() if _PLAIN.fullmatch(text) else " ".join(normalise(text).split())
    if not form.isprintable() and re.search("[\0-\x1f\x7f-\x9f\ud800-\udfff]", form):
        raise KstemError(f"{form[:30]!r} holds a control character; is this a text file?")
    return form


def check_length(form: str) -> None:
    """Refuse a form that is too long to be a word."""
    if len(form) > MAX_FORM_LENGTH:
        raise KstemError(
            f"{form[:20]!r}... has {len(form):,} characters and the limit is {MAX_FORM_LENGTH}; "
            "give one word a line"
        )
