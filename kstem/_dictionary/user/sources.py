"""The ways in which a user may hand over a list: a path, or an iterable of lines and paths."""

import os
import re
from collections.abc import Iterable, Iterator
from typing import Any

from kstem._errors import InputError, KstemError
from kstem._io.decoding import FilePath, read_chunks, source_name
from kstem._io.formats import format_of

ITERABLE_NAME = "<list>"

Source = str | os.PathLike[str] | Iterable[Any]


def numbered_lines(source: Source) -> Iterator[tuple[str, int, str]]:
    """(source name, line number, line) for every line, blank or not, without its end.

    A string is a path, but in an iterable it is a line: there, files are os.PathLike items. A
    tuple or list in an iterable is a row, and comes as its cells joined by tabs.
    """
    if isinstance(source, str | os.PathLike):
        yield from _file_lines(source)
        return
    if isinstance(source, bytes) or not isinstance(source, Iterable):
        raise KstemError(f"expected a path or an iterable of lines, not {type(source).__name__}")
    name = getattr(source, "name", None)  # an open file has one
    name = name if isinstance(name, str) else ITERABLE_NAME
    for number, item in enumerate(source, 1):
        if isinstance(item, str):
            if item.isprintable():
                yield name, number, item
            else:
                for line in re.split("\r\n?|\n", item.lstrip("\ufeff").rstrip("\r\n")):
                    yield name, number, line
        elif isinstance(item, os.PathLike):
            yield from _file_lines(item)
        elif isinstance(item, tuple | list) and all(isinstance(cell, str) for cell in item):
            yield name, number, "\t".join(map(_as_cell, item)) + "\t" * (len(item) == 1)
        else:
            cause = f"expected a line, a path or a tuple of strings, not {item!r:.60}"
            raise InputError(name, number, cause)


def _file_lines(path: str | os.PathLike[str]) -> Iterator[tuple[str, int, str]]:
    name = source_name(path)
    if (format := format_of(path)) in ("xlsx", "parquet"):
        for sheet, rows in _workbook(path) if format == "xlsx" else [(name, _parquet(path))]:
            for number, row in enumerate(rows, 1):
                yield sheet, number, _row_line(row)
        return
    for chunk in read_chunks(path):
        for number, line in enumerate(chunk.lines(), chunk.line):
            yield name, number, line


def _workbook(path: FilePath) -> Iterator[tuple[str, Iterator[list[str]]]]:
    """Each sheet is a file of its own, with its own header."""
    from kstem._io.workbooks import sheets

    for number, (title, rows) in enumerate(sheets(path)):
        yield source_name(path) + (f"[{title}]" if number else ""), rows


def _parquet(path: FilePath) -> Iterator[list[str]]:
    """The names of the columns are a header, unless there is only one."""
    from kstem._io.parquet import parquet_rows

    for number, row in enumerate(parquet_rows(path)):
        if not number and len(row) > 1:
            yield list(row)
        values = (value if isinstance(value, list) else [value] for value in row.values())
        yield [" ".join(str(item) for item in value if item is not None) for value in values]


def _row_line(row: list[str]) -> str:
    """A sheet's row, as it would be saved with tabs. One that starts with # may be a comment."""
    line = "\t".join(map(_as_cell, row))
    is_comment = line.startswith('"#') and (row[0][1:2].isspace() or not any(row[1:]))
    return " ".join(row[0].split()) if is_comment else line + "\t" * (len(row) == 1)


def _as_cell(text: str) -> str:
    text = " ".join(text.split())
    return '"' + text.replace('"', '""') + '"' if text.startswith(('"', "#")) else text
