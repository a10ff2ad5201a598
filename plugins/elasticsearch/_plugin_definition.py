"""The mappings and settings of an index whose fields the server's plugin stems."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from typing import Any

from kstem.plugins.elasticsearch._analysis import (
    NORI_TYPES,
    PLUGIN_TYPES,
    ROLES,
    TEXT_TYPES,
    AnalysisSettings,
    with_multi_fields,
)
from kstem.plugins.elasticsearch._chains import converted
from kstem.plugins.elasticsearch._http import request
from kstem.plugins.elasticsearch._mapping import field_names, text_field, without_stemmed_fields
from kstem.plugins.elasticsearch._nori import nori_settings, remove_unused

from kstem import KstemError
from kstem._engine.token import CONVENTIONS

_USUAL_INDEXER = "kstem_index"
# The settings that can hold the list that each flag gives.
_LISTS = {
    "--user-words": ("user_dictionary_rules", "user_dictionary"),
    "--stop-words": ("stop_words", "stopwords", "stopwords_path"),
    "--synonyms": ("synonyms", "synonyms_path"),
}
_ALTERNATIVES = (*_LISTS.values(), ("compounds", "decompound_mode"))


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
    whole_index: bool = False,
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Copies of the mappings and settings, with these fields on the plugin.

    A field that is on it already keeps its analyzers, with the `chosen` settings and the `pin`.
    Any other has its own converted, with a warning for what that loses. No other field changes,
    unless the `whole_index` is meant.
    """
    mapping, analysis = without_stemmed_fields(mappings), AnalysisSettings(settings)
    others = [
        field
        for name, field in with_multi_fields(mapping).items()
        if name not in names and not whole_index
        if "analyzer" in field or field.get("type") in TEXT_TYPES
    ]
    mover = _Mover(analysis, chosen, pin, others)
    for name in field_names(names):
        field = with_multi_fields(mapping).get(name) or text_field(mapping, name)
        if field.get("type") != "text":
            raise KstemError(
                f"{name!r} is of type {field.get('type', 'object')}, but the plugin needs text; "
                f"name a text field, or map one in --definition"
            )
        mover.move(field)
    notes = mover.notes
    removed, left = remove_unused(analysis, mapping)
    if removed:
        notes.append(f"Nori's analyzers that no field uses now are left out: {', '.join(removed)}")
    if left:
        notes.append(f"the index still needs Nori, for the analyzers {', '.join(left)}")
    for note in dict.fromkeys(notes):
        warnings.warn(note, stacklevel=1)
    return mapping, analysis.settings()


