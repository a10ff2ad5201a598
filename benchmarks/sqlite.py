"""SQLite's FTS5 with kstem, beside its own tokenizers `unicode61` and `trigram`.

For each: CPU seconds to build the indexes of all collections, their megabytes without the text,
and nDCG@10 when any word may match. Exits with 1 unless kstem ranks better than both, builds no
slower and is smaller than `trigram`, and ranks within 0.005 of `benchmarks.retrieval` or above it.
"""

from __future__ import annotations

import re
import sqlite3
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import fmean

from kstem.plugins.sqlite import load

from benchmarks import retrieval
from benchmarks.retrieval import DEPTH, read_texts, report, score_rankings

ROUNDS = 3
LARGEST_LOSS = 0.005


def _any_of(strings: Iterable[str]) -> str:
    return " OR ".join('"' + string.replace('"', '""') + '"' for string in strings) or '""'


def _trigrams(query: str) -> str:
    """Whole words would find far less, since they end in particles."""
    return _any_of(dict.fromkeys(query[at : at + 3] for at in range(len(query) - 2)))


# For each tokenizer, the SQL after MATCH and what is bound to it.
SEARCHES: dict[str, tuple[str, Callable[[str], str]]] = {
    "kstem": ("kstem_query(?, 'any')", str),
    "unicode61": ("?", lambda query: _any_of(re.findall(r"\w+", query))),
    "trigram": ("?", _trigrams),
}


def build(tokenizer: str, texts: Iterable[str]) -> sqlite3.Connection:
    """The rows are numbered from 0."""
    db = sqlite3.connect(":memory:")
    load(db)
    db.execute(f"CREATE VIRTUAL TABLE docs USING fts5(body, tokenize = '{tokenizer}')")
    with db:
        db.executemany("INSERT INTO docs(rowid, body) VALUES (?, ?)", enumerate(texts))
    return db


def _measure_one(tokenizer: str, folder: Path) -> tuple[float, float, float]:
    corpus = read_texts(folder / "corpus.jsonl.gz")
    seconds = []
    for _ in range(ROUNDS):
        start = time.process_time()
        db = build(tokenizer, corpus.values())
        seconds.append(time.process_time() - start)
    with db:
        db.execute("INSERT INTO docs(docs) VALUES ('optimize')")
    (size,) = db.execute("SELECT sum(length(block)) FROM docs_data").fetchone()
    match, written = SEARCHES[tokenizer]
    sql, ids = f"SELECT rowid FROM docs({match}) ORDER BY rank LIMIT {DEPTH}", list(corpus)
    rankings = {
        query: [ids[row] for (row,) in db.execute(sql, (written(text),))]
        for query, text in read_texts(folder / "queries.jsonl.gz").items()
    }
    return min(seconds), size / 1e6, score_rankings(folder, rankings)


def measure(data: Path) -> dict[str, float]:
    figures = {"retrieval nDCG@10": retrieval.measure(data)["mean"]}
    folders = sorted(path.parent for path in data.glob("retrieval/*/qrels.tsv"))
    for name in SEARCHES:
        seconds, sizes, scores = zip(*(_measure_one(name, f) for f in folders), strict=True)
        figures[f"{name} seconds"], figures[f"{name} megabytes"] = sum(seconds), sum(sizes)
        figures[f"{name} nDCG@10"] = fmean(scores)
    return figures


def shortfalls(figures: dict[str, float]) -> list[str]:
    score = figures["kstem nDCG@10"]
    gates = {
        "it ranks below a peer": score > max(figures[f"{n} nDCG@10"] for n in list(SEARCHES)[1:]),
        "it ranks below retrieval": score >= figures["retrieval nDCG@10"] - LARGEST_LOSS,
        "it builds slower than trigram": figures["kstem seconds"] <= figures["trigram seconds"],
        "it is larger than trigram": figures["kstem megabytes"] < figures["trigram megabytes"],
    }
    return [fault for fault, holds in gates.items() if not holds]


if __name__ == "__main__":
    raise SystemExit("; ".join(shortfalls(report(measure, __doc__))) or 0)
