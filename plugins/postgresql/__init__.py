"""PostgreSQL's text search where no extension can be installed, as on RDS or Supabase.

`tsvector` and `tsquery` give the values of the extension's `kstem_tsvector` and `kstem_tsquery`, as
literals to bind: `INSERT ... VALUES (%s::tsvector)` and `WHERE terms @@ %s::tsquery`.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import Literal

from kstem.plugins.postgresql._clauses import Clause, clauses

import kstem
from kstem import KstemError, Stemmer, Token
from kstem._engine.token import EXTRA_KINDS
from kstem._text.normalise import normalise

__all__ = ["tsquery", "tsvector"]

# The limits of PostgreSQL's own to_tsvector.
_LAST_POSITION = 16383
_MOST_POSITIONS = 255
_LONGEST_LEXEME = 2046  # bytes


def tsvector(text: str, *, stemmer: Stemmer | None = None) -> str:
    """A document's terms with their positions, as a literal of the type tsvector."""
    positions: dict[str, list[int]] = {}
    for term, number in _numbered(text, stemmer or kstem._default()):
        held, position = positions.setdefault(term, []), min(number, _LAST_POSITION)
        if len(held) < _MOST_POSITIONS and held[-1:] != [position]:
            held.append(position)
    return " ".join(
        f"{_quoted(term)}:{','.join(map(str, held))}"
        for term, held in sorted(positions.items())
        if _fits(term)
    )


def tsquery(
    query: str, require: Literal["all", "any"] = "all", *, stemmer: Stemmer | None = None
) -> str:
    """What a person typed, as a literal of the type tsquery. Every string is a query.

    The syntax is words, "a phrase", OR, -word and prefix*. `require` says how many of the words a
    match must hold. A query without terms gives the empty literal, which matches nothing.
    """
    if require not in ("all", "any"):
        raise KstemError(f"a query requires 'all' or 'any' of its words, not {require!r}")
    groups: list[list[str]] = [[]]
    unwanted = []
    for clause in clauses(query):
        if clause.joined_by == "AND" and require == "all":
            groups.append([])
        literal = _clause(clause, require == "any", stemmer or kstem._default())
        if clause.joined_by != "NOT":
            groups[-1].append(literal)
        elif literal:
            unwanted.append(f"!{literal}")
    return _joined(" & ", [*(_joined(" | ", group) for group in groups), *unwanted])


def _required(text: str, stemmer: Stemmer) -> list[Token]:
    return [token for token in stemmer.tokenize(text, "query") if token.kind not in EXTRA_KINDS]


def _numbered(text: str, stemmer: Stemmer) -> Iterator[tuple[str, int]]:
    """Index terms, numbered so that query terms stand in a row: KSTEM_PHRASE_INDEX, but from 1."""
    # The library groups tokens by their place in the normalised text, where those of ¼ lie apart.
    normal = normalise(text)
    if normal != text and stemmer.index_terms(normal) == stemmer.index_terms(text):
        text = normal
    unmet = Counter(token[:3] for token in _required(text, stemmer))
    groups: list[list[Token]] = []
    for token in stemmer.tokenize(text, "index"):
        if not groups or token.start > groups[-1][0].start:
            groups.append([])
        groups[-1].append(token)
    opened = 0
    for group in groups:
        numbers, count = [], 0
        for token in group:
            if unmet[token[:3]] and token.kind not in ("compound", "bigram"):
                unmet[token[:3]] -= 1
                count += 1
            numbers.append(count)
        # What comes before the group's first required token shares that token's position.
        for token, number in zip(group, numbers, strict=True):
            yield token.text, max(1, opened + max(number, min(count, 1)))
        opened += count


def _clause(clause: Clause, is_any: bool, stemmer: Stemmer) -> str:
    if is_any and clause.kind == "words" and clause.joined_by != "NOT":
        tokens = stemmer.tokenize(clause.text, "query") + stemmer.tokenize(clause.text)
        return _joined(" | ", sorted({_quoted(t.text) for t in tokens if _fits(t.text)}))
    tokens = [token for token in _required(clause.text, stemmer) if _fits(token.text)]
    lexemes = [_quoted(token.text) for token in tokens]
    if clause.kind == "phrase":
        for at, (before, token) in enumerate(pairwise(tokens), 1):
            lexemes[at] = f"<{min(token.position - before.position, _LAST_POSITION)}> {lexemes[at]}"
        return _joined(" ", lexemes)
    if clause.kind == "prefix" and lexemes:
        lexemes[-1] += ":*"
    return _joined(" & ", sorted(set(lexemes)))


def _joined(operator: str, operands: list[str]) -> str:
    present = list(filter(None, operands))
    return f"({operator.join(present)})" if len(present) > 1 else "".join(present)


def _fits(term: str) -> bool:
    return len(term.encode()) <= _LONGEST_LEXEME


def _quoted(term: str) -> str:
    return "'" + term.replace("\\", "\\\\").replace("'", "''") + "'"
