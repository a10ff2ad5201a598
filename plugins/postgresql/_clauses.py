"""What a person types, as clauses: the twin of libkstem/src/clauses.c."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

_ITEM = re.compile(
    r"""
    (?P<negation> - (?=[^\s0-9-]) )?
    (?: \(* ["“”] (?P<phrase> [^"“”]* ["“”] \S* )
      | (?! \(* ["“”] ) (?P<prefix> \S* [^\s*] ) \*+ (?!\S)
      | (?P<words> \S+ )
    )
    """,
    re.VERBOSE,
)


class Clause(NamedTuple):
    """AND opens a group, of which one clause must match, and OR joins the open group."""

    joined_by: Literal["AND", "OR", "NOT"]
    kind: str  # words, phrase or prefix
    text: str


def clauses(query: str) -> Iterator[Clause]:
    items = list(_ITEM.finditer(query))

    def is_or(at: int) -> bool:
        return at < len(items) and items[at][0] == "OR"

    def is_plain(at: int) -> bool:
        return at < len(items) and items[at]["words"] == items[at][0] and not is_or(at)

    may_join, at = False, 0
    while at < len(items):
        first, item = at, items[at]
        at += 1
        if is_or(first):
            continue
        kind = str(item.lastgroup)
        if item["negation"]:
            yield Clause("NOT", kind, item[kind])
        elif may_join and is_or(first - 1):
            yield Clause("OR", kind, item[kind])
        else:
            # OR takes one word on each side, so a word beside it stays a clause of its own.
            while is_plain(first) and is_plain(at) and not is_or(at + 1):
                at += 1
            yield Clause("AND", kind, query[item.start(kind) : items[at - 1].end(kind)])
        may_join = not item["negation"]
