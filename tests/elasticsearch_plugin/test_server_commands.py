"""`kstem es init`, `ingest` and `search` on real servers."""

import json
import os
import pty
import signal
import termios
import threading
import time
import unicodedata
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

pytestmark = pytest.mark.elasticsearch


@pytest.fixture
def run(cluster, index, es):
    """Runs a command on an index that `init` has made."""

    def run(command, *arguments):
        return es(command, index, *arguments, *cluster.flags)

    properties = {"n": {"type": "integer"}, "day": {"type": "date"}}
    Path("index.json").write_text(json.dumps({"mappings": {"properties": properties}}))
    made = run("init", "--field", "title", "--field", "text", "--definition", "index.json")
    assert (made.returncode, made.stderr) == (0, "")
    return run


def numbered(count):
    return [{"text": f"학교에서 {n}번 연구했다", "n": n} for n in range(count)]


def wait_until(condition, process):
    deadline = time.monotonic() + 120
    while not condition():
        assert process.poll() is None, process.stderr.read()
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_init_can_be_repeated_but_not_with_another_stemmer(cluster, index, run):
    assert run("init").returncode == 0
    assert "fingerprint" in run("init", "--bigrams").stderr
    assert cluster.indices(f"{index}-*") == [f"{index}-000001"]


@pytest.mark.every_server
def test_ingest_then_search(run, jsonl):
    documents = [
        {"_id": "a", "title": "바다", "text": "그는 학교에서\n역사를 연구했다 \x1b[2J"},
        {"_id": "b", "title": "역사와 학교"},
    ]
    done = run("ingest", jsonl("d.jsonl", documents))
    assert (done.returncode, done.stderr) == (0, "") and done.stdout.startswith("2 indexed")
    assert sorted(os.listdir()) == ["d.jsonl", "index.json"]
    assert (
        "   text: 그는 [학교]에서 [역사]를 연구했다 \\x1b[2J\n" in run("search", "학교 역사").stdout
    )

    def hits(*arguments):
        return [
            json.loads(line) for line in run("search", *arguments, "--json").stdout.splitlines()
        ]

    [hit] = hits("학교", "역사", "--phrase")
    assert {"_id": hit["id"], **hit["source"]} == documents[0]
    assert "<em>학교</em>에서" in hit["highlight"]["text"][0]
    assert [hit["id"] for hit in hits("학교 바다", "--all")] == ["a"]
    assert [hit["id"] for hit in hits("학교", "--field", "title^9", "--field", "text")] == [
        "b",
        "a",
    ]
    assert len(hits("학교", "--limit", 1)) == 1
    assert "no word that is indexed" in run("search", "*").stderr


def test_search_reaches_into_nested_objects(cluster, index, es, jsonl):
    Path("index.json").write_text('{"mappings": {"properties": {"notes": {"type": "nested"}}}}')
    es("init", index, "--field", "notes.body", "--definition", "index.json", *cluster.flags)
    es("ingest", index, jsonl("d.jsonl", [{"notes": [{"body": "학교에서"}]}]), *cluster.flags)
    assert "notes.body: [학교]에서" in es("search", index, "학교", *cluster.flags).stdout


def test_running_again_makes_no_duplicates(cluster, index, run, jsonl, spawn):
    documents = [*numbered(1100), {"text": "같은 글"}, {"text": "같은 글"}]
    assert run("ingest", jsonl("d.jsonl", documents)).returncode == 0
    first = cluster.sources(index)
    assert len(first) == 1102
    reordered = jsonl("e.jsonl", [dict(reversed(d.items())) for d in reversed(documents)])
    again = spawn("ingest", index, "--jobs", 2, *cluster.flags)
    assert again.communicate(reordered.read_text("utf-8"), 120)[0].startswith("1102 indexed")
    assert cluster.sources(index) == first


@pytest.mark.servers("elasticsearch-8")
def test_a_table_as_spreadsheets_save_it(cluster, index, run):
    clean = 'id,text,day\n1,"학교에서, 연구했다",2024-01-02\n2,바다가,\n'
    untidy = "목록\r\n\r\nID;Text;day\r\n1;학교에서, 연구했다;2024-01-02\r\n;;\r\n2;바다가;\r\n"
    results = []
    for data in (clean.encode(), untidy.encode("cp949"), clean.encode("utf-16")):
        Path("d.csv").write_bytes(data)
        assert run("ingest", "d.csv", "--id-field", "id").returncode == 0
        results.append(cluster.sources(index))
    assert results[0] == results[1] == results[2]
    assert results[0]["2"] == {
        "id": "2",
        "text": "바다가",
        "text__stems": ["바다"],
        "text__index__stems": ["바다"],
    }


