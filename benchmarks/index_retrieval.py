"""nDCG@10 of `kstem.Index`, which `kstem search` calls, beside that of plain BM25 over `terms`."""

from __future__ import annotations

import tempfile
import warnings
from pathlib import Path
from statistics import fmean

import kstem
from benchmarks import retrieval


def ndcg(folder: Path) -> float:
    corpus = retrieval.read_texts(folder / "corpus.jsonl.gz")
    with tempfile.TemporaryDirectory() as scratch, warnings.catch_warnings(action="ignore"):
        index = kstem.Index(scratch)
        index.add({"id": id, "text": text} for id, text in corpus.items())
        rankings = {
            query: [str(hit.id) for hit in index.search(text, limit=retrieval.DEPTH)]
            for query, text in retrieval.read_texts(folder / "queries.jsonl.gz").items()
        }
    return retrieval.score_rankings(folder, rankings)


def measure(data: Path) -> dict[str, float]:
    plain = retrieval.measure(data)
    scores = {name: ndcg(data / "retrieval" / name) for name in plain if name != "mean"}
    scores["mean"] = fmean(scores.values())
    return scores | {f"{name}, plain BM25": score for name, score in plain.items()}


if __name__ == "__main__":
    retrieval.report(measure, __doc__)
