"""From morphemes to words: the pieces, joints and automaton of analysis, walked the other way."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from kstem._dictionary.grammar.automaton import DEAD
from kstem._dictionary.grammar.joints import ANY_SOUND, FREE
from kstem._dictionary.grammar.model import START_KINDS, Model
from kstem._dictionary.grammar.pieces import Piece
from kstem._dictionary.grammar.user_pieces import UserWord
from kstem._dictionary.resources.lexicon import Entry, Part
from kstem._morphology.foreign import final_sound
from kstem._morphology.sequence import Item, read_sequence
from kstem._morphology.standard import is_standard, may_follow, own_rarity, rarity
from kstem._morphology.vocabulary import Vocabulary, vocabulary_of
from kstem._text.hangul import from_units, is_final

MOST_FORMS = 64  # each contraction may double them
_MARKS = ("SF", "SP", "SS", "SE", "SO")


class _Spelling(NamedTuple):
    # For each morpheme, which of its representative forms was taken. The least wins outright:
    # 나/EC is itself where that fits, and only else an allomorph of 으나.
    choices: tuple[int, ...]
    rarity: int
    units: str


_Node = tuple[int, Piece | None]  # the automaton's state, and the piece just written


def _candidates(
    items: Sequence[Item], vocabulary: Vocabulary, stems: Mapping[Part, Entry]
) -> Iterator[list[tuple[Piece, tuple[int, ...]]]]:
    """For each place, the pieces that may start there, with their choices."""
    meanings = [
        {
            (base, tag): n
            for tag in item.tags
            for n, base in enumerate(vocabulary.bases(item.form, tag))
        }
        for item in items
    ]
    for at, here in enumerate(meanings):
        found: list[tuple[Piece, tuple[int, ...]]] = []
        for (base, tag), choice in here.items():
            stem = stems.get((base, tag))
            pieces = vocabulary.pieces(stem) if stem else vocabulary.pieces_for(base, tag)
            found += [(piece, (choice,)) for piece in pieces]
            for entry in vocabulary.starting_with(base, tag):
                choices = [
                    m[part]
                    for m, part in zip(meanings[at:], entry.parts, strict=False)
                    if part in m
                ]
                if len(choices) == len(entry.parts):
                    found += [(piece, tuple(choices)) for piece in vocabulary.pieces(entry)]
        yield [(piece, choices) for piece, choices in found if is_standard(piece)]


def _joins(before: Piece, after: Piece) -> bool:
    is_open = before.kind.may_end_inside and not is_final(before.units[-1:])
    if after.units and is_final(after.units[0]) and not is_open:
        return False
    return bool(before.kind.offers & after.kind.needs) and may_follow(before, after)


def _hangul_forms(
    items: Sequence[Item], vocabulary: Vocabulary, stems: Mapping[Part, Entry], sound: int | None
) -> list[str]:
    """`sound` is that of the foreign word or number before them, if there is one."""
    start = "Word" if sound is None else "AfterForeign"
    offers = START_KINDS[start].offers if sound is None else FREE | sound
    automaton = vocabulary.automaton
    reached: list[dict[_Node, set[_Spelling]]] = [{} for _ in range(len(items) + 1)]
    reached[0][automaton.starts[start], None] = {_Spelling((), 0, "")}
    for at, candidates in enumerate(_candidates(items, vocabulary, stems)):
        for (state, before), spellings in reached[at].items():
            kept = sorted(spellings)[:MOST_FORMS]
            for piece, choices in candidates:
                following = automaton.next[state][automaton.symbols[piece.kind.labels]]
                fits = _joins(before, piece) if before else offers & piece.kind.needs
                if following != DEAD and fits:
                    added = own_rarity(piece) + (rarity(before, piece) if before else 0)
                    reached[at + len(choices)].setdefault((following, piece), set()).update(
                        _Spelling(s.choices + choices, s.rarity + added, s.units + piece.units)
                        for s in kept
                    )
    whole = sorted(
        spelling
        for (state, last), spellings in reached[-1].items()
        if automaton.final[state] and last and last.kind.offers & FREE and last.entry.tag != "XR"
        for spelling in spellings
        if not is_final(spelling.units[0])
    )
    return list(dict.fromkeys(from_units(s.units) for s in whole if s.choices == whole[0].choices))


def write(items: Sequence[Item], model: Model, stems: Mapping[Part, Entry]) -> list[str]:
    """`stems` are entries to use in place of the lexicon's."""
    vocabulary = vocabulary_of(model)
    forms, sound = [""], None
    for is_foreign, group in groupby(items, lambda item: item.is_foreign):
        run = list(group)
        if is_foreign:
            parts = ["".join(item.form for item in run)]
            # A particle agrees with the word inside the quotes: '기생충'은.
            spoken = "".join(item.form for item in run if item.tags[0] not in _MARKS) or forms[0]
            sound = final_sound(spoken, model.resources) if spoken else ANY_SOUND
        else:
            parts = _hangul_forms(run, vocabulary, stems, sound)
        forms = [form + part for form in forms for part in parts][:MOST_FORMS]
        if not forms:
            break
    return forms


def generate(
    spec: str, model: Model, user_words: Iterable[UserWord] = (), *, penn: bool = False
) -> list[str]:
    """The standard ways to write one word, commonest first; none if the sequence is impossible."""
    items, words = read_sequence(spec, penn), tuple(user_words)
    parts = [(item.form, tag) for item in items for tag in item.tags if tag in ("VV", "VA")]
    stems = {part: vocabulary_of(model).user_entry(*part, words) for part in parts}
    return write(items, model, {part: entry for part, entry in stems.items() if entry})


def unlisted(spec: str, model: Model, *, penn: bool = False) -> list[str]:
    """The morphemes that `generate` can do nothing with, to say why it gave no form."""
    vocabulary = vocabulary_of(model)
    return [
        item.form
        for item in read_sequence(spec, penn)
        if not item.is_foreign
        and not any(
            any(vocabulary.pieces_for(base, tag))
            for tag in item.tags
            for base in vocabulary.bases(item.form, tag)
        )
    ]
