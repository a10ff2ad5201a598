"""The sheets of an Excel workbook, through openpyxl."""

import csv
import io
import os
import re
import warnings
import zipfile
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import chain, islice
from typing import Any

from kstem._errors import InputError
from kstem._io.decoding import FilePath, Progress, source_name
from kstem._io.formats import UnreadableFile, check_binary_file
from kstem._io.tables import HEAD_LINES, column_names, find_header, refuse_unless_empty

MAX_SHARED_BYTES = 200_000_000  # openpyxl holds all but the sheets in memory
MAX_UNPACKED_BYTES = 1_000_000_000
_ROWS_AT_ONCE = 200

Rows = Iterator[list[str]]


def sheets(path: FilePath) -> Generator[tuple[str, Rows], None, None]:
    """The name and the rows, blank ones too, of each sheet that is not hidden."""
    check_binary_file(path, "xlsx")
    import openpyxl

    source = source_name(path)
    with open(path, "rb") as file:
        with _reading(source):
            parts = zipfile.ZipFile(file).infolist()
            held = [part for part in parts if re.fullmatch(r"xl/[^/]+\.xml", part.filename)]
            if sum(part.file_size for part in held) > MAX_SHARED_BYTES:
                cause = f"the workbook has over {MAX_SHARED_BYTES:,} bytes of text; save it as CSV"
                raise UnreadableFile(source, None, cause)
            if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
                cause = f"the workbook unpacks to over {MAX_UNPACKED_BYTES:,} bytes; save it as CSV"
                raise UnreadableFile(source, None, cause)
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                yield sheet.title, _rows(source, sheet)


def workbook_records(
    path: FilePath, fields_for: Callable[[list[str]], Sequence[str]], progress: Progress | None
) -> Generator[dict[str, str] | None, None, None]:
    """A record, or None, for each row of each sheet."""
    with closing(sheet_records(path, fields_for, progress)) as rows:
        yield from (record for _, _, record in rows)


def sheet_records(
    path: FilePath, fields_for: Callable[[list[str]], Sequence[str]], progress: Progress | None
) -> Generator[tuple[str, int, dict[str, str] | None], None, None]:
    """Each row's sheet, number and record. `fields_for` is given a sheet's first rows, as CSV."""
    source = source_name(path)
    refusals: list[tuple[str, InputError]] = []
    has_table = False
    with closing(sheets(path)) as all_sheets:
        for title, rows in all_sheets:
            first = list(islice(rows, HEAD_LINES))
            head = list(map(_csv_line, first))
            fields = fields_for(head)
            if header := find_header(head, fields, only=","):
                has_table = True
                names = column_names(source, header, fields)
                for line, row in enumerate(chain(first, rows), 1):
                    yield title, line, _record(names, row) if line > header.line else None
                continue
            try:
                refuse_unless_empty(source, head, fields, ",")
                if any(map(any, rows)):
                    raise InputError(source, None, f"no header is in the first {HEAD_LINES} rows")
            except InputError as error:
                refusals.append((title, error))
    for title, refusal in refusals:
        if not has_table:
            raise refusal
        warnings.warn(f"{source}: the sheet {title!r} is not read: {refusal.cause}", stacklevel=1)
    if progress:
        progress(os.path.getsize(path))


@contextmanager
def _reading(source: str) -> Iterator[None]:
    """openpyxl warns of styles that it drops, and a damaged file may raise anything in it."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        cause = f"the file is damaged, has a password, or is not .xlsx ({str(error)[:200]})"
        raise UnreadableFile(source, None, cause) from None


def _rows(source: str, sheet: Any) -> Rows:
    sheet.reset_dimensions()  # some programs declare A1 alone, whatever the sheet holds
    rows = sheet.iter_rows(values_only=True)
    while True:
        with _reading(source):
            block = [list(map(_cell_text, row)) for row in islice(rows, _ROWS_AT_ONCE)]
        if not block:
            return
        yield from block


def _cell_text(value: Any) -> str:
    if isinstance(value, str):
        return value.replace("_x000D_", "")  # how Excel stores the CR of a CRLF
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if hasattr(value, "isoformat"):
        return value.isoformat().removesuffix("T00:00:00")
    return "" if value is None else str(value)


def _csv_line(row: list[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(" ".join(cell.split()) for cell in row)
    return line.getvalue()


def _record(names: list[str], row: list[str]) -> dict[str, str] | None:
    data = dict(zip(names, chain(row, [""] * len(names)), strict=False))
    data.pop("", None)
    return data if any(map(str.strip, data.values())) else None
