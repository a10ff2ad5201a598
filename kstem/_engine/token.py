"""Tokens, and the options that say which of them to make."""

from __future__ import annotations

from typing import NamedTuple

BIGRAM_MARK = "_"
# The kernel knows the kinds by their place here. The last two share another token's position.
KINDS = ("noun", "predicate", "adverb", "foreign", "number", "other", "compound", "bigram")
EXTRA_KINDS = KINDS[-2:]
TERMS_MODE, BASIC_MODE = range(2)
COMPOUND_MODES = ("parts", "whole", "both")


class Token(NamedTuple):
    """A term, and where it came from: `start` and `end` index the caller's string.

    `kind` is noun, predicate, adverb, foreign, number or other, and these tokens are numbered by
    `position` without gaps. A compound or a bigram shares the position of the token before it.
    """

    text: str
    start: int
    end: int
    position: int
    kind: str


Token.__module__ = "kstem"


class Indexing(NamedTuple):
    compounds: str = "parts"
    predicates: bool = True
    bigrams: bool = False
    stop_words: frozenset[str] = frozenset()
    basic_forms: bool = False  # in place of terms: 깨끗하다 for 깨끗, and the unindexed words too


# One token for the basic form of each word: what `stem` and `nouns` are made from.
BASIC_FORMS = Indexing(compounds="whole", basic_forms=True)
