"""Parsing one pattern. A fault is a ValueError with its cause; the caller knows the line."""

import re
from collections.abc import Mapping
from dataclasses import replace

from kstem._dictionary.local_grammars import patterns as p
from kstem._dictionary.local_grammars.program import (
    FARTHEST_BACK,
    LONGEST_MATCH,
    Instruction,
    Look,
    Op,
    Test,
)
from kstem._text.normalise import normalise

NAME = r"[^\W\d][\w-]*"
_TOKEN = re.compile(
    rf'"(?:[^"\\]|\\.)*"|\[(?:[^\]\\]|\\.)*\]|<[^<>]*>|\{{[^{{}}]*\}}|:?{NAME}|\S', re.DOTALL
)
_RANGE = re.compile(r"(\\.|.)(?:-(\\.|.))?", re.DOTALL)
_BOUNDS = re.compile(r"\{(\d{1,4})(?:,(\d{1,4}))?\}")
_IN_RANGE = re.compile(rf"<({NAME})(?: - ({NAME}))? in (\d{{1,5}})\.\.(\d{{1,5}})>")
_IS_LISTED = re.compile(rf"<((?:{NAME} )+)is a noun>")
_LOOKS = {kind.name.lower(): kind for kind in Look}


def checked_characters(text: str) -> str:
    if strange := next((c for c in text if c > "\uffff" or "\ud800" <= c <= "\udfff"), None):
        raise ValueError(f"U+{ord(strange):X} cannot be used: rules end at U+FFFF")
    return text


def _unescaped(text: str) -> str:
    return checked_characters(re.sub(r"\\(.)", r"\1", text))


def _ranges(token: str, is_written: bool) -> p.Ranges:
    ranges = []
    for low, high in _RANGE.findall(token[1:-1]):
        first, last = _unescaped(low), _unescaped(high or low)
        if first > last or first < "\ud800" < last or first == "\0":
            raise ValueError(f"{first}-{last} in {token} is no range of characters")
        changed = next((c for c in (first, last) if normalise(c) != c), None)
        if changed and not is_written:
            raise ValueError(
                f"{token} holds {changed}, but rules see it as {normalise(changed)!r};"
                " write that, or put `written` before the brackets"
            )
        ranges.append((ord(first), ord(last)))
    if not ranges or token.startswith("[^"):
        raise ValueError(f"{token} lists no characters; to exclude some, use `not [...]`")
    return tuple(sorted(ranges))


def _literal(token: str) -> p.Sequence:
    text = normalise(_unescaped(token[1:-1]))
    return p.Sequence(tuple(p.Characters(((ord(c), ord(c)),)) for c in text))


def _test(token: str) -> p.Pattern:
    token = " ".join(token.split())
    if listed := _IS_LISTED.fullmatch(token):
        return p.IsListed(tuple(listed[1].split()))
    if not (found := _IN_RANGE.fullmatch(token)):
        raise ValueError(f"{token} is no test; write <n in 1..12> or <w is a noun>")
    lowest, highest = int(found[3]), int(found[4])
    if not lowest <= highest <= 0xFFFF:
        raise ValueError(f"the range in {token} must rise, and end by 65535")
    if found[1] == "length":
        return p.Primitive(Instruction(Op.TEST, Test.LENGTH, lowest, highest))
    return p.InRange(found[1], found[2] or "", lowest, highest)


def _repeated(body: p.Pattern, token: str) -> p.Pattern:
    bounds = _BOUNDS.fullmatch("{0,1}" if token == "?" else token.replace(" ", ""))
    if not bounds:
        raise ValueError(f"a repeat needs a greatest count, as in {{1,8}}; found {token}")
    least, most = int(bounds[1]), int(bounds[2] or bounds[1])
    if not (least <= most and 0 < most <= LONGEST_MATCH):
        raise ValueError(f"the counts in {token} must rise, and end between 1 and {LONGEST_MATCH}")
    if isinstance(body, p.Characters) and body.least == body.most == 1:
        return replace(body, least=least, most=most)
    return (
        p.Choice((body, p.Sequence())) if (least, most) == (0, 1) else p.Repeat(body, least, most)
    )


