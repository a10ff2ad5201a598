"""The query language of `kstem search`. Every string is a query: stray syntax is passed over.

Whoosh's own parser does not suit typed Korean: it takes the ? of a question for a wildcard, cuts a
name at its spaces, and raises on some operators that are out of place.
"""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import accumulate, groupby

from kstem import Stemmer, Token
from kstem._engine.token import EXTRA_KINDS
from kstem._text.normalise import normalise
from kstem.plugins._whoosh_tokens import phrase_tokens, word_tokens

_MAX_DEPTH = 40  # deeper brackets are passed over, which bounds the recursion
_OPERATORS = ("AND", "OR", "NOT", "-")
_CONTEXT = 40  # characters
_GLUED = re.compile(r"\S*\w\S*\Z|\S*[(]\Z")
_LEXEME = re.compile(
    r"""
      ["“”] (?P<phrase> [^"“”]* ) ["“”]
    | (?P<syntax> [()] | (?:AND|OR|NOT) (?![^\s()"“”]) | (?<![^\s(]) (?<![가-힣]\() - (?=[^\s\d-]) )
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
    is_predicate: bool = False  # or an adverb


@dataclass(frozen=True)
class Phrase:
    terms: tuple[str, ...]


@dataclass(frozen=True)
class Wildcard:
    """Matches terms: * stands for any characters. A prefix also matches as the `word` it is.

    Where no term has its shape, the * is only a sign, as in 2*3, and it is read `as_written`.
    """

    text: str
    word: QueryPart | None = None
    as_written: QueryPart | None = None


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
    for kind, run in groupby(_without_plain_brackets(query), lambda match: match.lastgroup):
        if kind == "word":
            yield from _words(query, list(run), stemmer)
            continue
        for match in run:
            if kind == "syntax":
                yield "NOT" if match[0] == "-" else match[0]
            elif kind == "pattern":
                yield _pattern(re.sub(r"\*+", "*", normalise(match[0])), stemmer)
            else:
                tokens = _in_context(phrase_tokens, stemmer, query, *match.span("phrase"))
                yield Phrase(tuple(token.text for token in tokens)) if tokens else None


def _without_plain_brackets(query: str) -> list[re.Match[str]]:
    """Brackets group only where an operator is in or beside them. Others are text: (주)카카오."""
    matches = list(_LEXEME.finditer(query))
    operators = list(accumulate((m[0] in _OPERATORS for m in matches), initial=0))
    plain: set[int] = set()
    opened = []
    for at, match in enumerate(matches):
        if match[0] == "(":
            opened.append(at)
        elif match[0] == ")":
            first = opened.pop() if opened else at
            if operators[max(first - 1, 0)] == operators[min(at + 2, len(matches))]:
                plain.update((first, at))
    plain.update(at for at in opened if operators[max(at - 1, 0)] == operators[-1])
    return [match for at, match in enumerate(matches) if at not in plain]


def _in_context(
    tokens_of: Callable[[Stemmer, str], list[Token]],
    stemmer: Stemmer,
    query: str,
    start: int,
    end: int,
) -> list[Token]:
    """The tokens of a stretch, read with what it is glued to: in "인공지능"을, 을 is a particle."""
    glued = _GLUED.search(query, max(start - _CONTEXT, 0), start)
    offset = glued.start() if glued and glued[0] not in _OPERATORS else start
    tokens = tokens_of(stemmer, query[offset:end])
    moved = (t._replace(start=t.start + offset, end=t.end + offset) for t in tokens)
    return [token for token in moved if token.end > start]


def _pattern(text: str, stemmer: Stemmer) -> Wildcard:
    """정보검색* and 메세지* begin no term, though the documents have those words."""
    prefix, _, rest = text.partition("*")
    tokens = word_tokens(stemmer, prefix)
    if rest or not tokens or tokens[-1].end < len(prefix) or tokens[-1].kind == "predicate":
        return Wildcard(text, None, _word(word_tokens(stemmer, text), stemmer.tokenize(text)))
    return Wildcard(text, _word(tokens, stemmer.tokenize(prefix)))


def _words(query: str, run: list[re.Match[str]], stemmer: Stemmer) -> Iterator[QueryPart | None]:
    """Neighbouring words are analysed together. Those that a name or an amount spans are one."""
    required, ranked = (
        deque(_in_context(tokens_of, stemmer, query, run[0].start(), run[-1].end()))
        for tokens_of in (word_tokens, Stemmer.tokenize)
    )
    taken: tuple[list[Token], list[Token]] = [], []
    for match in run:
        end = match.end()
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
    is_predicate = all(token.kind in ("predicate", "adverb") for token in required or words)
    return QueryPart(needed, terms, extras, is_predicate) if needed else None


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
