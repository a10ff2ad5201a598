"""Each server is started once, with its zip put in by its own installer.

The client is plain HTTP. kstem's Python serves only to make files and to say what to expect.
"""

import json
import zlib
from itertools import count
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from kstem._cli.main import main
from kstem._dictionary.opened import open_dictionary
from tools.elasticsearch_server import SERVERS, Server
from tools.pack_plugins import pin_of, zip_for

FIELD = {
    "type": "text",
    "analyzer": "kstem_korean",
    "search_analyzer": "kstem_korean_search",
    "search_quote_analyzer": "kstem_korean_phrase",
}
WORDS = "# names\n뷁뚫숍\n세종시청사 세종 시청사\nc++\n"


class Rest:
    def __init__(self, server):
        self.server = server
        self._names = (f"index-{number}" for number in count())
        self._opener = build_opener(ProxyHandler({}))

    def send(self, method, path, body=None):
        data = None if body is None else json.dumps(body).encode()
        headers = {"Content-Type": "application/json"}
        request = Request(f"{self.server.url}/{path}", data, headers, method=method)
        try:
            with self._opener.open(request, timeout=180) as answer:
                return answer.status, json.load(answer)
        except HTTPError as refusal:
            with refusal:
                return refusal.code, json.load(refusal)

    def __call__(self, method, path, body=None):
        status, answer = self.send(method, path, body)
        assert status < 300, answer
        return answer

    def refusal(self, analysis):
        """The status and the whole message with which an index is refused."""
        name = next(self._names)
        status, answer = self.send("PUT", name, {"settings": {"analysis": analysis}})
        assert self.send("GET", name)[0] == 404
        return status, json.dumps(answer, ensure_ascii=False)

    def index(self, texts=(), field=None, analysis=None):
        """A new index of `texts`, in the field `text`."""
        name = next(self._names)
        settings = {"number_of_replicas": 0, "analysis": analysis or {}}
        mappings = {"properties": {"text": field or FIELD}}
        self("PUT", name, {"settings": settings, "mappings": mappings})
        for text in texts:
            self("POST", f"{name}/_doc", {"text": text})
        self("POST", f"{name}/_refresh")
        return name

    def hits(self, index, query, **more):
        return self("POST", f"{index}/_search", {"query": query, "size": 50, **more})["hits"][
            "hits"
        ]

    def found(self, index, query):
        return {hit["_source"]["text"] for hit in self.hits(index, query)}

    def tokens(self, text, index="", **how):
        return self("POST", f"{index}/_analyze".lstrip("/"), {"text": text, **how})["tokens"]

    def terms(self, text, index="", **how):
        return [token["token"] for token in self.tokens(text, index, **how)]


@pytest.fixture(scope="session")
def edited(tmp_path_factory):
    """A compiled file with a verb and a stop word baked in, and a digest of its own."""
    folder = tmp_path_factory.mktemp("edited")
    words, stop_words, path = folder / "words.txt", folder / "stop.txt", folder / "edited.kstem"
    words.write_text("뷁뚫다\tVV\n", "utf-8")
    stop_words.write_text("운동장\n", "utf-8")
    main(["compile", f"--user-words={words}", f"--stop-words={stop_words}", f"--output={path}"])
    # Edited lexicons would change the digest too, but take a minute to compile.
    digest = bytes(open_dictionary(None).file.section("digest"))
    content = path.read_bytes().replace(digest, digest[::-1])
    path.write_bytes(content[:12] + zlib.crc32(content[16:]).to_bytes(4, "little") + content[16:])
    return path


@pytest.fixture(scope="session")
def earlier_pin(edited):
    """The edited file also stands for the data that an earlier plugin left behind."""
    return pin_of(edited)


@pytest.fixture(scope="package", params=SERVERS)
def rest(request, edited, earlier_pin):
    files = {
        "words.txt": WORDS,
        "analysis/words-cp949.txt": WORDS.replace("\n", "\r\n").encode("cp949"),
        "bad-words.txt": "세종\n세종,세종시,청사\n",
        "edited.kstem": edited.read_bytes(),
        "cut.kstem": edited.read_bytes()[:5000],
        f"kstem/korean-{earlier_pin}.kstem": edited.read_bytes(),
    }
    with Server(request.param, files=files, plugins=[zip_for(request.param)]) as server:
        yield Rest(server)


@pytest.fixture
def common_filters(rest):
    if not (rest.server.home / "modules" / "analysis-common").exists():
        pytest.skip("this test build has no analysis-common module")
