"""Sentences as people type them to a friend or a search box: few particles, and plain endings.

The training text is mostly written prose, so these are made from its words.
"""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate

from kstem._dictionary.opened import open_dictionary
from kstem._dictionary.resources.lexicon import Part, parse_parts
from kstem._morphology.generate import generate
from tools.corpora import Example, Phrase, leading_noun
from tools.synthetic import word_of

# Each with its weight. One that does not suit a predicate gives no word.
_ENDINGS = {
    "어/EF": 10, "어요/EF": 5, "었/EP+어/EF": 4, "었/EP+어요/EF": 2, "어서/EC": 2, "네/EF": 2,
    "지/EF": 2, "다/EF": 2, "는다/EF": 1, "었/EP+다/EF": 1, "더라/EF": 1, "자/EF": 1, "냐/EF": 1,
    "니/EF": 1, "나/EF": 1, "나요/EF": 2, "는데/EC": 1, "은데/EC": 1, "는지/EC": 2, "은지/EC": 1,
    "었/EP+는지/EC": 1, "을까/EF": 1, "을래/EF": 1, "을게/EF": 1, "으면/EC": 1, "겠/EP+어/EF": 1,
    "기/ETN": 6, "음/ETN": 1, "었/EP+음/ETN": 1, "어/EC+주/VX+어/EF": 2,
}  # fmt: skip
_ADVERBS = "안 안 안 못 잘 잘 다 더 좀 또 많이 너무 빨리 진짜".split()  # noqa: SIM905
_WITH_AN_ADVERB = 0.2
_WITH_TWO_NOUNS = 0.3
_WITHOUT_PARTICLE = 0.8
_PREDICATES = ("VV", "VA", "XSV", "XSA")
_LEAST_USES = 20


@cache
def _spelled(stem: Part, ending: str) -> list[str]:
    base, tag = stem
    tag = {"XSV": "VV", "XSA": "VA"}.get(tag, tag)
    return generate(f"{base}/{tag}+{ending}", open_dictionary(None).model)


def _inflected(noun: Sequence[Part], stem: Part, chance: random.Random) -> Example | None:
    [ending] = chance.choices(list(_ENDINGS), list(_ENDINGS.values()))
    if not (forms := _spelled(stem, ending)):
        return None
    run = "".join(base for base, _ in noun) + min(forms, key=len)
    return Example("Text", run, (*noun, stem, *parse_parts(ending)))


def bare_noun(word: Example) -> tuple[Part, ...]:
    """The noun of a word that has nothing else but particles."""
    noun = leading_noun(word.morphemes)
    return noun if all(tag[0] == "J" for _, tag in word.morphemes[len(noun) :]) else ()


def as_chat(phrase: Phrase, chance: random.Random) -> Phrase:
    """The phrase up to its last predicate, which gets a new ending; nothing if it has none."""
    for at in range(len(phrase) - 1, 0, -1):
        morphemes = phrase[at].morphemes
        noun = leading_noun(morphemes)
        if len(noun) < len(morphemes) and (stem := morphemes[len(noun)])[1] in _PREDICATES:
            if not (last := _inflected(noun, stem, chance)):
                break
            words = (
                word_of(*bare)
                if (bare := bare_noun(word)) and chance.random() < _WITHOUT_PARTICLE
                else word
                for word in phrase[:at]
            )
            return *words, last
    return ()


def remarks(
    examples: Counter[Example], count: int, flattening: float, chance: random.Random
) -> Iterator[Phrase]:
    """A noun or two and a predicate, paired by chance, so that no pair can be learned by heart."""
    short, longer, stems = Counter[Part](), Counter[Part](), Counter[Part]()
    for (context, _, morphemes), uses in examples.items():
        if context == "Text" and len(morphemes) > 1:
            (base, tag), (_, next_tag) = first, _ = morphemes[:2]
            if tag == "NNG" and next_tag in ("JKS", "JKO"):
                (short if len(base) == 1 else longer)[first] += uses
            elif tag in ("VV", "VA"):
                stems[first] += uses

    def drawn(words: Counter[Part]) -> list[Part]:
        common = [word for word, uses in words.items() if uses >= _LEAST_USES]
        weights = list(accumulate(words[word] ** flattening for word in common))
        return chance.choices(common, cum_weights=weights, k=count) if common else []

    for *nouns, stem in zip(drawn(longer), drawn(short), drawn(longer), drawn(stems), strict=False):
        words = [word_of(nouns[0])] * (chance.random() < _WITH_TWO_NOUNS)
        words.append(word_of(chance.choice(nouns[1:])))
        if chance.random() < _WITH_AN_ADVERB:
            words.append(word_of((chance.choice(_ADVERBS), "MAG")))
        if last := _inflected((), stem, chance):
            yield *words, last
