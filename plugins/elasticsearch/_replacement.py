"""The new index of a reindex: defined as the old one is, whatever templates would add to it."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from kstem.plugins.elasticsearch._copy import EXCLUDE_VECTORS, vector_exclusion
from kstem.plugins.elasticsearch._documents import SUFFIX
from kstem.plugins.elasticsearch._http import ServerError, request
from kstem.plugins.elasticsearch._indices import Index, indices_of
from kstem.plugins.elasticsearch._mapping import definitions
from kstem.plugins.elasticsearch._stamp import META_KEY

from kstem._errors import KstemError

WRITE_BLOCK = "index.blocks.write"

# These describe one index, not its configuration.
_OWN = re.compile(
    r"index\.(uuid|creation_date|provided_name|version|blocks|resize|shrink|history|verified_\w+"
    r"|routing\.allocation\.initial_recovery)(\.|$)"
)
# A server gives these to every new index, which one made by an earlier version may lack.
_AUTOMATIC = re.compile(
    r"index\.(routing\.allocation\.include\._tier_preference|replication\.type|remote_store"
    r"|knn\.derived_source)(\.|$)"
)
# Off during the copy: the documents have been through their pipelines already.
_PIPELINES = ("index.default_pipeline", "index.final_pipeline")
# Set after it, or a policy could act on half an index.
_LIFECYCLE = "index.lifecycle."
_WAY_OUT = "give a --target that no template matches, or a --definition"


class Blueprint(NamedTuple):
    mapping: Mapping[str, Any]
    settings: Mapping[str, Any]
    # What the server must make of the mapping, but for terms and `added_fields`; None if a user's.
    expected_mapping: Mapping[str, Any] | None
    added_fields: Collection[str]
    are_settings_given: bool

    @property
    def is_users_own(self) -> bool:
        return self.are_settings_given or self.expected_mapping is None


class Replacement:
    """Its steps, in order: `create`, `open_for_copy`, `finish`."""

    def __init__(self, client: Any, name: str, old: Index, blueprint: Blueprint) -> None:
        self._client, self._name, self._old, self._blueprint = client, name, old, blueprint
        self._settings = dict(blueprint.settings)
        if not blueprint.are_settings_given and vector_exclusion(client, old) == "false":
            self._settings[EXCLUDE_VECTORS] = "false"  # the default of an index from before 9.2

    def create(self) -> None:
        """Blocked at first, so that no write comes in through an alias from a template."""
        early = {k: v for k, v in self._settings.items() if not k.startswith(_LIFECYCLE)}
        body = {"settings": {**early, WRITE_BLOCK: True}, "mappings": self._blueprint.mapping}
        request(self._client, "PUT", self._name, body=body)

    def open_for_copy(self) -> Index:
        [new] = indices_of(self._client, self._name)
        if new.aliases:
            actions = [{"remove": {"index": new.name, "alias": alias}} for alias in new.aliases]
            request(self._client, "POST", "_aliases", body={"actions": actions})
        if (expected := self._blueprint.expected_mapping) is not None:
            _require_same_mapping(expected, new.mappings, self._blueprint.added_fields)
        if self._blueprint.are_settings_given:
            self._settings |= portable(new.settings)
        added = portable(new.settings).keys() - self._settings.keys()
        if unwanted := sorted(key for key in added if not _AUTOMATIC.match(key)):
            try:
                self._set(dict.fromkeys(unwanted))
            except ServerError as error:
                if error.status != 400:
                    raise
                listed = ", ".join(unwanted)
                raise KstemError(
                    f"a template sets {listed}, unlike the old index; {_WAY_OUT}"
                ) from None
        self._set({WRITE_BLOCK: None, **dict.fromkeys(_PIPELINES, "_none")})
        return indices_of(self._client, self._name)[0]

    def finish(self) -> None:
        late = {key: value for key, value in self._settings.items() if key.startswith(_LIFECYCLE)}
        late |= {key: self._settings.get(key) for key in _PIPELINES}
        self._set({**late, WRITE_BLOCK: self._old.settings.get(WRITE_BLOCK)})

    def _set(self, settings: Mapping[str, Any]) -> None:
        request(self._client, "PUT", self._name, "_settings", body=settings)


def is_redefined(before: Index, after: Index) -> bool:
    same_settings = portable(before.settings) == portable(after.settings)
    return not (same_settings and before.mappings == after.mappings)


def portable(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in settings.items() if not _OWN.match(key)}


def _require_same_mapping(
    old: Mapping[str, Any], new: Mapping[str, Any], added_fields: Collection[str]
) -> None:
    before, after = _parts(old), _parts(new)
    for part in (*before, *after):
        is_ours = part not in before and any(
            f"{name}.".startswith(f"{part}.") for name in added_fields
        )
        if before.get(part) != after.get(part) and not is_ours:
            raise KstemError(
                f"a template or the server's defaults would map {part.strip()!r} otherwise than "
                f"the old index does; {_WAY_OUT}"
            )


def _parts(mapping: Mapping[str, Any]) -> dict[str, Any]:
    """Each field's own definition and, after a blank, each root option; less all that is ours."""
    parts = {f" {key}": value for key, value in mapping.items() if key != "properties"}
    parts[" _meta"] = {k: v for k, v in mapping.get("_meta", {}).items() if k != META_KEY}
    for name, definition in definitions(mapping):
        if not name.endswith(SUFFIX):
            own = {key: value for key, value in definition.items() if key != "properties"}
            parts[name] = {"type": "object", **own}
    return parts
