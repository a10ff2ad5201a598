"""PostgreSQL: kstem beside `simple` and pg_trgm, and the three laws, on a real server.

Each system builds a GIN expression index, and ranks with its own function. Seconds are the server
process's processor time. The run fails if kstem does not rank best, builds more slowly or is larger
than the trigram index, or if a law holds less than 999 times in 1,000.
"""

from __future__ import annotations

import argparse
import gzip
import os
import random
import sys
from collections import defaultdict
from itertools import islice
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

from benchmarks.retrieval import DEPTH, read_texts, score_rankings
from tools.postgresql_server import DEBIAN_VERSION, running

LEAST_SHARE = 0.999
RUNS_PER_CORPUS = 2500


class System(NamedTuple):
    key: str  # of the GIN index
    vector: str  # stored in the column `terms`
    search: str  # the ids for the text `typed`, best first


def _by_rank(query: str) -> str:
    return f"""SELECT id FROM docs, {query} AS query WHERE terms @@ query
        ORDER BY ts_rank(terms, query, 1) DESC, number"""


SYSTEMS = {
    "kstem": System(
        "kstem_tsvector(body)", "kstem_tsvector(body)", _by_rank("kstem_tsquery(%(typed)s, 'any')")
    ),
    "simple": System(
        "to_tsvector('simple', body)",
        "to_tsvector('simple', body)",
        _by_rank("CAST(replace(plainto_tsquery('simple', %(typed)s)::text, '&', '|') AS tsquery)"),
    ),
    # similarity(), from stored trigrams: the function would read each document for each query.
    "pg_trgm": System(
        "body gin_trgm_ops",
        "NULL",
        """SELECT id FROM (SELECT number, count(*) AS shared FROM trigrams
            WHERE trigram = ANY (show_trgm(%(typed)s)) GROUP BY number) AS counts
        JOIN docs USING (number)
        ORDER BY shared::real / (size + cardinality(show_trgm(%(typed)s)) - shared) DESC, number""",
    ),
}


