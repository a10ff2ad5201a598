"""Makes a new index behind an alias."""

from __future__ import annotations

import json
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from kstem.plugins.elasticsearch._analysis import PLUGIN_TYPES, AnalysisSettings
from kstem.plugins.elasticsearch._choices import Choices
from kstem.plugins.elasticsearch._fields import StemmedFields
from kstem.plugins.elasticsearch._http import mappings_of, request
from kstem.plugins.elasticsearch._indices import NEW_ALIAS, exists, indices_of, next_name
from kstem.plugins.elasticsearch._plugin_definition import installed_pin, plugin_definition

from kstem._errors import InputError, KstemError
from kstem._io.decoding import open_text, source_name


def create(
    client: Any, alias: str, fields: StemmedFields, definition: Mapping[str, Any]
) -> str | None:
    """Make an index behind an alias, which `reindex` can move. None if a fitting one exists."""
    mapping = fields.mapping(definition.get("mappings"))
    if exists(client, alias):
        if indices_of(client, alias)[-1].plugin_fields:
            raise KstemError(f"{alias!r} exists, and the server's plugin stems it; give --plugin")
        mappings = mappings_of(client, alias)
        fields._follow(mappings)
        fields._check(mappings)
        fields._warn_if_stale(mappings, alias)
        _warn_if_unused(definition)
        return None
    return _put(client, alias, {**definition, "mappings": mapping})


def create_on_plugin(
    client: Any, alias: str, names: Sequence[str], choices: Choices, definition: Mapping[str, Any]
) -> str | None:
    """As `create`, for an index that the server's plugin stems."""
    chosen, pin = choices.plugin_settings(), installed_pin(client)
    mapping, settings = plugin_definition(
        names, definition.get("mappings", {}), definition.get("settings", {}), chosen, pin
    )
    if not exists(client, alias):
        return _put(client, alias, {"mappings": mapping, "settings": settings})
    newest = indices_of(client, alias)[-1]
    searched = fields.searched if (fields := newest.plugin_fields) else ()
    if not (set(names) <= set(searched) and _options(newest.settings) == _options(settings)):
        raise KstemError(
            f"{alias!r} exists, but not with these fields and options on the plugin; "
            f"change it with `kstem es reindex --plugin`"
        )
    _warn_if_unused(definition)
    return None


def _options(settings: Mapping[str, Any]) -> set[tuple[str, str]]:
    """What the plugin's components are set to, as the server gives it back: in strings."""
    return {
        (name, str(value).lower())
        for component in AnalysisSettings(settings).components.values()
        if component.get("type") in PLUGIN_TYPES
        for name, value in component.items()
        if name not in ("type", "mode", "pin")
    }


def _warn_if_unused(definition: Mapping[str, Any]) -> None:
    if definition:
        warnings.warn("the index exists, so --definition was not applied", stacklevel=1)


def _put(client: Any, alias: str, definition: Mapping[str, Any]) -> str:
    name = next_name(client, alias)
    request(client, "PUT", name, body={**definition, "aliases": {alias: NEW_ALIAS}})
    return name


def read_definition(path: str | None) -> dict[str, Any]:
    """A user's "mappings" and "settings"."""
    if path is None:
        return {}
    with open_text(path) as lines:
        try:
            definition = json.loads("".join(lines))
        except json.JSONDecodeError as error:
            cause = f"not valid JSON ({error.msg})"
            raise InputError(source_name(path), error.lineno, cause) from None
    if not (
        isinstance(definition, dict)
        and definition.keys() <= {"mappings", "settings"}
        and all(isinstance(part, dict) for part in definition.values())
    ):
        cause = 'expected an object with the objects "mappings" and "settings", and nothing else'
        raise InputError(source_name(path), None, cause)
    return definition
