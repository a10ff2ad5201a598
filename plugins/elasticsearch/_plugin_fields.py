"""The fields that the server's plugin stems. The index's own analyzers tell which they are."""

from __future__ import annotations

import secrets
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import Any

from kstem.plugins.elasticsearch._analysis import PLUGIN_TYPES, AnalysisSettings, with_multi_fields
from kstem.plugins.elasticsearch._fragments import Fragment, best_first, fragments
from kstem.plugins.elasticsearch._mapping import copied_into, definitions
from kstem.plugins.elasticsearch._queries import Boosts, Query

from kstem._text.snippets import merge_spans

# What a match on the query terms scores, beside the terms that rank.
_MATCH_WEIGHT = 0.1
_MOST_HIGHLIGHTED = 999_999  # characters; by default the server fails on a longer value


class PluginFields:
    """`searched` are the fields of the index, and `names` where documents hold their text."""

    def __init__(self, mapping: Mapping[str, Any], searched: Sequence[str]) -> None:
        self.searched = tuple(searched)
        self._definitions = with_multi_fields(mapping)
        own = dict(definitions(mapping))
        parents = [name if name in own else name.rpartition(".")[0] for name in searched]
        sources = (source for name in parents for source in (name, *copied_into(mapping, name)))
        self.names = tuple(dict.fromkeys(sources))
        self._mark = secrets.token_hex(8)  # so that no document holds it

    @classmethod
    def of(cls, mapping: Mapping[str, Any], settings: Mapping[str, Any]) -> PluginFields | None:
        searched = AnalysisSettings(settings).fields_of(mapping, PLUGIN_TYPES)
        return cls(mapping, searched) if searched else None

    def document(self, document: Mapping[str, Any]) -> dict[str, Any]:
        return dict(document)

    def can_rank(self, settings: Mapping[str, Any]) -> bool:
        """Whether an index with these settings has the analyzers that `query` would name."""
        names = (self._definitions[name].get("search_quote_analyzer") for name in self.searched)
        analysis = AnalysisSettings(settings)
        return all(analysis.runs(name, PLUGIN_TYPES) for name in names if name)

    def query(self, text: str, boosts: Boosts, kind: str, can_rank: bool) -> Query:
        several = {"phrase": "phrase", "and": "cross_fields", "or": "most_fields"}[kind]
        fields = [f"{name}^{boost}" for name, boost in boosts.items()]
        matching: Query = {"query": text, "type": several, "fields": fields}
        if kind == "phrase":
            return {"multi_match": matching}
        ranking = [
            {"match": {name: {"query": text, "analyzer": analyzer, "boost": boost}}}
            for name, boost in boosts.items()
            if can_rank and (analyzer := self._definitions[name].get("search_quote_analyzer"))
        ]
        matching |= {"operator": kind, "boost": _MATCH_WEIGHT if ranking else 1}
        return {"bool": {"must": [{"multi_match": matching}], "should": ranking}}

    def highlighting(self, text: str, boosts: Boosts, kind: str, is_opensearch: bool) -> Query:
        """Asks for whole values, so that fragments are cut as they are for the ingest step."""
        query = "match_phrase" if kind == "phrase" else "match"
        return {
            "fields": {name: {"highlight_query": {query: {name: text}}} for name in boosts},
            "number_of_fragments": 0,
            "pre_tags": [self._mark],
            "post_tags": [self._mark],
            "max_analyzer_offset" if is_opensearch else "max_analyzed_offset": _MOST_HIGHLIGHTED,
        }

    def fragments(self, hit: Mapping[str, Any], size: int) -> dict[str, list[Fragment]]:
        found = {
            name: best_first(it for value in values for it in self._cut(value, size))
            for name, values in hit.get("highlight", {}).items()
        }
        return {name: found[name] for name in self.searched if found.get(name)}

    def _cut(self, marked: str, size: int) -> Iterator[Fragment]:
        pieces = marked.split(self._mark)
        ends = list(accumulate(map(len, pieces)))
        spans = merge_spans(zip(ends[::2], ends[1::2], strict=False))
        return fragments("".join(pieces), spans, size)
