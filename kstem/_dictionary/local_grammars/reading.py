"""Reading files of local grammars: named patterns, lists of words, and rules."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from kstem._dictionary.compiled.records import Table
from kstem._dictionary.local_grammars import patterns as p
from kstem._dictionary.local_grammars.program import Effect, Reader
from kstem._dictionary.local_grammars.syntax import NAME, checked_characters, parse_pattern
from kstem._dictionary.resources.table import Source, at_line, content_lines
from kstem._errors import InputError
from kstem._text.normalise import normalise

PREFER = "prefer"  # the rules after this line are tried before those above it
_LONGEST_WORD = 30
_CLAUSES = ("match", "read", "index", "require", "claim", "drop", "finds", "misses")
_READERS = {reader.name.lower().replace("_", "-"): reader for reader in Reader}
_DEFINITION = re.compile(rf"({NAME})\s*=(.*)")
_TERM = re.compile(rf"(nouns of )?(\S+)(?: at ({NAME})(?:\.\.({NAME}))?)?")


class Grammar(NamedTuple):
    rules: list[p.Rule]  # in the order in which they are tried
    lists: list[p.Listed]


class _Statement(NamedTuple):
    line: int
    text: str
    body: list[tuple[int, str]]  # the indented lines under it


def _statements(source: Source) -> Iterator[_Statement]:
    statement = None
    for _, number, line in content_lines(source.lines()):
        is_clause = line.split()[0] in _CLAUSES  # an editor may have dropped its indent
        if statement and (line[0].isspace() or is_clause):
            statement.body.append((number, line.strip()))
            continue
        if statement:
            yield statement
        statement = _Statement(number, line.strip(), [])
    if statement:
        yield statement


def _words(source: str, body: Iterable[tuple[int, str]]) -> dict[str, str]:
    """A line `kg = 킬로그램 키로그램` gives its words a value; others stand for themselves."""
    words: dict[str, str] = {}
    for number, line in body:
        with at_line(source, number):
            cells = checked_characters(normalise(line)).split()
            value, cells = (cells[0], cells[2:]) if cells[1:2] == ["="] else ("", cells)
            if long := next((w for w in (value, *cells) if len(w) > _LONGEST_WORD), None):
                raise ValueError(f"{long} is longer than {_LONGEST_WORD} characters")
            if twice := next((w for w in cells if words.get(w, value) != value), None):
                raise ValueError(f"{twice} is in this list already, with another value")
            words |= dict.fromkeys(cells, value)
    return words


def _terms(text: str, is_required: bool) -> Iterator[p.Action]:
    if is_required:
        yield p.Action(Effect.REPLACE)
    for term in re.split(r",\s+", text) if text != "nothing" else ():
        if not (found := _TERM.fullmatch(" ".join(term.split()))):
            raise ValueError(f"{term!r} is no term; write {{n}}년, with no space, or {{n}}년 at n")
        effect = Effect((Effect.INDEX_NOUNS if found[1] else Effect.INDEX) + is_required)
        yield p.Action(effect, found[2], (found[3] or "", found[4] or found[3] or ""))


def _actions(clause: str, text: str) -> Iterable[p.Action]:
    if clause == "claim":
        if not re.fullmatch(NAME, text):
            raise ValueError("`claim` takes the name of a group")
        return [p.Action(Effect.CLAIM, text)]
    if clause == "drop":
        if not re.fullmatch(NAME, text):
            raise ValueError("`drop` takes the name of a capture")
        return [p.Action(Effect.DROP, span=(text, text))]
    return _terms(text, clause == "require")


def _clauses(source: str, body: Iterable[tuple[int, str]]) -> list[tuple[int, str, str]]:
    """A line that starts with no clause's name goes on with the pattern above it."""
    clauses: list[tuple[int, str, str]] = []
    for number, line in body:
        clause, *rest = line.split(maxsplit=1)
        if clause in _CLAUSES:
            clauses.append((number, clause, "".join(rest)))
        elif clauses and clauses[-1][1] == "match":
            clauses[-1] = (*clauses[-1][:2], f"{clauses[-1][2]} {line}")
        else:
            raise InputError(source, number, f"no clause {clause!r}; use {', '.join(_CLAUSES)}")
    return clauses


def _read_clause(rule: p.Rule, line: int, clause: str, text: str) -> None:
    if clause in ("finds", "misses"):
        query, bar, document = map(str.strip, text.partition(" | "))
        if not (query and bar and document):
            raise ValueError(f"write `{clause} QUERY | TEXT`")
        rule.examples.append(p.Example(rule.source, line, query, document, clause == "finds"))
    elif clause == "read":
        if text not in _READERS:
            raise ValueError(f"no reader {text!r}; use {' or '.join(_READERS)}")
        rule.reader = _READERS[text]
    else:
        rule.actions += ((line, action) for action in _actions(clause, text))


def _rule(source: str, statement: _Statement, names: dict[str, p.Pattern]) -> p.Rule:
    rule = p.Rule(statement.text.split(maxsplit=1)[1], source, statement.line)
    for number, clause, text in _clauses(source, statement.body):
        with at_line(source, number):
            if clause in ("match", "read") and (rule.pattern or rule.reader is not None):
                raise ValueError("a rule has one `match`; part its choices with |")
            if clause == "match":
                rule.pattern = parse_pattern(text, names)
            else:
                _read_clause(rule, number, clause, text)
    if bool(rule.pattern) != bool(rule.actions) or not (rule.pattern or rule.reader is not None):
        cause = f"the rule {rule.name} needs a `match`, and an `index` or a `require`"
        raise InputError(source, rule.line, cause)
    return rule


def read_grammar(sources: Iterable[Source]) -> Grammar:
    """A later file may use the names of an earlier one, and its rules are tried first."""
    names, grammar = dict(p.BUILT_IN), Grammar([], [])
    for source in sources:
        place = 0
        for statement in _statements(source):
            keyword, *rest = statement.text.split()
            with at_line(source.name, statement.line):
                if keyword == "rule" and rest:
                    grammar.rules.insert(place, _rule(source.name, statement, names))
                    place += 1
                elif keyword == "list" and len(rest) == 1 and re.fullmatch(NAME, rest[0]):
                    if not (words := _words(source.name, statement.body)):
                        raise ValueError("the list is empty; indent its words on the lines below")
                    listed = p.Listed(Table.GRAMMAR_WORDS, len(grammar.lists) + 1, words=words)
                    grammar.lists.append(listed)
                    names[rest[0]] = listed
                elif found := _DEFINITION.fullmatch(statement.text):
                    text = " ".join([found[2], *(line for _, line in statement.body)])
                    names[found[1]] = parse_pattern(text, names)
                elif statement.text == PREFER and not statement.body:
                    place = 0
                else:
                    raise ValueError("expected `rule NAME`, `list NAME` or `NAME = pattern`")
    return grammar
