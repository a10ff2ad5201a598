"""The share of words whose terms under `conventions=1` differ from those of kstem 0.1.

An index made by 0.1 may miss such a word. The release is built from git in a temporary folder,
unless KSTEM_RELEASED names a Python that has it installed. Words are sampled by a hash, so a word
is taken with all its occurrences or not at all; the commonest are all taken, and weighted to match.
"""

from __future__ import annotations

import gzip
import json
import os
import subprocess
import tempfile
import venv
import zlib
from collections import Counter
from pathlib import Path

import kstem
from benchmarks.retrieval import report

RELEASE = "f76c158"
ONE_IN = 10
COMMON = 20  # occurrences
_TERMS = "import json, sys, kstem; json.dump([*map(kstem.terms, json.load(sys.stdin))], sys.stdout)"


def count_words(data: Path) -> Counter[str]:
    counts: Counter[str] = Counter()
    for path in sorted(data.glob("raw/*.gz")):
        with gzip.open(path, "rt", encoding="utf-8") as file:
            for line in file:
                counts.update(line.split())
    if not counts:
        raise SystemExit(f"{data / 'raw'} holds no text")
    return counts


def build_release(folder: Path) -> Path:
    """A Python that has the release installed."""
    archive = folder / "kstem.tar.gz"
    command = ["git", "archive", "--prefix=kstem/", "-o", str(archive), RELEASE]
    subprocess.run(command, cwd=Path(__file__).parents[1], check=True)
    venv.create(folder / "venv", with_pip=True)
    python = folder / "venv" / ("Scripts" if os.name == "nt" else "bin") / "python"
    subprocess.run([str(python), "-m", "pip", "install", "-q", str(archive)], check=True)
    return python


def released_terms(words: list[str]) -> list[list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        python = os.environ.get("KSTEM_RELEASED") or build_release(Path(folder))
        command = [str(python), "-I", "-c", _TERMS]
        output = subprocess.check_output(command, input=json.dumps(words), text=True)
    terms: list[list[str]] = json.loads(output)
    return terms


def measure(data: Path) -> dict[str, float]:
    """`differ`: the terms are not the same. `missed`: one of them is not in the old index."""
    counts = count_words(data)
    weights = {
        word: 1 if count >= COMMON else ONE_IN
        for word, count in counts.items()
        if count >= COMMON or zlib.crc32(word.encode()) % ONE_IN == 0
    }
    terms = kstem.Stemmer(conventions=1).terms
    old = dict(zip(weights, released_terms(list(weights)), strict=True))
    differ = [word for word in weights if terms(word) != old[word]]
    missed = [word for word in differ if not set(terms(word)) <= set(old[word])]
    running = sum(weight * counts[word] for word, weight in weights.items())
    figures: dict[str, float] = {"sampled_words": len(weights)}
    for name, words in (("differ", differ), ("missed", missed)):
        figures[f"running_{name}"] = sum(weights[w] * counts[w] for w in words) / running
        figures[f"distinct_{name}"] = sum(weights[w] for w in words) / sum(weights.values())
    return figures


if __name__ == "__main__":
    report(measure, __doc__)
