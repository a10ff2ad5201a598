"""dist/libkstem.so through ctypes, as tests and benchmarks call it."""

from __future__ import annotations

import ctypes
import zlib
from collections.abc import Iterator
from ctypes import POINTER, byref, c_bool, c_char_p, c_int, c_size_t, c_void_p
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from kstem import Stemmer
from kstem._compile import bake
from kstem._dictionary.compiled.container import BUILT_IN
from kstem._stemmer import runtime_of

DIST = Path(__file__).resolve().parents[1] / "dist"
MODES = ("terms", "index", "query", "phrase index", "prefix index", "prefix query", "any query")
STATUSES = ("ok", "no memory", "unreadable", "damaged", "version mismatch", "invalid")


class _Error(ctypes.Structure):
    _fields_ = (("status", c_int), ("message", ctypes.c_char * 508))


class _Option(ctypes.Structure):
    _fields_ = (("name", c_char_p), ("value", c_char_p), ("length", c_size_t))


class _Token(ctypes.Structure):
    _fields_ = (
        ("text", c_char_p),
        *((name, c_size_t) for name in ("length", "start", "end", "position")),
        ("kind", c_int),
        ("is_required", c_bool),
    )


class _Clause(ctypes.Structure):
    _fields_ = (
        ("start", c_size_t),
        ("end", c_size_t),
        ("kind", c_int),
        ("joined_by", c_int),
        ("rest", c_size_t),
    )


class Token(NamedTuple):
    text: str
    start: int
    end: int
    position: int
    kind: str
    is_required: bool


class LibraryError(Exception):
    def __init__(self, status: str, message: str) -> None:
        super().__init__(message)
        self.status = status


@cache
def library() -> ctypes.CDLL:
    loaded = ctypes.CDLL(str(DIST / "libkstem.so"))
    for name in ("version", "fingerprint", "kind_name", "warning"):
        getattr(loaded, f"kstem_{name}").restype = c_char_p
    loaded.kstem_has_next.restype = loaded.kstem_next_clause.restype = c_bool
    return loaded


def _call(name: str, *arguments: Any) -> None:
    error = _Error()
    if getattr(library(), name)(*arguments, byref(error)):
        raise LibraryError(STATUSES[error.status], error.message.decode())


def option_pairs(options: dict[str, Any]) -> list[tuple[str, str]]:
    """A Stemmer's keywords as the library's options."""

    def line(row: Any) -> str:
        return row if isinstance(row, str) else "\t".join(row)

    return [
        (name, "\n".join(map(line, value)) if isinstance(value, list) else str(value))
        for name, value in options.items()
    ]


def without_ld(options: dict[str, Any], folder: Path) -> dict[str, Any]:
    """The library takes no LD rows, so where there are any, all entries are baked into a file."""
    if "ld" not in options:
        return options
    entries: dict[str, Any] = {n: value for n, value in options.items() if isinstance(value, list)}
    path = folder / f"{zlib.crc32(repr(entries).encode())}.kstem"
    if not path.exists():
        runtime = runtime_of(Stemmer(**entries))
        bake(runtime.dictionary, runtime.given, path)
    return {name: options[name] for name in options if name not in entries} | {"compiled": path}


class Analyzer:
    """A dictionary, an analyzer and a tokenizer. `compiled` is a path or a file's bytes."""

    def __init__(self, compiled: str | Path | bytes = BUILT_IN, **options: Any) -> None:
        self._dictionary, self._analyzer, self._tokenizer = c_void_p(), c_void_p(), c_void_p()
        self._library, self._compiled = library(), compiled
        if isinstance(compiled, bytes):
            _call("kstem_open_buffer", compiled, c_size_t(len(compiled)), byref(self._dictionary))
        else:
            _call("kstem_open_file", bytes(Path(compiled)), byref(self._dictionary))
        pairs = [(name.encode(), value.encode()) for name, value in option_pairs(options)]
        given = (_Option * len(pairs))(*(_Option(*pair, len(pair[1])) for pair in pairs))
        count = c_size_t(len(pairs))
        _call("kstem_new_analyzer", self._dictionary, given, count, byref(self._analyzer))
        _call("kstem_new_tokenizer", self._analyzer, byref(self._tokenizer))
        self.fingerprint: str = self._library.kstem_fingerprint(self._analyzer).decode()
        self.warning: str = self._library.kstem_warning(self._analyzer).decode()

    def __del__(self) -> None:
        self._library.kstem_free_tokenizer(self._tokenizer)
        self._library.kstem_free_analyzer(self._analyzer)
        self._library.kstem_close_dictionary(self._dictionary)

    def stretches(self, text: str | bytes, mode: str) -> Iterator[list[Token]]:
        data = text.encode() if isinstance(text, str) else text
        self._library.kstem_start(self._tokenizer, data, c_size_t(len(data)), MODES.index(mode))
        tokens, count = POINTER(_Token)(), c_size_t()
        while self._library.kstem_has_next(self._tokenizer):
            _call("kstem_next", self._tokenizer, byref(tokens), byref(count))
            yield [self._token(tokens[n]) for n in range(count.value)]

    def tokenize(self, text: str | bytes, mode: str) -> list[Token]:
        return [token for tokens in self.stretches(text, mode) for token in tokens]

    def _token(self, token: _Token) -> Token:
        kind = self._library.kstem_kind_name(token.kind).decode()
        place = token.start, token.end, token.position
        return Token(token.text.decode(), *place, kind, token.is_required)


def clauses(query: str) -> list[tuple[str, str, str]]:
    """The operator, the kind and the text of each."""
    data, clause, found = query.encode(), _Clause(), []
    while library().kstem_next_clause(data, c_size_t(len(data)), byref(clause)):
        operator = ("and", "or", "not")[clause.joined_by]
        kind = ("words", "phrase", "prefix")[clause.kind]
        found.append((operator, kind, data[clause.start : clause.end].decode()))
    return found
