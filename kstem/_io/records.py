"""Reads plain text, JSON Lines, CSV and TSV as one kind of thing: numbered records."""

import json
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

from kstem._errors import InputError, KstemError
from kstem._io.decoding import Chunk
from kstem._io.formats import FORMATS
from kstem._io.json_values import DECODER, TOO_DEEP
from kstem._io.tables import ErrorHandler, Table, find_header, first_chunks, name_key, open_table

TEXT_FIELD = "text"
_JSON_PADDING = " \t\xa0\u3000\ufeff\x1a"
_MISSING = object()


class Record(NamedTuple):
    """One line or row, and where it begins."""

    source: str
    line: int
    data: dict[str, Any]


class Reader(NamedTuple):
    """How to read the records of one file."""

    source: str
    format: str
    fields: Sequence[str]
    table: Table | None

    def records(self, chunk: Chunk, on_error: ErrorHandler) -> Iterator[Record]:
        """The records in a chunk that `open_records` gave."""
        source = self.source
        if self.table:
            for line, data in self.table.rows(chunk, on_error):
                yield Record(source, line, data)
            return
        for line, text in enumerate(chunk.lines(), chunk.line):
            if self.format == "text":
                yield Record(source, line, {TEXT_FIELD: text})
            elif text := text.strip(_JSON_PADDING):
                try:
                    record = Record(source, line, _parse_object(text, self.fields))
                except KstemError as error:
                    on_error(InputError(source, line, str(error)))
                else:
                    yield record


def open_records(
    source: str, chunks: Iterator[Chunk], fields: Sequence[str], format: str | None
) -> tuple[Reader, Iterator[Chunk]]:
    """What `reading.open_file` gives, for a format that is made of lines."""
    if format is None:
        format, chunks = _format_by_content(chunks, fields) if fields else ("text", chunks)
    if format not in FORMATS:
        raise KstemError(f"unknown format {format!r}; use one of {', '.join(FORMATS)}")
    table = None
    if format in ("csv", "tsv"):
        table, chunks = open_table(source, chunks, fields, "," if format == "csv" else "\t")
    elif format == "text" and (others := [field for field in fields if field != TEXT_FIELD]):
        cause = f"plain text has no field {others[0]!r}; if this is a table or JSON, give --field"
        raise InputError(source, None, cause)
    return Reader(source, format, fields, table), chunks


def field_value(data: dict[str, Any], field: str, default: Any = None) -> Any:
    """A field's value. Where no key is "a.b", that means the key b of the object a."""
    if field in data:
        return data[field]
    value: Any = data
    for key in field.split("."):
        if not isinstance(value, dict) or key not in value:
            return default
        value = value[key]
    return value


def field_text(record: Record, field: str) -> str:
    """A field as text: null is empty, a number is its digits, and a list's items are joined."""
    value = field_value(record.data, field)
    if isinstance(value, str):
        return value
    items = value if isinstance(value, list) else [value]
    if any(isinstance(item, dict | list) for item in items):
        cause = f"the field {field!r} is nested, not text; name a part of it, as in {field}.name"
        raise InputError(record.source, record.line, cause)
    return " ".join(str(item) for item in items if item is not None)


def _format_by_content(
    chunks: Iterator[Chunk], fields: Sequence[str]
) -> tuple[str, Iterator[Chunk]]:
    first, head = first_chunks(chunks, _begins_with_object)
    format = "csv"
    if _begins_with_object("".join(head)):
        format = "jsonl"
    elif set(fields) == {TEXT_FIELD}:
        header = find_header(head, fields)
        if not (header and (header.line == 1 or _has_columns(head, header.delimiter))):
            format = "text"
    return format, chain(first, chunks)


def _begins_with_object(text: str) -> bool:
    return text.lstrip(_JSON_PADDING + "\n")[:80].replace(" ", "").startswith('{"')


def _has_columns(head: list[str], delimiter: str) -> bool:
    filled = [line for line in head if line.strip()]
    return 2 * sum(delimiter in line for line in filled) > len(filled)


def _parse_object(text: str, fields: Sequence[str]) -> dict[str, Any]:
    try:
        data = DECODER.decode(text)
    except json.JSONDecodeError as error:
        cause = f"not valid JSON ({error.msg.removesuffix(' at')} at column {error.colno})"
        raise KstemError(f"{cause}; JSON Lines has one whole object on each line") from None
    except (RecursionError, ValueError):
        raise KstemError(TOO_DEEP) from None
    if not isinstance(data, dict):
        raise KstemError("""not a JSON object; a record is written as {"text": "..."}""")
    for field in fields:
        if field_value(data, field, _MISSING) is _MISSING:
            _respell(data, field)
    return data


def _respell(data: dict[str, Any], field: str) -> None:
    alike = [key for key in data if name_key(key) == name_key(field)]
    if len(alike) != 1:
        shown = ", ".join(repr(key[:30]) for key in islice(data, 20)) or "none"
        raise KstemError(f"no field is named {field!r}; the record has {shown}")
    data[field] = data.pop(alike[0])
