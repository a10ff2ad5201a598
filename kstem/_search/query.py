"""The query language of `kstem search`. Every string is a query: stray syntax is passed over.

Whoosh's own parser does not suit typed Korean: it takes the ? of a question for a wildcard, cuts a
name at its spaces, and raises on some operators that are out of place.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from kstem import Stemmer, Token
from kstem._engine.token import EXTRA_KINDS
from kstem._text.normalise import normalise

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
class Word:
    """`extras` are the compounds and bigrams, which are never required."""

    terms: tuple[str, ...]
    extras: tuple[str, ...] = ()


@dataclass(frozen=True)
class Phrase:
    terms: tuple[str, ...]


@dataclass(frozen=True)
class Pattern:
    """Matches terms: * stands for any characters."""

    text: str


@dataclass(frozen=True)
class Not:
    operand: Node


@dataclass(frozen=True)
class Group:
    """`operator` is AND, OR, or empty for operands that only stand side by side."""

    operator: str
    operands: tuple[Node, ...]


Node = Word | Phrase | Pattern | Not | Group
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
                yield Pattern(re.sub(r"\*+", "*", normalise(match[0])))
            else:
                terms = _word(stemmer.tokenize(match["phrase"])).terms
                yield Phrase(terms) if terms else None


def _words(query: str, run: list[re.Match[str]], stemmer: Stemmer) -> Iterator[Word | None]:
    """Neighbouring words are analysed together, since a user's name may span several."""
    offset = run[0].start()
    starts = [match.start() - offset for match in run]
    tokens_by_word: list[list[Token]] = [[] for _ in run]
    for token in stemmer.tokenize(query[offset : run[-1].end()]):
        tokens_by_word[bisect_right(starts, token.start) - 1].append(token)
    covered = 0
    for start, tokens in zip(starts, tokens_by_word, strict=True):
        if tokens:
            covered = max(token.end for token in tokens)
        word = _word(tokens)
        if word.terms:
            yield word
        elif start >= covered:
            yield None


def _word(tokens: list[Token]) -> Word:
    return Word(
        tuple(token.text for token in tokens if token.kind not in EXTRA_KINDS),
        tuple(token.text for token in tokens if token.kind in EXTRA_KINDS),
    )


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
    return Group(operator, present) if len(present) > 1 else next(iter(present), None)
