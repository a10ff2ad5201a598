"""Finds the documents inside a bulk action, in each of the forms that the helpers accept."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any

from kstem.plugins.elasticsearch._json import from_json, to_json

from kstem._errors import KstemError

_Transform = Callable[[Mapping[str, Any]], dict[str, Any]]
_Names = Mapping[str, str]  # each field, and the suffix of the terms that a script may forget


def transform_action(action: Any, names: _Names, transform: _Transform) -> Any:
    """A copy of the action with `transform` applied to its documents."""
    if isinstance(action, str | bytes):
        return _transform_source(action, transform)
    if not isinstance(action, Mapping):
        return action  # a marker such as helpers.BULK_FLUSH
    operation = action.get("_op_type", "index")
    source = action.get("_source")
    if operation == "delete":
        return action
    if operation == "update":
        # Here a `_source` that is no object only says which fields to send back.
        if isinstance(source, Mapping):
            return {**action, "_source": _transform_update(source, names, transform)}
        return _transform_update(action, names, transform)
    if source is None:
        return transform(action)
    return {**action, "_source": _transform_source(source, transform)}


def _transform_source(source: Any, transform: _Transform) -> Any:
    if not isinstance(source, str | bytes):
        return transform(source)
    try:
        document = from_json(source)
    except ValueError:
        document = None
    if not isinstance(document, dict):
        return source  # the server rejects it alone; an exception here would end the whole load
    encoded = to_json(transform(document))
    return encoded if isinstance(source, bytes) else encoded.decode()


def _transform_update(
    body: Mapping[str, Any], names: _Names, transform: _Transform
) -> dict[str, Any]:
    _refuse_stale_terms(body.get("script"), names)
    documents = [key for key in ("doc", "upsert") if isinstance(body.get(key), Mapping)]
    return {**body, **{key: transform(body[key]) for key in documents}}


def _refuse_stale_terms(script: Any, names: _Names) -> None:
    code = script.get("source") if isinstance(script, Mapping) else script
    if not isinstance(code, str):
        return
    for name, suffix in names.items():
        key = name.rpartition(".")[2]
        if re.search(rf"""[.'"]{re.escape(key)}(?!\w)""", code) and key + suffix not in code:
            raise KstemError(
                f"the update script uses {name!r}, but a script cannot stem; send the new text "
                f"in `doc`, or set all that `document()` gives, {key + suffix} included; if the "
                f"script only reads it, send this action untransformed"
            )
