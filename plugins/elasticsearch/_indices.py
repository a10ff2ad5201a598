"""What a name stands for on the server: one index, or the several of an alias or a data stream."""

from __future__ import annotations

import json
import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from kstem.plugins.elasticsearch._fields import StemmedFields
from kstem.plugins.elasticsearch._http import mappings_of, request
from kstem.plugins.elasticsearch._stamp import FingerprintError, newest_stamp

from kstem import Stemmer
from kstem._errors import InputError, KstemError
from kstem._io.decoding import open_text, source_name

# Gives the stemmer to use, from the options that an index records.
StemmerFor = Callable[[Mapping[str, Any]], Stemmer]

# Without this, a rollover takes the alias off the old index, and its documents out of searches.
NEW_ALIAS = {"is_write_index": True}


class Index(NamedTuple):
    name: str
    aliases: dict[str, dict[str, Any]]
    mappings: dict[str, Any]
    settings: dict[str, Any]  # flat, as in {"index.number_of_shards": "1"}
    data_stream: str | None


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


def stemmed_fields(indices: list[Index], stemmer_for: StemmerFor) -> StemmedFields:
    """Those of the newest index that has any: a rollover without a template makes a bare one."""
    if not any(index.mappings for index in indices) and indices[-1].aliases:
        raise FingerprintError(
            f"the index {indices[-1].name!r} has no stemmed fields. If a rollover made it, put the "
            f"earlier index back in the alias, with is_write_index on this one; otherwise add them "
            f"with `kstem es reindex --field`"
        )
    mappings = {index.name: index.mappings for index in indices}
    stamp = newest_stamp(mappings)
    fields = StemmedFields(stamp.fields, stemmer_for(stamp.options))
    fields._follow(mappings)
    return fields


def warn_of_other_terms(fields: StemmedFields, indices: Iterable[Index]) -> None:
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


def create(
    client: Any, alias: str, fields: StemmedFields, definition: Mapping[str, Any]
) -> str | None:
    """Make an index behind an alias, which `reindex` can move. None if a fitting one exists."""
    mapping = fields.mapping(definition.get("mappings"))
    if exists(client, alias):
        mappings = mappings_of(client, alias)
        fields._follow(mappings)
        fields._check(mappings, warnings.warn)
        if definition:
            warnings.warn("the index exists, so --definition was not applied", stacklevel=1)
        return None
    name = next_name(client, alias)
    request(
        client, "PUT", name, body={**definition, "mappings": mapping, "aliases": {alias: NEW_ALIAS}}
    )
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
