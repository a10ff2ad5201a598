"""Tagged sentences as training examples: the tagger's own tokens, each with its right morphemes."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from kstem._dictionary.resources.lexicon import LONGEST_FORM, PREDICATE_TAGS, TAGS, Part
from kstem._io.conllu import Eojeol, Sentence
from kstem._morphology.tagger.lattices import Token
from kstem._morphology.tagger.tagger import Tagger
from kstem._text.hangul import from_units, split_syllable
from kstem._text.normalise import normalise

_KOREAN = re.compile(f"[ㄱ-ㅎᆨ-ᇂ가-힣][가-힣]{{0,{LONGEST_FORM - 1}}}").fullmatch
_INITIALS_AS_FINALS = str.maketrans("ᄂᄅᄆᄇ", "ㄴㄹㅁㅂ")

Label = tuple[Part, ...]


class Example(NamedTuple):
    tokens: list[Token]
    readings: list[Label | None]  # None where the token is not Hangul, or its label is unusable


@lru_cache(maxsize=1 << 16)
def readings_of(morphemes: tuple[Part, ...]) -> list[Label | None]:
    """A word's morphemes, as one reading for each stretch of Hangul."""
    readings: list[Label | None] = []
    written = [(form.translate(_INITIALS_AS_FINALS), tag) for form, tag in morphemes]
    for korean, group in groupby(written, lambda m: bool(_KOREAN(m[0])) and m[1][0] not in "SW"):
        if not korean:
            continue
        parts: list[Part] = []
        for form, tag in group:
            if tag == "XSM" and parts:  # 정확-히 is one adverb in the Sejong scheme
                form, tag = parts.pop()[0] + form, "MAG"
            parts.append((from_units(form), tag))
        is_sound = all(tag in TAGS and (form >= "가" or tag[0] in "EJ") for form, tag in parts)
        readings.append(tuple(parts) if is_sound and parts[-1][1] not in PREDICATE_TAGS else None)
    return readings


def _could_spell(reading: Label, run: str) -> bool:
    """Some corpora give the morphemes of a misspelled word as they should have been."""
    form, tag = reading[0]
    if tag.startswith("NN") and len(form) > 1:
        return run.startswith(form[:-1]) and (len(reading) > 1 or form == run)
    return form < "가" or tag[0] in "EJ" or split_syllable(form[0])[0] == split_syllable(run[0])[0]


def _located(text: str, words: Iterable[Eojeol]) -> list[tuple[int, Eojeol]] | None:
    """Each word with its end in the text, or None if the words are not the text's."""
    located, at = [], 0
    for word in words:
        form = normalise(word.form)
        if (start := text.find(form, at, at + len(form) + 16)) < 0:
            return None
        located.append((at := start + len(form), word))
    return located


def examples_of(sentence: Sentence, tagger: Tagger) -> Iterator[Example]:
    text = normalise(sentence.text)
    if (located := _located(text, sentence.words)) is None:
        text = " ".join(normalise(word.form) for word in sentence.words)
        located = _located(text, sentence.words) or []
    parts = list(tagger.tokenize(text))
    runs = [token for tokens in parts for token in tokens if token.lattice.units]
    right: dict[int, Label | None] = {}  # by the start of a run
    first = 0
    for end, word in located:
        last = first
        while last < len(runs) and runs[last].start < end:
            last += 1
        readings: Sequence[Label | None] = readings_of(word.morphemes)
        if len(readings) == last - first and (first == last or runs[last - 1].end <= end):
            for run, reading in zip(runs[first:last], readings, strict=True):
                right[run.start] = reading if reading and _could_spell(reading, run.text) else None
        first = last
    for tokens in parts:
        if any(right.get(token.start) for token in tokens):
            yield Example(tokens, [right.get(token.start) for token in tokens])
