"""A search of every stemmed field under a name, with snippets."""

from __future__ import annotations

import warnings
from collections import defaultdict
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from kstem.plugins.elasticsearch._documents import without_terms
from kstem.plugins.elasticsearch._fields import StemmedFields
from kstem.plugins.elasticsearch._fragments import Fragment
from kstem.plugins.elasticsearch._http import request, with_exact_numbers
from kstem.plugins.elasticsearch._indices import (
    Index,
    StemmerFor,
    indices_of,
    stemmed_fields,
    warn_of_other_terms,
)
from kstem.plugins.elasticsearch._mapping import nested_path
from kstem.plugins.elasticsearch._queries import MOST_CLAUSES, Query, match_query
from kstem.plugins.elasticsearch._stamp import read_stamp

_SNIPPET_SIZE = 100


class Search(NamedTuple):
    text: str
    boosts: Mapping[str, float] | None  # by default, all the stemmed fields alike
    kind: Literal["or", "and", "phrase"]
    limit: int
    routing: str | None


class Results(NamedTuple):
    fields: StemmedFields
    search: Search
    hits: list[dict[str, Any]]
    is_complete: bool

    def record(self, hit: Mapping[str, Any]) -> dict[str, Any]:
        """A hit as `--json` shows it."""
        text, boosts, kind, *_ = self.search
        return {
            "id": hit["_id"],
            "score": hit["_score"],
            "highlight": self.fields.highlight(hit, text, boosts, phrase=kind == "phrase"),
            "source": without_terms(hit["_source"], self.fields.names),
        }

    def snippets(self, hit: Mapping[str, Any]) -> dict[str, Fragment]:
        """The best fragment of each field that matches."""
        text, boosts, kind, *_ = self.search
        found = self.fields._fragments(hit, text, boosts, kind == "phrase", _SNIPPET_SIZE)
        return {name: fragments[0] for name, fragments in found.items()}


def run_search(client: Any, name: str, stemmer_for: StemmerFor, search: Search) -> Results:
    indices = indices_of(client, name)
    fields = stemmed_fields(indices, stemmer_for)
    # Most terms still agree, so search all the same. An index with no field at all is empty.
    warn_of_other_terms(fields, [index for index in indices if index.mappings])
    if not fields.stemmer.query_terms(search.text):
        warnings.warn("the query has no word that is indexed", stacklevel=1)
    newest = next(it for it in reversed(indices) if read_stamp(it.name, it.mappings))
    body = {"query": _query(fields, search, newest), "size": search.limit}
    options = {"routing": search.routing} if search.routing else {}
    answer = request(with_exact_numbers(client), "POST", name, "_search", body=body, **options)
    hits = [
        {"_source": {}, **hit, "_score": float(hit["_score"])} for hit in answer["hits"]["hits"]
    ]
    return Results(fields, search, hits, not (answer["timed_out"] or answer["_shards"]["failed"]))


def _query(fields: StemmedFields, search: Search, index: Index) -> Query:
    """A field in a `nested` object answers only to a query that names the object."""
    boosts = fields._boosts(search.boosts)
    scopes: dict[str | None, dict[str, float]] = defaultdict(dict)
    for name, boost in boosts.items():
        scopes[nested_path(index.mappings, name)][name] = boost
    clauses = []
    for path, scope in scopes.items():
        if search.kind == "phrase":
            query = fields.phrase(search.text, scope)
        else:
            share = MOST_CLAUSES * len(scope) // len(boosts)
            query = match_query(search.text, scope, search.kind, fields._stemmers, share)
        nested = {"path": path, "query": query, "ignore_unmapped": True}
        clauses.append({"nested": nested} if path else query)
    return {"bool": {"should": clauses}}
