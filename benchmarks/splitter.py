"""How nouns are split, on held-out text, under today's conventions and the first ones.

- `spaces`: two or three nouns that a writer set apart are run together. The share of those spaces
  that come back as a cut between terms.
- `phrases`: the share of those runs whose terms are the terms of the nouns as written.
- `words`: the share of one-morpheme nouns of three syllables or more that are kept whole.
- `names`: the same for names of one word and at most five syllables.
"""

from __future__ import annotations

import gzip
import json
from collections.abc import Callable, Iterator
from itertools import accumulate, takewhile
from pathlib import Path
from statistics import fmean

from benchmarks.retrieval import report
from kstem import Stemmer
from kstem._io.conllu import Eojeol, Sentence, read_conllu, sejong_tag
from kstem._text.hangul import is_hangul

_NOUNS = ("NNG", "NNP")
_LONGEST_PHRASE, _LONGEST_NAME = 3, 5


def _noun(word: Eojeol) -> str:
    nouns = takewhile(lambda morpheme: sejong_tag(morpheme[1]) in _NOUNS, word.morphemes)
    noun = "".join(base for base, _ in nouns)
    return noun if len(noun) > 1 and is_hangul(noun) and word.form.startswith(noun) else ""


def _phrases(sentence: Sentence) -> Iterator[tuple[str, ...]]:
    run: list[str] = []
    for word in sentence.words:
        if noun := _noun(word):
            run.append(noun)
        if noun != word.form or len(run) == _LONGEST_PHRASE:
            if len(run) > 1:
                yield tuple(run)
            run = []


def scores(terms: Callable[[str], list[str]], data: Path) -> dict[str, float]:
    phrases: set[tuple[str, ...]] = set()
    words: set[str] = set()
    for path in data.glob("tagged/*-dev.conllu.gz"):
        for sentence in read_conllu(path):
            phrases.update(_phrases(sentence))
            if not path.name.startswith("kaist"):  # it leaves many compounds whole
                morphemes = (morpheme for word in sentence.words for morpheme in word.morphemes)
                words.update(base for base, tag in morphemes if tag in _NOUNS)
    names: set[str] = set()
    for path in data.glob("names/*.jsonl.gz"):
        with gzip.open(path, "rt", encoding="utf-8") as file:
            names.update(n for row in map(json.loads, file) for n in row["names"])

    def whole(nouns: set[str], longest: int) -> float:
        return fmean(terms(n) == [n] for n in nouns if is_hangul(n) and 3 <= len(n) <= longest)

    given = {phrase: terms("".join(phrase)) for phrase in phrases}
    return {
        "spaces": fmean(
            space in accumulate(map(len, given[phrase]))
            for phrase in phrases
            for space in accumulate(map(len, phrase[:-1]))
        ),
        "phrases": fmean(given[phrase] == terms(" ".join(phrase)) for phrase in phrases),
        "words": whole(words, max(map(len, words))),
        "names": whole(names, _LONGEST_NAME),
    }


def measure(data: Path) -> dict[str, float]:
    stemmers = {"kstem": Stemmer(), "kstem conventions=1": Stemmer(conventions=1)}
    return {
        f"{kind} {name}": score
        for name, stemmer in stemmers.items()
        for kind, score in scores(stemmer.terms, data).items()
    }


if __name__ == "__main__":
    report(measure, __doc__)
