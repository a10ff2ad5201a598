"""What the index holds for a word beside its terms, and how a query reads it."""

from collections.abc import Iterator, Sequence

from kstem._dictionary.grammar.joints import FREE
from kstem._dictionary.grammar.nouns import LONGEST_UNSPLIT
from kstem._dictionary.grammar.pieces import GUESS, NEGATING, Role
from kstem._dictionary.grammar.steps import Step
from kstem._dictionary.resources.lexicon import LEXICONS
from kstem._dictionary.resources.rules import margins, switch
from kstem._engine.choice import Choice, Chooser
from kstem._engine.terms import (
    INNER,
    RIVAL,
    Group,
    Term,
    free_affix,
    groups_of,
    noun_parts,
    other_term,
    placed_forms,
    term_of,
)
from kstem._engine.token import Indexing
from kstem._engine.viterbi import Node
from kstem._text.hangul import count_syllables, is_final

_MOST_UNITS = 63
_SHORTEST_SPLIT_NAME = 4  # syllables
_ANY_SLACK = -1  # that of a reading of an LD row that stays ambiguous


def noun_terms(
    chooser: Chooser, units: str, start: int, end: int, indexing: Indexing
) -> list[Term]:
    steps = chooser.split(units[start:end]).reading.steps
    return noun_parts(units, Group(start, end, steps, True), indexing)[0]


def _is_listed_noun(node: Node) -> bool:
    return bool(node.piece and node.piece.entry.lexicon in LEXICONS and node.kind.role == Role.NOUN)


def _near_parts(
    chooser: Chooser, units: str, noun: Group, node: Node, indexing: Indexing
) -> Iterator[Term]:
    """A name inside a longer one, a noun with its affix, or each of just two nouns."""
    before = node.previous
    assert node.piece and before
    if before.kind.marks & GUESS:
        return
    start = noun.start + (node.start if node.kind.marks & GUESS else before.start)
    end = noun.start + node.start + len(node.piece.units)
    if node.kind.marks & GUESS:
        is_word = not before.kind.marks & NEGATING
    elif not before.previous or before.previous.kind.marks & NEGATING:
        return
    else:
        roles = before.kind.role, node.kind.role
        is_suffixed = roles == (Role.NOUN, Role.SUFFIX) and node.kind.indexed
        is_word = is_suffixed or roles == (Role.PREFIX, Role.NOUN)
    if (start, end) != noun[:2]:
        if is_word and count_syllables(units[start:end]) > LONGEST_UNSPLIT:
            yield term_of(units, start, end, "noun")
            if (
                node.kind.marks & GUESS
                and count_syllables(node.piece.units) >= _SHORTEST_SPLIT_NAME
            ):
                yield from noun_terms(chooser, units, start, end, indexing)  # as a query reads it
    elif (
        _is_listed_noun(before) and _is_listed_noun(node) and count_syllables(node.piece.units) > 1
    ):
        for each in before, node:
            assert each.piece
            step = chooser.model.steps.of_piece(each.piece)
            yield from placed_forms(units, noun.start + each.start, step, indexing.view)


def rival_parts(chooser: Chooser, units: str, noun: Group, indexing: Indexing) -> Iterator[Term]:
    """The words on the near paths through a noun that the costs split."""
    viterbi = chooser.split(units[noun.start : noun.end]).viterbi
    if not viterbi or indexing.compounds == "whole":
        return
    rules, found = chooser.model.resources.rules, list[Term]()
    margin, wider = margins(rules)["part"], switch(rules, "inner-parts")
    for slack, node in viterbi.near(max(margin, wider)):
        assert node.piece and node.previous
        if wider and slack <= wider:
            found += _near_parts(chooser, units, noun, node, indexing)
        if slack <= margin and not node.previous.kind.marks & NEGATING:
            at, step = noun.start + node.start, chooser.model.steps.of_piece(node.piece)
            forms = placed_forms(units, at, step, indexing.view) if _is_listed_noun(node) else []
            found += (term for term in forms if len(term.text) > 1)
            found += free_affix(units, at, step, indexing)
    yield from (term.addition(INNER) for term in found)


def _has_guess(steps: Sequence[Step]) -> bool:
    return any(step.marks & GUESS for step in steps)


