"""The training text as counted examples: a run of Hangul, its context and its morphemes."""

import pickle
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from pathlib import Path
from typing import NamedTuple

from kstem._dictionary.resources.lexicon import TAGS
from kstem._engine.scanner import Scanner
from kstem._io.conllu import read_conllu, sejong_tag
from kstem._text.characters import HANGUL, class_table
from kstem._text.hangul import from_units, is_hangul
from tools.label_raw import Morpheme, Word, label, read_labelled

KIWI = "kiwi"
_KOREAN = re.compile("[가-힣ㄱ-ㅎᆨ-ᇂ]+").fullmatch


class Example(NamedTuple):
    context: str  # the grammar's rule to start from
    run: str
    morphemes: tuple[Morpheme, ...]


class Corpora(NamedTuple):
    examples: dict[str, Counter[Example]]  # by source: KIWI, or a tagged corpus
    spaced: Counter[tuple[str, str]]  # nouns seen side by side
    irregular: set[str]  # stems that Kiwi marks so


def _tagged(path: Path) -> Iterator[list[Word]]:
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


def _count(sentences: Iterable[list[Word]], corpora: Corpora, scanner: Scanner) -> Counter[Example]:
    words: Counter[tuple[str, tuple[Morpheme, ...]]] = Counter()
    for sentence in sentences:
        words.update((form, tuple(morphemes)) for form, morphemes in sentence)
        for (form, left), (_, right) in pairwise(sentence):
            nouns = (
                left and right and left[-1][1] in ("NNG", "NNP") and right[0][1] in ("NNG", "NNP")
            )
            if nouns and form.endswith(left[-1][0]):
                corpora.spaced[left[-1][0], right[0][0]] += 1
    examples: Counter[Example] = Counter()
    for (form, morphemes), count in words.items():
        corpora.irregular.update(base for base, tag in morphemes if tag.endswith("-I"))
        for example in _examples(form, morphemes, scanner):
            examples[example] += count
    return examples


def load_corpora(data: Path, cache: Path) -> Corpora:
    """Reads `tagged/*-train` and `raw/` only: the rest of the data is for measuring."""
    counted = cache / "corpora.pickle"
    if counted.exists():
        return pickle.loads(counted.read_bytes())
    scanner = Scanner(class_table(()).decode(), {}, bool)
    corpora = Corpora({}, Counter(), set())
    for path in sorted((data / "tagged").glob("*-train.conllu.gz")):
        corpora.examples[path.name.partition("-")[0]] = _count(_tagged(path), corpora, scanner)
    labelled = (sentence for path in label(data, cache) for sentence in read_labelled(path))
    corpora.examples[KIWI] = _count(labelled, corpora, scanner)
    counted.write_bytes(pickle.dumps(corpora))
    return corpora
