"""Reads a file as documents: the whole of it, or each page, slide, row or record."""

import re
import unicodedata
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import chain, zip_longest
from typing import NamedTuple

from kstem._errors import InputError
from kstem._io.decoding import Progress, source_name, whole_text
from kstem._io.formats import (
    DOCUMENT_FORMATS,
    MARKDOWN_SUFFIXES,
    detected_format,
    is_prose,
    plain_name,
)
from kstem._io.office import read_document
from kstem._io.reading import open_file, table_rows
from kstem._io.records import TEXT_FIELD, Record, field_text
from kstem._io.tables import ErrorHandler, name_key
from kstem._io.workbooks import sheet_records
from kstem._search.layouts import Layout
from kstem._search.sheets import Entry, entries
from kstem._search.sources import name_of, source_of
from kstem._text.markdown import FRONT_MATTER, without_marks

_ID_NAMES = ("id", "_id", "번호")
_TITLE_NAMES = ("title", "제목")
_DECLARED_TITLE = re.compile(r"^title:(.*)", re.MULTILINE)
_HEADING = re.compile(r"\s*(?:#{1,6}[ \t](.*)|(.+)\n=+[ \t]*(?:\n|\Z))")


class Document(NamedTuple):
    """`line` is where a record begins, and None for a whole file, a page, a slide or a form."""

    line: int | None
    id: str | None
    title: str
    text: str
    page: int | None = None
    slide: int | None = None
    sheet: str | None = None
    heading: str | None = None  # the header above a row, with any title above that
    heading_line: int | None = None


Documents = Generator[Document, None, None]


def read_documents(
    path: str, layout: Layout, on_error: ErrorHandler, progress: Progress | None = None
) -> Iterator[Document]:
    """A file's documents, in NFC, less the blank ones. A bad record goes to `on_error`."""
    format = layout.format or ("text" if is_prose(path) else detected_format(path))
    if format in DOCUMENT_FORMATS:
        found = _parts(path, format, progress)
    elif format in ("csv", "tsv", "xlsx") and not layout.named_fields():
        found = _guessed_rows(path, format, layout, on_error, progress)
    else:
        found = _records(path, format, layout, on_error, progress)
    with closing(found):
        yield from (document for document in found if document.title or document.text)


def _parts(path: str, format: str, progress: Progress | None) -> Documents:
    for part in read_document(path, format, progress):
        is_whole = not (part.page or part.slide)
        title = name_of(path) if is_whole else _tidy(part.title)
        yield Document(None, None, title, _tidy(part.text), part.page, part.slide)


def _guessed_rows(
    path: str, format: str, layout: Layout, on_error: ErrorHandler, progress: Progress | None
) -> Documents:
    names = (*_ID_NAMES, *_TITLE_NAMES, TEXT_FIELD)
    with closing(table_rows(path, format, layout.encoding, on_error, progress)) as tables:
        for sheet, rows in tables:
            for entry in entries(rows, names, may_be_form=format == "xlsx"):
                yield _from_entry(entry, source_name(path))._replace(sheet=sheet and _tidy(sheet))


def _from_entry(entry: Entry, source: str) -> Document:
    if entry.is_text:  # blank lines make its lines those of the sheet
        return Document(None, None, "", "\n" * (entry.line - 1) + _tidy(entry.cells[0]))
    data: dict[str, str] = {}
    for column, (name, cell) in enumerate(zip_longest(entry.names, entry.cells, fillvalue="")):
        data[name if name and name not in data else f"\0{column}"] = cell
    document = from_record(Record(source, entry.line, data), Layout())
    return document._replace(heading=_tidy(entry.heading), heading_line=entry.heading_line)


def _records(
    path: str, format: str | None, layout: Layout, on_error: ErrorHandler, progress: Progress | None
) -> Documents:
    source = source_name(path)
    if format in ("text", "html"):
        layout = Layout(encoding=layout.encoding)
    named = layout.named_fields()
    checked = partial(_checked, layout=layout, on_error=on_error)
    if format == "xlsx":
        with closing(sheet_records(path, lambda _: named, progress)) as rows:
            for sheet, line, data in rows:
                for document in checked([Record(source, line, data)] if data else []):
                    yield document._replace(sheet=_tidy(sheet))
        return
    fields = named if format else named or [TEXT_FIELD]
    opened = open_file(path, fields, format=format, encoding=layout.encoding, progress=progress)
    with opened as (reader, chunks):
        if reader.format == "text":
            text = _tidy(whole_text(source, (chunk.text for chunk in chunks)))
            if "\0" in text:
                raise InputError(source, None, "this is not text: it holds NUL characters")
            if text:
                yield Document(None, None, _title(path, text), text)
            return
        reader = reader._replace(fields=named)
        records = chain.from_iterable(reader.records(chunk, on_error) for chunk in chunks)
        for document in checked(records):
            is_untitled_page = format == "html" and document.text and not document.title
            yield document._replace(title=_title(path, "")) if is_untitled_page else document


def _checked(records: Iterable[Record], layout: Layout, on_error: ErrorHandler) -> Documents:
    for record in records:
        try:
            document = from_record(record, layout)
        except InputError as error:
            on_error(error)
        else:
            yield document


def _tidy(text: str) -> str:
    return unicodedata.normalize("NFC", text).rstrip()


def _title(path: str, text: str) -> str:
    """A Markdown file's declared title or opening heading; failing those, the file's name."""
    title = ""
    if plain_name(path).lower().endswith(MARKDOWN_SUFFIXES):
        front = FRONT_MATTER.match(text)
        if front and (declared := _DECLARED_TITLE.search(front[1])):
            title = declared[1].strip().strip("\"'")
        elif heading := _HEADING.match(text, front.end() if front else 0):
            title = without_marks((heading[1] or heading[2] or "").strip().removesuffix(" #"))
    return title or name_of(source_of(path))


def from_record(record: Record, layout: Layout) -> Document:
    keys = {name_key(key): key for key in record.data}
    id_field = layout.id_field or _first_present(keys, _ID_NAMES, record)
    title_field = layout.title_field or _first_present(keys, _TITLE_NAMES, record)
    if layout.fields:
        parts = [field_text(record, field) for field in layout.fields]
    elif TEXT_FIELD in keys:
        parts = [field_text(record, keys[TEXT_FIELD])]
    else:
        others = [value for key, value in record.data.items() if key not in (id_field, title_field)]
        parts = list(_strings_in(others))
    id, title = (
        _tidy(field_text(record, field)).lstrip() if field else ""
        for field in (id_field, title_field)
    )
    if layout.id_field and not id:
        raise InputError(record.source, record.line, f"the field {layout.id_field!r} is empty")
    text = _tidy("\n".join(filter(None, map(str.strip, parts))))
    return Document(record.line, id or None, title, text)


def _first_present(keys: dict[str, str], names: Iterable[str], record: Record) -> str | None:
    present = (keys[name] for name in names if name in keys)
    return next((key for key in present if not isinstance(record.data[key], dict | list)), None)


def _strings_in(values: list[object]) -> Iterator[str]:
    pending = values[::-1]
    while pending:
        value = pending.pop()
        if isinstance(value, str):
            yield value
        elif isinstance(value, dict | list):
            pending += reversed(value.values() if isinstance(value, dict) else value)
