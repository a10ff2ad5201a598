"""The mapping of an index with stemmed fields."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from copy import deepcopy
from typing import Any

from kstem.plugins.elasticsearch._documents import INDEX_SUFFIX, SUFFIX, remove_terms
from kstem.plugins.elasticsearch._stamp import META_KEY, Stamp, read_stamp

from kstem import KstemError

# Between array values. Among the index terms, each stacked term and each mark takes a place too.
POSITION_GAP = 100
INDEX_POSITION_GAP = 1000

# What the index terms take over from the user's settings on the terms.
_SHARED_SETTINGS = ("analyzer", "search_analyzer", "index_options", "index")
_METADATA = ("_id", "_index", "_source", "_routing", "_op_type")


def field_names(given: str | Iterable[str]) -> tuple[str, ...]:
    names = tuple(dict.fromkeys([given] if isinstance(given, str) else given))
    if not names:
        raise KstemError("name at least one field")
    for name in names:
        # In a query's list of fields, * and ^ are syntax.
        if re.search(r"[*^]", name) or not all(part.strip() for part in name.split(".")):
            raise KstemError(f"{name!r} is not a field's name; write one like title or author.name")
        if name.endswith(SUFFIX) or name in _METADATA:
            raise KstemError(
                f"the name {name!r} is reserved; name a field that holds original text"
            )
    return names


def build_mapping(stamp: Stamp, base: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of `base` with the stamp's fields, their terms and the stamp."""
    mapping = deepcopy(dict(base))
    _check_shape(mapping, "the mapping")
    if old := read_stamp("given", mapping):
        for name in old.fields:
            if name not in stamp.fields:
                remove_terms(*_place(mapping, name))
    for name in stamp.fields:
        parent, key = _place(mapping, name)
        original = parent.setdefault(key, {"type": "text"})
        if original.get("type", "object") in ("object", "nested"):
            raise KstemError(f"{name!r} is an object; name a text field in it, as in {name}.name")
        if original["type"] == "alias":
            raise KstemError(f"{name!r} is an alias; name its field, {original.get('path')!r}")
        if sources := copied_into(mapping, name):
            copied = ", ".join(sources)
            warnings.warn(
                f"what copy_to puts in {name!r} gets no terms; stem {copied}", stacklevel=3
            )
        terms = _terms_definition(name, parent.get(key + SUFFIX, {}))
        remove_terms(parent, key)
        parent[key + SUFFIX] = terms
        if not stamp.is_old:
            parent[key + INDEX_SUFFIX] = _index_terms_definition(terms)
    mapping.setdefault("_meta", {})[META_KEY] = stamp.to_meta()
    return mapping


def without_stemmed_fields(base: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of `base`, less the terms and the stamp if it has them."""
    mapping = deepcopy(dict(base))
    _check_shape(mapping, "the mapping")
    if stamp := read_stamp("given", mapping):
        for name in stamp.fields:
            remove_terms(*_place(mapping, name))
        del mapping["_meta"][META_KEY]
    return mapping


def text_field(mapping: dict[str, Any], name: str) -> dict[str, Any]:
    """A field's definition, which is added as text if it is missing."""
    parent, key = _place(mapping, name)
    return parent.setdefault(key, {"type": "text"})


def has_own_settings(mapping: Mapping[str, Any], name: str) -> bool:
    """Whether the user has set anything on a field's terms."""
    terms = dict(definitions(mapping)).get(name + SUFFIX, {})
    return not terms.items() <= _terms_definition(name, {}).items()


def _terms_definition(name: str, own: Mapping[str, Any]) -> dict[str, Any]:
    """Ours, under whatever the user has set."""
    if own.get("type", "object" if "properties" in own else "text") != "text":
        raise KstemError(
            f"{name + SUFFIX!r} is for the terms of {name!r}, so its type must be text"
        )
    analyzer = own.get("analyzer", "whitespace")
    return {
        "type": "text",
        "analyzer": analyzer,
        # Or a default_search analyzer in the index's settings could take over.
        "search_analyzer": analyzer,
        **({"position_increment_gap": POSITION_GAP} if _has_positions(own) else {}),
        **own,
    }


def _index_terms_definition(terms: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "type": "text",
        "norms": False,  # or stacked terms would make a document longer
        **({"position_increment_gap": INDEX_POSITION_GAP} if _has_positions(terms) else {}),
        **{setting: terms[setting] for setting in _SHARED_SETTINGS if setting in terms},
    }


def has_index_terms(mapping: Mapping[str, Any]) -> bool:
    return any(name.endswith(INDEX_SUFFIX) for name, _ in definitions(mapping))


def _has_positions(definition: Mapping[str, Any]) -> bool:
    return definition.get("index_options") not in ("docs", "freqs")


def with_terms_of(
    old: Mapping[str, Any], base: Mapping[str, Any], names: Iterable[str]
) -> dict[str, Any]:
    """A copy of `base` with the old definitions of these fields' terms, where it has none."""
    mapping, defined = deepcopy(dict(base)), dict(definitions(old))
    _check_shape(mapping, "the mapping")
    for name in names:
        if name + SUFFIX in defined:
            parent, key = _place(mapping, name)
            parent.setdefault(key + SUFFIX, defined[name + SUFFIX])
    return mapping


def copied_into(mapping: Mapping[str, Any], name: str) -> list[str]:
    """The fields whose `copy_to` names this one."""
    targets = {path: definition.get("copy_to", []) for path, definition in definitions(mapping)}
    return [path for path, to in targets.items() if name in (to if isinstance(to, list) else [to])]


def nested_path(mapping: Mapping[str, Any], name: str) -> str | None:
    """The innermost object of type `nested` that holds a field."""
    paths = [
        path
        for path, definition in definitions(mapping)
        if definition.get("type") == "nested" and name.startswith(f"{path}.")
    ]
    return max(paths, key=len, default=None)


def definitions(mapping: Mapping[str, Any]) -> Iterator[tuple[str, Mapping[str, Any]]]:
    """Every field and object of a mapping, by its dotted name."""
    for key, definition in mapping.get("properties", {}).items():
        yield key, definition
        for rest, inner in definitions(definition):
            yield f"{key}.{rest}", inner


def _check_shape(definition: Any, place: str) -> None:
    if not isinstance(definition, dict):
        raise KstemError(f'{place} must be an object, such as {{"type": "text"}}')
    for key in ("properties", "_meta"):
        if not isinstance(definition.get(key, {}), dict):
            raise KstemError(f'"{key}" of {place} must be an object')
    for name, inner in definition.get("properties", {}).items():
        _check_shape(inner, f"the field {name!r}")


def _place(parent: dict[str, Any], name: str) -> tuple[dict[str, Any], str]:
    """The `properties` that define a dotted name, made where missing, and its key there."""
    properties = parent.setdefault("properties", {})
    if name in properties or "." not in name or parent.get("subobjects") in (False, "false"):
        return properties, name
    head = next((key for key in properties if name.startswith(f"{key}.")), name.split(".")[0])
    child = properties.setdefault(head, {})
    if child.get("type", "object") not in ("object", "nested"):
        raise KstemError(f"{head!r} is of type {child['type']}, so documents have no {name!r}")
    return _place(child, name[len(head) + 1 :])
