"""Reads every matching document as it is stored."""

from __future__ import annotations

from collections.abc import Generator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from kstem.plugins.elasticsearch._bulk import BATCH_SIZE
from kstem.plugins.elasticsearch._http import ServerError, request
from kstem.plugins.elasticsearch._indices import Index

Hit = dict[str, Any]

_SCROLL_TIME = "15m"  # outlasts the retries of a batch


def pages(
    client: Any, name: str, indices: Sequence[Index], **search: Any
) -> Generator[list[Hit], None, None]:
    """A scroll is never retried: after a lost answer it would go on from the next page."""
    windows = [int(index.settings.get("index.max_result_window", BATCH_SIZE)) for index in indices]
    body = {"size": min(BATCH_SIZE, *windows), "sort": ["_doc"], **search}
    options = {"scroll": _SCROLL_TIME, **_unedited(indices)}
    answer = request(client, "POST", name, "_search", body=body, **options)
    try:
        left = answer["hits"]["total"]["value"]
        while True:
            require_all_shards(name, answer)
            if hits := answer["hits"]["hits"]:
                yield hits
            if not hits or (left := left - len(hits)) <= 0:
                return
            body = {"scroll_id": answer["_scroll_id"], "scroll": _SCROLL_TIME}
            answer = request(client, "POST", "_search", "scroll", body=body)
    finally:
        with suppress(ServerError, KeyError):
            request(client, "DELETE", "_search", "scroll", body={"scroll_id": answer["_scroll_id"]})


def count(client: Any, index: Index, query: Mapping[str, Any] | None = None) -> int:
    body = {"size": 0, "track_total_hits": True, "query": query or {"match_all": {}}}
    return search_once(client, index, body)["hits"]["total"]["value"]


def search_once(client: Any, index: Index, body: Mapping[str, Any]) -> dict[str, Any]:
    answer = request(client, "POST", index.name, "_search", body=body, **_unedited([index]))
    require_all_shards(index.name, answer)
    return answer


def require_all_shards(name: str, answer: Mapping[str, Any]) -> None:
    shards = answer["_shards"]
    if answer["timed_out"] or shards["failed"] or shards["successful"] < shards["total"]:
        raise ServerError(f"some shards of {name!r} did not answer", is_passing=True)


def _unedited(indices: Sequence[Index]) -> dict[str, str]:
    """OpenSearch's search pipelines can hide documents and rewrite their fields."""
    has_pipeline = any("index.search.default_pipeline" in index.settings for index in indices)
    return {"search_pipeline": "_none"} if has_pipeline else {}
