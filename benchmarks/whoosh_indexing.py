"""Time to build a Whoosh index on disk with KoreanText, beside Whoosh's StandardAnalyzer.

Each round has a new analyzer, so kstem's word cache starts cold, and the two take turns to go
first. The least time of each is kept. CPU time is the steadier figure on a busy machine.
"""

from __future__ import annotations

import gc
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from kstem.plugins.whoosh import KoreanText
from whoosh import fields, index

from benchmarks.retrieval import read_texts, report

ROUNDS = 3
WORDS_A_COLLECTION = 50_000


def sample(data: Path) -> list[str]:
    """The first documents of each collection, so that long and short ones both count."""
    documents = []
    for corpus in sorted(data.glob("retrieval/*/corpus.jsonl.gz")):
        words = 0
        for text in read_texts(corpus).values():
            documents.append(text)
            words += len(text.split())
            if words >= WORDS_A_COLLECTION:
                break
    if not documents:
        raise SystemExit(f"{data / 'retrieval'} holds no collection")
    return documents


def time_indexing(
    make_field: Callable[[], fields.TEXT], documents: list[str]
) -> tuple[float, float]:
    """Seconds by the clock and of CPU, from making the analyzer to the end of the commit."""
    gc.collect()
    with tempfile.TemporaryDirectory() as folder:
        clock, cpu = time.perf_counter(), time.process_time()
        schema = fields.Schema(text=make_field())
        with index.create_in(folder, schema).writer() as writer:
            for text in documents:
                writer.add_document(text=text)
        return time.perf_counter() - clock, time.process_time() - cpu


def measure(data: Path) -> dict[str, float]:
    """Each analyzer's seconds, and kstem's as a ratio to StandardAnalyzer's."""
    documents = sample(data)
    analyzers = [("kstem", KoreanText), ("standard", fields.TEXT)]
    times: dict[str, list[tuple[float, float]]] = {name: [] for name, _ in analyzers}
    for _ in range(ROUNDS):
        for name, make_field in analyzers:
            times[name].append(time_indexing(make_field, documents))
        analyzers.reverse()
    clock = {name: min(pair[0] for pair in pairs) for name, pairs in times.items()}
    cpu = {name: min(pair[1] for pair in pairs) for name, pairs in times.items()}
    return {
        "documents": len(documents),
        "words": sum(len(text.split()) for text in documents),
        "kstem_cpu_seconds": cpu["kstem"],
        "standard_cpu_seconds": cpu["standard"],
        "cpu_ratio": cpu["kstem"] / cpu["standard"],
        "clock_ratio": clock["kstem"] / clock["standard"],
    }


if __name__ == "__main__":
    report(measure, __doc__)
