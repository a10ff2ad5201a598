"""Opens a file of any format as numbered records. Every command reads its corpus through here.

A format that is not made of lines becomes JSON Lines, so that one kind of chunk goes to worker
processes. There a record's line is its number in the file, or its row in a sheet.
"""

import os
import re
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from itertools import chain
from typing import TypeVar

from kstem._errors import InputError
from kstem._io.decoding import (
    MAX_LINE_LENGTH,
    Chunk,
    FilePath,
    Progress,
    in_chunks,
    read_text,
    source_name,
    whole_text,
)
from kstem._io.escaping import to_json
from kstem._io.formats import DOCUMENT_FORMATS, detected_format
from kstem._io.json_values import json_lines
from kstem._io.records import Reader, Record, open_records
from kstem._io.tables import ErrorHandler, all_rows, first_chunks

_CHUNK_LENGTH = 1 << 17
_SAMPLE_LENGTH = 4096
_OBJECTS_IN_ARRAY = r'\[\s*\{\s*"|\{[ \t]*\n\s*"'
# By the format that was asked for: the starts that JSON Lines cannot have.
_NOT_LINES = {
    "json": r"\[|\{[^\n]*[\[{,][ \t]*\n\s+\S|" + _OBJECTS_IN_ARRAY,
    "jsonl": _OBJECTS_IN_ARRAY,
    None: _OBJECTS_IN_ARRAY,
}
_PAGE = r"(?i)<!doctype\s+html|<html[\s>]"

Item = TypeVar("Item")
# The fields that a file must have, or a function that picks them from the first lines of a table.
Fields = Sequence[str] | Callable[[list[str]], Sequence[str]]


@contextmanager
def open_file(
    path: FilePath,
    fields: Fields = (),
    *,
    format: str | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
    errors: str = "strict",
    on_fault: ErrorHandler | None = None,
    needs_all_fields: bool = True,
) -> Iterator[tuple[Reader, Iterator[Chunk]]]:
    """A reader, and chunks that it can read in any order and in any process.

    The format is `format`, else the name's, else the content's if there are `fields`, else text.
    The reader's is text, csv, tsv or xlsx, whose values are strings, or jsonl for all the others.
    `on_fault` is told of a fault part way through the file, and the chunks then just end.
    `errors` is as for `read_text`, and `progress` is told each number of bytes read.
    """
    source = source_name(path)
    format = format or detected_format(path)

    def fields_for(head: list[str]) -> Sequence[str]:
        return fields(head) if callable(fields) else fields

    with ExitStack() as stack:
        lines: Iterator[str] | None = None
        if format == "xlsx":
            from kstem._io.workbooks import workbook_records

            rows = stack.enter_context(closing(workbook_records(path, fields_for, progress)))
            chunks = _numbered(source, (to_json(row) if row else "" for row in rows))
            yield Reader(source, format, (), None), _until_fault(chunks, on_fault)
            return
        if format in DOCUMENT_FORMATS:
            from kstem._io.office import read_document

            lines = (to_json(part.record()) for part in read_document(path, format, progress))
        elif format == "parquet":
            from kstem._io.parquet import parquet_rows

            columns = () if needs_all_fields else fields_for([])
            table = stack.enter_context(closing(parquet_rows(path, columns, progress)))
            lines = map(to_json, table)
        else:
            texts: Iterator[str] = stack.enter_context(
                closing(read_text(path, encoding, progress, errors))
            )
            if format in _NOT_LINES and (format or fields):
                start, texts = _start_of(texts)
                if re.match(_NOT_LINES[format], start):
                    lines = json_lines(source, texts)
                elif format is None and re.match(_PAGE, start):
                    format = "html"
            if format == "html":
                lines = _page_lines(source, texts)
        chunks = in_chunks(source, texts) if lines is None else _numbered(source, lines)
        chunks = _until_fault(chunks, on_fault)
        if lines is not None or format in ("json", "jsonl"):
            yield Reader(source, "jsonl", fields_for([]), None), chunks
        else:
            first, head = first_chunks(chunks) if callable(fields) else ([], [])
            yield open_records(source, chain(first, chunks), fields_for(head), format)


def read_records(
    path: FilePath,
    *,
    fields: Sequence[str] = (),
    format: str | None = None,
    encoding: str | None = None,
    on_error: ErrorHandler | None = None,
) -> Generator[Record, None, None]:
    """The records of a file, in constant memory.

    Each has all of `fields`; read them with `field_text`, since "a.b" may name a nested value.
    Plain text gives {"text": line} for every line, blank or not; other formats skip blank rows.
    A bad record's InputError is raised, or passed to `on_error` and the record skipped. A fault
    of the whole file is always raised.
    """
    with open_file(path, fields, format=format, encoding=encoding) as (reader, chunks):
        for chunk in chunks:
            yield from reader.records(chunk, on_error or raise_error)


def table_rows(
    path: FilePath,
    format: str,
    encoding: str | None,
    on_error: ErrorHandler,
    progress: Progress | None,
) -> Generator[tuple[str | None, Iterator[tuple[int, list[str]]]], None, None]:
    """Each sheet's name, or None for CSV and TSV, and its numbered rows, with no header assumed."""
    if format == "xlsx":
        from kstem._io.workbooks import sheets

        with closing(sheets(path)) as all_sheets:
            yield from ((name, enumerate(rows, 1)) for name, rows in all_sheets)
        if progress:
            progress(os.path.getsize(path))
        return
    source, delimiter = source_name(path), "\t" if format == "tsv" else ","
    with closing(read_text(path, encoding, progress)) as texts:
        yield None, all_rows(source, in_chunks(source, texts), delimiter, on_error)


def raise_error(error: InputError) -> None:
    raise error from None


def _start_of(texts: Iterator[str]) -> tuple[str, Iterator[str]]:
    """Enough to tell JSON Lines by, with no wait for a second line on a pipe; and all the text."""
    first: list[str] = []
    start = ""
    try:
        for text in texts:
            first.append(text)
            start = (start + text).lstrip()[:_SAMPLE_LENGTH]
            is_whole_line = start.endswith("\n") and not start.rstrip().endswith(("[", "{", ","))
            if is_whole_line or len(start) == _SAMPLE_LENGTH:
                break
    except InputError as error:
        return start, _then_raise(first, error)
    return start, chain(first, texts)


def _then_raise(items: Iterable[Item], error: InputError) -> Iterator[Item]:
    yield from items
    raise error


def _page_lines(source: str, texts: Iterator[str]) -> Iterator[str]:
    from kstem._io.html_pages import read_page

    yield to_json(read_page(whole_text(source, texts)))


def _numbered(source: str, lines: Iterator[str]) -> Iterator[Chunk]:
    """Lines in chunks. Those before a fault are given before it is raised."""
    number, length = 1, 0
    held: list[str] = []
    try:
        for line in lines:
            if len(line) > MAX_LINE_LENGTH:
                cause = f"the record is longer than {MAX_LINE_LENGTH:,} characters; break it up"
                raise InputError(source, number + len(held), cause)
            held.append(line)
            length += len(line) + 1
            if length > _CHUNK_LENGTH:
                yield Chunk(number, "\n".join([*held, ""]))
                number, length, held = number + len(held), 0, []
    except InputError as error:
        yield from _then_raise([Chunk(number, "\n".join([*held, ""]))], error)
    if held:
        yield Chunk(number, "\n".join([*held, ""]))


def _until_fault(chunks: Iterator[Chunk], on_fault: ErrorHandler | None) -> Iterator[Chunk]:
    try:
        yield from chunks
    except InputError as error:
        (on_fault or raise_error)(error)
