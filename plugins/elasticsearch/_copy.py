"""Copies an index's documents whole, with new terms."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from typing import Any

from kstem.plugins.elasticsearch._bulk import BulkItem, Destination, Loader
from kstem.plugins.elasticsearch._documents import SUFFIX, without_terms
from kstem.plugins.elasticsearch._fields import StemmedFields
from kstem.plugins.elasticsearch._http import request
from kstem.plugins.elasticsearch._indices import Index
from kstem.plugins.elasticsearch._json import to_json
from kstem.plugins.elasticsearch._mapping import definitions, nested_path
from kstem.plugins.elasticsearch._plugin_fields import PluginFields
from kstem.plugins.elasticsearch._scroll import Hit, count, pages, search_once

from kstem._errors import KstemError
from kstem._io.parallel import ordered_map

EXCLUDE_VECTORS = "index.mapping.exclude_source_vectors"

_VECTOR_TYPES = ("dense_vector", "sparse_vector", "rank_vectors")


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
        search = {"_source": source, "version": True, **search}
        return closing(pages(self.client, self.index.name, [self.index], **search))

    def sample(self, size: int, query: Mapping[str, Any] | None = None) -> list[Hit]:
        """Documents from all over the index, the same ones each time."""
        shuffled = {"query": query or {"match_all": {}}, "boost_mode": "replace"}
        shuffled["random_score"] = {"seed": 0, "field": "_seq_no"}
        size = min(size, int(self.index.settings.get("index.max_result_window", size)))
        body = {"size": size, "query": {"function_score": shuffled}}
        return search_once(self.client, self.index, body)["hits"]["hits"]

    def counts(self, among: Mapping[str, Any], queries: Sequence[Mapping[str, Any]]) -> list[int]:
        """How many of some documents each query finds."""
        body = {"size": 0, "query": among, "aggs": {"each": {"filters": {"filters": queries}}}}
        buckets = search_once(self.client, self.index, body)["aggregations"]["each"]["buckets"]
        return [bucket["doc_count"] for bucket in buckets]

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

    def __init__(
        self, fields: StemmedFields | PluginFields, names_with_terms: tuple[str, ...]
    ) -> None:
        self.fields = fields
        self._names = names_with_terms

    def original(self, hit: Hit) -> dict[str, Any]:
        if "_source" not in hit:
            raise KstemError(f"document {hit['_id']!r} has no _source in {hit['_index']!r}")
        return without_terms(hit["_source"], self._names)

    def __call__(self, hits: list[Hit]) -> list[BulkItem]:
        entries = []
        for hit in hits:
            metadata = {"version": hit["_version"], "version_type": "external_gte"}
            if "_routing" in hit:
                metadata["routing"] = hit["_routing"]
            document = to_json(self.fields.document(self.original(hit)))
            entries.append(BulkItem(hit["_id"], document, hit["_id"], metadata))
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
