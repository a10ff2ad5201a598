"""Fails if kstem's accuracy falls below what it has reached. Needs no peer."""

from __future__ import annotations

from pathlib import Path

from benchmarks import accuracy, sentences, tagger
from benchmarks.retrieval import report
from kstem import Stemmer

FLOORS = {
    "stems kstem": 0.9775,
    "tags kstem": 0.916,
    "find kstem": 0.996,
    "names kstem": 0.993,
    "verbs kstem": 0.988,
    "asked kstem": 0.975,
    "spacing kstem": 0.993,
    "precision kstem": 0.9775,
    "cases kstem": 1.0,
    "matches kstem": 0.965,
    "spellings kstem": 0.98,
    "searches kstem": 0.95,
    "unspaced kstem": 0.735,
    "retrieval kstem": 0.758,
    "retrieval kstem+bigrams": 0.785,
    "sentences kstem": 0.98,
}
CEILINGS = {"growth kstem": 1.35}


def measure(data: Path) -> dict[str, float]:
    figures = accuracy.measure(data, ("kstem", "kstem+bigrams"))
    figures["tags kstem"] = tagger.mean_f1(Stemmer().pos, data)
    figures["sentences kstem"] = sentences.mean_f1(Stemmer().sentences, data)
    return {name: figures[name] for name in FLOORS | CEILINGS}


if __name__ == "__main__":
    measured = report(measure, __doc__)
    missed = [f"{name} < {floor}" for name, floor in FLOORS.items() if measured[name] < floor]
    missed += (f"{name} > {most}" for name, most in CEILINGS.items() if measured[name] > most)
    if missed:
        raise SystemExit("Outside the gate: " + "; ".join(missed))
