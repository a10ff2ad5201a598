"""Each server has its zip put in by its own installer. Two begin with kstem 0.2's, and upgrade.

The client is plain HTTP. kstem's Python serves only to make files and to say what to expect.
"""

import json
import re
from itertools import count
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from kstem._cli.main import main
from tools.elasticsearch_server import SERVERS, Server
from tools.pack_plugins import pin_of, zip_for
from tools.releases import built_release
from tools.vectors import read_vectors

FIELD = {
    "type": "text",
    "analyzer": "kstem_korean",
    "search_analyzer": "kstem_korean_search",
    "search_quote_analyzer": "kstem_korean_phrase",
}
WORDS = "# names\n뷁뚫숍\n세종시청사 세종 시청사\nc++\n"
UPGRADED = ("elasticsearch-8", "opensearch-3")
UPGRADE_TEXT = (
    "형법 제250조 500밀리그램 ₩30,000 (주)카카오 getUserName 입·출금 역삼1동 Wi-Fi 공유기 "
    "3만 원에 샀다 뷁뚫숍의 자동차와 책 학교 운동장 나이끼 스마트워치 박물관에 가면"
)


class Rest:
    def __init__(self, server):
        self.server = server
        self.before_upgrade = {}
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

    def pin(self):
        plugins = self("GET", "_cat/plugins?format=json&h=component,description")
        (description,) = (each["description"] for each in plugins if each["component"] == "kstem")
        return re.search(r"pin (\w+)", description)[1]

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
    """A compiled file with a verb and a stop word baked in, and so a pin of its own."""
    folder = tmp_path_factory.mktemp("edited")
    words, stop_words, path = folder / "words.txt", folder / "stop.txt", folder / "edited.kstem"
    words.write_text("뷁뚫다\tVV\n", "utf-8")
    stop_words.write_text("운동장\n", "utf-8")
    main(["compile", f"--user-words={words}", f"--stop-words={stop_words}", f"--output={path}"])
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
        "synonyms.txt": "\ufeff# rules\r\n자동차, 승용차\r\n",
        "stop.txt": "학교\n운동장\n".encode("utf-16"),
        "bad-synonyms.txt": "차, 자동차\n가 => 나 => 다\n",
        "bad-words.txt": "세종\n세종,세종시,청사\n",
        "edited.kstem": edited.read_bytes(),
        "cut.kstem": edited.read_bytes()[:5000],
        f"kstem/korean-{earlier_pin}.kstem": edited.read_bytes(),
    }
    archive = first = zip_for(request.param)
    if request.param in UPGRADED:
        first = built_release("0.2.0", "plugins") / "dist" / archive.name
    with Server(request.param, files=files, plugins=[first]) as server:
        rest = Rest(server)
        if first != archive:
            rest.before_upgrade = _pinned_indices(rest)
            server.stop()
            server.remove_plugin("kstem")
            server.install_plugin(archive)
            server.start()
        yield rest


def _pinned_indices(rest):
    """For each, its text and the tokens of its three analyzers."""
    lists = {
        "user_dictionary": "words.txt",
        "stop_words": ["운동장"],
        "synonyms": ["공유기, 라우터", "나이끼 => 나이키", "책; 도서", "자동차"],
    }
    ignored = {"synonyms": "synonyms.txt"}
    if rest.server.product == "elasticsearch":
        ignored |= {"stopwords_path": "stop.txt", "synonyms_path": "synonyms.txt"}
    vectors = dict.fromkeys(vector["text"] for vector in read_vectors())
    text = "\n".join([UPGRADE_TEXT, *vectors])[:6000]
    made = {}
    for settings in (
        {},
        lists,
        ignored,
        {"compounds": "whole", "spellings": False},
        {"conventions": 1},
    ):
        pinned = {"pin": rest.pin(), "conventions": 2, **settings}
        analyzers = {role: {"type": FIELD[role], **pinned} for role in FIELD if role != "type"}
        field = {"type": "text", **{role: role for role in analyzers}}
        index = rest.index([text], field, {"analyzer": analyzers})
        made[index] = text, {role: rest.tokens(text, index, analyzer=role) for role in analyzers}
    return made


@pytest.fixture
def common_filters(rest):
    if not (rest.server.home / "modules" / "analysis-common").exists():
        pytest.skip("this test build has no analysis-common module")
