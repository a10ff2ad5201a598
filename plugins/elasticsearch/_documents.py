"""Where terms stand in a document: `terms` in `NAME__stems`, `index_terms` in `NAME__index__stems`.

Being siblings, they follow their text through partial updates, arrays and nested objects. No
built-in analyzer stacks tokens, so the index terms have a field of their own, whose length does
not count and in which a mark tells where one position ends.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache, partial
from typing import Any

from kstem import Stemmer
from kstem._engine.token import EXTRA_KINDS

SUFFIX = "__stems"
INDEX_SUFFIX = "__index" + SUFFIX  # so that *__stems names both
NEXT_POSITION = "|"

_Edit = Callable[[dict[str, Any], str], object]


def with_terms(
    document: Mapping[str, Any], names: tuple[str, ...], stemmer: Stemmer
) -> dict[str, Any]:
    """A copy of the document with terms beside each of the named fields that it has."""
    copy = dict(document)
    for name in names:
        value = copy.get(name)
        if isinstance(value, str) and "." not in name:  # the usual case needs no walk
            _add_terms(stemmer, copy, name)
        else:
            copy = _edited(copy, name, partial(_add_terms, stemmer))
    return copy


def without_terms(document: Mapping[str, Any], names: tuple[str, ...]) -> dict[str, Any]:
    """A copy of the document less the terms of the named fields."""
    for name in names:
        document = _edited(document, name, remove_terms)
    return dict(document)


def has_text(document: Mapping[str, Any], names: tuple[str, ...]) -> bool:
    """Whether any of the named fields holds anything."""
    return any(map(document.get, names)) or any(any(texts_at(document, name)) for name in names)


def texts_at(document: Any, name: str) -> Iterator[str]:
    """Each text that a document holds under a dotted name. The server takes a number as text."""
    return map(str, values_at(document, name))


def values_at(value: Any, name: str) -> Iterator[Any]:
    if isinstance(value, list | tuple):
        for item in value:
            yield from values_at(item, name)
    elif isinstance(value, Mapping):
        yield from _scalars(value.get(name))
        for head, rest in _splits(name):
            yield from values_at(value.get(head), rest)


def values_under(value: Any, name: str, path: str = "") -> Iterator[tuple[str, Any]]:
    """Each value at a dotted name or in an object there, with its own dotted name."""
    if isinstance(value, list | tuple):
        for item in value:
            yield from values_under(item, name, path)
    elif isinstance(value, Mapping):
        for key, item in value.items():
            inner = f"{path}.{key}" if path else key
            if f"{inner}.".startswith(f"{name}.") or name.startswith(f"{inner}."):
                yield from values_under(item, name, inner)
    elif value is not None and len(path) >= len(name):
        yield path, value


def remove_terms(parent: dict[str, Any], key: str) -> None:
    parent.pop(key + SUFFIX, None)
    parent.pop(key + INDEX_SUFFIX, None)


def _add_terms(stemmer: Stemmer, parent: dict[str, Any], key: str) -> None:
    if key not in parent:
        return
    # Null gives an empty list, not no key, so that an update to null clears the old terms.
    texts = [value] if isinstance(value := parent[key], str) else map(str, _scalars(value))
    if stemmer.conventions == 1:
        parent[key + SUFFIX] = [it for text in texts for it in _old_values(text, stemmer)]
    else:
        values = [_values(text, stemmer) for text in texts]
        parent[key + SUFFIX] = [terms for terms, _ in values]
        parent[key + INDEX_SUFFIX] = [index_terms for _, index_terms in values]


def _values(text: str, stemmer: Stemmer) -> tuple[str, str]:
    """도서관 안내, and 도서관 도서 | 안내."""
    terms: list[str] = []
    index_terms: list[str] = []
    for term, _, _, position, kind in stemmer.tokenize(text, "index"):
        if kind not in EXTRA_KINDS:
            terms.append(term)
            if position:
                index_terms.append(NEXT_POSITION)
        index_terms.append(term)
    return " ".join(terms), " ".join(index_terms)


def _old_values(text: str, stemmer: Stemmer) -> list[str]:
    """A text's terms in order, then its extra terms, in array values that no phrase can join."""
    if not stemmer.bigrams and stemmer.compounds != "both":
        return [" ".join(stemmer.terms(text))]
    ordinary: list[str] = []
    bigrams: list[str] = []
    compounds: list[str] = []
    lists = {"bigram": bigrams, "compound": compounds}
    for token in stemmer.tokenize(text):
        lists.get(token.kind, ordinary).append(token.text)
    # Bigrams can share a value, since no phrase asks for one.
    return [" ".join(ordinary), *compounds, *([" ".join(bigrams)] if bigrams else [])]


def _scalars(value: Any) -> Iterator[Any]:
    if isinstance(value, list | tuple):
        for item in value:
            yield from _scalars(item)
    elif value is not None and not isinstance(value, Mapping):
        yield value


@lru_cache(maxsize=1024)
def _splits(name: str) -> tuple[tuple[str, str], ...]:
    """The server reads {"a": {"b.c": x}} and {"a.b": {"c": x}} alike, so any dot may divide."""
    return tuple((name[:at], name[at + 1 :]) for at, mark in enumerate(name) if mark == ".")


def _edited(value: Any, name: str, edit: _Edit) -> Any:
    """Copies only the containers on the way to the field."""
    if isinstance(value, list | tuple):
        return [_edited(item, name, edit) for item in value]
    if not isinstance(value, Mapping):
        return value
    copy = dict(value)
    edit(copy, name)
    for head, rest in _splits(name):
        if head in copy:
            copy[head] = _edited(copy[head], rest, edit)
    return copy
