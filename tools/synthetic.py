"""Words that people type and the training text lacks, made from those that it has."""

import random
from collections import Counter
from functools import cache

from kstem._dictionary.grammar.allomorphs import particle_allomorphs
from kstem._dictionary.grammar.joints import last_sound
from kstem._dictionary.opened import open_dictionary
from kstem._dictionary.resources.lexicon import Part
from kstem._text.hangul import from_letters, from_units, to_letters, to_units
from tools.corpora import Example, Phrase, leading_noun

# Each with its weight, which is flatter than its frequency.
_PARTICLES = {
    ("이", "JKS"): 8, ("을", "JKO"): 8, ("은", "JX"): 8, ("의", "JKG"): 8, ("에", "JKB"): 5,
    ("과", "JC"): 6, ("으로", "JKB"): 6, ("도", "JX"): 5, ("에서", "JKB"): 2, ("만", "JX"): 3,
    ("이나", "JC"): 2, ("이랑", "JC"): 1, ("에게", "JKB"): 1, ("까지", "JX"): 1,
    ("부터", "JX"): 1, ("보다", "JKB"): 1, ("처럼", "JKB"): 1, ("이란", "JX"): 1,
}  # fmt: skip
_SWAPPED = {"은": "는", "는": "은", "을": "를", "를": "을", "과": "와", "와": "과"}
_PLAYFUL_FINALS = {
    "요": "ㅇㅇㅇㅋㅂㅁㅎ",
    "다": "ㅇㅇㅋㅅㅎ",
    "네": "ㅇㅋ",
    "죠": "ㅇㅋ",
    "지": "ㅇㅋ",
}
_MISSPELLED = (
    ("됐", "됬"),
    ("이었", "이였"),
    ("바뀌었", "바꼈"),
    ("십시오", "십시요"),
    ("돼", "되"),
)
_COUNTING = (
    ("한 두 세 네 다섯 여섯 일곱 여덟 아홉 열 열+한 열+두", "시 시 시 개 명 번 장 살 달 잔"),
    (
        "일 이 삼 사 오 육 칠 팔 구 십 십+일 십+이 십+오 이십 이십+삼 이십+오 삼십 사십 오십 백",
        "월 일 일 분 년 년 주 개월 번 원",
    ),
)


@cache
def _particles_after(sound: int) -> list[tuple[Part, int]]:
    return [
        ((allomorph.form, tag), weight)
        for (base, tag), weight in _PARTICLES.items()
        for allomorph in particle_allomorphs(base, open_dictionary(None).rules)
        if allomorph.needs & sound
    ]


def fitting_particles(noun: str) -> list[tuple[Part, int]]:
    return _particles_after(last_sound(to_units(noun[-1])))


def word_of(*morphemes: Part) -> Example:
    return Example("Text", "".join(base for base, _ in morphemes), morphemes)


def declined(noun: tuple[Part, ...], chance: random.Random) -> Example:
    particles, weights = zip(*fitting_particles(noun[-1][0]), strict=True)
    return word_of(*noun, *chance.choices(particles, weights))


def queries(examples: Counter[Example]) -> Counter[Example]:
    """Each noun alone, and each predicate in its dictionary form."""
    found: Counter[tuple[Part, ...]] = Counter()
    for example, count in examples.items():
        if example.context == "Text":
            noun = leading_noun(example.morphemes)
            stem = example.morphemes[: len(noun) + 1]
            if noun and noun != stem:
                found[noun] += count
            if stem[-1][1] in ("VV", "VA", "XSV", "XSA"):
                found[(*stem, ("다", "EF"))] += count
    return Counter({word_of(*morphemes): count for morphemes, count in found.items()})


def keywords(phrase: Phrase, chance: random.Random) -> Phrase:
    """A phrase as a query has it: its nouns lose their particles, and its verb may end in 기."""
    words = []
    for word in phrase:
        noun = leading_noun(word.morphemes)
        stem = word.morphemes[: len(noun) + 1]
        if noun and word.morphemes[-1][1][0] == "J":
            word = word_of(*noun)
        elif word is phrase[-1] and stem[-1][1] in ("VV", "XSV") and chance.random() < 0.5:
            word = word_of(*stem, ("기", "ETN"))
        words.append(word)
    return tuple(words)


def counted(chance: random.Random) -> tuple[Part, ...]:
    """A number spelled out, with its counter: 일곱시, 이십오분. The raw text writes digits."""
    numbers, counters = chance.choice(_COUNTING)
    numerals = chance.choice(numbers.split()).split("+")
    return *((numeral, "NR") for numeral in numerals), (chance.choice(counters.split()), "NNB")


def called(name: str, chance: random.Random) -> tuple[Part, ...]:
    """A given name as friends or colleagues say it: 지민이, 희정씨."""
    closed = len(to_units(name[-1])) > 1
    return (name, "NNP"), (chance.choice("이이이씨님" if closed else "씨씨님"), "XSN")


def mistyped(example: Example, chance: random.Random) -> Example | None:
    """The word with a common slip or flourish in its ending or particle, if it invites one."""
    run, morphemes = example.run, example.morphemes
    last, tag = morphemes[-1]
    spellings = [run.replace(*pair) for pair in _MISSPELLED if pair[0] in run] * 3
    if tag == "EF" and run[-1] in _PLAYFUL_FINALS:
        final = chance.choice(_PLAYFUL_FINALS[run[-1]])
        spellings.append(run[:-1] + from_letters(to_letters(run[-1]) + final))
    if any(tag == "EP" and base[-1] in "었았였겠" for base, tag in morphemes):
        before, found, after = to_units(run).rpartition("ᆻ")
        spellings += [from_units(before + "ᆺ" + after)] * bool(found)
    if tag[0] == "J" and last in _SWAPPED and len(morphemes) == 2 and chance.random() < 0.05:
        spellings += [run[:-1] + _SWAPPED[last]] * (len(morphemes[0][0]) > 2)
    return example._replace(run=chance.choice(spellings)) if spellings else None
