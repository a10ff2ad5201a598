"""Tokens, and the options that say which of them to make."""

from typing import NamedTuple

from kstem._dictionary.views import BASIC, FOLDED, OLD, WRITTEN

BIGRAM_MARK = "_"
# The kernel knows the kinds by their place here. The last three share another token's position.
KINDS = (
    "noun",
    "predicate",
    "adverb",
    "foreign",
    "number",
    "other",
    "compound",
    "bigram",
    "addition",
)
EXTRA_KINDS = KINDS[-3:]
TERMS_MODE, BASIC_MODE, INDEX_MODE, QUERY_MODE = range(4)
MODES = {"terms": TERMS_MODE, "index": INDEX_MODE, "query": QUERY_MODE}
COMPOUND_MODES = ("parts", "whole", "both")
CONVENTIONS = 2


class Token(NamedTuple):
    """A term, and where it came from: `start` and `end` index the caller's string.

    `kind` is noun, predicate, adverb, foreign, number or other, and these tokens are numbered by
    `position` without gaps. A compound, a bigram or an addition (what the index holds beside the
    terms) shares the position of the token before it.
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
    spellings: bool = True
    conventions: int = CONVENTIONS

    @property
    def is_old(self) -> bool:
        return self.conventions == 1

    @property
    def view(self) -> int:
        if self.basic_forms:
            return BASIC
        return OLD if self.is_old else FOLDED if self.spellings else WRITTEN


# One token for the basic form of each word: what `stem` and `nouns` are made from.
BASIC_FORMS = Indexing(compounds="whole", basic_forms=True)