class _Parser:
    def __init__(self, text: str, names: Mapping[str, p.Pattern]) -> None:
        self._tokens = _TOKEN.findall(text)[::-1]
        self._names = names

    def _peek(self) -> str:
        return self._tokens[-1] if self._tokens else ""

    def _take(self, wanted: str) -> str:
        if not self._tokens:
            raise ValueError(f"the pattern ends where {wanted} should come")
        return self._tokens.pop()

    def whole(self) -> p.Pattern:
        pattern = self._choice()
        if self._tokens:
            raise ValueError("a ) has no ( before it")
        return pattern

    def _choice(self) -> p.Pattern:
        branches = [self._sequence()]
        while self._peek() == "|":
            self._tokens.pop()
            branches.append(self._sequence())
        return branches[0] if len(branches) == 1 else p.Choice(tuple(branches))

    def _sequence(self) -> p.Pattern:
        parts = [self._item()]
        while self._peek() not in ("", "|", ")"):
            parts.append(self._item())
        return parts[0] if len(parts) == 1 else p.Sequence(tuple(parts))

    def _item(self) -> p.Pattern:
        if self._peek() in _LOOKS:
            return p.Looking(_LOOKS[self._tokens.pop()], self._item())
        item = self._atom()
        while self._peek()[:1] in tuple("?*+{>:"):
            token = self._tokens.pop()
            if token == ">":
                text = self._take("a text in quotes")
                if len(text) < 2 or text[0] != '"':
                    raise ValueError(f"a text in quotes must follow >; found {text}")
                item = p.Rewrite(item, normalise(_unescaped(text[1:-1])))
            elif token == ":":
                raise ValueError("a capture's name must follow : with no space, as in NUMBER:n")
            else:
                item = p.Capture(token[1:], item) if token[0] == ":" else _repeated(item, token)
        return item

    def _atom(self) -> p.Pattern:
        token = self._take("a text, a set or a name")
        if token == "(":
            inner = self._choice()
            self._take("a )")
            return p.Sequence((inner,))
        if token == "after":
            return self._after()
        if token == "unclaimed":
            return p.Unclaimed(self._take("the name of a group"))
        if token == "written":
            if (token := self._take("a set"))[0] != "[" or len(token) < 2:
                raise ValueError(f"a set in brackets must follow `written`; found {token}")
            return p.Characters(_ranges(token, True), is_written=True)
        if token in ('"', "[", "<"):
            raise ValueError(f"a {token} is not closed")
        if token[0] == '"':
            return _literal(token)
        if token[0] == "[":
            return p.Characters(_ranges(token, False))
        if token[0] == "<":
            return _test(token)
        if token in self._names:
            return self._names[token]
        if re.fullmatch(NAME, token):
            raise ValueError(f'{token} is not defined above; to match it as text, write "{token}"')
        raise ValueError(f'{token} cannot stand here; to match it as text, write "{token}"')

    def _after(self) -> p.After:
        def sets(pattern: p.Pattern) -> list[p.Ranges]:
            match pattern:
                case p.Sequence(parts):
                    return [ranges for part in parts for ranges in sets(part)][: FARTHEST_BACK + 1]
                case p.Characters(ranges, 1, 1, False):
                    return [ranges]
            raise ValueError("`after` takes a text, a set, or several of them in parentheses")

        if not 0 < len(found := sets(self._atom())) <= FARTHEST_BACK:
            raise ValueError(f"`after` sees from 1 to {FARTHEST_BACK} characters")
        return p.After(tuple(found))


def parse_pattern(text: str, names: Mapping[str, p.Pattern]) -> p.Pattern:
    try:
        return _Parser(text, names).whole()
    except RecursionError:
        raise ValueError("the pattern is nested too deeply") from None
