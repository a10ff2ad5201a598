"""The npm package in Node, beside garu-ko, lindera-wasm and kiwi-nlp. Run `make js` first.

Seconds are processor time, in a new process for each system. A download is the engine and its data.
"""

from __future__ import annotations

import argparse
import gzip
import json
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import fmean
from typing import Any

from benchmarks import matching, retrieval
from benchmarks.accuracy import _judged_corpora, _noun_pairs
from benchmarks.peers import Located, System, Tagger

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / "build" / "js" / "peers"
PEERS = ("garu-ko@0.3.7", "lindera-wasm@1.1.0", "kiwi-nlp@0.23.0")
KIWI_MODEL = "kiwipiepy_model==0.23.0"
MODEL_FOLDER = FOLDER / "kiwipiepy_model"
DOWNLOADS = {
    "kstem": ("node_modules/kstem/dist/index.js", "node_modules/kstem/dist/k*"),
    "garu-ko": ("node_modules/garu-ko/pkg/garu_wasm*.[jw]*", "node_modules/garu-ko/models/*"),
    "lindera-wasm": ("node_modules/lindera-wasm/lindera_wasm*.[jw]*",),
    "kiwi-nlp": ("node_modules/kiwi-nlp/dist/**/kiwi-wasm.[jw]*", "kiwipiepy_model/[!_]*"),
}
SPEED_COLLECTION = "miracl"
SPEED_TEXTS = 4000


def _install() -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    (FOLDER / "package.json").write_text("{}")
    shutil.rmtree(FOLDER / "node_modules/kstem", ignore_errors=True)
    npm = ["npm", "install", "--silent", "--no-audit", "--ignore-scripts", "--no-package-lock"]
    subprocess.run([*npm, *PEERS, str(ROOT / "dist/kstem-js.tgz")], cwd=FOLDER, check=True)
    if not MODEL_FOLDER.exists():
        pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", str(FOLDER)]
        subprocess.run([*pip, KIWI_MODEL], check=True)
    shutil.copy(Path(__file__).with_suffix(".mjs"), FOLDER)


class InNode(System):
    def __init__(self, process: subprocess.Popen[str]) -> None:
        assert process.stdin and process.stdout
        self._requests, self._answers = process.stdin, process.stdout

    def ask(self, call: str, texts: Sequence[str]) -> Any:
        print(json.dumps([call, texts]), file=self._requests, flush=True)
        return json.loads(self._answers.readline())

    def terms(self, texts: Sequence[str]) -> list[list[str]]:
        return self.ask("terms", texts)

    def index_terms(self, texts: Sequence[str]) -> list[list[str]]:
        return self.ask("indexTerms", texts)

    def query_terms(self, texts: Sequence[str]) -> list[list[str]]:
        return self.ask("queryTerms", texts)

    def morphemes(self, text: str) -> Iterator[Located]:
        return ((0, form, tag) for form, tag in self.ask("morphemes", [text])[0])


def _download(name: str) -> float:
    files = [path.read_bytes() for pattern in DOWNLOADS[name] for path in FOLDER.glob(pattern)]
    return sum(min(len(content), len(gzip.compress(content, 6))) for content in files) / 1e6


def _figures(
    name: str, node: InNode, data: Path, collections: list[Path], nouns: list[list[matching.Pair]]
) -> dict[str, float]:
    corpus = data / "retrieval" / SPEED_COLLECTION / "corpus.jsonl.gz"
    texts = list(retrieval.read_texts(corpus).values())[:SPEED_TEXTS]
    measured = node.ask("measure", texts)
    read = texts[: measured["done"]]
    system = node if name == "kstem" else Tagger(node.morphemes)
    ranking = system.for_ranking()
    return {
        "download, MB with gzip": _download(name),
        "seconds to the first result": measured["secondsToFirstResult"],
        "words a second": sum(len(text.split()) for text in read) / measured["seconds"],
        "peak memory, MB": measured["megabytes"],
        "find": fmean(matching.share_found(system, pairs) for pairs in nouns),
        "retrieval": fmean(retrieval.ndcg(c, lambda t: ranking.terms([t])[0]) for c in collections),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds retrieval/ and tagged/")
    parser.add_argument("--collections", nargs="+", metavar="NAME", help="default: all")
    parser.add_argument("--systems", nargs="+", choices=DOWNLOADS, default=list(DOWNLOADS))
    parser.add_argument("--nouns", type=int, help="to find in each corpus; default: all")
    args = parser.parse_args()
    folders = sorted(path.parent for path in args.data.glob("retrieval/*/qrels.tsv"))
    collections = [f for f in folders if not args.collections or f.name in args.collections]
    nouns = [_noun_pairs(corpus)[: args.nouns] for corpus in _judged_corpora(args.data).values()]
    _install()
    for name in args.systems:
        command = ["node", "javascript.mjs", name, str(MODEL_FOLDER)]
        pipe = subprocess.PIPE
        with subprocess.Popen(
            command, cwd=FOLDER, stdin=pipe, stdout=pipe, encoding="utf-8"
        ) as node:
            for title, figure in _figures(
                name, InNode(node), args.data, collections, nouns
            ).items():
                print(f"{name} {title}\t{figure:.4f}", flush=True)


if __name__ == "__main__":
    main()
