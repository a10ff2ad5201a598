"""Moves a Whoosh index to the installed terms, in one commit, from the text that it stores.

Only the Korean fields are analysed again. The postings and columns of all others are copied as a
merge copies them, so those need not be stored.
"""

from __future__ import annotations

import copy
import os
from collections.abc import Iterator
from typing import Any, NamedTuple

from kstem.plugins._whoosh_files import Shelf, identity_of, origin_of
from kstem.plugins.whoosh import KoreanTokenizer
from whoosh import index, matching, writing

from kstem import KstemError, Stemmer
from kstem._engine.token import CONVENTIONS


class Upgraded(NamedTuple):
    """The names of the Korean fields, by what became of them."""

    analysed: list[str]
    unchanged: list[str]
    unstored: list[str]


def newest(stemmer: Stemmer, compiled: str | os.PathLike[str] | None = None) -> Stemmer:
    """The same options and entries on `compiled`, or on what has taken its own file's place."""
    state = stemmer.__getstate__()
    path = origin_of(state["compiled"])
    if compiled is not None:
        path = os.path.abspath(compiled)
    elif path and not os.path.exists(path):
        path = state["compiled"]
    return Stemmer._from_state(state | {"compiled": path, "conventions": CONVENTIONS})


def upgrade(opened: Any, compiled: str | os.PathLike[str] | None) -> Upgraded:
    try:
        writer = opened.writer()
    except index.LockError:
        raise KstemError("another program is writing to the index; wait for it to end") from None
    try:
        with writer.reader() as reader:
            outcome = _renew_schema(writer.schema, reader, compiled)
            if outcome.analysed:
                for leaf, _ in reader.leaf_readers():
                    writer.add_reader(_Reanalysed(leaf, writer.schema, outcome.analysed))
    except BaseException:
        writer.cancel()
        raise
    writer.commit(mergetype=writing.CLEAR if outcome.analysed else writing.NO_MERGE)
    in_use = [tokenizer_of(field) for _, field in _slots(writer.schema)]
    shelf = Shelf(opened.storage, opened.indexname)
    shelf.clear_all_but({identity_of(each.stemmer) for each in in_use if each})
    return outcome


def tokenizer_of(field: Any) -> KoreanTokenizer | None:
    analyzer = getattr(field, "analyzer", None)
    first = next(iter(getattr(analyzer, "items", ())), analyzer)
    return first if isinstance(first, KoreanTokenizer) else None


def _slots(schema: Any) -> list[tuple[str, Any]]:
    """The schema's fields, and its patterns for dynamic fields."""
    return [*schema.items(), *((name, field) for name, (_, field) in schema._dyn_fields.items())]


def _renew_schema(schema: Any, reader: Any, compiled: str | os.PathLike[str] | None) -> Upgraded:
    outcome = Upgraded([], [], [])
    indexed = {name: schema[name] for name in reader.indexed_field_names() if name in schema}
    for slot, field in _slots(schema):
        if not (old := tokenizer_of(field)):
            continue
        is_pattern = slot in schema._dyn_fields
        names = [slot]
        if is_pattern:
            names = [n for n, each in indexed.items() if each is field and n not in schema.names()]
        stemmer = newest(old.stemmer, compiled)
        if stemmer.fingerprint == old._index_fingerprint:
            outcome.unchanged.extend(names)
        elif all(_is_stored(name, reader) for name in names):
            outcome.analysed.extend(names)
        else:
            outcome.unstored.extend(names)
            continue
        renewed = _with_stemmer(field, old, stemmer)
        if is_pattern:
            schema._dyn_fields[slot] = schema._dyn_fields[slot][0], renewed
        else:
            schema._fields[slot] = renewed
    return outcome


def _with_stemmer(field: Any, old: KoreanTokenizer, stemmer: Stemmer) -> Any:
    """A copy, since a field that cannot be upgraded may share this one's analyzer."""
    new = object.__new__(type(old))
    new.__dict__ = dict(old.__dict__)
    KoreanTokenizer.__init__(new, stemmer=stemmer)
    return copy.deepcopy(field, {id(old): new})


def _is_stored(name: str, reader: Any) -> bool:
    """Whether every document with terms in this field has its text too."""
    if name not in reader.indexed_field_names():
        return True
    return reader.schema[name].stored and all(
        isinstance(stored.get(name), str | list | tuple) or not leaf.doc_field_length(number, name)
        for leaf, _ in reader.leaf_readers()
        for number, stored in leaf.iter_docs()
    )


class _Reanalysed:
    """A segment's reader, as `add_reader` uses it, with new terms in some fields."""

    def __init__(self, reader: Any, schema: Any, names: list[str]) -> None:
        self._reader = reader
        self._fields = {name: schema[name] for name in names}

    def __getattr__(self, name: str) -> Any:
        return getattr(self._reader, name)

    def indexed_field_names(self) -> set[str]:
        return {*self._reader.indexed_field_names(), *self._fields}

    def _postings(self, number: int, name: str) -> Iterator[tuple[bytes, int, float, bytes]]:
        if value := self._reader.stored_fields(number).get(name):
            yield from self._fields[name].index(value)

    def iter_postings(self) -> Iterator[tuple[str, bytes, int, float, bytes]]:
        yield from (each for each in self._reader.iter_postings() if each[0] not in self._fields)
        for number in self._reader.all_doc_ids():
            for name in self._fields:
                for term, _, weight, encoded in self._postings(number, name):
                    yield name, term, number, weight, encoded

    def doc_field_length(self, number: int, name: str) -> int:
        if name in self._fields and self._fields[name].scorable:
            return sum(count for _, count, _, _ in self._postings(number, name))
        return self._reader.doc_field_length(number, name)

    def vector(self, number: int, name: str, format: Any) -> Any:
        if name not in self._fields:
            return self._reader.vector(number, name, format)
        value = self._reader.stored_fields(number)[name]
        rows = sorted(format.word_values(value, self._fields[name].analyzer, mode="index"))
        terms, _, weights, values = zip(*rows, strict=True) if rows else ((), (), (), ())
        return matching.ListMatcher(terms, weights, values, format)
