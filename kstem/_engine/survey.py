"""How sure the choice for a word is: what the audit needs of every word of a corpus."""

from collections.abc import Sequence

from kstem._dictionary.grammar.pieces import NOMINAL_ROLES, Role
from kstem._dictionary.grammar.steps import Step
from kstem._engine.choice import Chooser
from kstem._engine.lattice import GUESSED, is_whole_stem
from kstem._engine.viterbi import Pruning
from kstem._text.hangul import to_units


def _outline(steps: Sequence[Step]) -> list[object]:
    """What each unit is a part of. Two readings with one outline have one basic form."""
    outline: list[object] = []
    for step in steps:
        if step.role == Role.PREDICATE:
            outline += [step.forms[0].text] * step.length
        else:
            is_word = step.role in (Role.ADVERB, Role.OTHER)
            outline += ["noun" if step.role in NOMINAL_ROLES else is_word] * step.length
    return outline


def survey(chooser: Chooser, word: str, rule: str, margin: int) -> tuple[str, bool, int | None]:
    """The last three fields of `Surveyed`."""
    units = to_units(word)
    choice = chooser.choose(units, rule, for_basic_form=True)
    decision = chooser.decision(word) if rule == "Text" else None
    source = "user" if choice.by_user else "ld" if decision and decision.steps else "cost"
    pieces = choice.path.pieces if choice.path and source != "ld" else ()
    guessed = any(piece.entry.lexicon == GUESSED for piece in pieces)
    if choice.by_user:
        return source, guessed, None
    edges = [[p for p in pieces if not is_whole_stem(p)] for pieces in chooser.edges(units, rule)]
    expected, own, rivals = _outline(choice.reading.steps), [margin], list[int]()
    for slack, path in chooser.viterbi(units, edges, rule, Pruning(margin)).near_paths(margin):
        agrees = _outline([chooser.model.steps.of_piece(piece) for piece in path]) == expected
        (own if agrees else rivals).append(slack)
    return source, guessed, min(rivals) - min(own) if rivals else None
