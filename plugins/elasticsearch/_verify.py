"""Proves that a copy differs from its original in nothing but its terms."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from kstem.plugins.elasticsearch._analysis import ROLES, TEXT_TYPES
from kstem.plugins.elasticsearch._copy import Contents, Restem
from kstem.plugins.elasticsearch._documents import texts_at, values_under
from kstem.plugins.elasticsearch._http import ServerError
from kstem.plugins.elasticsearch._json import Numeral
from kstem.plugins.elasticsearch._mapping import definitions, nested_path
from kstem.plugins.elasticsearch._scroll import Hit

from kstem._errors import KstemError

FLAT_TYPES = ("flattened", "flat_object")  # objects whose every value is a keyword

_STRING_TYPES = ("keyword", "wildcard", *TEXT_TYPES, *FLAT_TYPES)
# A cosine vector is stored scaled, and scaled back. A bfloat16 has 8 bits, and is rounded twice.
_VECTOR_TOLERANCE = 1e-5
_BFLOAT16_TOLERANCE = 2**-6
_MOST_DOC_VALUES = 100  # fields in one search, by default


def verify(old: Contents, new: Contents, restem: Restem) -> list[str]:
    """Read both indices back and compare them. Returns the stemmed fields that no document has."""
    old.refresh()
    new.refresh()
    if (expected := old.count()) != (copied := new.count()):
        raise KstemError(f"the copy has {copied} documents, not {expected}")
    kept = kept_fields(old, new)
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


def kept_fields(old: Contents, new: Contents) -> list[str]:
    """A field that the user has defined anew is meant to be indexed differently."""
    return [
        name
        for name, definition in old.leaves.items()
        if _but_for_terms(new.leaves.get(name, {})) == _but_for_terms(definition)
    ]


def _but_for_terms(definition: Mapping[str, Any]) -> dict[str, Any]:
    """Multi-fields are compared on their own."""
    return {key: value for key, value in definition.items() if key not in (*ROLES, "fields")}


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
    vectors = {
        name: _BFLOAT16_TOLERANCE
        if old.leaves[name].get("element_type") == "bfloat16"
        else _VECTOR_TOLERANCE
        for name in old.vectors
    }
    textless = list(restem.fields.names)
    with old.pages(docvalue_fields=keywords) as originals:
        for hits in originals:
            query = {"ids": {"values": [hit["_id"] for hit in hits]}}
            with new.pages(query=query, docvalue_fields=keywords) as found:
                copies = {(hit["_id"], hit.get("_routing")): hit for page in found for hit in page}
            for hit in hits:
                twin = copies.get((hit["_id"], hit.get("_routing")))
                fault = _fault(hit, twin, restem, vectors) or _doubt(hit, unreadable)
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
        if old.leaves[name]["type"] in ("keyword", "flattened")
        if old.leaves[name].get("doc_values", True)
        if not nested_path(old.index.mappings, name)
    ][:most]


def _fault(hit: Hit, twin: Hit | None, restem: Restem, vectors: Mapping[str, float]) -> str | None:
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
        if any(
            isinstance(value, float | Numeral) for _, value in values_under(hit["_source"], name)
        ):
            return (
                f"has a number in {name!r} whose digits the server has not kept; make it a string"
            )
    return None


def _differences(one: Any, other: Any, path: str, vectors: Mapping[str, float]) -> list[str]:
    if one == other:
        return []
    if isinstance(one, dict) and isinstance(other, dict):
        paths = {key: f"{path}.{key}".removeprefix(".") for key in (*one, *other)}
        parts = [(one.get(key, ...), other.get(key, ...), paths[key]) for key in paths]
    elif isinstance(one, list) and isinstance(other, list) and len(one) == len(other):
        parts = [(a, b, path) for a, b in zip(one, other, strict=True)]
    else:
        is_near = all(isinstance(value, int | float | Numeral) for value in (one, other)) and any(
            math.isclose(float(one), float(other), rel_tol=tolerance)
            for name, tolerance in vectors.items()
            if f"{path}.".startswith(f"{name}.")
        )
        return [] if is_near else [path]
    return [found for part in parts for found in _differences(*part, vectors)]
