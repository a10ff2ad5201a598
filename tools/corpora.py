"""The training text as counted examples: a run of Hangul, its context and its morphemes."""

import hashlib
import pickle
import random
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby, pairwise, takewhile
from pathlib import Path
from typing import NamedTuple

from kstem._dictionary.opened import open_dictionary
from kstem._dictionary.resources.lexicon import TAGS
from kstem._engine.scanner import Scanner
from kstem._io.atomic import atomic_write
from kstem._io.conllu import read_conllu, sejong_tag
from kstem._text.characters import HANGUL, script_table
from kstem._text.hangul import from_units, is_hangul
from tools.label_raw import LabelledEojeol, Morpheme, label, read_labelled

KIWI = "kiwi"
SEED = 20261220
NOUN_TAGS = ("NNG", "NNP")
NOMINAL_TAGS = (*NOUN_TAGS, "XPN", "XSN", "NNB", "NR")
_PHRASES_A_WORD = 0.1
# People type as the everyday texts are written, so those give more of the phrases.
_PHRASES_A_WORD_IN = {"court": 0.03, "petitions": 0.25, "reviews": 0.35, "ksl": 1.0}
_PHRASE_LENGTHS = (2, 2, 2, 3, 3, 3, 4, 4, 5)
# Queries ask, and the raw text seldom does, so phrases with these words are drawn more often.
_ASKING = re.compile(
    "무엇|무슨|뭐|언제|어디|누구|누가|몇|얼마|어떤|어느|어떻|알려|인가$|을까$|나요$"
).search
_ASKING_WEIGHT = 5
_LONGEST_NOUN_PHRASE = 4
_KOREAN = re.compile("[가-힣ㄱ-ㅎᆨ-ᇂ]+").fullmatch


class Example(NamedTuple):
    context: str  # the grammar's rule to start from
    run: str
    morphemes: tuple[Morpheme, ...]


Phrase = tuple[Example, ...]  # words that stood side by side
NounPhrase = tuple[tuple[Morpheme, ...], ...]  # the same for nouns, less the last one's particles


class Corpora(NamedTuple):
    examples: dict[str, Counter[Example]]  # by source: KIWI, or a tagged corpus
    spaced: Counter[tuple[str, str]]  # nouns seen side by side
    irregular: set[str]  # stems that Kiwi marks so
    phrases: dict[str, list[Phrase]]  # a sample, by source
    noun_phrases: Counter[NounPhrase]


def _tagged(path: Path) -> Iterator[list[LabelledEojeol]]:
    for sentence in read_conllu(path):
        yield [(word.form, list(word.morphemes)) for word in sentence.words]


def _sejong(morphemes: Iterable[Morpheme]) -> tuple[Morpheme, ...]:
    result: list[Morpheme] = []
    for base, tag in morphemes:
        tag = sejong_tag(tag)
        if tag == "XSM" and result:  # 정확-히 is one adverb in the Sejong scheme
            base, tag = result.pop()[0] + base, "MAG"
        result.append((from_units(base) if base < "가" else base, tag))
    return tuple(result)


def _examples(form: str, morphemes: Iterable[Morpheme], scanner: Scanner) -> Iterator[Example]:
    groups = [
        _sejong(group)
        for korean, group in groupby(morphemes, lambda m: bool(_KOREAN(m[0])))
        if korean
    ]
    if is_hangul(form):
        runs = [("Text", form)]
    else:
        runs = [
            (r.context, form[r.start : r.end]) for r in scanner.runs(form) if r.script == HANGUL
        ]
    if len(runs) == len(groups):
        for (context, run), group in zip(runs, groups, strict=True):
            # A treebank may set a particle apart as a word of its own.
            stranded = context == "Text" and (
                group[0][1][0] in "JE" or group[0][1] in ("VCP", "XSN", "XSV", "XSA")
            )
            if not stranded and all(tag in TAGS for _, tag in group):
                yield Example(context, run, group)


def leading_noun(morphemes: tuple[Morpheme, ...]) -> tuple[Morpheme, ...]:
    """The morphemes of the noun that a word starts with, if it starts with one."""
    run = tuple(takewhile(lambda m: m[1] in NOMINAL_TAGS and m != ("들", "XSN"), morphemes))
    return run if any(tag in NOUN_TAGS for _, tag in run) else ()