def _processor_seconds(connection: Any) -> float:
    fields = Path(f"/proc/{connection.info.backend_pid}/stat").read_text().rsplit(")")[-1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def _load(connection: Any, texts: dict[str, str]) -> None:
    connection.execute("DROP TABLE IF EXISTS docs, trigrams")
    connection.execute("CREATE TABLE docs (number serial PRIMARY KEY, id text, body text)")
    with connection.cursor().copy("COPY docs (id, body) FROM STDIN") as copy:
        for row in texts.items():
            copy.write_row(row)


def _build(connection: Any, system: System) -> tuple[float, float]:
    """Seconds and megabytes."""
    start = _processor_seconds(connection)
    connection.execute(f"CREATE INDEX measured ON docs USING gin ({system.key})")
    seconds = _processor_seconds(connection) - start
    (size,) = connection.execute("SELECT pg_relation_size('measured')").fetchone()
    connection.execute("DROP INDEX measured")
    return seconds, size / 1e6


def _ndcg(connection: Any, name: str, folder: Path, most_queries: int) -> float:
    system = SYSTEMS[name]
    connection.execute(f"""ALTER TABLE docs DROP IF EXISTS terms,
        ADD terms tsvector GENERATED ALWAYS AS ({system.vector}) STORED""")
    connection.execute("CREATE INDEX ON docs USING gin (terms)")
    if name == "pg_trgm":
        connection.execute("""
            ALTER TABLE docs ADD size int GENERATED ALWAYS AS (cardinality(show_trgm(body))) STORED;
            CREATE TABLE trigrams AS
                SELECT number, unnest(show_trgm(body)) COLLATE "C" AS trigram FROM docs;
            CREATE INDEX ON trigrams (trigram, number)""")
    connection.execute("VACUUM ANALYZE")
    queries, rankings = read_texts(folder / "queries.jsonl.gz"), {}
    for query, typed in islice(queries.items(), most_queries):
        rows = connection.execute(f"{system.search} LIMIT {DEPTH}", {"typed": typed}, prepare=False)
        rankings[query] = [found for (found,) in rows]
    return score_rankings(folder, rankings) * len(queries) / len(rankings)


def compare(connection: Any, data: Path, most_queries: int) -> dict[str, tuple[float, ...]]:
    """For each system: seconds and megabytes over all collections, and the mean nDCG@10."""
    rows = defaultdict(list)
    for folder in sorted(path.parent for path in data.glob("retrieval/*/qrels.tsv")):
        _load(connection, read_texts(folder / "corpus.jsonl.gz"))
        built = {name: _build(connection, system) for name, system in SYSTEMS.items()}
        for name in SYSTEMS:
            rows[name].append((*built[name], _ndcg(connection, name, folder, most_queries)))
            print(f"{name} nDCG@10 on {folder.name}\t{rows[name][-1][2]:.4f}", flush=True)
    return {
        name: (sum(r[0] for r in own), sum(r[1] for r in own), fmean(r[2] for r in own))
        for name, own in rows.items()
    }


def _copied_runs(path: Path) -> list[tuple[str, str]]:
    """Paragraphs, each with one to four of its words that hold none of a query's syntax."""
    with gzip.open(path, "rt", encoding="utf-8") as file:
        paragraphs = [line for line in islice(file, 4 * RUNS_PER_CORPUS) if line.strip()]
    chance, pairs = random.Random(0), list[tuple[str, str]]()
    while len(pairs) < RUNS_PER_CORPUS:
        words = (text := chance.choice(paragraphs)).split()
        start = chance.randrange(len(words))
        run = words[start : start + chance.randint(1, 4)]
        if not any(word == "OR" or word[0] == "-" or set(word) & set('"“”*') for word in run):
            pairs.append((text, " ".join(run)))
    return pairs


def laws(connection: Any, data: Path) -> dict[str, float]:
    texts, runs = zip(
        *(p for path in sorted(data.glob("raw/*.txt.gz")) for p in _copied_runs(path)), strict=True
    )
    shares = connection.execute(
        """SELECT avg((ARRAY(SELECT term FROM kstem_tokens(body, 'terms') UNION ALL
                SELECT term FROM kstem_tokens(body, 'query')) <@ tsvector_to_array(terms))::int),
            avg((terms @@ kstem_tsquery(run))::int),
            avg((terms @@ kstem_tsquery('"' || run || '"'))::int)
        FROM unnest(%s::text[], %s::text[]) AS pairs (body, run), kstem_tsvector(body) AS terms
        WHERE numnode(kstem_tsquery(run)) > 0""",
        [list(texts), list(runs)],
    ).fetchone()
    names = ("terms within the vector", "copied words found", "copied phrases found")
    return dict(zip(names, map(float, shares), strict=True))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds retrieval/ and raw/")
    parser.add_argument("--server", type=int, default=DEBIAN_VERSION, help="the major version")
    parser.add_argument(
        "--queries", type=int, default=None, help="of each collection; 0: laws only"
    )
    args = parser.parse_args()
    with running(args.server) as server, server.connect() as connection:
        connection.execute("CREATE EXTENSION kstem; CREATE EXTENSION pg_trgm")
        connection.execute("SET max_parallel_maintenance_workers = 0")
        connection.execute("SET max_parallel_workers_per_gather = 0")
        shares = laws(connection, args.data)
        for name, share in shares.items():
            print(f"{name}\t{share:.4f}", flush=True)
        passed = min(shares.values()) >= LEAST_SHARE
        if args.queries != 0:
            figures = compare(connection, args.data, args.queries)
            for name, (seconds, size, ndcg) in figures.items():
                print(f"{name} seconds\t{seconds:.1f}\n{name} MB\t{size:.1f}")
                print(f"{name} nDCG@10\t{ndcg:.4f}")
            ours, simple, trigrams = figures.values()
            passed &= ours[0] <= trigrams[0] and ours[1] < trigrams[1]
            passed &= ours[2] > max(simple[2], trigrams[2])
    return not passed


if __name__ == "__main__":
    sys.exit(main())
