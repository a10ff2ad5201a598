"""Rewriting the corpora's morphemes as our lexicons would have them."""

from collections import Counter
from collections.abc import Container, Iterator, Mapping
from functools import cache

from kstem._dictionary.resources.lexicon import Part
from kstem._text.hangul import to_units
from tools.corpora import NOUN_TAGS, Example
from tools.import_predicates import as_noun_and_support
from tools.sources import Sources

_COMMON = 20  # occurrences


class Convention:
    def __init__(
        self,
        sources: Sources,
        nouns: Counter[str],
        roots: dict[str, bool],
        slips: Mapping[str, tuple[Part, ...]],
        adjectives: Container[str],
    ) -> None:
        """`adjectives` are stems in 하 that have nothing to do with the noun before it: 막대하."""
        self._adjectives = adjectives
        self._sources, self._nouns, self._roots, self._slips = sources, nouns, roots, slips
        self._common_parts = cache(self._common_parts)  # type: ignore[method-assign]

    def _common_parts(self, noun: str) -> tuple[str, ...]:
        """A long, rare noun as common nouns, or a guess would learn to swallow compounds."""
        for cut in range(len(noun) - 2, 1, -1):
            if self._nouns[noun[:cut]] >= _COMMON:
                rest = noun[cut:]
                if parts := (rest,) if self._nouns[rest] >= _COMMON else self._common_parts(rest):
                    return noun[:cut], *parts
        return ()

    def _joined(self, first: Part, second: Part) -> Part | None:
        base = first[0] + second[0]
        if base in self._adjectives and second[1] == "XSA":
            return base, "VA"
        is_root = first[1] == "XR" or (
            first[1] == "NNG" and second[0] == "하" and first[0] in self._roots
        )
        if is_root and second[1] in ("XSA", "XSV") and not self._roots.get(first[0]):
            return base, "VA"
        # 우리나라 is one noun to people, and two words to Kiwi.
        if (
            first[1] in ("NP", "MM")
            and second[1] == "NNG"
            and self._sources.human[base, "NNG"] >= 2
        ):
            return base, "NNG"
        if first[1] == "MM" and second[1] == "NNG" and len(base) > 2 and base in self._nouns:
            return base, "NNG"  # 총면적
        return None

    def _derived_noun(self, example: Example) -> str:
        """싸움 and 즐거움 are nouns in their own right, whatever a corpus makes of them."""
        (stem, tag), *rest = example.morphemes
        if tag in ("VV", "VA") and rest[:1] in ([("ㅁ", "ETN")], [("음", "ETN")]):
            for noun in (example.run[: len(stem)], example.run[: len(stem) + 1]):
                if len(noun) > 1 and to_units(noun)[-1] == "ᆷ" and self._nouns[noun] >= 5 * _COMMON:
                    return noun
        return ""

    def __call__(self, example: Example) -> Example | None:
        """None for a word that the labeller got wrong, and that cannot be put right."""
        *rest, (base, tag) = example.morphemes
        if tag in NOUN_TAGS and base in self._slips:
            if not self._slips[base]:
                return None
            example = example._replace(morphemes=(*rest, *self._slips[base]))
        morphemes = tuple(map(self._as_pronoun, self._morphemes(example)))
        return Example(example.context, example.run, morphemes)

    def _as_pronoun(self, morpheme: Part) -> Part:
        pronoun = morpheme[0], "NP"
        is_one = morpheme[1] in NOUN_TAGS and self._slips.get(morpheme[0]) == (pronoun,)
        return pronoun if is_one else morpheme

    def _morphemes(self, example: Example) -> Iterator[Part]:
        morphemes = example.morphemes
        if noun := self._derived_noun(example):
            morphemes = ((noun, "NNG"), *morphemes[2:])
        skip = False
        for morpheme, following in zip(morphemes, (*morphemes[1:], ("", "")), strict=True):
            base, tag = morpheme
            if skip:
                skip = False
            elif joined := self._joined(morpheme, following):
                skip = True
                yield joined
            elif tag == "VA" and base in self._adjectives:
                yield morpheme
            elif tag in ("VV", "VA") and (
                split := as_noun_and_support(morpheme, self._nouns, self._roots)
            ):
                yield from split
            elif tag == "XSA" and base in ("있", "없", "같"):
                yield base, "VA"
            elif (
                tag in NOUN_TAGS
                and len(base) > 3
                and self._nouns[base] < _COMMON
                and self._common_parts(base)
            ):
                yield from ((part, "NNG") for part in self._common_parts(base))
            else:
                yield base, "NNG" if tag == "XR" else tag


def harmonised(sources: Sources, convention: Convention) -> dict[str, Counter[Example]]:
    result: dict[str, Counter[Example]] = {}
    for source, examples in sources.corpora.examples.items():
        counts = result[source] = Counter()
        for example, count in examples.items():
            if rewritten := convention(example):
                counts[rewritten] += count
    return result
