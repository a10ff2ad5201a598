"""Refuses a reindex that would lose something, before anything is changed."""

from __future__ import annotations

from collections.abc import Mapping
from difflib import get_close_matches
from fnmatch import fnmatchcase
from typing import Any

from kstem.plugins.elasticsearch._documents import SUFFIX
from kstem.plugins.elasticsearch._http import ServerError, request
from kstem.plugins.elasticsearch._indices import Index
from kstem.plugins.elasticsearch._mapping import copied_into, definitions

from kstem._errors import KstemError

_PARTIAL_SOURCE = (
    "does not keep its documents whole in _source, so a copy would lose fields; "
    "ingest them again from where they came"
)
_OBSTACLES = {
    ("index.mapping.source.mode", "disabled"): _PARTIAL_SOURCE,
    ("index.mode", "time_series"): "is a time series, whose ids and versions cannot be copied",
    ("index.store.type", "snapshot"): "is a mounted snapshot; restore it first",
    ("index.store.type", "remote_snapshot"): "is a mounted snapshot; restore it first",
    ("index.xpack.ccr.following_index", "true"): "follows another index; reindex the leader",
    ("index.verified_before_close", "true"): "is closed; open it first",
    **{
        (f"index.blocks.{block}", "true"): f"has index.blocks.{block} set; lift it first"
        for block in ("read", "read_only", "read_only_allow_delete", "metadata")
    },
}
_INFERRED_TYPES = ("semantic_text", "semantic")


def require_copyable(client: Any, index: Index) -> None:
    if obstacle := _obstacle(client, index):
        raise KstemError(f"{index.name!r} {obstacle}")


def _obstacle(client: Any, index: Index) -> str | None:
    if index.data_stream:
        return "is part of a data stream, which no alias swap can replace"
    kept = index.mappings.get("_source", {})
    is_off = kept.get("enabled") is False or kept.get("mode") == "disabled"
    if is_off or kept.get("includes") or kept.get("excludes"):
        return _PARTIAL_SOURCE
    for (setting, value), obstacle in _OBSTACLES.items():
        if str(index.settings.get(setting)).lower() == value:
            return obstacle
    for name, definition in definitions(index.mappings):
        if definition.get("type") in _INFERRED_TYPES:
            return f"has embeddings in {name!r} that a model would make anew, not as they were"
    if _is_partly_hidden(client, index):
        return "shows this user only some of its fields or documents; sign in as one who sees all"
    return None


def _is_partly_hidden(client: Any, index: Index) -> bool:
    """By Elasticsearch's field or document security. One role without limits lifts them."""
    try:
        grants = request(client, "GET", "_security", "user", "_privileges").get("indices", ())
    except ServerError as error:
        if error.is_passing:
            raise
        return False  # the server has no such security
    names = [index.name, *index.aliases]
    reading = [
        grant
        for grant in grants
        if {"read", "all"} & set(grant["privileges"])
        and any(fnmatchcase(name, pattern) for name in names for pattern in grant["names"])
    ]
    return bool(reading) and (
        all(grant.get("query") for grant in reading) or all(map(_hides_fields, reading))
    )


def _hides_fields(grant: Mapping[str, Any]) -> bool:
    rules = grant.get("field_security", ())
    return bool(rules) and all(rule.get("except") or "*" not in rule["grant"] for rule in rules)


def require_text_field(name: str, mapping: Mapping[str, Any]) -> None:
    """Refuse a name that can give no terms."""
    defined = dict(definitions(mapping))
    if sources := copied_into(mapping, name):
        raise KstemError(
            f"{name!r} is filled by copy_to, so its text is not in the documents; "
            f"stem {', '.join(sources)} instead"
        )
    around = [mapping, *(it for path, it in defined.items() if name.startswith(f"{path}."))]
    if any(parent.get("enabled") is False for parent in around):
        raise KstemError(f"{name!r} is in an object that is not enabled, so nothing finds it")
    may_be_unmapped = any(it.get("dynamic") in (False, "false", "runtime") for it in around)
    if name not in defined and not may_be_unmapped and mapping.get("properties"):
        raise KstemError(no_such_field(name, mapping))


def no_such_field(name: str, mapping: Mapping[str, Any]) -> str:
    known = [path for path, _ in definitions(mapping) if not path.endswith(SUFFIX)]
    if alike := get_close_matches(name, known, 1):
        return f"the index has no field {name!r}; did you mean {alike[0]!r}?"
    return f"the index has no field {name!r}; to add one, map it in --definition"
