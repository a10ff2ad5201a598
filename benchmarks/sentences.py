"""The F1 of sentence boundaries, and the splitter's speed beside Kiwi's in the same run."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from itertools import accumulate
from pathlib import Path
from statistics import fmean
from typing import Any

from benchmarks.retrieval import read_texts, report
from kstem import Stemmer
from kstem._io.conllu import read_conllu

_RUN_TOGETHER = 5
_PASSAGES = 150  # of each retrieval collection

_Split = Callable[[str], Sequence[Any]]  # gives objects that have a `start`


def _f1(split: _Split, sentences: list[str]) -> float:
    right = total = 0
    for at in range(0, len(sentences), _RUN_TOGETHER):
        group = sentences[at : at + _RUN_TOGETHER]
        expected = set(accumulate(len(sentence) + 1 for sentence in group[:-1]))
        given = {sentence.start for sentence in split(" ".join(group))[1:]}
        right += len(expected & given)
        total += len(expected) + len(given)
    return 2 * right / total


def mean_f1(split: _Split, data: Path) -> float:
    """Over each development corpus, as it was written and without its final marks."""
    scores: list[float] = []
    for path in sorted(data.glob("tagged/*-dev.conllu.gz")):
        written = [sentence.text.replace(" .", ".").strip() for sentence in read_conllu(path)]
        scores += _f1(split, written), _f1(split, [text.rstrip(".?! ") for text in written])
    return fmean(scores)


def _seconds(split: _Split, texts: list[str]) -> float:
    split("준비가 끝났다 이제 잰다")
    start = time.process_time()
    for text in texts:
        split(text)
    return time.process_time() - start


def measure(data: Path) -> dict[str, float]:
    from kiwipiepy import Kiwi

    corpora = sorted(data.glob("retrieval/*/corpus.jsonl.gz"))
    texts = [text for path in corpora for text in list(read_texts(path).values())[:_PASSAGES]]
    ours, kiwis = Stemmer().sentences, Kiwi(num_workers=1).split_into_sents
    return {
        "speed over Kiwi's": _seconds(kiwis, texts) / _seconds(ours, texts),
        "sentences kstem": mean_f1(ours, data),
        "sentences kiwi": mean_f1(kiwis, data),
    }


if __name__ == "__main__":
    report(measure, __doc__)
