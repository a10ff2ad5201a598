"""A search of every stemmed field under a name, with snippets."""

from __future__ import annotations

import html
import warnings
from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple

from kstem.plugins.elasticsearch._choices import Choices
from kstem.plugins.elasticsearch._documents import without_terms
from kstem.plugins.elasticsearch._fields import StemmedFields
from kstem.plugins.elasticsearch._fragments import Fragment
from kstem.plugins.elasticsearch._http import is_opensearch, request, with_exact_numbers
from kstem.plugins.elasticsearch._indices import (
    Index,
    fields_of,
    indices_of,
    warn_of_other_terms,
)
from kstem.plugins.elasticsearch._mapping import nested_path
from kstem.plugins.elasticsearch._plugin_fields import PluginFields
from kstem.plugins.elasticsearch._queries import (
    MOST_CLAUSES,
    Boosts,
    Query,
    chosen_boosts,
    match_query,
)

_FRAGMENT_SIZE = 100
_MOST_FRAGMENTS = 5


class SearchRequest(NamedTuple):
    text: str
    boosts: Boosts | None  # by default, all the stemmed fields alike
    kind: Literal["or", "and", "phrase"]
    limit: int
    routing: str | None


class Results(NamedTuple):
    fields: StemmedFields | PluginFields
    search: SearchRequest
    hits: list[dict[str, Any]]
    is_complete: bool

    def record(self, hit: Mapping[str, Any]) -> dict[str, Any]:
        """A hit as `--json` shows it."""
        highlight = {
            name: [it.render(("<em>", "</em>"), html.escape) for it in best[:_MOST_FRAGMENTS]]
            for name, best in self._fragments(hit).items()
        }
        source = without_terms(hit["_source"], self.fields.names)
        return {"id": hit["_id"], "score": hit["_score"], "highlight": highlight, "source": source}

    def snippets(self, hit: Mapping[str, Any]) -> dict[str, Fragment]:
        """The best fragment of each field that matches."""
        return {name: fragments[0] for name, fragments in self._fragments(hit).items()}

    def _fragments(self, hit: Mapping[str, Any]) -> dict[str, list[Fragment]]:
        if isinstance(self.fields, PluginFields):
            return self.fields.fragments(hit, _FRAGMENT_SIZE)
        text, boosts, kind, *_ = self.search
        return self.fields._fragments(hit, text, boosts, kind == "phrase", _FRAGMENT_SIZE)


def run_search(client: Any, name: str, choices: Choices, search: SearchRequest) -> Results:
    indices = indices_of(client, name)
    fields = fields_of(name, indices, choices)
    # Most terms still agree, so search all the same. An index with no field at all is empty.
    warn_of_other_terms(fields, [index for index in indices if index.mappings])
    if isinstance(fields, PluginFields):
        body = _plugin_body(fields, search, indices, is_opensearch(client))
    else:
        body = _stemmed_body(fields, search, indices)
    body["size"] = search.limit
    options = {"routing": search.routing} if search.routing else {}
    answer = request(with_exact_numbers(client), "POST", name, "_search", body=body, **options)
    hits = [
        {"_source": {}, **hit, "_score": float(hit["_score"])} for hit in answer["hits"]["hits"]
    ]
    return Results(fields, search, hits, not (answer["timed_out"] or answer["_shards"]["failed"]))


def _stemmed_body(
    fields: StemmedFields, search: SearchRequest, indices: list[Index]
) -> dict[str, Any]:
    if not fields.stemmer.query_terms(search.text):
        warnings.warn("the query has no word that is indexed", stacklevel=1)
    boosts = chosen_boosts(fields.names, search.boosts)

    def query(scope: Boosts) -> Query:
        if search.kind == "phrase":
            return fields.phrase(search.text, scope)
        share = MOST_CLAUSES * len(scope) // len(boosts)
        return match_query(search.text, scope, search.kind, fields._stemmers, share)

    return {"query": _in_each_scope(query, boosts, indices)}


def _plugin_body(
    fields: PluginFields, search: SearchRequest, indices: list[Index], is_opensearch: bool
) -> dict[str, Any]:
    text, kind, boosts = search.text, search.kind, chosen_boosts(fields.searched, search.boosts)
    can_rank = all(fields.can_rank(index.settings) for index in indices)
    query = _in_each_scope(lambda it: fields.query(text, it, kind, can_rank), boosts, indices)
    return {"query": query, "highlight": fields.highlighting(text, boosts, kind, is_opensearch)}


def _in_each_scope(query: Callable[[Boosts], Query], boosts: Boosts, indices: list[Index]) -> Query:
    """A field in a `nested` object answers only to a query that names the object."""
    newest = next(index for index in reversed(indices) if index.is_stemmed)
    scopes: dict[str | None, dict[str, float]] = defaultdict(dict)
    for name, boost in boosts.items():
        scopes[nested_path(newest.mappings, name)][name] = boost
    clauses = []
    for path, scope in scopes.items():
        nested = {"path": path, "query": query(scope), "ignore_unmapped": True}
        clauses.append({"nested": nested} if path else nested["query"])
    return {"bool": {"should": clauses}}