class Rivals:
    """`additions` has the rivals' terms. If `is_bare_noun`, a query takes the word for a noun."""

    def __init__(
        self, chooser: Chooser, units: str, rule: str, choice: Choice, indexing: Indexing
    ) -> None:
        self._chooser, self._units, self._indexing = chooser, units, indexing
        self.additions: list[Term] = []
        self.is_bare_noun = False
        rules = chooser.model.resources.rules
        is_long = len(units) > _MOST_UNITS or count_syllables(units) > int(
            rules["number"]["longest-rivalled"]
        )
        if choice.is_settled or is_long:
            return
        self._margins = margins(rules)
        chosen = list(groups_of(choice.steps))
        self._chosen_end = chosen[0].end * chosen[0].is_noun  # of the noun that it starts with
        self._is_listed = not (chosen[0].is_noun and _has_guess(chosen[0].steps))
        self._by_row = bool(choice.row and choice.row.steps)
        # A rival stands in for a word, so it starts where one does.
        self._starts = {0} | {group.start for group in chosen if group.steps[0].role < Role.ENDING}
        self._nouns = set(self._declined_nouns() if rule == "Text" else ())
        opening = chosen[0].steps[0]
        is_determiner = opening.role == Role.OTHER and not opening.indexed and opening.length
        if is_determiner and chosen[1:] and chosen[1].is_noun and switch(rules, "inner-parts"):
            # Written apart, a query requires it: 이 과장.
            self.additions.append(term_of(units, 0, opening.length, "noun").addition(INNER))
        assert choice.viterbi
        for slack, pieces in choice.viterbi.near_paths(max(self._margins.values())):
            self._note([chooser.model.steps.of_piece(piece) for piece in pieces], slack)
        for steps in choice.row.rivals if choice.row else ():
            self._note(steps, _ANY_SLACK)
        self.is_bare_noun &= rule == "Text" and self._chosen_end < len(units)
        self._nouns |= {(0, len(units))} if self.is_bare_noun else set()
        for start, end in self._nouns - {(0, self._chosen_end)}:
            required = self.is_bare_noun and end - start == len(units)
            found = noun_terms(chooser, units, start, end, indexing)
            self.additions += (term.addition(RIVAL, required) for term in found)

    def _declined_nouns(self) -> Iterator[tuple[int, int]]:
        """However rare a listed noun is, the word may be that noun with a particle."""
        units, pieces = self._units, self._chooser.model.pieces
        for end in range(max(1, self._chosen_end * (self._by_row and self._is_listed)), len(units)):
            is_too_short = self._is_listed and count_syllables(units[:end]) < 2
            if (
                is_final(units[end])
                or is_too_short
                or not (noun := self._chooser.listed_noun(units[:end]))
            ):
                continue
            kinds = (piece.kind for piece in pieces.get(units[end:], ()))
            if any(
                k.role == Role.PARTICLE and k.needs & noun.kind.offers and k.offers & FREE
                for k in kinds
            ):
                yield 0, end

    def _noun_margin(self, noun: Group) -> int:
        if not noun.start and noun.end < self._chosen_end and self._is_listed:
            return _ANY_SLACK if self._by_row else self._margins["shorter"]
        if count_syllables(self._units[noun.start : noun.end]) < 2:
            return self._margins["syllable"]
        return self._margins["guessed" if _has_guess(noun.steps) else "listed"]

    def _other_margin(self, groups: Sequence[Group], number: int) -> int:
        if groups[number].steps[0].role != Role.PREDICATE:
            return self._margins["other"]
        after = next((g for g in groups[1:] if g.steps[0].role != Role.ENDING), None)
        is_word = after and after.steps[0].role != Role.PARTICLE
        is_inside = not number and after and is_word and after.start < self._chosen_end  # 논-알콜
        if not (is_inside and switch(self._chooser.model.resources.rules, "inner-parts")):
            return self._margins["predicate"]
        return _ANY_SLACK if self._is_listed else self._margins["other"]

    def _note(self, steps: Sequence[Step], slack: int) -> None:
        groups = list(groups_of(steps))
        if len(groups) == 1 and groups[0].is_noun:
            is_listed = len(steps) == 1 and not _has_guess(steps)
            self.is_bare_noun |= (
                slack <= self._margins["listed-query" if is_listed else "guessed-query"]
            )
        for number, group in enumerate(groups):
            if group.start not in self._starts:
                continue
            if group.is_noun:
                self._nouns |= {group[:2]} if slack <= self._noun_margin(group) else set()
                continue
            is_predicate = group.steps[0].role == Role.PREDICATE
            term = other_term(self._units, group.start, group.steps[0], self._indexing)
            if term and slack <= self._other_margin(groups, number):
                for ending in groups[number + 1 :] if is_predicate else ():
                    if ending.steps[0].role != Role.ENDING:
                        break
                    term = term._replace(end=count_syllables(self._units[: ending.end]))
                self.additions.append(term.addition(RIVAL))
