"""What of Nori's settings goes over to the plugin, and what does not."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from typing import Any

from kstem.plugins.elasticsearch._analysis import NORI_TYPES, AnalysisSettings, listed

NO_TAGS = "kstem never indexes particles and endings, and --no-predicates drops verbs too"

_DICTIONARY_SETTINGS = ("user_dictionary", "user_dictionary_rules")
_COMPOUNDS = {"none": "whole", "discard": "parts", "mixed": "both"}


def nori_settings(analysis: AnalysisSettings, analyzer: str) -> dict[str, Any]:
    """Under the plugin's names; nothing if the analyzer does not run Nori."""
    if not analysis.runs(analyzer, NORI_TYPES):
        return {}
    nori = analysis.component(*analysis.core(analyzer))
    settings = {name: nori[name] for name in _DICTIONARY_SETTINGS if name in nori}
    if mode := _COMPOUNDS.get(str(nori.get("decompound_mode", "")).lower()):
        settings["compounds"] = mode
    return settings


def nori_losses(analysis: AnalysisSettings, analyzer: str, indexer: str) -> Iterator[str]:
    """What Nori does in an analyzer that the plugin, set as for the field's `indexer`, will not."""
    if not analysis.runs(analyzer, NORI_TYPES):
        return
    core = analysis.component(*analysis.core(analyzer))
    if "stoptags" in core:
        yield f"its stoptags ({NO_TAGS})"
    if str(core.get("discard_punctuation")).lower() == "false":
        yield "discard_punctuation: false (punctuation is never a term)"
    carried = nori_settings(analysis, indexer)
    for name, value in nori_settings(analysis, analyzer).items():
        if name in _DICTIONARY_SETTINGS and carried.get(name) != value:
            yield f"its {name} (that of the analyzer for indexing serves searches too)"


def remove_unused(
    analysis: AnalysisSettings, mapping: Mapping[str, Any]
) -> tuple[list[str], list[str]]:
    """Take out what needs Nori and serves no field. Returns the analyzers removed and left."""
    # As text, so that dynamic templates and every parameter that names an analyzer count.
    text, removed, left = json.dumps(mapping), [], []
    for name in ["nori", *(name for section, name in analysis.components if section == "analyzer")]:
        if not any(_is_nori(analysis, *part) for part in _parts(analysis, name)):
            continue
        if f'analyzer": {json.dumps(name)}' in text or name.startswith("default"):
            left.append(name)
        elif analysis.components.pop(("analyzer", name), None):
            removed.append(name)
    used = {part for name in left for part in _parts(analysis, name)}
    for part in [part for part in analysis.components if _is_nori(analysis, *part)]:
        if part not in used:
            del analysis.components[part]
    return removed, list(dict.fromkeys(left))


def _parts(analysis: AnalysisSettings, analyzer: str) -> list[tuple[str, str]]:
    filters = listed(analysis.component("analyzer", analyzer).get("filter", []))
    return [analysis.core(analyzer), *(("filter", name) for name in filters)]


def _is_nori(analysis: AnalysisSettings, section: str, name: str) -> bool:
    return str(analysis.component(section, name).get("type")).startswith("nori")
