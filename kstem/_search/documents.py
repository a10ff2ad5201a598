"""Reads a text, Markdown or HTML file as one document, and each record of other files as one."""

import os
import re
import unicodedata
import warnings
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from kstem._errors import InputError
from kstem._io.decoding import Progress, source_name, whole_text
from kstem._io.formats import MARKDOWN_SUFFIXES, detected_format, is_prose, plain_name
from kstem._io.reading import open_file
from kstem._io.records import TEXT_FIELD, Record, field_text
from kstem._io.tables import ErrorHandler, find_header, name_key
from kstem._search.layouts import Layout
from kstem._search.sources import STREAM, recover_text, source_of

_ID_NAMES = ("id", "_id", "번호")
_TITLE_NAMES = ("title", "제목")
_FRONT_MATTER = re.compile(r"---[ \t]*\n(.*?\n)(?:---|\.\.\.)[ \t]*(?:\n|\Z)", re.DOTALL)
_DECLARED_TITLE = re.compile(r"^title:(.*)", re.MULTILINE)
_HEADING = re.compile(r"\s*(?:#{1,6}[ \t](.*)|(.+)\n=+[ \t]*(?:\n|\Z))")


class Document(NamedTuple):
    """`line` is where a record begins, and None for a whole file."""

    line: int | None
    id: str | None
    title: str
    text: str


def read_documents(
    path: str, layout: Layout, on_error: ErrorHandler, progress: Progress | None = None
) -> Iterator[Document]:
    """A file's documents, in NFC, less the blank ones. A bad record goes to `on_error`."""
    source, name = source_name(path), plain_name(path)
    format = layout.format or ("text" if is_prose(name) else detected_format(path))
    if format in ("text", "html"):
        layout = Layout(encoding=layout.encoding)
    named = layout.named_fields()

    def header_names(head: list[str]) -> list[str]:
        return _header_names(source, head, "\t" if format == "tsv" else ",", named)

    must_find_header = format in ("csv", "tsv", "xlsx") and not layout.fields
    fields = named if format else named or [TEXT_FIELD]
    with open_file(
        path,
        header_names if must_find_header else fields,
        format=format,
        encoding=layout.encoding,
        progress=progress,
    ) as (reader, chunks):
        if reader.format == "text":
            text = _tidy(whole_text(source, (chunk.text for chunk in chunks)))
            if "\0" in text:
                raise InputError(source, None, "this is not text: it holds NUL characters")
            if text:
                title = "" if source_of(path) == STREAM else _title(name, text)
                yield Document(None, None, title, text)
            return
        reader = reader._replace(fields=named)
        for record in chain.from_iterable(reader.records(chunk, on_error) for chunk in chunks):
            try:
                document = _from_record(record, layout)
            except InputError as error:
                on_error(error)
            else:
                if format == "html" and document.text and not document.title:
                    yield document._replace(title=_title(name, ""))
                elif document.title or document.text:
                    yield document


def _tidy(text: str) -> str:
    return unicodedata.normalize("NFC", text).rstrip()


def _title(name: str, text: str) -> str:
    """A Markdown file's declared title or opening heading; failing those, the file's name."""
    title = ""
    if name.lower().endswith(MARKDOWN_SUFFIXES):
        front = _FRONT_MATTER.match(text)
        if front and (declared := _DECLARED_TITLE.search(front[1])):
            title = declared[1].strip().strip("\"'")
        elif heading := _HEADING.match(text, front.end() if front else 0):
            title = (heading[1] or heading[2] or "").strip().removesuffix(" #")
    return _tidy(title or recover_text(os.path.splitext(name)[0]))


def _header_names(source: str, head: list[str], delimiter: str, named: list[str]) -> list[str]:
    """The names by which to tell a table's header from a title above it."""
    for name in (TEXT_FIELD, *_TITLE_NAMES, *_ID_NAMES):
        if find_header(head, [*named, name], delimiter):
            return named if name in map(name_key, named) else [*named, name]
    if not named and (header := find_header(head, (), delimiter)):
        shown = ", ".join(repr(name[:30]) for name in header.names[:20])
        warnings.warn(
            f"{source}:{header.line}: this row is taken for the header and is not indexed: "
            f"{shown}. Name the columns to search with --field, or add a header",
            stacklevel=1,
        )
    return named


def _from_record(record: Record, layout: Layout) -> Document:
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
