"""Data streams, rollovers, routing, pipelines and each kind of input, on real servers."""

import json
import time
from pathlib import Path

import pytest
from kstem.plugins.elasticsearch import StemmedFields

pytestmark = pytest.mark.elasticsearch

FIELDS = StemmedFields("text")
TIME = {"@timestamp": "2024-01-02T03:04:05Z"}


@pytest.fixture
def run(cluster, index, es):
    return lambda command, *arguments: es(command, index, *arguments, *cluster.flags)


def put_template(cluster, index, **kind):
    template = {"template": {"mappings": FIELDS.mapping()}, **kind}
    cluster.call("PUT", f"_index_template/{index}", {"index_patterns": [f"{index}*"], **template})


@pytest.fixture(params=["alias", "data stream"])
def rolling(request, cluster, index, run):
    """Makes `index` a name that can be rolled over, and holds one document."""
    if request.param == "alias":
        put_template(cluster, index)
        cluster.call("PUT", f"{index}-000001", {"aliases": {index: {"is_write_index": True}}})
    else:
        put_template(cluster, index, data_stream={})
    cluster.call("POST", f"{index}/_doc", {**TIME, "text": "처음"})


def texts(cluster, index):
    cluster.count(index)
    return sorted(hit["_source"]["text"] for hit in cluster.hits(index, {"match_all": {}}))


@pytest.mark.every_server
def test_ingesting_again_after_a_rollover(cluster, index, rolling, run, jsonl):
    def ingest(*documents):
        done = run("ingest", jsonl("d.jsonl", [{**TIME, **document} for document in documents]))
        assert (done.returncode, done.stderr) == (0, "")
        assert done.stdout.startswith(f"{len(documents)} indexed")

    same = [{"text": "학교에서"}, {"text": "학교에서"}, {"_id": "a", "text": "바다가"}]
    ingest(*same, {"_id": "b", "text": "하나"})
    ingest(*same, {"_id": "b", "text": "둘"})
    cluster.call("POST", f"{index}/_rollover")
    ingest(*same, {"_id": "b", "text": "친구가"}, {"text": "학교의"})
    assert texts(cluster, index) == ["바다가", "처음", "친구가", "학교에서", "학교에서", "학교의"]
    assert cluster.ids(index, FIELDS.match("친구")) == ["b"]
    found = run("search", "학교")
    assert (found.stdout.count("[학교]"), found.stderr) == (3, "")


def test_a_rollover_in_the_middle_of_a_run(cluster, index, rolling, run, jsonl, spawn):
    run("ingest", jsonl("d.jsonl", [{**TIME, "_id": "a", "text": "하나"}, {**TIME, "text": "둘"}]))
    process = spawn("ingest", index, "--batch-size", 1, "--input-format", "jsonl", *cluster.flags)
    process.stdin.write(json.dumps({**TIME, "text": "셋"}) + "\n")
    process.stdin.flush()
    deadline = time.monotonic() + 60
    while cluster.count(index) < 4:
        assert time.monotonic() < deadline and process.poll() is None
        time.sleep(0.1)
    cluster.call("POST", f"{index}/_rollover")
    rest = [{**TIME, "_id": "a", "text": "넷"}, {**TIME, "text": "둘"}, {**TIME, "text": "열"}]
    output = process.communicate(jsonl("e.jsonl", rest).read_text("utf-8"), 60)
    assert output == (f"4 indexed in {index}, 0 rejected\n", "")
    assert texts(cluster, index) == ["넷", "둘", "셋", "열", "처음"]


def test_a_rollover_with_no_template(cluster, index, run, es, jsonl):
    cluster.create(f"{index}-000001", FIELDS, aliases={index: {"is_write_index": True}})
    run("ingest", jsonl("d.jsonl", [{"text": "학교에서"}]))
    cluster.call("POST", f"{index}/_rollover")
    found = run("search", "학교")
    assert ("[학교]에서" in found.stdout, found.stderr) == (True, "")
    done = run("ingest", jsonl("d.jsonl", [{"text": "학교에서"}, {"text": "학교가"}]))
    assert done.returncode == 0 and "so they were added" in done.stderr
    assert run("search", "학교").stdout.count("[학교]") == 2

    cluster.call("POST", f"{index}/_rollover")
    cluster.call("POST", f"{index}/_doc", {"text": "학교를"})
    assert "has documents: reindex it" in run("ingest", "d.jsonl").stderr
    found = run("search", "학교")
    assert found.stdout.count("[학교]") == 2 and "000003' has no stemmed fields" in found.stderr
    assert "reindex one at a time" in run("reindex").stderr
    mended = es("reindex", f"{index}-000003", "--alias", index, "--field", "text", *cluster.flags)
    assert mended.returncode == 0
    assert run("search", "학교").stdout.count("[학교]") == 3
    assert cluster.call("POST", f"{index}/_rollover")["rolled_over"]


