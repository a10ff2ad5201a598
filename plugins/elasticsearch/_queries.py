"""Query DSL over the terms. `match` and its kin have no syntax, so text is only ever text."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from kstem.plugins.elasticsearch._documents import SUFFIX
from kstem.plugins.elasticsearch._mapping import POSITION_GAP

from kstem import KstemError, Stemmer, Token
from kstem._engine.token import EXTRA_KINDS

Query = dict[str, Any]


def ordinary(tokens: list[Token]) -> list[Token]:
    """The one reading of a text that phrases use."""
    return [token for token in tokens if token.kind not in EXTRA_KINDS]


def match_query(text: str, boosts: Mapping[str, float], operator: str, stemmer: Stemmer) -> Query:
    if operator not in ("or", "and"):
        raise KstemError(f"operator is 'or' or 'and', not {operator!r}")
    tokens = stemmer.tokenize(text)
    if operator == "or":
        return _clause("match", "most_fields", tokens, boosts)
    required = _clause("match", "cross_fields", ordinary(tokens), boosts, operator="and")
    # Extra terms only raise the score: 정보검색 must still find 정보 검색.
    if extras := [token for token in tokens if token.kind in EXTRA_KINDS]:
        optional = _clause("match", "most_fields", extras, boosts)
        return {"bool": {"must": [required], "should": [optional]}}
    return required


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
