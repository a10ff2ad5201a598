"""Documents a second of `kstem es ingest`, as a ratio to a plain bulk load of the same file.

The plain load is `helpers.bulk` into a `text` field. Two more ratios take the command's
overlapping requests out of the comparison: `transform` is the plain load with only
`StemmedFields.actions` added, and `command_to_parallel` is against `parallel_bulk`. `lean` is the
command with the original text stored but not indexed.

Run it on an idle machine: the command gains by stemming while the server works.
"""

from __future__ import annotations

import json
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from statistics import median
from typing import Any

from elasticsearch import Elasticsearch, helpers
from kstem.plugins.elasticsearch import StemmedFields

from benchmarks.retrieval import read_texts, report
from kstem._cli.main import main
from tools.elasticsearch_server import Server

WARM_UP_ROUNDS = 2  # for the server's just-in-time compiler
ROUNDS = 3
INDEX = "benchmark"


def _write_documents(data: Path, path: Path) -> int:
    """Each document once, so that repeats do not flatter the stemmer's cache."""
    documents = [
        {"_id": f"{corpus.parent.name}-{id}", "text": text}
        for corpus in sorted(data.glob("retrieval/*/corpus.jsonl.gz"))
        for id, text in read_texts(corpus).items()
    ]
    if not documents:
        raise SystemExit(f"{data / 'retrieval'} holds no collection")
    lines = (json.dumps(document, ensure_ascii=False) + "\n" for document in documents)
    path.write_text("".join(lines), encoding="utf-8")
    return len(documents)


def _loads(client: Elasticsearch, url: str, path: Path) -> dict[str, Callable[[], object]]:
    """Each makes its own stemmer, so it starts with a cold cache."""

    def documents() -> Iterator[Any]:
        with path.open(encoding="utf-8") as lines:
            yield from map(json.loads, lines)

    def command() -> None:
        with redirect_stdout(StringIO()):
            main(["es", "ingest", INDEX, str(path), "--url", url])

    return {
        "plain": lambda: helpers.bulk(client, documents(), index=INDEX),
        "parallel": lambda: list(helpers.parallel_bulk(client, documents(), 2, index=INDEX)),
        "command": command,
        "lean": command,
        "transform": lambda: helpers.bulk(
            client, StemmedFields("text").actions(documents()), index=INDEX
        ),
    }


def measure(data: Path) -> dict[str, float]:
    plain = {"properties": {"text": {"type": "text"}}}
    stemmed = StemmedFields("text").mapping()
    lean = StemmedFields("text").mapping({"properties": {"text": {"type": "text", "index": False}}})
    mappings = {"plain": plain, "parallel": plain, "lean": lean}
    rates = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "documents.jsonl")
        total = _write_documents(data, path)
        node = Server(quick_start=False)
        with node as server, Elasticsearch(server.url, request_timeout=120) as client:
            for _ in range(WARM_UP_ROUNDS + ROUNDS):
                for name, load in _loads(client, server.url, path).items():
                    client.indices.create(index=INDEX, mappings=mappings.get(name, stemmed))
                    start = time.perf_counter()
                    load()
                    client.indices.refresh(index=INDEX)
                    rates[name].append(total / (time.perf_counter() - start))
                    if client.count(index=INDEX)["count"] != total:
                        raise SystemExit(f"the {name} load left out documents")
                    client.indices.delete(index=INDEX)
    rate = {name: median(values[WARM_UP_ROUNDS:]) for name, values in rates.items()}
    return {
        "plain_documents_per_second": rate["plain"],
        "command_documents_per_second": rate["command"],
        "command_to_plain": rate["command"] / rate["plain"],
        "lean_to_plain": rate["lean"] / rate["plain"],
        "transform_to_plain": rate["transform"] / rate["plain"],
        "command_to_parallel": rate["command"] / rate["parallel"],
    }


if __name__ == "__main__":
    report(measure, __doc__)
