"""An index's analyzers, and which of them run Nori or kstem's plugin."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from kstem.plugins.elasticsearch._mapping import definitions

# By the mapping's parameter: the plugin's analyzer for it, and that analyzer's mode.
ROLES = {
    "analyzer": ("kstem_korean", "index"),
    "search_analyzer": ("kstem_korean_search", "query"),
    "search_quote_analyzer": ("kstem_korean_phrase", "terms"),
}
PLUGIN_TYPES = (*(kind for kind, _ in ROLES.values()), "kstem_korean_prefix")
TEXT_TYPES = ("text", "match_only_text", "search_as_you_type")
NORI_TYPES = ("nori", "nori_tokenizer")

_PREFIX = "index.analysis."


class AnalysisSettings:
    """The components in an index's settings, by their section (analyzer, filter...) and name."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self.components: dict[tuple[str, str], dict[str, Any]] = {}
        self._others = {}
        for key, value in _flat(settings):
            key = key if key.startswith("index.") else f"index.{key}"
            match key.removeprefix(_PREFIX).split(".", 2):
                case [section, name, setting] if key.startswith(_PREFIX):
                    self.components.setdefault((section, name), {})[setting] = value
                case _:
                    self._others[key] = value

    def settings(self) -> dict[str, Any]:
        """All of the index's settings, flat."""
        return self._others | {
            f"{_PREFIX}{section}.{name}.{setting}": value
            for (section, name), component in self.components.items()
            for setting, value in component.items()
        }

    def component(self, section: str, name: str) -> dict[str, Any]:
        """One that the settings do not define is built in, and named for its type."""
        return self.components.get((section, name), {"type": name})

    def core(self, analyzer: str) -> tuple[str, str]:
        """The component that cuts an analyzer's text: its tokenizer, or else itself."""
        tokenizer = self.component("analyzer", analyzer).get("tokenizer")
        return ("tokenizer", tokenizer) if tokenizer else ("analyzer", analyzer)

    def runs(self, analyzer: str, types: tuple[str, ...]) -> bool:
        return self.component(*self.core(analyzer)).get("type") in types

    def analyzers_of(self, field: Mapping[str, Any]) -> dict[str, str]:
        """By role, those that a field names or has by default. The other roles follow these."""
        if "analyzer" in field:
            return {role: field[role] for role in ROLES if role in field}
        defaults = {"analyzer": "default"}
        if ("analyzer", "default_search") in self.components:
            defaults["search_analyzer"] = "default_search"
        return defaults | {role: field[role] for role in ROLES if role in field}

    def fields_of(self, mapping: Mapping[str, Any], types: tuple[str, ...]) -> list[str]:
        """The text fields that are indexed by one of these types."""
        return [
            name
            for name, field in with_multi_fields(mapping).items()
            if field.get("type") == "text" and field.get("index") not in (False, "false")
            if self.runs(field.get("analyzer", "default"), types)
        ]


def with_multi_fields(mapping: Mapping[str, Any]) -> dict[str, Any]:
    found = dict(definitions(mapping))
    return found | {
        f"{name}.{key}": inner
        for name, field in found.items()
        for key, inner in field.get("fields", {}).items()
    }


def listed(value: str | list[str]) -> list[str]:
    """The server takes a list as one string with commas, too."""
    return [item.strip() for item in value.split(",")] if isinstance(value, str) else value


def _flat(settings: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in settings.items():
        if isinstance(value, Mapping):
            yield from _flat(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
