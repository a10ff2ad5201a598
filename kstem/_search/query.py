"""The query language of `kstem search`. Every string is a query: stray syntax is passed over.

Whoosh's own parser does not suit typed Korean: it takes the ? of a question for a wildcard, cuts a
name at its spaces, and raises on some operators that are out of place.
"""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from kstem import Stemmer, Token
from kstem._engine.token import EXTRA_KINDS
from kstem._text.normalise import normalise
from kstem.plugins._whoosh_tokens import phrase_tokens, word_tokens

_MAX_DEPTH = 40  # deeper brackets are passed over, which bounds the recursion
_LEXEME = re.compile(
    r"""
      ["“”] (?P<phrase> [^"“”]* ) ["“”]
    | (?P<syntax> [()] | (?:AND|OR|NOT) (?![^\s()"“”]) | (?<![^\s(]) - (?=[^\s\d-]) )
    | (?P<pattern> [^\s()"“”*]* \* [^\s()"“”]* )
    | (?P<word> [^\s()"“”]+ )
    """,
    re.VERBOSE,
)


@dataclass(frozen=True)
class QueryPart:
    """A match holds `required`, and is ranked on `terms`. `extras` are compounds and bigrams."""

    required: tuple[str, ...]
    terms: tuple[str, ...]
    extras: tuple[str, ...] = ()


@dataclass(frozen=True)
class Phrase:
    terms: tuple[str, ...]


@dataclass(frozen=True)
class Wildcard:
    """Matches terms: * stands for any characters. A prefix also matches as the `word` it is."""

    text: str
    word: QueryPart | None = None


@dataclass(frozen=True)
class Not:
    operand: Node


@dataclass(frozen=True)
class Clause:
    """`operator` is AND, OR, or empty for operands that only stand side by side."""

    operator: str
    operands: tuple[Node, ...]


Node = QueryPart | Phrase | Wildcard | Not | Clause
# Syntax is a string, and None is a word without terms, which an operator may yet apply to.
_Lexemes = deque[Node | str | None]


def parse(query: str, stemmer: Stemmer) -> Node | None:
    """The query's tree, or None if it has nothing to search for."""
    return _sequence(deque(_balanced(_lexemes(query, stemmer))))


def _lexemes(query: str, stemmer: Stemmer) -> Iterator[Node | str | None]:
    for kind, run in groupby(_LEXEME.finditer(query), lambda match: match.lastgroup):
        if kind == "word":
            yield from _words(query, list(run), stemmer)
            continue
        for match in run:
            if kind == "syntax":
                yield "NOT" if match[0] == "-" else match[0]
            elif kind == "pattern":
                yield _pattern(re.sub(r"\*+", "*", normalise(match[0])), stemmer)
            else:
                terms = tuple(token.text for token in phrase_tokens(stemmer, match["phrase"]))
                yield Phrase(terms) if terms else None


def _pattern(text: str, stemmer: Stemmer) -> Wildcard:
    """정보검색* and 메세지* begin no term, though the documents have those words."""
    prefix, _, rest = text.partition("*")
    tokens = word_tokens(stemmer, prefix)
    if rest or not tokens or tokens[-1].end < len(prefix) or tokens[-1].kind == "predicate":
        return Wildcard(text)
    return Wildcard(text, _word(tokens, stemmer.tokenize(prefix)))


def _words(query: str, run: list[re.Match[str]], stemmer: Stemmer) -> Iterator[QueryPart | None]:
    """Neighbouring words are analysed together. Those that a name or an amount spans are one."""
    offset = run[0].start()
    text = query[offset : run[-1].end()]
    required, ranked = deque(word_tokens(stemmer, text)), deque(stemmer.tokenize(text))
    taken: tuple[list[Token], list[Token]] = [], []
    for match in run:
        end = match.end() - offset
        for tokens, rest in zip(taken, (required, ranked), strict=True):
            while rest and rest[0].start < end:
                tokens.append(rest.popleft())
        if all(token.end <= end for tokens in taken for token in tokens):
            yield _word(*taken)
            taken = [], []


def _word(required: list[Token], ranked: list[Token]) -> QueryPart | None:
    # The pieces of an amount say little: 3 and 월 are in 2월 3일 too.
    amounts = [token for token in required if token.kind == "number"]
    inside = {at for amount in amounts for at in range(amount.start, amount.end)}
    words = [t for t in ranked if t.kind not in EXTRA_KINDS and t.start not in inside]
    terms = tuple(token.text for token in sorted(amounts + words, key=lambda token: token.start))
    extras = tuple(token.text for token in ranked if token.kind in EXTRA_KINDS)
    needed = tuple(token.text for token in required) or terms
    return QueryPart(needed, terms, extras) if needed else None


def _balanced(lexemes: Iterator[Node | str | None]) -> Iterator[Node | str | None]:
    depth = 0
    for lexeme in lexemes:
        if lexeme == "(":
            depth += 1
            if depth <= _MAX_DEPTH:
                yield lexeme
        elif lexeme == ")":
            if 0 < depth <= _MAX_DEPTH:
                yield lexeme
            depth = max(0, depth - 1)
        else:
            yield lexeme


def _sequence(lexemes: _Lexemes) -> Node | None:
    operands = []
    while lexemes and lexemes[0] != ")":
        operands.append(_joined("OR", lexemes))
    return _group("", operands)


def _joined(operator: str, lexemes: _Lexemes) -> Node | None:
    operands = []
    while True:
        operands.append(_joined("AND", lexemes) if operator == "OR" else _operand(lexemes))
        if not _take(operator, lexemes):
            return _group(operator, operands)


def _operand(lexemes: _Lexemes) -> Node | None:
    is_negated = False
    while _take("NOT", lexemes):
        is_negated = not is_negated
    node = None
    if _take("(", lexemes):
        node = _sequence(lexemes)
        _take(")", lexemes)
    elif lexemes and not isinstance(first := lexemes[0], str):
        node = first
        lexemes.popleft()
    return Not(node) if node and is_negated else node


def _take(syntax: str, lexemes: _Lexemes) -> bool:
    if lexemes and lexemes[0] == syntax:
        lexemes.popleft()
        return True
    return False


def _group(operator: str, operands: list[Node | None]) -> Node | None:
    present = tuple(filter(None, operands))
    return Clause(operator, present) if len(present) > 1 else next(iter(present), None)
