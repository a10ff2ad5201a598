"""Turns the files of `kstem es ingest` into stemmed documents and faults. No line is dropped."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from kstem.plugins.elasticsearch._documents import has_text
from kstem.plugins.elasticsearch._fields import StemmedFields
from kstem.plugins.elasticsearch._ids import (
    ID_KEY,
    ROUTING_KEY,
    content_id,
    given_id,
    given_routing,
)
from kstem.plugins.elasticsearch._json import from_json, to_json
from kstem.plugins.elasticsearch._plugin_fields import PluginFields

from kstem._errors import InputError, KstemError
from kstem._io.decoding import Chunk, Progress, source_name
from kstem._io.formats import is_prose
from kstem._io.reading import open_file
from kstem._io.records import TEXT_FIELD, Reader, Record
from kstem._io.tables import find_header

# What the decoder leaves for a byte that it cannot read, so that one bad line spoils no other.
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_INEXACT_NUMBER = re.compile(r"[:,\[]\s*(-?[0-9]+[.eE]|-0)")
_DAMAGED = "has a byte that is not valid in the file's encoding; mend it, or give --encoding"


class Document(NamedTuple):
    """A record ready to send."""

    source: str
    line: int
    id: str
    is_id_given: bool
    routing: str | None
    has_text: bool
    json: bytes


class Fault(NamedTuple):
    """Input that gave no document. `text` is the input itself, where it could be decoded."""

    source: str
    line: int | None
    reason: str
    text: str | None = None


Task = tuple[Reader, Chunk] | Fault


class Layout(NamedTuple):
    """What the user says of the files."""

    id_field: str | None = None
    routing_field: str | None = None
    format: str | None = None
    encoding: str | None = None


class Input(NamedTuple):
    """How to read. `tasks` runs in the main process and `prepare` in the workers."""

    fields: StemmedFields | PluginFields
    layout: Layout

    def tasks(self, path: str, progress: Progress, is_in_folder: bool = False) -> Iterator[Task]:
        faults = []

        def note(line: int | None, cause: str | None) -> None:
            reason = f"{cause} (the rest of the file was not read)"
            faults.append(Fault(source_name(path), line, reason))

        try:
            with open_file(
                path,
                self._required_fields,
                format=self.layout.format or ("text" if is_in_folder and is_prose(path) else None),
                encoding=self.layout.encoding,
                progress=progress,
                errors="surrogateescape",
                on_fault=lambda error: note(error.line, error.cause),
            ) as (reader, chunks):
                _check_header(reader)
                if reader.format == "jsonl":
                    reader = reader._replace(fields=self._key_fields())
                yield from ((reader, chunk) for chunk in chunks)
        except InputError as error:
            note(error.line, error.cause)
        except OSError as error:
            note(None, error.strerror)
        yield from faults

    def _key_fields(self) -> list[str]:
        return [field for field in (self.layout.id_field, self.layout.routing_field) if field]

    def _required_fields(self, head: list[str]) -> list[str]:
        """A document need not have every stemmed field, so ask only for those in the header."""
        names = self.fields.names
        columns = _columns(head, names) or [TEXT_FIELD if TEXT_FIELD in names else names[0]]
        return list(dict.fromkeys(columns + self._key_fields()))

    def prepare(self, task: Task) -> list[Document | Fault]:
        if isinstance(task, Fault):
            return [task]
        reader, chunk = task
        results: list[Document | Fault] = []

        def fault(error: InputError) -> None:
            results.append(Fault(error.source, error.line, error.cause))

        lines = chunk.lines() if reader.format == "jsonl" else []
        for record in reader.records(chunk, fault):
            if reader.format != "jsonl":
                # A blank cell is a missing value. As "", it would be rejected for a date.
                cells = {name: cell for name, cell in record.data.items() if cell.strip()}
                if not cells:
                    continue
                record = record._replace(data=cells)
            try:
                line = lines[record.line - chunk.line] if lines else ""
                results.append(self._document(record, _with_exact_numbers(record.data, line)))
            except KstemError as error:
                results.append(Fault(record.source, record.line, str(error)))
            except RecursionError:
                results.append(Fault(record.source, record.line, "the JSON is nested too deeply"))
        return _checked_against_text(results, chunk)

    def _document(self, record: Record, data: dict[str, Any]) -> Document:
        id = given_id(data, self.layout.id_field)
        routing = given_routing(data, self.layout.routing_field)
        stemmed = self.fields.document(data)
        for key in (ID_KEY, ROUTING_KEY):  # the server allows no such key in a document
            stemmed.pop(key, None)
        return Document(
            record.source,
            record.line,
            id or content_id(record.data),
            bool(id),
            routing,
            has_text(data, self.fields.names),
            to_json(stemmed),
        )


def _with_exact_numbers(data: dict[str, Any], line: str) -> dict[str, Any]:
    if not _INEXACT_NUMBER.search(line):
        return data
    exact = from_json(line[line.index("{") : line.rindex("}") + 1])
    return {key: exact.get(key, value) for key, value in data.items()}


def _check_header(reader: Reader) -> None:
    header = Counter(filter(None, reader.table.names if reader.table else ()))
    if any(map(_STRAY_BYTE.search, header)):
        raise InputError(reader.source, None, f"the header {_DAMAGED}")
    if twice := [name for name, times in header.items() if times > 1]:
        raise InputError(
            reader.source, None, f"several columns are named {twice[0]!r}; rename them"
        )


def _columns(head: list[str], names: Sequence[str]) -> list[str]:
    """The names in the highest row that has any: lower down, a cell may only look like one."""
    lines = {name: header.line for name in names if (header := find_header(head, [name]))}
    columns: list[str] = []
    for name in sorted(lines, key=lines.__getitem__):
        if find_header(head, [*columns, name]):
            columns.append(name)
    return columns


def _checked_against_text(results: list[Document | Fault], chunk: Chunk) -> list[Document | Fault]:
    """Refuse damaged records, and give each fault its lines: a pipe cannot be read again."""
    if not _STRAY_BYTE.search(chunk.text) and all(isinstance(r, Document) for r in results):
        return results
    lines = chunk.lines()
    starts = [(result.line or chunk.line) - chunk.line for result in results]
    for at, (start, end) in enumerate(pairwise([*starts, len(lines)])):
        result, text = results[at], "\n".join(lines[start:end]).rstrip("\n")
        if _STRAY_BYTE.search(text):
            shown = _STRAY_BYTE.sub(lambda stray: f"\\x{ord(stray[0]) & 0xFF:02x}", text)
            results[at] = Fault(result.source, result.line, f"the record {_DAMAGED}", shown)
        elif isinstance(result, Fault):
            results[at] = result._replace(text=text)
    return results
