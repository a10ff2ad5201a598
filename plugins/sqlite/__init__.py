"""Korean search in SQLite: the FTS5 tokenizer `kstem` and the function `kstem_query`."""

from __future__ import annotations

import ctypes
import os
import sqlite3
import sys
from functools import cache
from importlib.util import find_spec
from typing import Any

from kstem._dictionary.compiled.container import BUILT_IN
from kstem._errors import KstemError

__all__ = ["load"]

_DICTIONARY = os.fsencode(BUILT_IN)  # the extension keeps a pointer to these bytes
_ENABLE_LOAD_EXTENSION = 1005  # for sqlite3_db_config; it leaves SQL's load_extension() off
_NEWEST_KNOWN_PYTHON = (3, 14)
_USE_APSW = "use a connection of apsw (pip install apsw), or another build of Python"


def load(connection: Any) -> None:
    """Add the extension to a connection of `sqlite3` or `apsw`. Each connection needs it."""
    path = _extension()
    if hasattr(connection, "enable_load_extension"):
        _load_by_method(connection, path)
    elif isinstance(connection, sqlite3.Connection):
        _load_by_handle(connection, path)
    else:
        raise TypeError(
            f"expected a connection of sqlite3 or apsw, not {type(connection).__name__}"
        )


@cache
def _extension() -> str:
    spec = find_spec("kstem.plugins.sqlite._extension")
    if spec is None or spec.origin is None:
        raise KstemError(
            "this kstem was built without its SQLite extension; install a C compiler and SQLite's"
            " headers (libsqlite3-dev on Debian), then kstem again"
        )
    ctypes.CDLL(spec.origin).kstem_sqlite_set_dictionary(_DICTIONARY)
    return spec.origin


def _load_by_method(connection: Any, path: str) -> None:
    try:
        connection.enable_load_extension(True)
        try:
            connection.load_extension(path)
        finally:
            connection.enable_load_extension(False)
    except sqlite3.OperationalError as error:
        raise KstemError(f"SQLite cannot load kstem ({error}); {_USE_APSW}") from None


def _load_by_handle(connection: sqlite3.Connection, path: str) -> None:
    """Many Pythons are built without `load_extension`, though their SQLite has it."""
    import _sqlite3

    connection.cursor().close()  # which raises if it is closed, or another thread's
    refusal = KstemError(f"this Python's sqlite3 cannot load extensions; {_USE_APSW}")
    if sys.implementation.name != "cpython" or sys.version_info[:2] > _NEWEST_KNOWN_PYTHON:
        raise refusal
    try:
        library = ctypes.CDLL(getattr(_sqlite3, "__file__", None))
        configure, load_extension = library.sqlite3_db_config, library.sqlite3_load_extension
    except (OSError, AttributeError, TypeError):
        raise refusal from None
    # The handle is the first field of CPython's connection.
    handle = ctypes.c_void_p.from_address(id(connection) + object.__basicsize__)
    message = ctypes.c_char_p()
    configure.argtypes = (ctypes.c_void_p, ctypes.c_int)  # the rest are variadic
    configure(handle, _ENABLE_LOAD_EXTENSION, 1, None)
    failed = load_extension(handle, os.fsencode(path), None, ctypes.byref(message))
    configure(handle, _ENABLE_LOAD_EXTENSION, 0, None)
    if failed:
        cause = (message.value or b"no cause given").decode(errors="replace")
        library.sqlite3_free(message)
        raise KstemError(f"SQLite cannot load kstem ({cause}); {_USE_APSW}")
