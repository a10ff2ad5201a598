"""Indices that kstem 0.1.0 made still answer, take documents and can be stemmed again.

kstem-0.1.0.json holds what its `es init` and `es ingest` left on Elasticsearch 8.19, given the
flags there and the inputs of tests/promises, and the best hit of its `es search` for some queries.
"""

import json
import shutil
from pathlib import Path

import pytest
from kstem.plugins.elasticsearch import StemmedFields

pytestmark = pytest.mark.elasticsearch

STORED = json.loads(Path(__file__).with_name("kstem-0.1.0.json").read_text("utf-8"))
INPUTS = Path(__file__).parents[1] / "promises" / "kstem-0.1.0" / "inputs"


@pytest.mark.filterwarnings("default")
@pytest.mark.parametrize("stored", STORED.values(), ids=list(STORED))
def test_an_index_of_the_first_release(cluster, index, es, jsonl, stored):
    shutil.copytree(INPUTS, ".", dirs_exist_ok=True)
    cluster.call("PUT", f"{index}-000001", {"mappings": stored["mappings"], "aliases": {index: {}}})
    actions = [{"_id": id, "_source": source} for id, source in stored["documents"].items()]
    cluster.helpers.bulk(cluster.client, actions, index=index, refresh=True)

    def run(command, *arguments):
        done = es(command, index, *arguments, *stored["flags"], *cluster.flags)
        assert done.returncode == 0, done.stderr
        return done

    def check_answers(answers):
        for query, id in answers.items():
            hits = run("search", query, "--json", "--limit", 3).stdout.splitlines()
            assert id in [json.loads(hit)["source"]["id"] for hit in hits], query

    check_answers(stored["answers"])
    if not stored["flags"]:
        assert StemmedFields.from_index(cluster.client, index).names == ("title", "text")
    run("ingest", "documents.jsonl", jsonl("new.jsonl", [{"id": "new", "text": "코끼리가 왔다"}]))
    assert cluster.count(index) == len(stored["documents"]) + 1
    check_answers({"코끼리": "new"})
    run("reindex", "--delete-old")
    assert run("search", "코끼리").stderr == ""
    check_answers({**stored["answers"], "코끼리": "new"})
    assert cluster.sources(index).keys() > stored["documents"].keys()
