"""Listed predicates that a word's reading hides, and that a query requires in its place."""

from collections.abc import Iterator
from itertools import accumulate, takewhile

from kstem._dictionary.grammar.pieces import GUESS, JOINS_NOUN, Piece, Role
from kstem._dictionary.resources.rules import switch
from kstem._engine.choice import Choice, Chooser
from kstem._engine.terms import Term, groups_of, other_term
from kstem._engine.token import Indexing
from kstem._text.hangul import count_syllables, from_units, is_final


def listed_predicate(chooser: Chooser, units: str, joins_noun: bool = False) -> Piece | None:
    """The cheapest that is indexed, or else that joins a noun."""
    pieces = (p for p in chooser.model.pieces.get(units, ()) if p.kind.role == Role.PREDICATE)
    fitting = (p for p in pieces if (p.kind.marks & JOINS_NOUN if joins_noun else p.kind.indexed))
    return next(fitting, None)


def lemma_of(chooser: Chooser, units: str, at: int, piece: Piece, indexing: Indexing) -> Term:
    """Whether or not it is indexed."""
    step = chooser.model.steps.of_piece(piece)._replace(indexed=True)
    term = other_term(units, at, step, indexing)
    assert term
    return term


def _bare_stem(chooser: Chooser, units: str, indexing: Indexing, most: int) -> Iterator[Term]:
    """괜찮, and 맛있, whose last syllable joins a noun."""
    noun, stem = chooser.listed_noun(units), listed_predicate(chooser, units)
    if stem:
        if stem.cost <= most and not (noun and noun.cost <= stem.cost + most):
            yield lemma_of(chooser, units, 0, stem, indexing)
        return
    at = len(units) - 1 - is_final(units[-1])
    if at and not noun and (stem := listed_predicate(chooser, units[at:], joins_noun=True)):
        lemma = lemma_of(chooser, units, at, stem, indexing)
        yield lemma._replace(text=from_units(units[:at]) + lemma.text, start=0)


def hidden_predicates(
    chooser: Chooser, units: str, rule: str, choice: Choice, indexing: Indexing
) -> Iterator[Term]:
    most = switch(chooser.model.resources.rules, "query-predicates")
    if not most or not indexing.predicates or choice.is_settled:
        return
    steps = choice.steps
    is_noun = [group.is_noun for group in groups_of(steps)] == [True] or steps[
        0
    ].role == Role.PREFIX
    is_unread = rule == "Text" and (is_noun or any(step.marks & GUESS for step in steps))
    if stems := list(_bare_stem(chooser, units, indexing, most) if is_unread else ()):
        yield from stems
        return
    starts = list(accumulate((step.length for step in steps), initial=0))
    for n, (adverb, light) in enumerate(zip(steps, steps[1:], strict=False)):  # 안-돼요
        gives_no_term = light.role == Role.ENDING or not light.indexed
        if adverb.role != Role.ADVERB or not gives_no_term or not light.length:
            continue
        if piece := listed_predicate(chooser, units[starts[n] : starts[n + 2]]):
            endings = list(takewhile(lambda step: step.role == Role.ENDING, steps[n + 2 :]))
            end = count_syllables(units[: starts[n + 2 + len(endings)]])
            yield lemma_of(chooser, units, starts[n], piece, indexing)._replace(end=end)
