"""Trying the local grammars wherever a term starts, and doing what their matches say."""

from collections.abc import Callable
from functools import lru_cache

from kstem._dictionary.local_grammars.loading import Program
from kstem._dictionary.local_grammars.program import LONGEST_NOUN, Effect, Op, Reader
from kstem._engine.additions import merged
from kstem._engine.amendments import Amendments
from kstem._engine.amounts import Amounts
from kstem._engine.choice import Chooser
from kstem._engine.matcher import Context, Matcher, Outcome
from kstem._engine.readers import Readers
from kstem._engine.rivals import noun_terms
from kstem._engine.scanner import Scanner
from kstem._engine.terms import Term
from kstem._engine.token import Indexing
from kstem._text.hangul import is_hangul, to_units


def _is_noun_like(text: str) -> bool:
    return 0 < len(text) <= LONGEST_NOUN and bool(is_hangul(text))


def _kind_of(text: str) -> str:
    return "number" if "0" <= text[0] <= "9" else "noun" if is_hangul(text[0]) else "foreign"


class LocalGrammars:
    def __init__(
        self, program: Program, scanner: Scanner, chooser: Chooser, indexing: Indexing
    ) -> None:
        self._program, self._chooser, self._indexing = program, chooser, indexing
        rules = chooser.model.resources.rules
        self._context = Context(
            program, scanner, Amounts(scanner, rules["numeral"]), self._is_listed
        )
        self._heeds_query = "local-grammars" in rules["switch"]
        self._rules_for = lru_cache(1 << 12)(self._rules_opened_by)

    def _is_listed(self, text: str) -> bool:
        return _is_noun_like(text) and bool(self._chooser.listed_noun(to_units(text)))

    def _rules_opened_by(self, character: str) -> list[int]:
        program, character = self._program, min(character, "\uffff")
        return [n for n in program.rules if program.holds(program.instructions[n].a, character)]

    def applied(self, text: str, written: Callable[[int], str], terms: list[Term]) -> list[Term]:
        program, amendments = self._program, Amendments(terms)
        matcher = Matcher(self._context, text, written, amendments)
        readers = Readers(self._context.scanner, program.tables, text, amendments)
        for amendments.anchor, (_, start, *_) in enumerate(terms):
            if amendments.anchor and terms[amendments.anchor - 1].start == start:
                continue
            for rule in self._rules_for(text[start]):
                amendments.rule = program.places[rule]
                op, reader, _, _ = program.instructions[rule + 1]
                if op != Op.READER:
                    self._carry_out(matcher.outcomes(rule, start), matcher, amendments)
                elif readers.may_start():
                    (readers.address if reader == Reader.ADDRESS else readers.latin_name)(start)
        return merged(amendments.terms, amendments.additions)

    def _carry_out(self, outcomes: list[Outcome], matcher: Matcher, amendments: Amendments) -> None:
        is_replaced = False
        for effect, text, start, end, group in outcomes:
            if effect == Effect.REPLACE:
                may_require = not self._heeds_query or amendments.is_anchor_of_query()
                is_replaced = may_require and start < end and amendments.replace(start, end)
            elif effect == Effect.CLAIM:
                matcher.claimed[group] = max(matcher.claimed[group], end)
            elif effect == Effect.DROP:
                amendments.drop(start, end)
            elif text and start < end:
                is_required = is_replaced and effect in (Effect.REQUIRE, Effect.REQUIRE_NOUNS)
                if effect >= Effect.INDEX_NOUNS and _is_noun_like(text):
                    self._add_nouns(amendments, text, start, end, is_required)
                else:
                    amendments.add(text, start, end, _kind_of(text), is_required)

    def _add_nouns(
        self, amendments: Amendments, noun: str, start: int, end: int, is_required: bool
    ) -> None:
        """Each term has the span that it would have if the noun stood at the stretch's end."""
        units, origin = to_units(noun), max(start, end - len(noun))
        for term in noun_terms(self._chooser, units, 0, len(units), self._indexing):
            first = min(origin + term.start, end - 1) if term.start else start
            amendments.add(term.text, first, min(origin + term.end, end), "noun", is_required)
