"""Reproduce the figures of docs/benchmarks.md: python -m benchmarks DATA [NAME...]."""

from __future__ import annotations

import argparse
import subprocess
import sys
from pathlib import Path

from benchmarks.chart import chart
from kstem._io.atomic import atomic_write

BENCHMARKS = (
    "accuracy",
    "splitter",
    "speed",
    "footprint",
    "scaling",
    "jobs",
    "user_words",
    "suggester",
    "whoosh_indexing",
    "index_retrieval",
    "old_conventions",
    "elasticsearch_quality",
    "elasticsearch_ingest",
    "server_quality",
    "sqlite",
    "sqlite_laws",
    "audit",
    "doubt_ranking",
    "tagger",
    "sentences",
    "koparadigm_agreement",
    "word_forms",
    "agreement",
    "java_agreement",
    "java_speed",
)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="holds tagged/, raw/, retrieval/ and cases.jsonl")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"default: {' '.join(BENCHMARKS)}")
    parser.add_argument("--chart", type=Path, metavar="SVG", help="draw accuracy and speed")
    args = parser.parse_args()
    names = args.names or BENCHMARKS
    if set(names) - set(BENCHMARKS) or (args.chart and not {"accuracy", "speed"} <= set(names)):
        parser.error(f"choose from {' '.join(BENCHMARKS)}; the chart needs the first two")
    figures: dict[str, float] = {}
    failed = False
    for name in names:
        print(f"\n== {name}", flush=True)
        command = [sys.executable, "-m", f"benchmarks.{name}", str(args.data)]
        done = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=False)
        print(done.stdout, end="", flush=True)
        failed |= done.returncode != 0
        if name in ("accuracy", "speed"):
            rows = (line.split("\t") for line in done.stdout.splitlines())
            figures |= {key: float(value) for key, value in rows}
    if args.chart and not failed:
        with atomic_write(args.chart) as file:
            file.write(chart(figures))
    return failed


if __name__ == "__main__":
    sys.exit(main())
