"""The tagger's view of a morpheme: its Sejong spelling, and the name that weights know it by."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from kstem._dictionary.grammar.allomorphs import representatives
from kstem._dictionary.grammar.pieces import Morph
from kstem._dictionary.resources.lexicon import Part
from kstem._dictionary.resources.rules import Rules
from kstem._text.hangul import is_final, split_syllable, to_units

_ENDING_START = re.compile("^(?:[았였아여으은을음습읍]|는(?=[다대단답]))")
_ONE_SPELLING = {
    "았": "었", "였": "었", "아": "어", "여": "어", "으": "", "은": "ㄴ", "는": "ㄴ", "을": "ㄹ",
    "음": "ㅁ", "습": "ㅂ", "읍": "ㅂ",
}  # fmt: skip
_BRIGHT = {"어": "아", "었": "았"}


class Tagged(NamedTuple):
    """A morpheme of the result."""

    form: str
    tag: str
    base: str
    length: int  # in units; in characters where the text is not Hangul
    guessed: bool = False
    settled: bool = False  # by a user's entry or LD row, so that no rule may change it


@lru_cache(maxsize=4096)
def _ending_name(form: str, tag: str) -> str:
    return f"{_ENDING_START.sub(lambda match: _ONE_SPELLING[match[0]], form)}/{tag}"


def name_of(form: str, tag: str) -> str:
    """`form/TAG`, with one spelling for an ending's allomorphs, as corpora differ there."""
    return _ending_name(form, tag) if tag[0] == "E" else f"{form}/{tag}"


def spelled(morphs: Iterable[Morph], units: str) -> Iterator[Morph]:
    """The morphemes with the allomorphs that `units` show; a contraction lists only their bases."""
    at = 0
    for morph in morphs:
        if morph.form[0] == "으" and not units.startswith("으", at):  # 가세요
            morph = morph._replace(form=morph.form[1:])
        elif morph.form == "이" and morph.tag[0] == "J" and units[min(at, len(units) - 1)] == "가":
            # 내가; and 누가, where 누구 has taken both syllables
            morph = morph._replace(form="가")
        yield morph
        at += morph.length


def harmonise(morphemes: list[Tagged], units: str) -> None:
    """Give a fused ending the vowel of its stem: 갔 is 가 + 았, 했 is 하 + 았, 냈 is 내 + 었."""
    at = 0
    for number, (form, tag, base, length, guessed, settled) in enumerate(morphemes):
        is_fused = form[0] in _BRIGHT and tag[0] == "E" and at and length < len(to_units(form))
        if is_fused and _is_bright(units[at - 1], morphemes[number - 1].form[-1]):
            form = _BRIGHT[form[0]] + form[1:]
            morphemes[number] = Tagged(form, tag, base, length, guessed, settled)
        at += length


def _is_bright(fused: str, stem_end: str) -> bool:
    if is_final(fused) or is_final(stem_end):
        return False
    vowel = split_syllable(fused)[1]
    return vowel in "ㅏㅑㅘ" or (vowel in "ㅐㅒ" and split_syllable(stem_end)[1] in "ㅏㅑ")


def laid_over(parts: Sequence[Part], replaced: Sequence[Tagged], rules: Rules) -> list[Tagged]:
    """`parts` in the place of other morphemes, sharing out their units from the left."""
    left = sum(morpheme.length for morpheme in replaced)
    lengths = {morpheme.form: morpheme.length for morpheme in replaced}
    guessed = any(morpheme.guessed for morpheme in replaced)
    result = []
    for number, (form, tag) in enumerate(parts, 1):
        wanted = left if number == len(parts) else lengths.get(form, len(to_units(form)))
        base = next(iter(representatives(form, tag, rules)), form)
        result.append(Tagged(form, tag, base, min(left, wanted), guessed and tag[0] not in "EJ"))
        left -= result[-1].length
    return result
