"""What of another analyzer goes over to the plugin. One that is not understood is refused."""

from __future__ import annotations

from typing import Any, NamedTuple

from kstem.plugins.elasticsearch._analysis import NORI_TYPES, AnalysisSettings, listed
from kstem.plugins.elasticsearch._nori import NO_TAGS, nori_losses

from kstem import KstemError

# They cut text into whole words, as the plugin does. N-grams, say, find what no word does.
_WORD_CUTTERS = ("default", "standard", "whitespace", *NORI_TYPES)
_BUILT_IN = ("lowercase", "nori_readingform", "nori_number", "flatten_graph")
# They take one term at a time, so they do the same after the plugin's tokenizer.
_TERM_FILTERS = ("asciifolding", "cjk_width", "decimal_digit", "stop", "trim", "porter_stem")
_SYNONYM_FILTERS = ("synonym", "synonym_graph")
_SYNONYM_SOURCES = ("synonyms", "synonyms_path")


class Chain(NamedTuple):
    """What is to stand around the plugin's tokenizer, and what is to go into it."""

    char_filters: list[str]
    filters: list[str]
    settings: dict[str, Any]
    has_synonym_filter: bool
    losses: list[str]


def converted(analysis: AnalysisSettings, analyzer: str, indexer: str, is_for_index: bool) -> Chain:
    """`indexer` is the analyzer with which the field is indexed."""

    def refusal(what: str) -> KstemError:
        return KstemError(
            f"the analyzer {analyzer!r} has {what}, which kstem cannot carry over to the plugin; "
            f"write the field's analyzers on the tokenizer kstem_korean in a --definition"
        )

    own, core = (
        analysis.component(*it) for it in (("analyzer", analyzer), analysis.core(analyzer))
    )
    if core.get("type") not in _WORD_CUTTERS:
        raise refusal(f"the way of cutting words {core.get('type')!r}")
    if core.get("stopwords", "_none_") != "_none_" or "stopwords_path" in core:
        raise refusal("stop words of its own")
    settings: dict[str, Any] = {}
    filters, losses = [], list(nori_losses(analysis, analyzer, indexer))
    has_synonym_filter = False
    for name in listed(own.get("filter", [])):
        part = analysis.component("filter", name)
        kind = part.get("type")
        if kind == "nori_part_of_speech":
            losses.append(f"the filter {name!r} ({NO_TAGS})")
        elif kind in _SYNONYM_FILTERS and is_for_index:
            # The server cannot read rules through the stacked tokens of the mode index.
            if settings or not _is_plain_list(part):
                raise refusal(f"the synonyms {name!r} at index time")
            settings = {key: part[key] for key in _SYNONYM_SOURCES if key in part}
        elif kind in _SYNONYM_FILTERS + _TERM_FILTERS:
            filters.append(name)
            has_synonym_filter |= kind in _SYNONYM_FILTERS
        elif kind not in _BUILT_IN:
            raise refusal(f"the filter {name!r}")
    return Chain(listed(own.get("char_filter", [])), filters, settings, has_synonym_filter, losses)


def _is_plain_list(synonyms: dict[str, Any]) -> bool:
    return (
        any(key in synonyms for key in _SYNONYM_SOURCES)
        and synonyms.get("format", "solr") == "solr"
        and str(synonyms.get("expand")).lower() != "false"
    )
