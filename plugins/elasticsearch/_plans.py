"""What the new index of a reindex is to be: stemmed by the client, or by the server's plugin."""

from __future__ import annotations

import json
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from kstem.plugins.elasticsearch._analysis import (
    NORI_TYPES,
    PLUGIN_TYPES,
    AnalysisSettings,
    with_multi_fields,
)
from kstem.plugins.elasticsearch._choices import FILES, Choices
from kstem.plugins.elasticsearch._copy import Restem
from kstem.plugins.elasticsearch._documents import SUFFIX
from kstem.plugins.elasticsearch._fields import StemmedFields
from kstem.plugins.elasticsearch._indices import Index
from kstem.plugins.elasticsearch._mapping import definitions, has_own_settings, with_terms_of
from kstem.plugins.elasticsearch._plugin_definition import installed_pin, plugin_definition
from kstem.plugins.elasticsearch._plugin_fields import PluginFields
from kstem.plugins.elasticsearch._preflight import require_text_field
from kstem.plugins.elasticsearch._replacement import Blueprint, portable
from kstem.plugins.elasticsearch._stamp import Stamp, read_stamp, stamp_of

from kstem import KstemError

_Part = Mapping[str, Any] | None


class Plan(NamedTuple):
    blueprint: Blueprint
    restem: Restem
    new_names: list[str]  # not stemmed before, so worth a word if no document has them


def plan_for_command(
    client: Any,
    old: Index,
    names: Sequence[str] | None,
    choices: Choices,
    definition: Mapping[str, Any],
    to_plugin: bool,
) -> Plan:
    """Without `names`, the fields that are stemmed now. Those that are not named stay stemmed."""
    stamp = read_stamp(old.name, old.mappings)
    mappings, settings = definition.get("mappings"), definition.get("settings")
    if to_plugin or old.plugin_fields:
        plan = _plugin_plan(client, old, stamp, names, choices, mappings, settings)
        has_files = bool(choices.given.keys() & FILES)
    else:
        every = _required(old, [*(stamp.fields if stamp else ()), *(names or ())])
        fields = StemmedFields(every, choices.stemmer(stamp.options if stamp else {}))
        if stamp and choices.given and fields.stemmer.fingerprint != stamp.fingerprint:
            _require_all_named(old, stamp, names, "has one stemmer for all its fields")
        plan = client_plan(old, fields, mappings, settings)
        has_files = stamp_of(fields.names, fields.stemmer).user_data
    if stamp and stamp.user_data and not has_files:
        message = f"{old.name!r} was stemmed with your own files, but none is given"
        warnings.warn(message, stacklevel=1)
    return plan


def client_plan(old: Index, fields: StemmedFields, mappings: _Part, settings: _Part) -> Plan:
    stamp = read_stamp(old.name, old.mappings)
    old_names = stamp.fields if stamp else ()
    base = old.mappings if mappings is None else with_terms_of(old.mappings, mappings, fields.names)
    # Where a definition leaves a field out, the old index tells whether there is one.
    unmapped = [name for name in fields.names if name not in dict(definitions(base))]
    new_names = [name for name in fields.names if name not in old_names]
    for name in new_names:
        require_text_field(name, old.mappings if name in unmapped else base)
    blueprint = Blueprint(
        fields.mapping(base),
        portable(old.settings) if settings is None else settings,
        old.mappings if mappings is None else None,
        unmapped,
        settings is not None,
    )
    return Plan(blueprint, Restem(fields, (*old_names, *fields.names)), new_names)


def _plugin_plan(
    client: Any,
    old: Index,
    stamp: Stamp | None,
    names: Sequence[str] | None,
    choices: Choices,
    mappings: _Part,
    settings: _Part,
) -> Plan:
    chosen = {**(stamp.options if stamp else {}), **choices.plugin_settings()}
    old_names = stamp.fields if stamp else ()
    analyzed = AnalysisSettings(old.settings).fields_of(old.mappings, NORI_TYPES + PLUGIN_TYPES)
    stemmed = [*old_names, *(name for name in analyzed if not name.endswith(SUFFIX))]
    if stamp:
        _require_all_named(old, stamp, names, "is stemmed by the plugin or the client, not both")
    whole_index, names = not names, list(dict.fromkeys(_required(old, names or stemmed)))
    if stamp and SUFFIX in json.dumps(old.aliases, default=str):
        raise KstemError(f"an alias of {old.name!r} filters on *{SUFFIX}, which would be gone")
    base = old.mappings if mappings is None else mappings
    new_settings = portable(old.settings) if settings is None else settings
    mapping, new_settings = plugin_definition(
        names, base, new_settings, chosen, installed_pin(client), whole_index
    )
    unmapped = [name for name in names if name not in with_multi_fields(base)]
    for name in unmapped:
        if name not in with_multi_fields(old.mappings):
            require_text_field(name, old.mappings)
    if stamp:
        own = [name + SUFFIX for name in old_names if has_own_settings(old.mappings, name)]
        warnings.warn(
            f"the new index has no *{SUFFIX} fields, so programs must drop StemmedFields and query "
            f"the fields themselves"
            + (f"; your settings on {', '.join(own)} are not carried over" if own else ""),
            stacklevel=1,
        )
    expected = mapping if mappings is None else None
    blueprint = Blueprint(mapping, new_settings, expected, unmapped, settings is not None)
    return Plan(blueprint, Restem(PluginFields(mapping, names), old_names), unmapped)


def _require_all_named(old: Index, stamp: Stamp, names: Sequence[str] | None, why: str) -> None:
    if names and (others := [name for name in stamp.fields if name not in names]):
        raise KstemError(
            f"{old.name!r} {why}, so {', '.join(others)} would change too; "
            f"name every stemmed field, or leave out --field"
        )


def _required(old: Index, names: Sequence[str]) -> Sequence[str]:
    if not names:
        raise KstemError(f"{old.name!r} has no stemmed fields yet; name them with --field")
    return names