def test_an_index_from_init_keeps_its_documents_over_a_rollover(cluster, index, run, jsonl):
    run("init")
    run("ingest", jsonl("d.jsonl", [{"text": "학교에서"}]))
    cluster.call("POST", f"{index}/_rollover")
    assert "[학교]에서" in run("search", "학교").stdout
    assert run("ingest", jsonl("d.jsonl", [{"text": "학교에서"}, {"text": "바다"}])).returncode == 0
    assert texts(cluster, f"{index}-*") == ["바다", "학교에서"]


@pytest.mark.servers("opensearch-2")
def test_a_rollover_that_takes_the_alias_away_is_explained(cluster, index, run):
    cluster.create(f"{index}-000001", FIELDS, aliases={index: {}})
    cluster.call("POST", f"{index}/_rollover")
    assert "put the earlier index back" in run("search", "학교").stderr


@pytest.mark.every_server
def test_a_data_stream_is_not_reindexed(cluster, index, run):
    put_template(cluster, index, data_stream={})
    cluster.call("POST", f"{index}/_doc", TIME)
    assert "data stream" in run("reindex").stderr


def test_routing(cluster, index, run, jsonl):
    base, settings = {"_routing": {"required": True}}, {"number_of_shards": 3}
    cluster.create(index, FIELDS, base=base, settings=settings)
    Path("d.csv").write_text("id,user,text\n1,kim,학교에서\n2,,학교가\n", encoding="utf-8")
    done = run("ingest", "d.csv", "--id-field", "id", "--routing-field", "user")
    assert "d.csv:3: the routing in 'user'" in done.stderr
    bad = {"_id": "4", "_routing": "7", "text": {"a": 1}}
    path = jsonl("d.jsonl", [{"_id": "3", "_routing": 7, "text": "학교를"}, bad])
    run("ingest", path, "--rejects", "r.jsonl")
    assert [reject["document"] for reject in jsonl("r.jsonl")] == [bad]
    routings = {hit["_id"]: hit["_routing"] for hit in cluster.hits(index, {"match_all": {}})}
    assert routings == {"1": "kim", "3": "7"}
    counts = {run("search", "학교", "--routing", n).stdout.count("[학교]") for n in range(9)}
    assert 0 in counts and "[학교]에서" in run("search", "학교", "--routing", "kim").stdout


@pytest.mark.servers("opensearch-3")
def test_a_document_that_a_pipeline_drops_is_rejected(cluster, index, run, jsonl):
    dropping = {"processors": [{"drop": {"if": "ctx.n == 1"}}]}
    cluster.call("PUT", f"_ingest/pipeline/{index}", dropping)
    cluster.create(index, FIELDS, settings={"default_pipeline": index})
    documents = [{"text": "학교", "n": n} for n in range(3)]
    done = run("ingest", jsonl("d.jsonl", documents), "--rejects", "r.jsonl")
    assert (done.returncode, done.stdout) == (1, f"2 indexed in {index}, 1 rejected\n")
    [reject] = jsonl("r.jsonl")
    assert (reject["document"], reject["reason"]) == (documents[1], "an ingest pipeline dropped it")


@pytest.mark.servers("opensearch-2")
def test_a_folder_of_every_format(cluster, index, run):
    import openpyxl
    import pyarrow.parquet

    folder = Path("corpus")
    folder.mkdir()
    (folder / "a.json").write_text('[\n {"text": "하나"},\n {"text": "둘"}\n]', encoding="utf-8")
    (folder / "b.html").write_text("<title>제목</title><p>셋&amp;</p>", encoding="utf-8")
    (folder / "c.txt").write_text("넷\n", encoding="cp949")
    (folder / "d.png").write_bytes(b"PNG")
    pyarrow.parquet.write_table(pyarrow.table({"text": ["다섯"], "n": [5]}), folder / "e.parquet")
    book = openpyxl.Workbook()
    for row in (["text", "n"], ["여섯", None]):
        book.active.append(row)
    book.save(folder / "f.xlsx")
    run("init")
    done = run("ingest", folder)
    assert (done.returncode, done.stderr) == (
        0,
        "kstem: warning: files that were not read: 1 .png\n",
    )
    assert texts(cluster, index) == ["넷", "다섯", "둘", "셋&", "여섯", "하나"]
