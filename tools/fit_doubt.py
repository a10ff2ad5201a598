"""Fit the weights of kstem/_audit/doubt.py to the stemmer's errors on the training files."""

import argparse
import re
from collections import Counter
from pathlib import Path

import numpy as np

from benchmarks.doubt_ranking import Example, read_examples
from kstem import Stemmer
from kstem._audit import doubt
from kstem._io.atomic import atomic_write
from kstem._stemmer import runtime_of

_NEWTON_STEPS = 25
_RIDGE = 1e-5


def _held_out_examples(paths: list[Path]) -> list[list[Example]]:
    """A word seen once is read without its LD row, which new words of its kind would not have."""
    stemmer = Stemmer()
    counts: Counter[str] = Counter()
    for path in paths:
        counts.update({e.evidence[0]: e.occurrences for e in read_examples(path, stemmer)})
    once = {
        word for word, n in counts.items() if n == 1 and runtime_of(stemmer).chooser.decision(word)
    }
    stemmer = Stemmer(ld=[f"{word} ambiguous" for word in once])
    return [
        [
            e._replace(evidence=(e.evidence[0], "cost", *e.evidence[2:]))
            if e.evidence[0] in once
            else e
            for e in read_examples(path, stemmer)
        ]
        for path in paths
    ]


def fit(data: Path) -> dict[str, float]:
    """Logistic regression, in which each corpus weighs the same."""
    pieces = runtime_of(Stemmer()).chooser.model.pieces
    rows, masses, error_rates = [], [], []
    for examples in _held_out_examples(sorted(data.glob("tagged/*-train.conllu.gz"))):
        total = sum(example.occurrences for example in examples)
        rows += [doubt.features(pieces, *example.evidence) for example in examples]
        masses += [example.occurrences / total for example in examples]
        error_rates += [example.errors / example.occurrences for example in examples]
    if not rows:
        raise SystemExit(f"{data / 'tagged'} holds no training corpus")
    names = sorted({name for row in rows for name in row})
    features = np.array([[row.get(name, 0) for name in names] for row in rows], float)
    mass, weights = np.array(masses), np.zeros(len(names))
    for _ in range(_NEWTON_STEPS):
        chance = 1 / (1 + np.exp(-features @ weights))
        gradient = features.T @ (mass * (chance - error_rates)) + _RIDGE * weights
        curvature = (features.T * (mass * chance * (1 - chance))) @ features
        weights -= np.linalg.solve(curvature + _RIDGE * np.eye(len(weights)), gradient)
    return dict(zip(names, weights.round(2).tolist(), strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds tagged/")
    weights = fit(parser.parse_args().data)
    table = "".join(f'    "{name}": {weight},\n' for name, weight in weights.items())
    path = Path(doubt.__file__)
    source = re.sub(r"(?<=\nWEIGHTS = \{\n)[^}]*", table, path.read_text("utf-8"))
    with atomic_write(path) as file:
        file.write(source)
    print(table, end="")


if __name__ == "__main__":
    main()
