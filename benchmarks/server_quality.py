"""nDCG@10 through a real OpenSearch with the plugin, beside Nori on the same Lucene.

Run `make plugins` first. Exits with status 1 unless each way to query kstem has a higher mean than
Nori's analyzer.
"""

from __future__ import annotations

import os
import subprocess
import tempfile
from pathlib import Path
from statistics import fmean
from typing import Any

from opensearchpy import OpenSearch, helpers

from benchmarks.retrieval import DEPTH, read_texts, report, score_rankings
from tools.elasticsearch_builds import BUILDS, copy_artifact, system_java, unpack
from tools.elasticsearch_server import Server
from tools.pack_plugins import write_zip, zip_for

SERVER = "opensearch-2"
# Each system's field, and the analyzer of its queries.
SYSTEMS = {
    "nori": ("nori", "nori"),
    "kstem": ("kstem_korean", "kstem_korean_search"),
    "kstem scored on terms": ("kstem_korean", "kstem_korean_phrase"),
    "kstem with one analyzer": ("kstem_korean", "kstem_korean"),
}
_FIELDS = {field: {"type": "text", "analyzer": field} for field, _ in SYSTEMS.values()}
_BATCH = 200


def _nori_plugin(folder: Path) -> Path:
    build, home = BUILDS[SERVER], folder / "server"
    unpack(build, home)
    (lucene,) = (home / "lib").glob("lucene-core-*.jar")
    version = lucene.stem.removeprefix("lucene-core-")
    copy_artifact(f"org.apache.lucene:lucene-analysis-nori:{version}", folder)
    class_path = os.pathsep.join(map(str, [*folder.glob("*.jar"), *home.glob("lib/*.jar")]))
    source = Path(__file__).with_name("NoriPlugin.java")
    options = ["-proc:none", "-nowarn", "-cp", class_path, "-d", str(folder), str(source)]
    subprocess.run([str(system_java() / "bin" / "javac"), *options], check=True)
    write_zip(folder / "plugin.jar", {p.name: p.read_bytes() for p in folder.glob("*.class")})
    descriptor = (
        "name=nori\ndescription=Nori\nversion=1\njava.version=17\nclassname=NoriPlugin\n"
        f"opensearch.version={build.version}\n"
    )
    jars = {path.name: path.read_bytes() for path in folder.glob("*.jar")}
    write_zip(folder / "nori.zip", jars | {"plugin-descriptor.properties": descriptor.encode()})
    return folder / "nori.zip"


def _index(client: OpenSearch, folder: Path) -> None:
    text = {"type": "keyword", "index": False, "doc_values": False, "fields": _FIELDS}
    body = {"mappings": {"_source": {"enabled": False}, "properties": {"text": text}}}
    client.indices.create(index=folder.name, body=body)
    corpus = read_texts(folder / "corpus.jsonl.gz")
    helpers.bulk(client, ({"_id": id, "text": t} for id, t in corpus.items()), index=folder.name)
    client.indices.refresh(index=folder.name)


def _score(client: OpenSearch, folder: Path, field: str, analyzer: str) -> float:
    queries = list(read_texts(folder / "queries.jsonl.gz").items())
    rankings = {}
    for start in range(0, len(queries), _BATCH):
        batch = dict(queries[start : start + _BATCH])
        body: list[dict[str, Any]] = []
        for text in batch.values():
            match = {f"text.{field}": {"query": text, "analyzer": analyzer}}
            body += [{}, {"query": {"match": match}, "size": DEPTH, "track_total_hits": False}]
        answers = client.msearch(index=folder.name, body=body)["responses"]
        for id, answer in zip(batch, answers, strict=True):
            rankings[id] = [hit["_id"] for hit in answer["hits"]["hits"]]
    return score_rankings(folder, rankings)


def measure(data: Path) -> dict[str, float]:
    folders = sorted(path.parent for path in data.glob("retrieval/*/qrels.tsv"))
    if not folders:
        raise SystemExit(f"{data / 'retrieval'} holds no collection")
    figures: dict[str, float] = {}
    with (
        tempfile.TemporaryDirectory() as scratch,
        Server(SERVER, plugins=[zip_for(SERVER), _nori_plugin(Path(scratch))]) as server,
        OpenSearch(server.url, timeout=300) as client,
    ):
        for folder in folders:
            _index(client, folder)
        for system, how in SYSTEMS.items():
            scores = {f"{system}: {each.name}": _score(client, each, *how) for each in folders}
            figures |= scores | {f"{system}: mean": fmean(scores.values())}
    return figures


if __name__ == "__main__":
    measured = report(measure, __doc__)
    ours = [measured[f"{system}: mean"] for system in SYSTEMS if system != "nori"]
    if min(ours) <= measured["nori: mean"]:
        raise SystemExit("kstem does not rank better than Nori")
