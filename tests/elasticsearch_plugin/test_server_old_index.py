"""Indices that kstem 0.1.0 made still answer, take documents and can be stemmed again.

kstem-0.1.0.json holds what its `es init` and `es ingest` left on Elasticsearch 8.19, given the
flags there and the inputs of tests/promises, and the best hit of its `es search` for some queries.
"""

import json
import shutil
from pathlib import Path

import pytest
from kstem.plugins.elasticsearch import StemmedFields, reindex

from kstem import Stemmer

pytestmark = pytest.mark.elasticsearch

STORED = json.loads(Path(__file__).with_name("kstem-0.1.0.json").read_text("utf-8"))
INPUTS = Path(__file__).parents[1] / "promises" / "kstem-0.1.0" / "inputs"


def restore(cluster, index, stored):
    cluster.call("PUT", f"{index}-000001", {"mappings": stored["mappings"], "aliases": {index: {}}})
    actions = [{"_id": id, "_source": source} for id, source in stored["documents"].items()]
    cluster.helpers.bulk(cluster.client, actions, index=index, refresh=True)


def found(cluster, index, query):
    return sorted(hit["_source"]["id"] for hit in cluster.hits(index, query))


def add(cluster, index, fields, id, text):
    actions = fields.actions([{"id": id, "text": text}])
    cluster.helpers.bulk(cluster.client, actions, index=index, refresh=True)


@pytest.mark.filterwarnings("default")
@pytest.mark.parametrize("stored", STORED.values(), ids=list(STORED))
@pytest.mark.every_server
def test_an_index_of_the_first_release(cluster, index, es, jsonl, stored):
    shutil.copytree(INPUTS, ".", dirs_exist_ok=True)
    restore(cluster, index, stored)

    def run(command, *arguments):
        done = es(command, index, *arguments, *stored["flags"], *cluster.flags)
        assert done.returncode == 0, done.stderr
        return done

    def check_answers(answers):
        for query, id in answers.items():
            hits = run("search", query, "--json", "--limit", 3).stdout.splitlines()
            assert id in [json.loads(hit)["source"]["id"] for hit in hits], query

    check_answers(stored["answers"])
    assert "move to them with `kstem es reindex`" in run("search", "도서관").stderr
    run("ingest", "documents.jsonl", jsonl("new.jsonl", [{"id": "new", "text": "도서관의 코끼리"}]))
    assert cluster.count(index) == len(stored["documents"]) + 1
    [new] = [source for source in cluster.sources(index).values() if source["id"] == "new"]
    assert new["text__stems"][0] == "도서 관 코끼리" and "text__index__stems" not in new
    check_answers({"코끼리": "new"})
    run("reindex", "--delete-old")
    assert run("search", "코끼리").stderr == ""
    check_answers({**stored["answers"], "코끼리": "new"})
    assert cluster.sources(index).keys() > stored["documents"].keys()
    [new] = [source for source in cluster.sources(index).values() if source["id"] == "new"]
    assert new["text__stems"] == ["도서관 코끼리"]


@pytest.mark.parametrize("way", ["no stemmer", "default stemmer", "check"])
def test_the_library_selects_the_old_terms_until_the_move(cluster, index, fields, way):
    restore(cluster, index, STORED["plain"])
    with pytest.warns(UserWarning, match="kstem es reindex"):
        if way == "check":
            fields.check(cluster.client, index)
        else:
            stemmer = Stemmer() if way == "default stemmer" else None
            fields = StemmedFields.from_index(cluster.client, index, stemmer)
    add(cluster, index, fields, "new", "도서관에 간다")
    assert found(cluster, index, fields.phrase("도서관")) == ["library", "new"]
    assert "exercise" in found(cluster, index, fields.match("운동화"))
    reindex(cluster.client, index, fields)
    assert found(cluster, index, fields.phrase("도서관")) == ["library", "new"]
    assert found(cluster, index, fields.match("운동화")) == ["shoes"]


@pytest.mark.filterwarnings("ignore:.*terms of kstem 0.1")
def test_a_program_that_never_checks_its_index(cluster, index, fields):
    restore(cluster, index, STORED["plain"])
    add(cluster, index, fields, "new", "도서관에 간다")
    follower = StemmedFields.from_index(cluster.client, index)
    for reader in (fields, follower):
        for query in (reader.phrase("도서관"), reader.match("도서관", operator="and")):
            assert found(cluster, index, query) == ["library", "new"]
    reindex(cluster.client, index, fields)
    assert found(cluster, index, fields.match("도서관")) == ["library", "new"]


def test_an_alias_over_an_old_index_and_a_new_one(cluster, index, fields, es):
    restore(cluster, index, STORED["plain"])
    documents = {"new": {"id": "new", "text": "도서관에 간다"}}
    cluster.create(f"{index}-000002", fields, documents, aliases={index: {"is_write_index": True}})
    hits = es("search", index, "도서관", "--all", "--json", *cluster.flags).stdout.splitlines()
    assert sorted(json.loads(hit)["source"]["id"] for hit in hits) == ["library", "new"]
