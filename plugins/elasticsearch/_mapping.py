"""The mapping of an index with stemmed fields, and the record of its stemmer in `_meta`."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Mapping
from copy import deepcopy
from typing import Any, NamedTuple

from kstem.plugins.elasticsearch._documents import SUFFIX

from kstem import KstemError, Stemmer

# Not "kstem": to the server, that is the English Krovetz stemmer.
META_KEY = "korean_stems"
FORMAT_VERSION = 1
POSITION_GAP = 100  # between array values

_OPTION_TYPES = {"compounds": str, "predicates": bool, "bigrams": bool}


class Stamp(NamedTuple):
    """What an index says of how it was stemmed."""

    fields: tuple[str, ...]
    fingerprint: str
    options: dict[str, Any]
    user_data: bool  # user words, LD rows, stop words or a compiled file played a part
    plain_fingerprint: str | None  # without them; kstem 0.1.0 did not record it


def stamp_of(names: tuple[str, ...], stemmer: Stemmer) -> Stamp:
    options = {option: getattr(stemmer, option) for option in _OPTION_TYPES}
    plain = Stemmer(**options).fingerprint
    return Stamp(names, stemmer.fingerprint, options, plain != stemmer.fingerprint, plain)


def read_stamp(index: str, mapping: Mapping[str, Any]) -> Stamp | None:
    """The stamp in an index's mapping, or None if it has no stemmed fields."""
    meta = mapping.get("_meta", {}).get(META_KEY)
    if meta is None:
        return None
    version = meta.get("version") if isinstance(meta, dict) else None
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise KstemError(
            f"the index {index!r} has format {version}, but this kstem reads up to "
            f"{FORMAT_VERSION}; upgrade kstem"
        )
    match meta:
        case {"fields": [_, *_] as names, "fingerprint": str(fingerprint), "options": dict(given)}:
            options = {option: given.get(option) for option in _OPTION_TYPES}
            if all(isinstance(options[option], kind) for option, kind in _OPTION_TYPES.items()):
                user_data, plain = bool(meta.get("user_data")), meta.get("plain_fingerprint")
                return Stamp(tuple(map(str, names)), fingerprint, options, user_data, plain)
    raise KstemError(f"_meta.{META_KEY} of the index {index!r} is damaged; remove it and reindex")


def build_mapping(stamp: Stamp, base: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of `base` with the stamp's fields, their terms and the stamp."""
    mapping = deepcopy(dict(base))
    _check_shape(mapping, "the mapping")
    if old := read_stamp("given", mapping):
        for name in old.fields:
            if name not in stamp.fields:
                parent, key = _place(mapping, name)
                parent.pop(key + SUFFIX, None)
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
        parent[key + SUFFIX] = _terms_definition(name, parent.get(key + SUFFIX, {}))
    meta = {"version": FORMAT_VERSION, **stamp._asdict(), "fields": list(stamp.fields)}
    mapping.setdefault("_meta", {})[META_KEY] = meta
    return mapping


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
