"""Which of a stemmer's tokens Whoosh gets for a document, a word, a phrase and a pattern."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import Literal

from kstem import Stemmer, Token
from kstem._engine.long_texts import tokens_by_stretch
from kstem._engine.token import EXTRA_KINDS
from kstem._stemmer import runtime_of
from kstem._text.normalise import normalise

_NAME_WORD = "name word"
STACKED_KINDS = frozenset({*EXTRA_KINDS, _NAME_WORD})
_SPACE = re.compile(r"\s")
_WORD = re.compile(r"\S+")


def all_tokens(
    stemmer: Stemmer, text: str, mode: Literal["terms", "index", "query"] = "terms"
) -> Iterator[Token]:
    tokenize = partial(stemmer.tokenize, mode=mode)
    return chain.from_iterable(tokens_by_stretch(tokenize, text, runtime_of(stemmer)))


def document_tokens(stemmer: Stemmer, text: str) -> Iterator[Token]:
    """With the words of each name that has spaces: the parser cuts an unquoted query at spaces."""
    for token in all_tokens(stemmer, text, "index"):
        yield token
        term, start, end, position, kind = token
        if end - start > len(term) and kind not in EXTRA_KINDS and _SPACE.search(text, start, end):
            for word in _WORD.finditer(text, start, end):
                parts = (*phrase_tokens(stemmer, word[0]), *word_tokens(stemmer, word[0]))
                at = word.start()
                for part, first, last in dict.fromkeys(each[:3] for each in parts):
                    yield Token(part, at + first, at + last, position, _NAME_WORD)


def word_tokens(stemmer: Stemmer, text: str) -> list[Token]:
    """What a match must hold."""
    return [token for token in all_tokens(stemmer, text, "query") if token.kind not in EXTRA_KINDS]


def phrase_tokens(stemmer: Stemmer, text: str) -> list[Token]:
    """One for each position. A lone word that may be a noun is one, in quotes too: "가면"."""
    tokens = [token for token in all_tokens(stemmer, text) if token.kind not in EXTRA_KINDS]
    if len(tokens) == 1:
        required = word_tokens(stemmer, text)
        if [token.kind for token in required] == ["noun"]:
            return required
    return tokens


def pattern_token(stemmer: Stemmer, text: str) -> Token:
    """Not stemmed, but a whole noun is spelled as the index has it: 메세지* is 메시지*."""
    term = normalise(text)
    if stemmer.conventions > 1:
        tokens = word_tokens(stemmer, term)
        if [(t.start, t.end, t.kind) for t in tokens] == [(0, len(term), "noun")]:
            term = tokens[0].text
    return Token(term, 0, len(text), 0, "other")
