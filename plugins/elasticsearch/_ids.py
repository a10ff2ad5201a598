"""Gives each document an id that is the same in every run and unique within one."""

from __future__ import annotations

import hashlib
import json
import sqlite3
import unicodedata
from typing import Any

from kstem._errors import KstemError
from kstem._io.records import field_value

ID_KEY = "_id"
ROUTING_KEY = "_routing"
_MAX_ID_BYTES = 512  # the server's limit

_canonical = json.JSONEncoder(ensure_ascii=False, sort_keys=True, separators=(",", ":")).encode


def given_id(document: dict[str, Any], id_field: str | None) -> str | None:
    """The id that the input gives, if it gives one."""
    value = field_value(document, id_field or ID_KEY)
    if value is None and not id_field:
        return None
    if type(value) not in (str, int) or not str(value).strip():
        raise KstemError(f"the id in {id_field or ID_KEY!r} must be text or a whole number")
    text = unicodedata.normalize("NFC", str(value))
    try:
        size = len(text.encode())
    except UnicodeEncodeError:
        raise KstemError("the id has half a surrogate pair in it") from None
    if size > _MAX_ID_BYTES:
        raise KstemError(f"the id is longer than {_MAX_ID_BYTES} bytes")
    return text


def given_routing(document: dict[str, Any], routing_field: str | None) -> str | None:
    """The routing that the input gives, as it is written: other clients must give the same."""
    field = routing_field or ROUTING_KEY
    value = field_value(document, field)
    if value is None and not routing_field:
        return None
    if type(value) not in (str, int) or not str(value).strip():
        raise KstemError(f"the routing in {field!r} must be text or a whole number")
    return str(value)


def content_id(document: dict[str, Any]) -> str:
    """Indices hold these ids: a change to this function would duplicate their documents."""
    text = unicodedata.normalize("NFC", _canonical(document))
    return hashlib.sha256(text.encode("utf-8", "surrogatepass")).hexdigest()[:32]


class SeenIds:
    """Counts the uses of each id in a temporary file, so that memory does not grow."""

    def __init__(self) -> None:
        self._database = sqlite3.connect("")
        self._database.execute("PRAGMA journal_mode = OFF")
        self._database.execute("CREATE TABLE seen (id TEXT PRIMARY KEY, uses) WITHOUT ROWID")

    def earlier_uses(self, id: str) -> int:
        """Count one more use of an id, and return how many came before."""
        execute = self._database.execute
        try:
            if execute("INSERT OR IGNORE INTO seen VALUES (?, 0)", (id,)).rowcount:
                return 0
            execute("UPDATE seen SET uses = uses + 1 WHERE id = ?", (id,))
            return execute("SELECT uses FROM seen WHERE id = ?", (id,)).fetchone()[0]
        except sqlite3.OperationalError as error:
            raise KstemError(f"cannot keep the ids in the temporary folder: {error}") from None

    def close(self) -> None:
        self._database.close()
