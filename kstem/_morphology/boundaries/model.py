"""The odds that a sentence ends between two words, whatever marks stand there: a linear model."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from kstem._dictionary.resources.table import Source, rows
from kstem._engine.token import Token
from kstem._errors import InputError
from kstem._text.hangul import is_hangul, split_syllable
from kstem._text.normalise import normalise

FILE = "lexicons/sentence-weights.tsv"
FINAL = "final\t"  # starts the rows that list the endings worth weighing
_LONGEST_WORD = 20
_PLAIN = re.compile(f"[가-힣]{{1,{_LONGEST_WORD}}}")
_DIGIT, _LETTERS = re.compile(r"\d"), re.compile(r"[^\W\d가-힣]+")
BasicForms = Callable[[str], list[Token]]


class Word(NamedTuple):
    text: str  # normalised, with every digit as 0 and every foreign word as a
    first: str  # its first basic form
    first_kind: str
    last_kind: str  # that of its last basic form; `bare noun` if nothing follows a noun


def read_word(letters: str, basic_forms: BasicForms) -> Word:
    text = letters = letters[-3 * _LONGEST_WORD :]
    if not _PLAIN.fullmatch(letters):
        letters = normalise(letters)[-_LONGEST_WORD:]
        text = _LETTERS.sub("a", _DIGIT.sub("0", letters)) or "a"
    if not (tokens := basic_forms(letters)):
        return Word(text, text[0], "other", "other")
    first, last = tokens[0], tokens[-1]
    is_bare = last.kind == "noun" and last.end == len(letters)
    stem = first.text if is_hangul(first.text) else text[0]
    return Word(text, stem, first.kind, "bare noun" if is_bare else last.kind)


def as_last(word: Word) -> Iterator[str]:
    """The features of a word that may end a sentence."""
    text = word.text
    yield "always\t*"
    yield f"word\t{text}"
    for length in range(1, min(len(text), 4) + 1):
        yield f"end\t{text[-length:]}"
    yield f"kind\t{word.last_kind}"
    yield f"kind-end\t{word.last_kind} {text[-1]}"
    if len(text) > 1:
        yield f"kind-end\t{word.last_kind} {text[-2:]}"
    for length in (1, 2):
        if len(text) > length and is_hangul(before := text[-length - 1]):
            yield f"consonant-end\t{split_syllable(before)[2] or '-'}{text[-length:]}"


def as_next(word: Word) -> Iterator[str]:
    """The features of a word that may begin one."""
    yield f"next-word\t{word.text}"
    yield f"next-start\t{word.text[:2]}"
    yield f"next-stem\t{word.first}"
    yield f"next-end\t{word.first_kind} {word.text[-1]}"


def as_pair(last: Word, following: Word) -> tuple[str, ...]:
    return (
        f"end-stem\t{last.text[-1]} {following.first}",
        f"end-stem\t{last.text[-2:]}- {following.first}",
        f"end-kind\t{last.text[-1]} {following.first_kind}",
    )


def read_weights(source: Source) -> Mapping[str, int]:
    weights = {}
    for number, (template, value, weight) in rows(source, ("template", "value", "weight"), 3):
        try:
            weights[f"{template}\t{value}"] = int(weight)
        except ValueError:
            raise InputError(source.name, number, f"{weight!r} is no whole number") from None
    return weights
