"""OpenSearch 3.0 to 3.3 reject a range that the later ones take, so they have zips of their own."""

import json
import os
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from tools.elasticsearch_builds import BUILDS, Build
from tools.elasticsearch_server import Server
from tools.pack_plugins import zip_for

pytestmark = pytest.mark.server_plugin

ZIPS = {"3.0.0": "3.0", "3.1.0": "3.1", "3.2.0": "3.2", "3.3.2": "3.3", "3.4.0": "3", "3.5.0": "3"}
# Each is a download, so the others wait for this variable.
VERSIONS = list(ZIPS) if os.getenv("KSTEM_TEST_ALL_SERVERS") else ["3.0.0"]


@pytest.mark.parametrize("version", VERSIONS)
def test_an_earlier_opensearch_installs_and_loads_its_zip(version, monkeypatch):
    monkeypatch.setitem(BUILDS, version, Build("opensearch", version, needs_java_21=True))
    with Server(version, plugins=[zip_for(f"opensearch-{ZIPS[version]}")]) as server:
        body = json.dumps({"analyzer": "kstem_korean", "text": "학교에서"}).encode()
        request = Request(f"{server.url}/_analyze", body, {"Content-Type": "application/json"})
        with build_opener(ProxyHandler({})).open(request, timeout=60) as answer:
            assert json.load(answer)["tokens"][0]["token"] == "학교"
