"""Which characters can open a match, so that a runtime need not try most rules at most places."""

from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple

from kstem._dictionary.compiled.records import Table
from kstem._dictionary.local_grammars import patterns as p
from kstem._dictionary.local_grammars.program import BEFORE_DIGIT, Instruction, Look, Op
from kstem._dictionary.resources.rules import Rules
from kstem._text.characters import DIGIT, HANGUL

ANY: p.Ranges = ((0, 0xFFFF),)
_SPACE = (ord(" "), ord(" "))
_SCRIPTS = {DIGIT: (ord("0"), ord("9")), HANGUL: (ord("가"), ord("힣"))}


def _union(*sets: p.Ranges) -> p.Ranges:
    joined: list[tuple[int, int]] = []
    for low, high in sorted(pair for ranges in sets for pair in ranges):
        if joined and low <= joined[-1][1] + 1:
            low, earlier = joined.pop()
            high = max(high, earlier)
        joined.append((low, high))
    return tuple(joined)


def _set_of(characters: Iterable[str]) -> p.Ranges:
    return _union(tuple((ord(c), ord(c)) for c in characters))


def _outside(ranges: p.Ranges, script: tuple[int, int]) -> p.Ranges:
    below = ((low, min(high, script[0] - 1)) for low, high in ranges if low < script[0])
    above = ((max(low, script[1] + 1), high) for low, high in ranges if high > script[1])
    return (*below, *above)


def _meets(ranges: p.Ranges, script: tuple[int, int]) -> bool:
    return any(low <= script[1] and script[0] <= high for low, high in ranges)


class _Reach(NamedTuple):
    """What a pattern can read, if the text opens with a run of one script."""

    first: p.Ranges = ()
    second: p.Ranges = ()
    past_run: p.Ranges = ()  # the first character after the run and any one space
    may_be_empty: bool = True
    may_be_one: bool = False
    may_stay_in_run: bool = True
    may_end_at_space: bool = False


def _either(a: _Reach, b: _Reach) -> _Reach:
    return _Reach(
        _union(a.first, b.first),
        _union(a.second, b.second),
        _union(a.past_run, b.past_run),
        a.may_be_empty or b.may_be_empty,
        a.may_be_one or b.may_be_one,
        a.may_stay_in_run or b.may_stay_in_run,
        a.may_end_at_space or b.may_end_at_space,
    )


def _then(a: _Reach, b: _Reach) -> _Reach:
    return _Reach(
        _union(a.first, b.first * a.may_be_empty),
        _union(a.second, b.second * a.may_be_empty, b.first * a.may_be_one),
        _union(a.past_run, b.past_run * a.may_stay_in_run, b.first * a.may_end_at_space),
        a.may_be_empty and b.may_be_empty,
        (a.may_be_empty and b.may_be_one) or (a.may_be_one and b.may_be_empty),
        a.may_stay_in_run and b.may_stay_in_run,
        (a.may_stay_in_run and b.may_end_at_space) or (a.may_end_at_space and b.may_be_empty),
    )


class _Analysis:
    def __init__(self, rules: Rules | None, script: tuple[int, int]) -> None:
        self._rules, self._script = rules, script

    def _of_sets(self, first: p.Ranges, later: p.Ranges, least: int = 1) -> _Reach:
        stays = _meets(first, self._script)
        past_run = _outside(_union(first, later * stays), self._script)
        has_space = _meets(past_run, _SPACE)
        past_run = _union(_outside(past_run, _SPACE), later * has_space)
        return _Reach(first, later, past_run, least == 0, least <= 1, stays or not least, has_space)

    def _of_words(self, words: list[str]) -> _Reach:
        outside = [[c for c in w if _outside(_set_of(c), self._script)][:1] for w in words]
        return _Reach(
            _set_of("".join(word[0] for word in words)),
            _set_of("".join(word[1:2] for word in words)),
            _set_of("".join(c for found in outside for c in found)),
            False,
            any(len(word) == 1 for word in words),
            not all(outside),
        )

    def _of_listed(self, listed: p.Listed) -> _Reach:
        if listed.words:
            return self._of_words(list(listed.words))
        if self._rules:
            rule = "dot" if listed.table == Table.DOTS else "counter"
            return self._of_words(list(self._rules[rule]))
        return self._of_sets(ANY, ANY)

    def _of_number(self, instruction: Instruction) -> _Reach:
        digits, rules = (_SCRIPTS[DIGIT],), self._rules
        numerals: p.Ranges = (_SCRIPTS[HANGUL],)
        multipliers = numerals
        marks: p.Ranges = ((ord("!"), ord("~")),)
        if rules:
            numerals, marks = _set_of(rules["numeral"]), _set_of(rules["mark"].values())
            multipliers = _set_of(key for key, value in rules["numeral"].items() if int(value) > 9)
        if instruction.a:
            reach = self._of_sets(numerals, _union(numerals, (_SPACE,)))
            return reach._replace(may_end_at_space=False)
        reach = self._of_sets(digits, _union(digits, marks))
        if self._script == _SCRIPTS[DIGIT]:
            reach = reach._replace(past_run=_set_of(chr(BEFORE_DIGIT)))
        if instruction.op == Op.NUMBER:
            return reach
        return _then(reach, self._of_sets(multipliers, ANY))

    def of(self, pattern: p.Pattern) -> _Reach:
        match pattern:
            case p.Characters(ranges, least, most, is_written):
                ranges = ANY if is_written else ranges
                return self._of_sets(ranges, ranges * (most > 1), least)
            case p.Listed():
                return self._of_listed(pattern)
            case p.Primitive(instruction) if instruction.op in (Op.NUMBER, Op.AMOUNT):
                return self._of_number(instruction)
            case p.Sequence(parts):
                return self._of_sequence(parts)
            case p.Choice(branches):
                return reduce(_either, map(self.of, branches))
            case p.Repeat(body, least, most):
                once = self.of(body)
                turns = [once] * least + [_either(once, _Reach())] * (most - least)
                return reduce(_then, turns)
            case p.Looking(Look.FIRST, body) | p.Rewrite(body) | p.Capture(_, body):
                return self.of(body)
        return _Reach()

    def _of_sequence(self, parts: tuple[p.Pattern, ...]) -> _Reach:
        return reduce(_then, map(self.of, parts), _Reach())


def _seen(pattern: p.Pattern) -> p.Pattern:
    """What the text must have, with a look ahead that opens or ends the pattern."""
    match pattern:
        case p.Sequence((p.Looking(Look.AHEAD, body), *_)):
            return body
        case p.Sequence((*parts, p.Looking(Look.AHEAD, body))):
            return p.Sequence((*parts, body))
    return pattern


def openings(pattern: p.Pattern, rules: Rules | None) -> tuple[p.Ranges, p.Ranges, p.Ranges]:
    """What may stand first, second, and past an opening run of digits or Hangul and a space.

    Without `rules`, the sets hold for any file's counters, numerals and marks.
    """
    reaches = {script: _Analysis(rules, script).of(_seen(pattern)) for script in _SCRIPTS.values()}
    reach = reaches[_SCRIPTS[DIGIT]]
    if reach.may_be_empty:
        return ANY, ANY, ANY
    past_runs = [
        ANY if found.may_stay_in_run or found.may_end_at_space else found.past_run
        for script, found in reaches.items()
        if _meets(reach.first, script)
    ]
    return reach.first, ANY if reach.may_be_one else reach.second, _union(*past_runs)