class _Seen:
    """A distinct labelled word."""

    __slots__ = ("bare", "count", "examples", "is_open", "noun", "opening", "weight")

    def __init__(self, form: str, morphemes: list[Morpheme], scanner: Scanner) -> None:
        self.count = 0
        self.examples = list(_examples(form, morphemes, scanner))
        first = self.examples[0] if self.examples else None
        self.opening = first if first and form.startswith(first.run) else None
        self.is_open = bool(first and first.run == form)  # no mark parts it from the next word
        self.weight = _ASKING_WEIGHT if first and _ASKING(first.run) else 1
        self.noun: tuple[Morpheme, ...] = ()
        if self.opening:
            nominal = takewhile(lambda m: m[1] in NOMINAL_TAGS, self.opening.morphemes)
            noun = tuple(takewhile(("들", "XSN").__ne__, nominal))
            self.noun = noun if form.startswith("".join(base for base, _ in noun)) else ()
        self.bare = self.is_open and bool(self.noun) and len(self.noun) == len(morphemes)


def _phrases(words: list[_Seen], rate: float, chance: random.Random) -> Iterator[Phrase]:
    for at, word in enumerate(words):
        if chance.random() < rate * word.weight:
            length = chance.choice(_PHRASE_LENGTHS)
            start = max(0, at - chance.randrange(length))
            window = words[start : start + length]
            phrase = tuple(each.opening for each in window if each.opening)
            if 1 < len(phrase) == len(window) and all(each.is_open for each in window[:-1]):
                yield phrase


def _noun_phrases(words: list[_Seen]) -> Iterator[NounPhrase]:
    run: list[tuple[Morpheme, ...]] = []
    for word in words:
        if word.noun:
            run.append(word.noun)
        if not word.bare or len(run) == _LONGEST_NOUN_PHRASE:
            if len(run) > 1:
                yield tuple(run)
            run = []
    if len(run) > 1:
        yield tuple(run)


def _count(
    source: str, texts: Mapping[str, Iterable[list[LabelledEojeol]]], corpora: Corpora
) -> None:
    scanner = Scanner(script_table(()).decode(), open_dictionary(None).rules, {}, bool)
    chance = random.Random(SEED)
    seen: dict[tuple[str, tuple[Morpheme, ...]], _Seen] = {}
    phrases = corpora.phrases.setdefault(source, [])
    for name, sentence in ((name, each) for name, text in texts.items() for each in text):
        words = []
        for form, morphemes in sentence:
            if (word := seen.get(key := (form, tuple(morphemes)))) is None:
                word = seen[key] = _Seen(form, morphemes, scanner)
                corpora.irregular.update(base for base, tag in morphemes if tag.endswith("-I"))
            word.count += 1
            words.append(word)
        phrases += _phrases(words, _PHRASES_A_WORD_IN.get(name, _PHRASES_A_WORD), chance)
        if source == KIWI:
            corpora.noun_phrases.update(_noun_phrases(words))
        for (form, left), (_, right) in pairwise(sentence):
            nouns = left and right and left[-1][1] in NOUN_TAGS and right[0][1] in NOUN_TAGS
            if nouns and form.endswith(left[-1][0]):
                corpora.spaced[left[-1][0], right[0][0]] += 1
    examples = corpora.examples.setdefault(source, Counter())
    for word in seen.values():
        for example in word.examples:
            examples[example] += word.count


def load_corpora(data: Path, cache: Path) -> Corpora:
    """Reads `tagged/*-train` and `raw/` only: the rest of the data is for measuring."""
    tagged = sorted((data / "tagged").glob("*-train.conllu.gz"))
    labelled = label(data, cache)
    if not labelled:
        raise SystemExit(f"{data / 'raw'} holds no *.txt.gz")
    digest = hashlib.sha256(repr((Corpora._fields, _PHRASES_A_WORD_IN)).encode())
    for path in (*tagged, *labelled):
        digest.update(path.name.encode() + path.read_bytes())
    counted = cache / f"corpora-{digest.hexdigest()[:16]}.pickle"
    if counted.exists():
        corpora: Corpora = pickle.loads(counted.read_bytes())
        return corpora
    corpora = Corpora({}, Counter(), set(), {}, Counter())
    for path in tagged:
        name = path.name.partition("-")[0]
        _count(name, {name: _tagged(path)}, corpora)
    _count(KIWI, {path.name.partition(".")[0]: read_labelled(path) for path in labelled}, corpora)
    with atomic_write(counted, "wb") as file:
        pickle.dump(corpora, file)
    return corpora