@pytest.mark.servers("elasticsearch-8")
def test_nfd_text_is_the_same_document(cluster, index, run, jsonl):
    for form in ("NFC", "NFD"):
        run("ingest", jsonl("d.jsonl", [{"text": unicodedata.normalize(form, "학교에서")}]))
    assert cluster.count(index) == 1


def test_every_line_is_indexed_or_rejected_with_its_reason(cluster, index, run, jsonl):
    lines = {
        '{"_id": "1", "text": "학교"}': None,
        '{"_id": "2", "text": "학교", "n": "many"}': "failed to parse",
        '{"_id": "1", "text": "바다"}': "earlier document",
        '{"_id": "3", "text": ': "not valid JSON",
        "[1]": "not a JSON object",
        '{"_id": [4], "text": "학교"}': "must be text",
        json.dumps({"_id": "x" * 513}): "longer than 512",
        '{"_id": "5", "text": {"a": "학교"}}': "failed to parse",
        '{"_id": "6", "text": "학교", "n": NaN}': "failed to parse",
        json.dumps({"_id": "7", "other": "x" * (9 << 20)}): "413",
        '{"_id": "8", "text": "학교 \\ud83d"}': None,
        '{"_id": 9, "text": "학교"}': None,
    }
    Path("d.jsonl").write_text("\n".join(lines), encoding="utf-8")
    done = run("ingest", "d.jsonl")
    assert done.returncode == 1 and f"{index}.rejected.jsonl" in done.stderr
    assert sorted(cluster.sources(index)) == ["1", "8", "9"]
    rejects = {reject["line"]: reject for reject in jsonl(f"{index}.rejected.jsonl")}
    expected = {number: reason for number, reason in enumerate(lines.values(), 1) if reason}
    assert rejects.keys() == expected.keys()
    for number, reason in expected.items():
        assert reason in rejects[number]["reason"]
    assert rejects[2]["document"] == {"_id": "2", "text": "학교", "n": "many"}
    assert rejects[4]["text"] == '{"_id": "3", "text": '


@pytest.mark.servers("elasticsearch-8")
def test_the_file_of_rejects_overwrites_nothing_unasked(index, run, jsonl):
    bad = jsonl("bad.jsonl", [{"text": "학교", "n": "many"}])
    run("ingest", bad)
    assert f"{index}.rejected-2.jsonl" in run("ingest", bad).stderr
    assert "is an input too" in run("ingest", bad, "--rejects", bad).stderr
    run("ingest", bad, "--rejects", "r.jsonl")
    assert len(jsonl("r.jsonl")) == len(jsonl(bad)) == 1
    run("ingest", jsonl("good.jsonl", numbered(1)), "--rejects", "r.jsonl")
    assert jsonl("r.jsonl") == []


def test_mistakes_are_named(cluster, index, run, es, jsonl):
    good = jsonl("d.jsonl", numbered(1))
    assert "missing.jsonl: No such file" in run("ingest", good, "missing.jsonl").stderr
    assert cluster.count(index) == 0
    assert "no such index" in es("ingest", f"{index}x", good, *cluster.flags).stderr
    assert cluster.indices(f"{index}x*") == []
    assert "no text in title, text: 1" in run("ingest", jsonl("e.jsonl", [{"body": "학교"}])).stderr
    Path("d.csv").write_text("a,b\n1,2\n")
    assert "d.csv:1: no column is named 'text'" in run("ingest", "d.csv").stderr
    assert "invalid_index_name" in es("init", "Not Valid", *cluster.flags).stderr


@pytest.mark.servers("opensearch")
def test_the_wrong_client_for_opensearch_is_named(cluster, index, es):
    cluster.client.indices.create(index=index)
    assert "--opensearch" in es("search", index, "학교", "--url", cluster.server.url).stderr


def test_429_is_retried(cluster, index, run, jsonl, spawn):
    """The block that a full disk sets makes a real server answer 429."""
    cluster.block_writes(index, "read_only_allow_delete", True)
    process = spawn("ingest", index, jsonl("d.jsonl", numbered(1200)), *cluster.flags)
    assert "429" in process.stderr.readline()
    cluster.block_writes(index, "read_only_allow_delete", None)
    assert process.wait(120) == 0
    assert cluster.count(index) == 1200


