"""Copies an index's documents with new terms, and proves that nothing else differs."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import closing
from typing import Any

from kstem.plugins.elasticsearch._bulk import Destination, Entry, Loader
from kstem.plugins.elasticsearch._documents import SUFFIX, texts_at, values_at, without_terms
from kstem.plugins.elasticsearch._fields import StemmedFields
from kstem.plugins.elasticsearch._http import ServerError, request
from kstem.plugins.elasticsearch._indices import Index
from kstem.plugins.elasticsearch._json import Numeral, to_json
from kstem.plugins.elasticsearch._mapping import definitions, nested_path
from kstem.plugins.elasticsearch._scroll import Hit, count, pages

from kstem._errors import KstemError
from kstem._io.parallel import ordered_map

EXCLUDE_VECTORS = "index.mapping.exclude_source_vectors"

_VECTOR_TYPES = ("dense_vector", "sparse_vector", "rank_vectors")
_STRING_TYPES = ("keyword", "wildcard", "text", "match_only_text", "search_as_you_type")
_VECTOR_TOLERANCE = 1e-5  # a cosine vector is stored scaled, in 32 bits, and scaled back
_MOST_DOC_VALUES = 100  # fields in one search, by default


def vector_exclusion(client: Any, index: Index) -> str | None:
    """Whether `_source` leaves vectors out, as "true" or "false"; None before version 9.2."""
    options = {"include_defaults": "true", "flat_settings": "true"}
    answer = request(client, "GET", index.name, "_settings", EXCLUDE_VECTORS, **options)
    found = answer.get(index.name, {})
    return {**found.get("defaults", {}), **found.get("settings", {})}.get(EXCLUDE_VECTORS)


class Contents:
    """The documents of one index, whole."""

    def __init__(self, client: Any, index: Index) -> None:
        self.client, self.index = client, index
        self.leaves = dict(_leaves(index.mappings))
        self.vectors = [name for name, it in self.leaves.items() if it["type"] in _VECTOR_TYPES]
        self._omits_vectors = bool(self.vectors) and vector_exclusion(client, index) == "true"
        # Then the server writes `_source` anew, and the digits of its numbers may change.
        self.rebuilds_source = self._omits_vectors or any(
            str(value).lower() in ("synthetic", "logsdb", "true")
            for value in (
                index.mappings.get("_source", {}).get("mode"),
                index.settings.get("index.mapping.source.mode"),
                index.settings.get("index.mode"),
                index.settings.get("index.derived_source.enabled"),
            )
        )

    def pages(self, **search: Any) -> closing[Any]:
        source = {"exclude_vectors": False} if self._omits_vectors else True
        name = self.index.name
        return closing(
            pages(self.client, name, [self.index], _source=source, version=True, **search)
        )

    def refresh(self) -> None:
        if request(self.client, "POST", self.index.name, "_refresh")["_shards"]["failed"]:
            raise KstemError(f"some shards of {self.index.name!r} did not answer")

    def count(self, field: str | None = None) -> int:
        """Of all documents, or of those that can be found by a field."""
        query: dict[str, Any] | None = {"exists": {"field": field}} if field else None
        if field and (path := nested_path(self.index.mappings, field)):
            query = {"nested": {"path": path, "query": query}}
        return count(self.client, self.index, query)

    def stored_count(self) -> int:
        """With nested objects, and with the documents that the user may not see."""
        answer = request(self.client, "GET", self.index.name, "_stats", "docs")
        return answer["_all"]["primaries"]["docs"]["count"]


def _leaves(mapping: Mapping[str, Any]) -> Iterator[tuple[str, Mapping[str, Any]]]:
    for name, definition in definitions(mapping):
        is_leaf = definition.get("type", "object") not in ("object", "nested", "alias")
        if is_leaf and not name.endswith(SUFFIX):
            yield name, definition
            yield from ((f"{name}.{key}", it) for key, it in definition.get("fields", {}).items())


class Restem:
    """Turns a page of hits into bulk entries. A class, so that it pickles."""

    def __init__(self, fields: StemmedFields, old_names: tuple[str, ...]) -> None:
        self.fields = fields
        self._names = (*old_names, *fields.names)

    def original(self, hit: Hit) -> dict[str, Any]:
        if "_source" not in hit:
            raise KstemError(f"document {hit['_id']!r} has no _source in {hit['_index']!r}")
        return without_terms(hit["_source"], self._names)

    def __call__(self, hits: list[Hit]) -> list[Entry]:
        entries = []
        for hit in hits:
            metadata = {"version": hit["_version"], "version_type": "external_gte"}
            if "_routing" in hit:
                metadata["routing"] = hit["_routing"]
            document = to_json(self.fields.document(self.original(hit)))
            entries.append(Entry(hit["_id"], document, hit["_id"], metadata))
        return entries


def copy(
    old: Contents,
    new: Contents,
    restem: Restem,
    jobs: int,
    progress: Callable[[int], object] | None,
) -> None:
    old.refresh()
    loader = Loader(Destination(new.client, new.index.name))
    with (
        old.pages() as hits,
        closing(ordered_map(restem, hits, jobs)) as batches,
        closing(loader.load(item for batch in batches for item in batch)) as answers,
    ):
        for outcomes in answers:
            for item, reason in outcomes:
                if reason:
                    raise KstemError(f"document {item.label!r} failed: {reason}")
            if progress:
                progress(len(outcomes))


def verify(old: Contents, new: Contents, restem: Restem) -> list[str]:
    """Read both indices back and compare them. Returns the stemmed fields that no document has."""
    old.refresh()
    new.refresh()
    if (expected := old.count()) != (copied := new.count()):
        raise KstemError(f"the copy has {copied} documents, not {expected}")
    # A field that the user has defined anew is meant to be indexed differently.
    kept = [name for name, definition in old.leaves.items() if new.leaves.get(name) == definition]
    textless = _compare_documents(old, new, restem, kept)
    is_same_shape = len(kept) == len(old.leaves) and _nested_paths(old) == _nested_paths(new)
    if is_same_shape and (stored := old.stored_count()) > (copied := new.stored_count()):
        raise KstemError(f"the index holds {stored} documents, but only {copied} can be read")
    for name in kept:
        try:
            expected, copied = old.count(name), new.count(name)
        except ServerError as error:
            if error.status != 400:  # some types cannot be asked
                raise
        else:
            if copied < expected:
                raise KstemError(f"{expected} documents have {name!r}, but {copied} in the copy")
    return textless if old.count() else []


def _nested_paths(contents: Contents) -> set[str]:
    defined = definitions(contents.index.mappings)
    return {name for name, definition in defined if definition.get("type") == "nested"}


def _compare_documents(old: Contents, new: Contents, restem: Restem, kept: list[str]) -> list[str]:
    keywords = _readable_keywords(old, new, kept)
    unreadable = [
        name
        for name, definition in old.leaves.items()
        if old.rebuilds_source and definition["type"] in _STRING_TYPES
        if not any(f"{keyword}.".startswith(f"{name}.") for keyword in keywords)
    ]
    textless = list(restem.fields.names)
    with old.pages(docvalue_fields=keywords) as originals:
        for hits in originals:
            query = {"ids": {"values": [hit["_id"] for hit in hits]}}
            with new.pages(query=query, docvalue_fields=keywords) as found:
                copies = {(hit["_id"], hit.get("_routing")): hit for page in found for hit in page}
            for hit in hits:
                twin = copies.get((hit["_id"], hit.get("_routing")))
                fault = _fault(hit, twin, restem, old.vectors) or _doubt(hit, unreadable)
                if fault:
                    raise KstemError(f"document {hit['_id']!r} {fault}")
                textless = [name for name in textless if not any(texts_at(hit["_source"], name))]
    return textless


def _readable_keywords(old: Contents, new: Contents, kept: list[str]) -> list[str]:
    """The keyword fields whose indexed values a search can return."""
    setting = "index.max_docvalue_fields_search"
    most = min(int(side.index.settings.get(setting, _MOST_DOC_VALUES)) for side in (old, new))
    return [
        name
        for name in kept
        if old.leaves[name]["type"] == "keyword" and old.leaves[name].get("doc_values", True)
        if not nested_path(old.index.mappings, name)
    ][:most]


def _fault(hit: Hit, twin: Hit | None, restem: Restem, vectors: Collection[str]) -> str | None:
    if twin is None:
        return "is not in the copy"
    if twin["_version"] != hit["_version"]:
        return "was written to during the copy"
    if paths := _differences(restem.original(hit), restem.original(twin), "", vectors):
        return f"has another {paths[0]!r} in the copy"
    for name, values in hit.get("fields", {}).items():
        if (copied := twin.get("fields", {}).get(name, [])) != values:
            return f"is indexed with {name!r} as {values}, but its _source gives {copied}"
    return None


def _doubt(hit: Hit, names: list[str]) -> str | None:
    for name in names:
        if any(isinstance(value, float | Numeral) for value in values_at(hit["_source"], name)):
            return (
                f"has a number in {name!r} whose digits the server has not kept; make it a string"
            )
    return None


def _differences(one: Any, other: Any, path: str, vectors: Collection[str]) -> list[str]:
    if one == other:
        return []
    if isinstance(one, dict) and isinstance(other, dict):
        paths = {key: f"{path}.{key}".removeprefix(".") for key in (*one, *other)}
        parts = [(one.get(key, ...), other.get(key, ...), paths[key]) for key in paths]
    elif isinstance(one, list) and isinstance(other, list) and len(one) == len(other):
        parts = [(a, b, path) for a, b in zip(one, other, strict=True)]
    else:
        is_near = (
            any(f"{path}.".startswith(f"{name}.") for name in vectors)
            and all(isinstance(value, int | float | Numeral) for value in (one, other))
            and math.isclose(float(one), float(other), rel_tol=_VECTOR_TOLERANCE)
        )
        return [] if is_near else [path]
    return [found for part in parts for found in _differences(*part, vectors)]
