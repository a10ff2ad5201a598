"""Real servers, started on first use and stopped with the session. Without one, tests fail."""

import json
import os
import subprocess
import sys
import uuid
from pathlib import Path
from urllib.request import Request, urlopen

import pytest
from kstem.plugins.elasticsearch import StemmedFields
from kstem.plugins.elasticsearch._http import request

from kstem._cli.main import main
from tools.elasticsearch_server import SERVERS, Server

MAX_REQUEST = "8mb"  # small, so that a test can exceed it


class Cluster:
    """A server, its vendor's client and bulk helpers, and the flags that reach it."""

    def __init__(self, server):
        self.server = server
        self.flags = ["--url", server.url]
        if server.product == "elasticsearch":
            import elasticsearch as package
            import elasticsearch.helpers as helpers

            self.client = package.Elasticsearch(server.url, request_timeout=60)
            self.async_client = lambda: package.AsyncElasticsearch(server.url, request_timeout=60)
        else:
            import opensearchpy as package
            import opensearchpy.helpers as helpers

            self.client = package.OpenSearch(server.url, timeout=60)
            self.async_client = lambda: package.AsyncOpenSearch(server.url, timeout=60)
            self.flags.append("--opensearch")
        self.helpers = helpers

    def create(self, index, fields, documents=(), base=None, **definition):
        """An index with `documents`, a mapping of ids to sources."""
        self.client.indices.create(
            index=index, body={"mappings": fields.mapping(base), **definition}
        )
        actions = [{"_id": id, "_source": source} for id, source in dict(documents).items()]
        self.helpers.bulk(self.client, fields.actions(actions), index=index, refresh=True)

    def call(self, method, path, body=None, **params):
        return request(self.client, method, *path.split("/"), body=body, **params)

    def raw(self, method, path, text=None):
        """With no JSON library between the test and the server."""
        headers = {"content-type": "application/json"}
        sent = Request(f"{self.server.url}/{path}", text and text.encode(), headers, method=method)
        with urlopen(sent, timeout=60) as answer:
            return answer.read().decode()

    def hits(self, index, query):
        body = {"query": query, "size": 100}
        return self.client.search(index=index, body=body)["hits"]["hits"]

    def ids(self, index, query):
        return sorted(hit["_id"] for hit in self.hits(index, query))

    def count(self, index):
        self.client.indices.refresh(index=index)
        return self.client.count(index=index)["count"]

    def sources(self, index):
        self.client.indices.refresh(index=index)
        return {hit["_id"]: hit["_source"] for hit in self.helpers.scan(self.client, index=index)}

    def indices(self, pattern):
        return sorted(self.client.indices.get_alias(index=pattern))

    def block_writes(self, index, block, value):
        self.client.indices.put_settings(index=index, body={f"index.blocks.{block}": value})


@pytest.fixture(scope="session", params=SERVERS)
def cluster(request):
    """pytest runs all the tests of one server, and stops it, before it starts the next."""
    with Server(request.param, {"http.max_content_length": MAX_REQUEST}) as server:
        cluster = Cluster(server)
        yield cluster
        cluster.client.close()


def pytest_configure(config):
    config.addinivalue_line("markers", "servers(*prefixes): the servers that have the feature")
    config.addinivalue_line("markers", "every_server: servers can differ in what this tests")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """A test runs on the first server that it can: any, or with `servers("opensearch")` one whose
    name begins so. It runs on the others too if it is marked `every_server`, or if
    KSTEM_TEST_ALL_SERVERS is set.
    """

    def applies(item):
        if "cluster" not in item.fixturenames:
            return True
        mark = item.get_closest_marker("servers")
        able = [name for name in SERVERS if not mark or name.startswith(mark.args)]
        is_wide = item.get_closest_marker("every_server") or os.getenv("KSTEM_TEST_ALL_SERVERS")
        return item.callspec.params["cluster"] in (able if is_wide else able[:1])

    # The security tests have a server of their own, which must be gone before the others start.
    items[:] = sorted(filter(applies, items), key=lambda it: "certificate" not in it.fixturenames)


@pytest.fixture
def index(request):
    name = f"t{uuid.uuid4().hex[:12]}"
    cluster = request.getfixturevalue("cluster") if "cluster" in request.fixturenames else None
    yield name
    if cluster:  # a server slows down as its indices pile up
        names = [made for made in cluster.indices(f"{name}*") if made.startswith(name)]
        if names:
            cluster.call("DELETE", ",".join(names))


@pytest.fixture
def fields():
    return StemmedFields(["title", "text"])


@pytest.fixture(autouse=True)
def _isolated(tmp_path, monkeypatch):
    """No test sees the developer's own server settings, or leaves a file of rejects behind."""
    monkeypatch.chdir(tmp_path)
    for name in [name for name in os.environ if name.startswith("KSTEM_ES_")]:
        monkeypatch.delenv(name)


@pytest.fixture
def es(capsys):
    """Runs `kstem es` in this process."""

    def run(*arguments):
        try:
            status = main(["es", *map(str, arguments)])
        except SystemExit as exit:
            status = exit.code
        return subprocess.CompletedProcess(arguments, status, *capsys.readouterr())

    return run


@pytest.fixture
def spawn():
    """Starts `kstem es` as a process of its own."""
    started = []

    def start(*arguments, **options):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        command = [sys.executable, "-m", "kstem", "es", *map(str, arguments)]
        started.append(subprocess.Popen(command, encoding="utf-8", **pipes | options))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


@pytest.fixture
def jsonl():
    """Writes records as JSON Lines or, given none, reads them."""

    def use(name, records=None):
        path = Path(name)
        if records is None:
            return [json.loads(line) for line in path.read_bytes().splitlines()]
        lines = (json.dumps(record, ensure_ascii=False) + "\n" for record in records)
        path.write_text("".join(lines), encoding="utf-8")
        return path

    return use
