"""What a name stands for on the server: one index, or the several of an alias or a data stream."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable
from typing import Any, NamedTuple

from kstem.plugins.elasticsearch._choices import Choices
from kstem.plugins.elasticsearch._fields import StemmedFields
from kstem.plugins.elasticsearch._http import request
from kstem.plugins.elasticsearch._plugin_fields import PluginFields
from kstem.plugins.elasticsearch._stamp import FingerprintError, newest_stamp, read_stamp

from kstem._errors import KstemError

# Without this, a rollover takes the alias off the old index, and its documents out of searches.
NEW_ALIAS = {"is_write_index": True}


class Index(NamedTuple):
    name: str
    aliases: dict[str, dict[str, Any]]
    mappings: dict[str, Any]
    settings: dict[str, Any]  # flat, as in {"index.number_of_shards": "1"}
    data_stream: str | None

    @property
    def plugin_fields(self) -> PluginFields | None:
        """None too if the client stems any field, since then it must go on doing so."""
        is_ours = read_stamp(self.name, self.mappings)
        return None if is_ours else PluginFields.of(self.mappings, self.settings)

    @property
    def is_stemmed(self) -> bool:
        return bool(read_stamp(self.name, self.mappings) or self.plugin_fields)


def indices_of(client: Any, name: str) -> list[Index]:
    """Oldest first, but with the one that takes the writes last."""
    if name.startswith("_") and name != "_all":
        raise KstemError("an index's name cannot begin with '_'")
    indices = [
        Index(key, it["aliases"], it["mappings"], it["settings"], it.get("data_stream"))
        for key, it in request(client, "GET", name, flat_settings="true").items()
    ]
    if not indices:
        raise KstemError(f"no index matches {name!r}")

    def age(index: Index) -> tuple[bool, int, str]:
        takes_writes = bool(index.aliases.get(name, {}).get("is_write_index"))
        return takes_writes, int(index.settings.get("index.creation_date", 0)), index.name

    return sorted(indices, key=age)


def fields_of(name: str, indices: list[Index], choices: Choices) -> StemmedFields | PluginFields:
    """Those of the newest index that has any: a rollover without a template makes a bare one."""
    if not any(index.mappings for index in indices) and indices[-1].aliases:
        raise FingerprintError(
            f"the index {indices[-1].name!r} has no stemmed fields. If a rollover made it, put the "
            f"earlier index back in the alias, with is_write_index on this one; otherwise add them "
            f"with `kstem es reindex --field`"
        )
    newest = next((index for index in reversed(indices) if index.is_stemmed), indices[-1])
    if on_plugin := newest.plugin_fields:
        choices.require_none(newest.name)
        return on_plugin
    mappings = {index.name: index.mappings for index in indices}
    stamp = newest_stamp(mappings)
    fields = StemmedFields(stamp.fields, choices.stemmer(stamp.options))
    fields._follow(mappings)
    fields._warn_if_stale(mappings, name)
    return fields


def warn_of_other_terms(fields: StemmedFields | PluginFields, indices: Iterable[Index]) -> None:
    if isinstance(fields, PluginFields):
        if others := [index.name for index in indices if not index.plugin_fields]:
            message = (
                f"the plugin does not stem {', '.join(others)}; use `kstem es reindex --plugin`"
            )
            warnings.warn(message, stacklevel=1)
        return
    try:
        fields._check({index.name: index.mappings for index in indices})
    except FingerprintError as error:
        warnings.warn(str(error), stacklevel=1)


def exists(client: Any, name: str) -> bool:
    return bool(request(client, "GET", name, "_mapping", ignore_unavailable="true"))


def is_empty(client: Any, index: str) -> bool:
    request(client, "POST", index, "_refresh")
    return not request(client, "GET", index, "_count")["count"]


def next_name(client: Any, alias: str) -> str:
    taken = request(client, "GET", f"{alias}-*", "_alias", expand_wildcards="all")
    endings = (name.removeprefix(f"{alias}-") for name in taken)
    numbers = [int(ending) for ending in endings if re.fullmatch("[0-9]{6}", ending)]
    return f"{alias}-{max(numbers, default=0) + 1:06}"
