"""The share of the stemmer's errors that lies in the tenth of word occurrences it doubts most.

An error is a wrong nominal basic form, as `kstem evaluate` counts it. The tenth is of all words in
Hangul, also those that cannot be scored, such as pronouns: an audit cannot tell them apart.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from benchmarks.retrieval import report
from kstem import Stemmer, Token
from kstem._audit.doubt import Pieces, doubt, source_of
from kstem._audit.gold import judge
from kstem._io.conllu import read_conllu
from kstem._stemmer import runtime_of
from kstem._text.hangul import is_hangul


class Example(NamedTuple):
    evidence: tuple[str, str, bool, int | None, list[Token]]  # for `doubt`
    occurrences: int
    errors: int


def read_examples(path: Path, stemmer: Stemmer) -> list[Example]:
    """One for each different word in Hangul."""
    occurrences: Counter[str] = Counter()
    errors: Counter[str] = Counter()
    for sentence in read_conllu(path):
        verdicts = dict(judge(sentence.words, stemmer))
        for word in sentence.words:
            if verdict := verdicts.get(word):
                occurrences[verdict.word] += 1
                errors[verdict.word] += not verdict.is_right
            elif is_hangul(word.form):
                occurrences[word.form] += 1
    examples = []
    for form, count in occurrences.items():
        run, _, _, _, source, guessed, lead = runtime_of(stemmer).survey(form)[0]
        source = source_of(run, source, stemmer)
        evidence = (run, source, guessed, lead, runtime_of(stemmer).basic_forms(run))
        examples.append(Example(evidence, count, errors[form]))
    return examples


def share_of_errors(pieces: Pieces, examples: Iterable[Example], part: float = 0.1) -> float:
    """Words that tie at the edge of the part count in proportion."""
    ranked = sorted(
        ((doubt(pieces, *e.evidence), e.occurrences, e.errors) for e in examples), reverse=True
    )
    room = part * sum(occurrences for _, occurrences, _ in ranked)
    found = 0.0
    for _, group in groupby(ranked, lambda item: item[0]):
        _, occurrences, errors = map(sum, zip(*group, strict=True))
        found += errors * min(room / occurrences, 1)
        room = max(room - occurrences, 0)
    return found / sum(errors for _, _, errors in ranked)


def measure(data: Path) -> dict[str, float]:
    """The share for each development corpus, and their mean."""
    paths = sorted(data.glob("tagged/*-dev.conllu.gz"))
    if not paths:
        raise SystemExit(f"{data / 'tagged'} holds no development corpus")
    stemmer = Stemmer()
    pieces = runtime_of(stemmer).chooser.model.pieces
    shares = {
        p.name.partition(".")[0]: share_of_errors(pieces, read_examples(p, stemmer)) for p in paths
    }
    return shares | {"mean": fmean(shares.values())}


if __name__ == "__main__":
    report(measure, __doc__)
