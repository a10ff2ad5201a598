"""Query DSL over the terms. `match` and its kin have no syntax, so text is only ever text.

A query matches `query_terms` in `NAME__index__stems` and ranks `terms` in `NAME__stems`.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from kstem.plugins.elasticsearch._documents import INDEX_SUFFIX, NEXT_POSITION, SUFFIX
from kstem.plugins.elasticsearch._mapping import INDEX_POSITION_GAP, POSITION_GAP

from kstem import KstemError, Stemmer, Token
from kstem._engine.token import EXTRA_KINDS

Query = dict[str, Any]
Boosts = Mapping[str, float]

MOST_CLAUSES = 960  # a server may allow only 1,024, and the caller may add filters
# What a match in the index terms scores, so that a stacked term counts, but for less than a term.
_INDEX_WEIGHT = 0.3
_LONGEST_STACKED_PHRASE = 32


def chosen_boosts(names: Sequence[str], fields: str | Iterable[str] | Boosts | None) -> Boosts:
    """`fields` is one of the names, several, or a mapping to boosts; by default, all of them."""
    chosen = names if fields is None else [fields] if isinstance(fields, str) else fields
    boosts = dict(chosen) if isinstance(chosen, Mapping) else dict.fromkeys(chosen, 1.0)
    if not boosts:
        raise KstemError("name at least one field")
    for name, boost in boosts.items():
        if name not in names:
            raise KstemError(f"{name!r} is not stemmed; choose from {', '.join(names)}")
        if not 0 <= boost < math.inf:
            raise KstemError(f"the boost of {name!r} is a number from 0 up, not {boost}")
    return boosts


def ordinary(tokens: list[Token]) -> list[str]:
    """The one reading of a text that phrases use."""
    return [token.text for token in tokens if token.kind not in EXTRA_KINDS]


def optional_terms(tokens: list[Token]) -> list[str]:
    """Whole compounds and bigrams, which no match requires: 정보검색 must still find 정보 검색."""
    return [token.text for token in tokens if token.kind in EXTRA_KINDS]


def match_query(
    text: str,
    boosts: Boosts,
    operator: str,
    stemmers: Sequence[Stemmer],
    most_clauses: int = MOST_CLAUSES,
) -> Query:
    """`stemmers` has one for each of the conventions that documents may be under."""
    if operator not in ("or", "and"):
        raise KstemError(f"operator is 'or' or 'and', not {operator!r}")
    room = most_clauses // len(boosts)  # a term costs a clause in each field
    if operator == "and" and sum(len(set(it.query_terms(text))) + 2 for it in stemmers) > room:
        stemmers = stemmers[:1]  # required terms cannot be cut to fit
    room = room // len(stemmers) - 2
    queries = [_match(text, boosts, operator, stemmer, room) for stemmer in stemmers]
    return _for_each_layout(queries, stemmers, boosts)


def _match(text: str, boosts: Boosts, operator: str, stemmer: Stemmer, room: int) -> Query:
    tokens = stemmer.tokenize(text)
    optional, fields = optional_terms(tokens), _fields(boosts, SUFFIX)
    if stemmer.conventions == 1:
        return _matching(ordinary(tokens), optional, fields, operator, room)
    required = stemmer.query_terms(text)
    share = max(room // 2, len(set(required)) if operator == "and" else 0)
    index_fields = _fields(boosts, INDEX_SUFFIX, _INDEX_WEIGHT)
    matching = _matching(required, optional, index_fields, operator, share)
    return _ranked(matching, ordinary(tokens), fields, room - share)


def _matching(
    required: list[str], optional: list[str], fields: Boosts, operator: str, room: int
) -> Query:
    if operator == "and":
        required = _distinct(required) if len(required) > room else required
        every = _clause("match", "cross_fields", required, fields, operator="and")
        return _ranked(every, optional, fields, room - len(required))
    terms, room = [*required, *optional], max(1, room)
    terms = _distinct(terms) if len(terms) > room else terms
    scored = _clause("match", "most_fields", terms[:room], fields)
    # A `terms` query is one clause however long it is: it matches, but does not rank.
    rest = [{"terms": {name: terms[room:], "boost": 0}} for name in fields if terms[room:]]
    return _any_of([scored, *rest])


def _ranked(query: Query, terms: list[str], fields: Boosts, room: int) -> Query:
    """The same matches, scored by these terms too."""
    terms = _distinct(terms)[: max(0, room)] if len(terms) > room else terms
    if not terms or "match_none" in query:
        return query
    return {"bool": {"must": [query], "should": [_clause("match", "most_fields", terms, fields)]}}


def phrase_query(text: str, boosts: Boosts, slop: int, stemmers: Sequence[Stemmer]) -> Query:
    if not 0 <= slop < POSITION_GAP:
        raise KstemError(f"slop is from 0 to {POSITION_GAP - 1}, or a phrase could span two values")
    queries = [_phrase(text, boosts, slop, stemmer) for stemmer in stemmers]
    return _for_each_layout(queries, stemmers, boosts)


def _phrase(text: str, boosts: Boosts, slop: int, stemmer: Stemmer) -> Query:
    terms = ordinary(stemmer.tokenize(text))
    exact = _clause("match_phrase", "phrase", terms, _fields(boosts, SUFFIX), slop=slop)
    fits = (5 * len(terms) + slop + 3) * len(boosts) <= MOST_CLAUSES
    if stemmer.conventions == 1 or not (fits and 0 < len(terms) <= _LONGEST_STACKED_PHRASE):
        return exact
    # Each term at a later position than the last, and no more positions passed than slop allows.
    too_far = {"query": " ".join([NEXT_POSITION] * (len(terms) + slop)), "ordered": True}
    in_order = {"query": f" {NEXT_POSITION} ".join(terms), "ordered": True}
    # Not `not_containing`, which also drops an interval that the other only overlaps.
    spread = {"match": {**in_order, "filter": {"containing": {"match": too_far}}}}
    in_a_row = {
        **in_order,
        "max_gaps": INDEX_POSITION_GAP - 1,
        "filter": {"not_contained_by": spread},
    }
    fields = _fields(boosts, INDEX_SUFFIX, _INDEX_WEIGHT).items()
    stacked = [{"intervals": {name: {"match": in_a_row, "boost": boost}}} for name, boost in fields]
    return _any_of([exact, *stacked])


def _for_each_layout(queries: list[Query], stemmers: Sequence[Stemmer], boosts: Boosts) -> Query:
    """Beside the others, a query of the old terms is only for documents with no index terms."""
    if len(queries) == 1:
        return queries[0]
    has_index_terms = [{"exists": {"field": name + INDEX_SUFFIX}} for name in boosts]
    return _any_of(
        {"bool": {"must": [query], "must_not": has_index_terms}} if it.conventions == 1 else query
        for query, it in zip(queries, stemmers, strict=True)
        if "match_none" not in query
    )


def _any_of(queries: Iterable[Query]) -> Query:
    first, *others = [*queries] or [{"match_none": {}}]
    return {"bool": {"should": [first, *others]}} if others else first


def _distinct(terms: list[str]) -> list[str]:
    return list(dict.fromkeys(terms))


def _fields(boosts: Boosts, suffix: str, weight: float = 1) -> Boosts:
    return {name + suffix: round(boost * weight, 9) for name, boost in boosts.items()}


def _clause(single: str, several: str, terms: list[str], fields: Boosts, **options: Any) -> Query:
    if not terms:
        return {"match_none": {}}
    options["query"] = " ".join(terms)
    if len(fields) == 1:
        [(name, boost)] = fields.items()
        return {single: {name: options if boost == 1 else {**options, "boost": boost}}}
    names = [name + ("" if boost == 1 else f"^{boost}") for name, boost in fields.items()]
    return {"multi_match": {**options, "type": several, "fields": names}}
