"""What the commands do before they reach a server: flags, files and ids."""

import gzip
import socket
import sys
from contextlib import closing
from http.server import BaseHTTPRequestHandler, HTTPServer
from itertools import islice
from pathlib import Path
from threading import Thread

import pytest
from kstem.plugins.elasticsearch._bulk import pauses
from kstem.plugins.elasticsearch._ids import SeenIds, content_id
from kstem.plugins.elasticsearch._input import Document, Fault, Input, Layout

SECRET = "s3cr3t"


@pytest.fixture
def url(monkeypatch):
    """The address of a port of our own on which nothing listens."""
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"http://127.0.0.1:{unused.getsockname()[1]}"
        monkeypatch.setenv("KSTEM_ES_URL", address)
        yield address


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--url", f"http://me:{SECRET}@HOST"], "Connection refused"),
        (["--url", f"http://me:{SECRET}@HOST", "--opensearch"], "Connection refused"),
        (["--url", f"me:{SECRET}@HOST"], "must look like"),
        (["--url", f"http://me:{SECRET}/x@HOST"], "must look like"),
        (["--url", f"http://me:1/{SECRET}@HOST"], "must look like"),
        (["--api-key", f"{SECRET}\nx"], "blank"),
        (["--api-key", SECRET, "--user", "me", "--password", SECRET], "not both"),
        (["--password", SECRET], "needs --user"),
        (["--pasword", SECRET], "unknown option --pasword"),
        ([f"--apikey={SECRET}"], "unknown option --apikey"),
        (["--ca-file", "ca.pem"], "https://"),
        (["--url", "https://HOST", "--ca-file", "ca.pem"], "ca.pem: No such file"),
        (["--url", "https://HOST", "--ca-file", __file__], "no certificate"),
    ],
)
@pytest.mark.parametrize("is_before", [False, True])
def test_connection_mistakes_never_show_a_secret(es, url, flags, message, is_before):
    flags = [flag.replace("HOST", url.removeprefix("http://")) for flag in flags]
    done = es(*flags, "init", "docs") if is_before else es("init", "docs", *flags)
    assert done.returncode in (1, 2)
    assert message in done.stderr or (is_before and done.returncode == 2)
    assert SECRET not in done.stdout + done.stderr


@pytest.mark.parametrize("client", [[], ["--opensearch"]])
@pytest.mark.parametrize("key", ["aWQ6a2V5", "id:key"])
@pytest.mark.parametrize("is_flag", [False, True])
def test_an_api_key_becomes_its_header(es, monkeypatch, key, is_flag, client):
    headers = []

    class Refuser(BaseHTTPRequestHandler):
        def do_GET(self):
            headers.append(self.headers["authorization"])
            self.send_error(401)

    monkeypatch.setenv("KSTEM_ES_API_KEY", "overruled" if is_flag else key)
    with HTTPServer(("127.0.0.1", 0), Refuser) as server:
        Thread(target=server.handle_request, daemon=True).start()
        flags = ["--url", f"http://127.0.0.1:{server.server_port}", *client]
        done = es("init", "docs", *flags, *(["--api-key", key] if is_flag else []))
    assert headers == ["ApiKey aWQ6a2V5"]
    assert done.returncode == 1 and "check the API key" in done.stderr


def test_a_missing_client_is_named(es, url, monkeypatch):
    monkeypatch.setitem(sys.modules, "elasticsearch", None)
    assert "pip install elasticsearch" in es("init", "docs").stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [('{\n"a"', "d.json:2: not valid JSON"), ('{"properties": {}}', "mappings")],
)
def test_a_bad_definition(es, url, text, message):
    Path("d.json").write_text(text)
    assert message in es("init", "docs", "--definition", "d.json").stderr


def test_an_absent_server_is_awaited_then_reported(es, url, jsonl):
    done = es("ingest", "docs", jsonl("d.jsonl", [{"text": "학교"}]), "--retry-for", 0.3)
    assert done.returncode == 1
    assert "retrying" in done.stderr and "error: no answer from the server" in done.stderr


def test_pauses_grow_to_a_limit():
    schedule = list(islice(pauses(3600), 12))
    assert schedule[:6] == sorted(schedule[:6]) and schedule[0] < 1 < schedule[5]
    assert max(schedule) <= 10
    assert list(pauses(0)) == []


def read(fields, name, data, id_field=None):
    Path(name).write_bytes(data)
    reading = Input(fields, Layout(id_field))
    tasks = reading.tasks(name, lambda size: None)
    return [result for task in tasks for result in reading.prepare(task)]


def test_a_bad_row_keeps_its_lines_and_spoils_no_other(fields):
    rows = 'id,text\n1,학교\n2,"두\n줄",남음\n,바다\n4,친구\n'
    first, wide, unnamed, last = read(fields, "d.csv", rows.encode(), "id")
    assert (first.id, last.id, last.line) == ("1", "4", 6)
    assert (wide.line, wide.text) == (3, '2,"두\n줄",남음')
    assert (unnamed.line, unnamed.text) == (5, ",바다")


@pytest.mark.parametrize(
    "good", ['{"text": "학교에서 연구했다"}\n', "text,n\n학교에서 연구했다,1\n"]
)
def test_lines_before_a_file_s_broken_end_are_kept(fields, good):
    document, fault = read(fields, "d", gzip.compress(good.encode())[:-4])
    assert isinstance(document, Document) and isinstance(fault, Fault)
    assert fault.line == document.line + 1 and "rest of the file was not read" in fault.reason


@pytest.mark.parametrize("encoding", ["utf-8", "cp949"])
@pytest.mark.parametrize(("head", "row"), [("", '{"text": "%s"}\n'), ("text,n\n", "%s,1\n")])
def test_a_stray_byte_spoils_only_its_own_record(fields, head, row, encoding):
    text = head + "".join(row % cell for cell in ["학교에서 연구했다", "바다?", "친구가"])
    first, fault, last = read(fields, "d", text.encode(encoding).replace(b"?", b"\xff"))
    assert "학교" in first.json.decode() and "친구" in last.json.decode()
    assert "바다\\xff" in fault.text and "encoding" in fault.reason


def test_a_cell_that_spells_a_field_is_no_header(fields):
    results = read(fields, "d.csv", "kind,text\ntitle,학교\n".encode())
    assert [result.json.decode() for result in results] == [
        '{"kind":"title","text":"학교","text__stems":["학교"],"text__index__stems":["학교"]}'
    ]


def test_two_columns_of_one_name_are_refused(fields):
    [fault] = read(fields, "d.csv", "text,tag,tag\n학교,a,b\n".encode())
    assert "several columns are named 'tag'" in fault.reason


def test_plain_text_gives_a_document_for_each_line(fields):
    assert [result.line for result in read(fields, "d.txt", "학교\n\n바다\n".encode())] == [1, 3]


def test_content_ids_never_change():
    assert content_id({"text": "학교", "n": 1}) == "f031d5666a121592d8bdec25e4ca7dd5"


def test_uses_of_an_id_are_counted():
    with closing(SeenIds()) as seen:
        assert [seen.earlier_uses(id) for id in ["1", "01", "1", "1"]] == [0, 0, 1, 2]
