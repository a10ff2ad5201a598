"""Query DSL over the terms. `match` and its kin have no syntax, so text is only ever text."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from kstem.plugins.elasticsearch._documents import SUFFIX
from kstem.plugins.elasticsearch._mapping import POSITION_GAP

from kstem import KstemError, Stemmer, Token
from kstem._engine.token import EXTRA_KINDS

Query = dict[str, Any]

MOST_CLAUSES = 960  # a server may allow only 1,024, and the caller may add filters


def ordinary(tokens: list[Token]) -> list[Token]:
    """The one reading of a text that phrases use."""
    return [token for token in tokens if token.kind not in EXTRA_KINDS]


def match_query(
    text: str,
    boosts: Mapping[str, float],
    operator: str,
    stemmer: Stemmer,
    most_clauses: int = MOST_CLAUSES,
) -> Query:
    if operator not in ("or", "and"):
        raise KstemError(f"operator is 'or' or 'and', not {operator!r}")
    tokens = stemmer.tokenize(text)
    room = max(1, most_clauses // len(boosts) - 1)  # a term costs a clause in each field
    if len(tokens) > room:
        tokens = _distinct(tokens)
    if operator == "or":
        scored = _clause("match", "most_fields", tokens[:room], boosts)
        if rest := [token.text for token in tokens[room:]]:
            # A `terms` query is one clause however long it is: it matches, but does not rank.
            found = [{"terms": {name + SUFFIX: rest, "boost": 0}} for name in boosts]
            return {"bool": {"should": [scored, *found]}}
        return scored
    required = _clause("match", "cross_fields", ordinary(tokens), boosts, operator="and")
    # Extra terms only raise the score: 정보검색 must still find 정보 검색.
    if extras := [token for token in tokens[:room] if token.kind in EXTRA_KINDS]:
        optional = _clause("match", "most_fields", extras, boosts)
        return {"bool": {"must": [required], "should": [optional]}}
    return required


def _distinct(tokens: list[Token]) -> list[Token]:
    """Each term once, with the extra ones last."""
    firsts: dict[str, Token] = {}
    for token in sorted(tokens, key=lambda token: token.kind in EXTRA_KINDS):
        firsts.setdefault(token.text, token)
    return list(firsts.values())


def phrase_query(text: str, boosts: Mapping[str, float], slop: int, stemmer: Stemmer) -> Query:
    if not 0 <= slop < POSITION_GAP:
        raise KstemError(f"slop is from 0 to {POSITION_GAP - 1}, or a phrase could span two values")
    return _clause("match_phrase", "phrase", ordinary(stemmer.tokenize(text)), boosts, slop=slop)


def _clause(
    single: str, several: str, tokens: list[Token], boosts: Mapping[str, float], **options: Any
) -> Query:
    if not tokens:
        return {"match_none": {}}
    options["query"] = " ".join(token.text for token in tokens)
    if len(boosts) == 1:
        [(name, boost)] = boosts.items()
        return {single: {name + SUFFIX: options if boost == 1 else {**options, "boost": boost}}}
    names = [name + SUFFIX + ("" if boost == 1 else f"^{boost}") for name, boost in boosts.items()]
    return {"multi_match": {**options, "type": several, "fields": names}}
