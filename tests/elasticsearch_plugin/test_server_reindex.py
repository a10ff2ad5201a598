"""Re-stemming and the alias swap, on real servers."""

import signal
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from kstem.plugins.elasticsearch import StemmedFields, reindex

from kstem import KstemError, Stemmer

pytestmark = pytest.mark.elasticsearch

WORD = "뿌까뿌가"


@pytest.fixture
def old(cluster, index, fields):
    """An index of several pages behind the alias `index`."""
    documents = {str(n): {"title": "바다", "text": f"학교에서 {WORD}", "n": n} for n in range(1200)}
    cluster.create(f"{index}-000001", fields, documents, aliases={index: {}})
    return f"{index}-000001"


def accepts_writes(cluster, index):
    done, _ = cluster.helpers.bulk(cluster.client, [{"n": 0}], index=index, raise_on_error=False)
    return done == 1


@pytest.mark.every_server
def test_a_new_dictionary_with_no_gap_for_readers(cluster, index, old):
    fields = StemmedFields("text", Stemmer(user_words=[WORD]))
    counts, writes = set(), []

    def progress(_):
        writes.append(accepts_writes(cluster, index))

    with ThreadPoolExecutor(1) as pool:
        job = pool.submit(reindex, cluster.client, index, fields, progress=progress)
        while not job.done():
            counts.add(cluster.client.count(index=index)["count"])
    assert counts == {1200}
    assert writes and not any(writes)
    assert cluster.indices(index) == [job.result()] == [f"{index}-000002"]
    fields.check(cluster.client, index)
    source = {"title": "바다", "text": f"학교에서 {WORD}", "n": 7, "text__stems": [f"학교 {WORD}"]}
    copied = cluster.sources(index)["7"]
    assert copied.pop("text__index__stems")[0].startswith(f"학교 | {WORD}") and copied == source
    assert cluster.count(old) == 1200
    assert accepts_writes(cluster, old) and accepts_writes(cluster, index)


@pytest.mark.parametrize("fault", ["rejected", "interrupted"])
def test_a_failure_changes_nothing(cluster, index, fields, old, fault):
    def interrupt(_):
        raise KeyboardInterrupt

    if fault == "rejected":
        with pytest.raises(KstemError, match=r"nothing changed: document '\d+' failed.*byte"):
            reindex(cluster.client, index, fields, mappings={"properties": {"n": {"type": "byte"}}})
    else:
        with pytest.raises(KeyboardInterrupt):
            reindex(cluster.client, index, fields, progress=interrupt)
    assert cluster.indices(f"{index}-*") == cluster.indices(index) == [old]
    assert accepts_writes(cluster, index)


def test_an_existing_target_is_left_alone(cluster, index, fields, old):
    cluster.create(f"{index}-mine", fields, {"1": {"text": "학교"}})
    with pytest.raises(KstemError, match="already exists"):
        reindex(cluster.client, index, fields, target=f"{index}-mine")
    with pytest.raises(KstemError, match="already names another index"):
        reindex(cluster.client, index, fields, alias=f"{index}-mine")
    with pytest.raises(KstemError, match="stands for 2 indices"):
        reindex(cluster.client, f"{index}-*", fields)
    assert cluster.count(f"{index}-mine") == 1


def test_the_slower_of_two_runs_does_not_split_the_alias(cluster, index, fields, old):
    rival = []

    def run_rival(_):
        rival[:] = rival or [reindex(cluster.client, index, fields)]

    with pytest.raises(KstemError, match="nothing changed: an alias left"), pytest.warns():
        reindex(cluster.client, index, fields, progress=run_rival)
    assert cluster.indices(index) == rival


def test_an_index_that_keeps_no_whole_source_is_refused(cluster, index, fields):
    cluster.create(index, fields, base={"_source": {"excludes": ["secret"]}})
    with pytest.raises(KstemError, match="would lose fields"):
        reindex(cluster.client, index, fields, alias=f"{index}-alias")


