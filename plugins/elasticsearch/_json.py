"""JSON whose numbers keep their digits: to a keyword field, 1.10 is not 1.1."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, slots=True)
class Numeral:
    """A number that Python would write back differently."""

    text: str

    def __str__(self) -> str:
        return self.text

    def __float__(self) -> float:
        return float(self.text)


def _fraction(text: str) -> float | Numeral:
    return number if repr(number := float(text)) == text else Numeral(text)


def _integer(text: str) -> int | Numeral:
    return Numeral(text) if text == "-0" else int(text)


_decode = json.JSONDecoder(parse_float=_fraction, parse_int=_integer, strict=False).decode
_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
_encode_spaced = json.JSONEncoder(ensure_ascii=False).encode


def from_json(text: str | bytes) -> Any:
    if isinstance(text, bytes):
        text = text.decode(json.detect_encoding(text), "surrogatepass")
    return _decode(text)


def json_text(value: Any, is_spaced: bool = False) -> str:
    try:
        return (_encode_spaced if is_spaced else _encode)(value)
    except TypeError:  # the library has no way to write a Numeral, so descend to it
        if not isinstance(value, Numeral | dict | list | tuple):
            raise
    if isinstance(value, Numeral):
        return value.text
    comma, colon = (", ", ": ") if is_spaced else (",", ":")
    if isinstance(value, dict):
        members = (_encode(key) + colon + json_text(item, is_spaced) for key, item in value.items())
        return f"{{{comma.join(members)}}}"
    return f"[{comma.join(json_text(item, is_spaced) for item in value)}]"


def to_json(value: Any) -> bytes:
    """Compact JSON in UTF-8. Half a surrogate pair has no UTF-8, so it stays an escape."""
    return json_text(value).encode("utf-8", "backslashreplace")