def test_after_giving_up_every_document_is_in_the_file(cluster, index, run, jsonl):
    cluster.block_writes(index, "read_only_allow_delete", True)
    documents = numbered(300)
    options = "--retry-for", 0.5, "--batch-size", 10, "--rejects", "r.jsonl"
    done = run("ingest", jsonl("d.jsonl", documents), *options)
    assert done.returncode == 1 and "gave up after 0.5 s" in done.stderr
    assert [reject["document"] for reject in jsonl("r.jsonl")] == documents


@pytest.mark.servers("elasticsearch-8")
def test_ctrl_c_during_retries_ends_at_once_and_keeps_the_rejects(
    cluster, index, run, jsonl, spawn
):
    cluster.block_writes(index, "read_only_allow_delete", True)
    path = jsonl("d.jsonl", [[], *numbered(5)])
    process = spawn("ingest", index, path, "--rejects", "r.jsonl", *cluster.flags)
    assert "retrying" in process.stderr.readline()
    process.send_signal(signal.SIGINT)
    assert process.wait(30) == 130
    assert [reject["line"] for reject in jsonl("r.jsonl")] == [1]


@pytest.mark.parametrize(
    "crash",
    [
        pytest.param(False, id="stopped", marks=pytest.mark.servers("opensearch-2")),
        pytest.param(True, id="killed"),
    ],
)
def test_a_restart_in_the_middle_loses_and_duplicates_nothing(cluster, index, run, spawn, crash):
    process = spawn("ingest", index, "--batch-size", 100, "--jobs", 2, *cluster.flags)
    is_back = threading.Event()

    def feed():
        """Keeps requests under way for as long as the restart takes, however fast the machine."""
        for n in range(1_000_000):
            if is_back.is_set():
                break
            process.stdin.write(json.dumps({"text": f"학교에서 {n}번 연구했다", "n": n}) + "\n")
        process.stdin.close()
        return n

    feeder = ThreadPoolExecutor(1).submit(feed)
    try:
        wait_until(lambda: cluster.count(index) > 0, process)
        cluster.server.stop(crash=crash)
        notice = process.stderr.readline()
        cluster.server.start()
    finally:
        is_back.set()
    assert "retrying" in notice
    total = feeder.result(300)
    assert process.wait(300) == 0, process.stderr.read()
    assert process.stdout.read() == f"{total} indexed in {index}, 0 rejected\n"
    assert sorted(source["n"] for source in cluster.sources(index).values()) == list(range(total))


def test_documents_arrive_before_the_input_ends_and_a_swap_is_noticed(
    cluster, index, run, jsonl, spawn
):
    process = spawn("ingest", index, "--batch-size", 10, *cluster.flags)
    process.stdin.write(jsonl("d.jsonl", numbered(100)).read_text("utf-8"))
    process.stdin.flush()
    wait_until(lambda: cluster.count(index) == 100, process)
    assert run("reindex", "--bigrams").returncode == 0
    _, errors = process.communicate('{"text": "학교"}\n', 120)
    assert process.returncode == 1 and "the index changed during the run" in errors


@pytest.mark.servers("elasticsearch-8")
def test_a_terminal_gets_a_progress_bar(cluster, index, run, spawn):
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    process = spawn("ingest", index, "--batch-size", 60, *cluster.flags, stderr=terminal)
    os.close(terminal)
    process.stdin.write('{"text": "학교"}\n' * 60)
    process.stdin.flush()
    wait_until(lambda: cluster.count(index) == 60, process)
    time.sleep(0.5)  # a quick job shows no bar
    process.communicate('{"text": "바다"}\n', 120)
    assert b"ingest" in os.read(screen, 4096)
    os.close(screen)


@pytest.mark.servers("elasticsearch-8")
def test_only_another_kstem_s_terms_may_be_mixed_with_ours(cluster, index, es, jsonl):
    path = jsonl("d.jsonl", [{"text": "학교"}])
    for word in ("뿌까뿌가", "뿌가뿌까"):
        Path(f"{word}.txt").write_text(word, encoding="utf-8")
    es("init", index, "--user-words", "뿌까뿌가.txt", *cluster.flags)
    done = es("ingest", index, path, "--user-words", "뿌가뿌까.txt", *cluster.flags)
    assert done.returncode == 1 and "compiled file differ" in done.stderr
    meta = cluster.call("GET", f"{index}/_mapping").popitem()[1]["mappings"]["_meta"]
    meta["korean_stems"].update(fingerprint="1", plain_fingerprint="2")
    cluster.call("PUT", f"{index}/_mapping", {"_meta": meta})
    assert es("ingest", index, path, *cluster.flags).returncode == 1
    done = es("ingest", index, path, "--user-words", "뿌까뿌가.txt", *cluster.flags)
    assert done.returncode == 0 and done.stderr.count("another release of kstem") == 1