def test_migration_from_a_server_side_analyzer(cluster, index, es):
    """The test builds have no Nori, so another custom analyzer stands in its place."""
    client = cluster.client
    client.ingest.put_pipeline(id=index, body={"processors": []})
    settings = {
        "number_of_shards": 3,
        "default_pipeline": index,
        "analysis": {"analyzer": {"korean": {"tokenizer": "standard"}}},
    }
    body = {"type": "text", "analyzer": "korean", "fields": {"raw": {"type": "keyword"}}}
    mappings = {"_routing": {"required": True}, "properties": {"body": body}}
    aliases = {f"{index}-some": {"filter": {"term": {"body.raw": "바다"}}}}
    definition = {"settings": settings, "mappings": mappings, "aliases": aliases}
    client.indices.create(index=index, body=definition)
    placed = {"index": index, "id": "1", "routing": "r"}
    client.index(**placed, body={"body": "학교에서"}, version=41, version_type="external")

    assert "name them with --field" in es("reindex", index, "--delete-old", *cluster.flags).stderr
    done = es("reindex", index, "--field", "body", "--delete-old", "--plugin", *cluster.flags)
    assert done.returncode == 1 and "has no kstem plugin; install it" in done.stderr
    assert "--delete-old" in es("reindex", index, "--field", "body", *cluster.flags).stderr
    done = es("reindex", index, "--field", "body", "--delete-old", *cluster.flags)
    assert (done.returncode, done.stderr) == (0, "")

    new = f"{index}-000001"
    assert cluster.indices(index) == [new]
    assert cluster.ids(index, StemmedFields("body").match("학교")) == ["1"]
    assert client.get(**placed)["_version"] == 41
    made = client.indices.get(index=new)[new]
    assert made["mappings"]["properties"]["body"] == body
    assert made["aliases"] == {**aliases, index: {"is_write_index": True}}
    assert made["settings"]["index"]["number_of_shards"] == "3"
    assert made["settings"]["index"]["default_pipeline"] == index


def test_a_new_alias_beside_the_old_index(cluster, index, fields):
    cluster.create(index, fields, {"1": {"text": "학교"}})
    new = reindex(cluster.client, index, fields, alias=f"{index}-live")
    assert cluster.indices(f"{index}-live") == [new]
    assert cluster.count(index) == cluster.count(new) == 1
    assert not accepts_writes(cluster, index) and accepts_writes(cluster, f"{index}-live")


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGTERM, signal.SIGQUIT])
def test_a_signal_lifts_the_block(cluster, index, old, spawn, number):
    def unignored():
        signal.signal(number, signal.SIG_DFL)

    def copies():
        stats = cluster.call("GET", f"{index}-*2/_stats/indexing")["_all"]["total"]
        return stats.get("indexing", {}).get("index_total")

    process = spawn("reindex", index, *cluster.flags, preexec_fn=unignored)
    while not copies() and process.poll() is None:
        time.sleep(0.01)
    process.send_signal(number)
    assert process.wait(60) == 128 + number
    assert cluster.indices(f"{index}-*") == [old] and accepts_writes(cluster, index)


def test_fields_that_are_not_named_stay_stemmed(cluster, index, fields, es):
    document = {"title": "바다에서", "text": "학교에서", "note": "친구가"}
    cluster.create(f"{index}-000001", fields, {"1": document}, aliases={index: {}})
    for flag in ("--bigrams", "--plugin"):
        refused = es("reindex", index, "--field=title", flag, *cluster.flags)
        assert refused.returncode == 1 and "so text would change too" in refused.stderr
    assert es("reindex", index, "--field=note", *cluster.flags).returncode == 0
    now = StemmedFields.from_index(cluster.client, index)
    assert cluster.ids(index, now.match("바다 학교 친구", operator="and")) == ["1"]


def test_the_command_after_a_dictionary_change(cluster, index, old, es, spawn, jsonl):
    Path("words.txt").write_text(f"{WORD}\n", encoding="utf-8")
    flags = [*cluster.flags, "--user-words", "words.txt"]
    more = jsonl("more.jsonl", [{"text": WORD}])
    refused = es("ingest", index, more, *flags)
    assert refused.returncode == 1 and "kstem es reindex" in refused.stderr
    searched = es("search", index, "학교", *flags)
    assert "warning" in searched.stderr and "[학교]에서" in searched.stdout

    assert spawn("reindex", index, "--jobs", 2, "--bigrams", *flags).wait(120) == 0
    assert es("ingest", index, more, *flags).returncode == 0  # --bigrams is now the index's own
    assert cluster.count(index) == 1201
    forgetful = es("reindex", index, "--no-bigrams", *cluster.flags)
    assert "your own files, but none is given" in forgetful.stderr
    assert not StemmedFields.from_index(cluster.client, index).stemmer.bigrams
