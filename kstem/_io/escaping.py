"""Keeps users' text from acting as a command in a terminal or a spreadsheet."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

_CONTROL = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_FULL_WIDTH_FORMULA_STARTS = tuple("＝＋－＠")  # East Asian editions of Excel take these too

to_json = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def printable(text: str) -> str:
    """Text with control characters, other than tab and LF, spelled out as escapes."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


def printable_json(text: str) -> str:
    """JSON text with the control characters and surrogates that `json` leaves raw escaped."""
    return _CONTROL.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def json_text(value: object, **layout: Any) -> str:
    return printable_json(json.dumps(value, ensure_ascii=False, **layout))


def tsv_cell(text: str) -> str:
    """Text as one TSV cell that a spreadsheet will not run as a formula."""
    if not text.isprintable():
        text = printable(re.sub("[\t\r\n]", " ", text))
    if text.lstrip()[:1] in ("=", "+", "-", "@") and not re.fullmatch(r"-\d+(\.\d+)?", text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


def long_tsv_cell(parts: Iterator[str]) -> Iterator[str]:
    """One cell, in pieces, of the parts joined by spaces. The first settles the quoting."""
    first = tsv_cell(next(parts, ""))
    quote = '"' if first.startswith('"') else ""
    yield first.removesuffix(quote)
    for part in parts:
        part = printable(re.sub("[\t\r\n]", " ", part))
        yield " " + (part.replace('"', '""') if quote else part)
    yield quote


def _csv_cell(cell: object) -> str:
    if not isinstance(cell, str):
        return str(cell)
    text = tsv_cell("'" + cell if cell.lstrip().startswith(_FULL_WIDTH_FORMULA_STARTS) else cell)
    return text if not text or text.startswith('"') else f'"{text}"'


def csv_lines(columns: Iterable[str], rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """Without its byte-order mark, a Korean Excel would read the file as CP949."""
    yield "\ufeff"
    for row in chain([columns], rows):
        yield ",".join(map(_csv_cell, row)) + "\r\n"
