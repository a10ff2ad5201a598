"""The kernel against the lattice on every distinct word of the raw text, and the beam's errors."""

from __future__ import annotations

import gc
import gzip
import multiprocessing
import random
import sys
from collections import Counter
from functools import cache
from pathlib import Path
from typing import Any

from benchmarks.retrieval import report
from kstem import Stemmer
from kstem._engine.token import TERMS_MODE
from kstem._stemmer import runtime_of
from kstem._text.hangul import is_hangul

_BATCH = 2000


@cache
def _engines() -> tuple[Stemmer, Any]:
    stemmer = Stemmer(compounds="both")
    lattice = runtime_of(stemmer).reference
    lattice.terms("학교에서", TERMS_MODE)
    gc.freeze()  # the collector need not go over the lexicon again
    return stemmer, lattice


def _disagreements(words: list[str]) -> list[str]:
    kernel, lattice = _engines()
    return [word for word in words if kernel.tokenize(word) != lattice.tokenize(word, TERMS_MODE)]


def _beam_errors(counts: Counter[str]) -> float:
    """The share of running Hangul words for which a full search finds a cheaper basic form."""
    words = [word for word in counts if is_hangul(word)]
    sample = random.Random(0).choices(words, [counts[word] for word in words], k=200_000)
    rows = runtime_of(Stemmer()).survey(" ".join(sample))
    return sum(source == "cost" and (lead or 0) < 0 for *_, source, _, lead in rows) / len(rows)


def measure(data: Path) -> dict[str, float]:
    counts: Counter[str] = Counter()
    for path in sorted(data.glob("raw/*.txt.gz")):
        counts.update(gzip.decompress(path.read_bytes()).decode().split())
    words = sorted(counts)  # so that words with the same runs meet in one cache
    with multiprocessing.get_context("spawn").Pool() as pool:
        batches = (words[n : n + _BATCH] for n in range(0, len(words), _BATCH))
        differing = [word for found in pool.imap(_disagreements, batches) for word in found]
    print(*differing[:20], file=sys.stderr)
    return {
        "distinct words": len(words),
        "disagreements": len(differing),
        "beam errors, %": 100 * _beam_errors(counts),
    }


if __name__ == "__main__":
    raise SystemExit(report(measure, __doc__)["disagreements"] > 0)