class _Mover:
    """Puts fields on the plugin, and changes no component that one of the `others` uses."""

    def __init__(
        self,
        analysis: AnalysisSettings,
        chosen: Mapping[str, Any],
        pin: str,
        others: Iterable[Mapping[str, Any]],
    ) -> None:
        self._analysis, self._chosen, self._pin = analysis, chosen, pin
        self.notes: list[str] = []
        self._theirs = {
            part
            for field in others
            for name in analysis.analyzers_of(field).values()
            if analysis.runs(name, PLUGIN_TYPES)
            for part in (("analyzer", name), analysis.core(name))
        }
        if not self._theirs:  # then those that only queries or templates name must follow too
            for part, component in analysis.components.items():
                if component.get("type") in PLUGIN_TYPES:
                    analysis.components[part] = self._renewed(component, part[1])

    def move(self, field: dict[str, Any]) -> None:
        field.pop("index", None)  # off where only the terms beside it were searched
        analyzers = self._analysis.analyzers_of(field)
        if self._analysis.runs(analyzers["analyzer"], PLUGIN_TYPES):
            field.update(self._kept(analyzers))
        else:
            field.update(self._converted(analyzers))

    def _kept(self, analyzers: dict[str, str]) -> dict[str, str]:
        analysis = self._analysis
        kept = {role: self._renew(name, role) for role, name in analyzers.items()}
        types = {role: analysis.component("analyzer", it).get("type") for role, it in kept.items()}
        # Beside a chain of the user's, a plain analyzer would give terms that the index lacks.
        if all(kind == ROLES[role][0] for role, kind in types.items()):
            settings = self._settings_of(kept["analyzer"])
            kept |= {role: self._define(role, settings) for role in ROLES if role not in kept}
        return kept

    def _renew(self, analyzer: str, role: str) -> str:
        """The name of the analyzer with new settings: its own, unless it may not be changed."""
        analysis = self._analysis
        if not analysis.runs(analyzer, PLUGIN_TYPES):
            return analyzer
        core = analysis.core(analyzer)
        name = self._put(core, self._renewed(analysis.component(*core), analyzer), role)
        if core[0] == "analyzer":
            return name
        chain = {**analysis.component("analyzer", analyzer), "tokenizer": name}
        return self._put(("analyzer", analyzer), chain, role)

    def _converted(self, analyzers: dict[str, str]) -> dict[str, str]:
        analysis, indexer = self._analysis, analyzers["analyzer"]
        if analysis.runs(indexer, NORI_TYPES) or not analysis.runs(_USUAL_INDEXER, PLUGIN_TYPES):
            carried, model = nori_settings(analysis, indexer), indexer
        else:  # a field that had no Korean analyzer gets the settings of those on the plugin
            carried, model = self._settings_of(_USUAL_INDEXER), _USUAL_INDEXER
        chains, made, old = {}, {}, indexer
        for role in ROLES:
            old = analyzers.get(role, old)
            if analysis.runs(old, PLUGIN_TYPES):
                made[role] = self._renew(old, role)
                continue
            chains[role] = converted(analysis, old, indexer, role == "analyzer")
            if lost := "; ".join(chains[role].losses):
                self.notes.append(f"not carried over from the analyzer {old!r}: {lost}")
        if any(chain.has_synonym_filter for chain in chains.values()):
            carried["positions"] = "query"  # the filter makes phrases of query terms
        for role, chain in chains.items():
            settings = self._renewed(_laid_over(carried, chain.settings), model)
            made[role] = self._define(role, settings, chain.char_filters, chain.filters)
        return made

    def _settings_of(self, analyzer: str) -> dict[str, Any]:
        core = self._analysis.component(*self._analysis.core(analyzer))
        return {key: value for key, value in core.items() if key not in ("type", "mode")}

    def _renewed(self, settings: Mapping[str, Any], owner: str) -> dict[str, Any]:
        renewed = _laid_over(
            {**settings, "pin": self._pin, "conventions": CONVENTIONS}, self._chosen
        )
        if "compiled" in renewed:
            del renewed["pin"]
        for flag, names in _LISTS.items():
            for name in names:
                if settings.get(name) and settings[name] != renewed.get(name):
                    self.notes.append(f"{flag} takes the place of the {name} of {owner!r}")
        return renewed

    def _define(
        self,
        role: str,
        settings: Mapping[str, Any],
        char_filters: Sequence[str] = (),
        filters: Sequence[str] = (),
    ) -> str:
        kind, mode = ROLES[role]
        if not char_filters and not filters:
            return self._add("analyzer", {"type": kind, **settings}, role)
        tokenizer = {"type": PLUGIN_TYPES[0], "mode": mode, **settings}
        chain = {
            "tokenizer": self._add("tokenizer", tokenizer, role),
            # The tokenizer gives lower case, but a wildcard query passes only through the filters.
            "filter": ["lowercase", *filters],
            **({"char_filter": list(char_filters)} if char_filters else {}),
        }
        return self._add("analyzer", chain, role)

    def _put(self, part: tuple[str, str], component: dict[str, Any], role: str) -> str:
        """In the place of `part`, or beside it if that is built in or another field's."""
        components = self._analysis.components
        if part in components and (part not in self._theirs or components[part] == component):
            components[part] = component
            return part[1]
        return self._add(part[0], component, role)

    def _add(self, section: str, component: dict[str, Any], role: str) -> str:
        """The name of a component like this one, numbered if another has that name."""
        usual = f"kstem_{ROLES[role][1]}"
        names = (f"{usual}_{number}" if number > 1 else usual for number in count(1))
        components = self._analysis.components
        return next(
            it for it in names if components.setdefault((section, it), component) == component
        )


def _laid_over(settings: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """A setting displaces the others that say the same thing."""
    gone = [name for names in _ALTERNATIVES if given.keys() & names for name in names]
    return {**{key: value for key, value in settings.items() if key not in gone}, **given}
