"""The three laws in SQLite: the share of copied runs of words that find their own paragraph.

A run is 1 to 5 words of a paragraph of raw text. It is typed into `kstem_query` as it is and in
quotes, and given to a plain MATCH in quotes. A run without a term is passed over. Exits with 1 if
fewer than 999 in 1,000 are found.
"""

from __future__ import annotations

import gzip
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

import kstem
from benchmarks.retrieval import report
from benchmarks.sqlite import build

PARAGRAPHS_A_FILE = 2500
RUNS_A_PARAGRAPH = 2
LEAST_SHARE = 0.999


def trials(paragraphs: Sequence[str]) -> Iterator[tuple[str, str, bool]]:
    """A way to search, a run, and whether that finds its paragraph."""
    db, chance = build("kstem", paragraphs), random.Random(0)

    def finds(row: int, match: str, query: str) -> bool:
        sql = f"SELECT 1 FROM docs WHERE docs MATCH {match} AND rowid = ?"
        return db.execute(sql, (query, row)).fetchone() is not None

    for row, paragraph in enumerate(paragraphs):
        words = paragraph.split()
        for _ in range(RUNS_A_PARAGRAPH if words else 0):
            start = chance.randrange(len(words))
            run = " ".join(words[start : start + chance.randint(1, 5)])
            if not kstem.query_terms(run):
                continue
            yield "unquoted", run, finds(row, "kstem_query(?)", run)
            yield "quoted", run, finds(row, "kstem_query(?)", f'"{run}"')
            yield "plain MATCH", run, finds(row, "?", '"' + run.replace('"', '""') + '"')


def sample(data: Path) -> list[str]:
    paragraphs: list[str] = []
    for path in sorted(data.glob("raw/*.txt.gz")):
        with gzip.open(path, "rt", encoding="utf-8") as lines:
            paragraphs += islice(lines, 0, 4 * PARAGRAPHS_A_FILE, 4)
    if not paragraphs:
        raise SystemExit(f"{data / 'raw'} holds no text")
    return paragraphs


def measure(data: Path) -> dict[str, float]:
    counts = Counter((way, is_found) for way, _, is_found in trials(sample(data)))
    return {way: counts[way, True] / (counts[way, True] + counts[way, False]) for way, _ in counts}


if __name__ == "__main__":
    raise SystemExit(min(report(measure, __doc__).values()) < LEAST_SHARE)
