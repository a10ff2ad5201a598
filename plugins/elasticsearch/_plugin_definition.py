"""The mappings and settings of an index whose fields the server's plugin stems."""

from __future__ import annotations

import re
import warnings
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

from kstem.plugins.elasticsearch._analysis import (
    NORI_TYPES,
    PLUGIN_TYPES,
    ROLES,
    AnalysisSettings,
    listed,
    with_multi_fields,
)
from kstem.plugins.elasticsearch._http import request
from kstem.plugins.elasticsearch._mapping import field_names, text_field, without_stemmed_fields
from kstem.plugins.elasticsearch._nori import (
    DICTIONARY_SETTINGS,
    losses,
    nori_settings,
    remove_unused,
)

from kstem import KstemError
from kstem._engine.token import CONVENTIONS

_USUAL_INDEXER = "kstem_index"
# A setting, and the one that must go when it is given.
_DISPLACED = {
    "user_dictionary_rules": "user_dictionary",
    "compiled": "pin",
    "compounds": "decompound_mode",
}


def installed_pin(client: Any) -> str:
    """The name of the data in the plugin. The server's, since ours may be another release's."""
    pins = set()
    for node in request(client, "GET", "_nodes", "plugins")["nodes"].values():
        about = "".join(it["description"] for it in node["plugins"] if it["name"] == "kstem")
        if not (pin := re.search("pin ([0-9a-f]{12})", about)):
            raise KstemError(
                f"the node {node['name']!r} has no kstem plugin; install it and restart the node, "
                f"or leave out --plugin to stem in the client"
            )
        pins.add(pin[1])
    if len(pins) != 1:
        raise KstemError("the nodes have different releases of the plugin; finish the upgrade")
    return pins.pop()


def plugin_definition(
    names: Sequence[str],
    mappings: Mapping[str, Any],
    settings: Mapping[str, Any],
    chosen: Mapping[str, Any],
    pin: str,
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Copies of the mappings and settings, with these fields on the plugin.

    The settings' own components of the plugin stay, with the `chosen` settings and the `pin`.
    Whatever else analyzed the fields is replaced, with a warning for what that loses.
    """
    mapping, analysis = without_stemmed_fields(mappings), AnalysisSettings(settings)
    for part, component in analysis.components.items():
        if component.get("type") in PLUGIN_TYPES:
            analysis.components[part] = _renewed(component, chosen, pin)
    notes = []
    for name in field_names(names):
        field = with_multi_fields(mapping).get(name) or text_field(mapping, name)
        if field.get("type") != "text":
            raise KstemError(
                f"{name!r} is of type {field.get('type', 'object')}, but the plugin needs text; "
                f"name a text field, or map one in --definition"
            )
        notes += _move_to_plugin(field, analysis, chosen, pin)
    removed, left = remove_unused(analysis, mapping)
    if removed:
        notes.append(f"Nori's analyzers that no field uses now are left out: {', '.join(removed)}")
    if left:
        notes.append(f"the index still needs Nori, for the analyzers {', '.join(left)}")
    for note in dict.fromkeys(notes):
        warnings.warn(note, stacklevel=1)
    return mapping, analysis.settings()


def _move_to_plugin(
    field: dict[str, Any], analysis: AnalysisSettings, chosen: Mapping[str, Any], pin: str
) -> list[str]:
    field.pop("index", None)  # off where only the terms beside it were searched
    indexer, notes = field.get("analyzer", "default"), []
    # A field that had no Korean analyzer gets the settings of those on the plugin already.
    model = indexer if analysis.runs(indexer, PLUGIN_TYPES + NORI_TYPES) else _USUAL_INDEXER
    core = analysis.component(*analysis.core(model))
    if core.get("type") in PLUGIN_TYPES:
        carried = {key: value for key, value in core.items() if key not in ("type", "mode")}
    else:
        carried = nori_settings(analysis, indexer)
        for name in DICTIONARY_SETTINGS:
            if name in carried and "user_dictionary_rules" in chosen:
                notes.append(f"--user-words takes the place of the {name} of {indexer!r}")
    settings = _renewed(carried, chosen, pin)
    char_filters = listed(analysis.component("analyzer", indexer).get("char_filter", []))
    before = {"analyzer": indexer, **field}
    if ("analyzer", "default_search") in analysis.components:
        before.setdefault("search_analyzer", "default_search")
    for role in ROLES:
        old = before.get(role)
        if old and analysis.runs(old, PLUGIN_TYPES) and ("analyzer", old) in analysis.components:
            field[role] = old
            continue
        if old and old not in PLUGIN_TYPES and (lost := "; ".join(losses(analysis, old, indexer))):
            notes.append(f"not carried over from the analyzer {old!r}: {lost}")
        field[role] = _define(analysis, role, settings, char_filters)
    return notes


def _renewed(settings: Mapping[str, Any], chosen: Mapping[str, Any], pin: str) -> dict[str, Any]:
    renewed = {**settings, "pin": pin, "conventions": CONVENTIONS, **chosen}
    for name, displaced in _DISPLACED.items():
        if name in (renewed if name == "compiled" else chosen):
            renewed.pop(displaced, None)
    return renewed


def _define(
    analysis: AnalysisSettings, role: str, settings: Mapping[str, Any], char_filters: list[str]
) -> str:
    """The name of an analyzer with these settings, numbered if another has other settings."""
    kind, mode = ROLES[role]
    for number in count(1):
        name = f"kstem_{mode}" + (f"_{number}" if number > 1 else "")
        parts = {("analyzer", name): {"type": kind, **settings}}
        if char_filters:
            parts = {
                ("analyzer", name): {"tokenizer": name, "char_filter": char_filters},
                ("tokenizer", name): {"type": PLUGIN_TYPES[0], "mode": mode, **settings},
            }
        if all(analysis.components.get(part, parts[part]) == parts[part] for part in parts):
            break
    analysis.components |= parts
    return name
