"""`kstem es` on indices that the plugin stems. Plain REST checks what the commands left."""

import json
import uuid
from pathlib import Path

import pytest
from kstem.plugins.elasticsearch import _indices

from kstem._cli.main import main

pytestmark = [pytest.mark.server_plugin, pytest.mark.filterwarnings("default")]

DOCUMENTS = [
    {"id": "library", "title": "도서관 안내", "text": "<b>학교에서</b> 역사를 연구했다"},
    {"id": "books", "title": "도서 목록", "text": ["자동차의 학교", "역사와 뷁뚫숍이"]},
]


class Commands:
    def __init__(self, rest, capsys):
        self.index, self._rest, self._capsys = f"t{uuid.uuid4().hex[:12]}", rest, capsys

    def __call__(self, command, *arguments, status=0):
        server = self._rest.server
        flags = ["--url", server.url, *["--opensearch"] * (server.product == "opensearch")]
        returned = main(["es", command, self.index, *arguments, *flags])
        output = self._capsys.readouterr()
        assert returned == status, output.err
        return output

    def ingest(self, documents=DOCUMENTS, *flags):
        Path("documents.jsonl").write_text("\n".join(map(json.dumps, documents)), "utf-8")
        return self("ingest", "documents.jsonl", "--id-field", "id", *flags)

    def hits(self, *arguments):
        return list(map(json.loads, self("search", *arguments, "--json").out.splitlines()))

    def ids(self, *arguments):
        return [hit["id"] for hit in self.hits(*arguments)]

    def made(self):
        [index] = self._rest("GET", self.index).values()
        return index["mappings"], index["settings"]["index"].get("analysis")


@pytest.fixture
def es(rest, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("words.txt").write_text("뷁뚫숍\n세종시청사 세종 시청사\n", "cp949")
    Path("synonyms.txt").write_text("자동차, 승용차\n", "utf-8")
    commands = Commands(rest, capsys)
    yield commands
    if names := rest("GET", f"{commands.index}*"):
        rest("DELETE", ",".join(names))


def test_init_ingest_search_and_reindex(rest, es):
    flags = ["--plugin", "--field=title", "--field=text", "--user-words=words.txt"]
    assert es("init", *flags).err == ""
    assert "exists already" in es("init", *flags).out
    assert "reindex --plugin" in es("init", *flags, "--bigrams", status=1).err
    assert "give --plugin" in es("init", status=1).err
    analyzer = es.made()[1]["analyzer"]["kstem_index"]
    assert analyzer["user_dictionary_rules"] == ["뷁뚫숍", "세종시청사 세종 시청사"]
    assert f"pin {analyzer['pin']}" in json.dumps(rest("GET", "_nodes/plugins"))

    assert es.ingest().err == ""
    [hit] = rest.hits(es.index, {"match": {"text": "연구"}})
    assert hit["_source"] == DOCUMENTS[0]
    assert es.ids("도서관") == es.ids("도서 연구", "--all") == ["library"]
    assert sorted(es.ids("도서")) == ["books", "library"]
    assert es.ids("자동차 학교", "--phrase") == ["books"] and not es.ids("학교 뷁뚫숍", "--phrase")
    assert es.hits("학교 안내", "--field=text^2", "--field=title")[0]["highlight"] == {
        "title": ["도서관 <em>안내</em>"],
        "text": ["&lt;b&gt;<em>학교</em>에서&lt;/b&gt; 역사를 연구했다"],
    }
    assert "text: 역사와 [뷁뚫숍]이" in es("search", "뷁뚫숍").out
    assert "index's own settings" in es("search", "학교", "--bigrams", status=1).err

    assert es("reindex", "--synonyms=synonyms.txt", "--jobs=2").err == ""
    assert es.ids("승용차") == ["books"]
    assert es.made()[1]["analyzer"]["kstem_index"] == {**analyzer, "synonyms": ["자동차, 승용차"]}


def test_nested_objects_and_a_compiled_file(es):
    notes = {"type": "nested", "properties": {"body": {"type": "text"}}}
    Path("index.json").write_text(json.dumps({"mappings": {"properties": {"notes": notes}}}))
    flags = ["--plugin", "--field=notes.body", "--definition=index.json"]
    assert "absent.kstem" in es("init", *flags, "--compiled=absent.kstem", status=1).err
    es("init", *flags, "--compiled=edited.kstem")
    es.ingest([{"id": "1", "notes": [{"body": "바다"}, {"body": "벽을 뷁뚫었다"}]}])
    [hit] = es.hits("뷁뚫는")
    assert hit["highlight"]["notes.body"][0].startswith("벽을 <em>뷁뚫")


def test_from_the_ingest_step(rest, es):
    text = {"type": "text", "index": False}
    Path("index.json").write_text(json.dumps({"mappings": {"properties": {"text": text}}}))
    es("init", "--definition=index.json", "--no-spellings", "--user-words=words.txt")
    es.ingest(DOCUMENTS, "--user-words=words.txt")
    before = es.made()
    assert "kstem compile --ld" in es("reindex", "--plugin", "--ld=words.txt", status=1).err
    es("reindex", "--plugin", "--compiled=cut.kstem", status=1)
    assert es.made() == before
    es.ingest(DOCUMENTS, "--user-words=words.txt")

    notes = es("reindex", "--plugin", "--delete-old").err
    assert "must drop StemmedFields" in notes and "with your own files, but none is given" in notes
    mappings, analysis = es.made()
    assert "stems" not in json.dumps(mappings)
    assert analysis["analyzer"]["kstem_query"]["spellings"] == "false"
    [hit] = rest.hits(es.index, {"match": {"text": "연구"}})
    assert hit["_source"] == DOCUMENTS[0]
    assert es.ids("연구") == ["library"]


def test_from_nori(rest, es, monkeypatch):
    """The test builds have no Nori: a standard tokenizer holds its settings, and passes for it."""
    has_filters = (rest.server.home / "modules" / "analysis-common").exists()
    tokenizer = {"type": "standard", "user_dictionary": "words.txt", "discard_punctuation": False}
    chain = {"tokenizer": "cut", **({"char_filter": ["html_strip"]} if has_filters else {})}
    analysis = {"tokenizer": {"cut": tokenizer}, "analyzer": {"korean": chain}}
    field = {"type": "text", "analyzer": "korean"}
    fields = {"title": {"type": "keyword", "fields": {"ko": field}}, "text": field}
    rest("PUT", es.index, {"settings": {"analysis": analysis}, "mappings": {"properties": fields}})
    document = {"title": "도서관에서", "text": "<b>뷁뚫숍</b>이 열렸다"}
    rest("PUT", f"{es.index}/_doc/1?refresh&version=7&version_type=external", document)

    def with_nori(*arguments, ask=_indices.request, **options):
        answer = json.dumps(ask(*arguments, **options))
        return json.loads(answer.replace('cut.type": "standard"', 'cut.type": "nori_tokenizer"'))

    monkeypatch.setattr(_indices, "request", with_nori)
    notes = es("reindex", "--plugin", "--delete-old").err
    assert "not carried over from the analyzer 'korean': discard_punctuation" in notes
    analysis = es.made()[1]
    assert "cut" not in analysis.get("tokenizer", {}) and "korean" not in analysis["analyzer"]
    assert rest.terms("세종시청사", es.index, field="text")[0] == "세종"
    assert "words.txt" in json.dumps(analysis)
    assert es.ids("뷁뚫숍") == ["1"] and es.ids("b") == ([] if has_filters else ["1"])
    assert es.hits("도서관")[0]["highlight"] == {"title.ko": ["<em>도서관</em>에서"]}
    copy = rest("GET", f"{es.index}/_doc/1")
    assert (copy["_source"], copy["_version"]) == (document, 7)


def make(rest, es, fields, documents, analysis=None, aliases=()):
    definition = {"settings": {"analysis": analysis or {}}, "mappings": {"properties": fields}}
    rest("PUT", f"{es.index}-000001", {**definition, "aliases": {es.index: {}, **dict(aliases)}})
    for number, document in enumerate(documents):
        rest("PUT", f"{es.index}/_doc/{number}?refresh", document)


def test_chains_and_other_fields_are_left_as_they_are(rest, es):
    brand = {"type": "kstem_korean", "user_dictionary_rules": ["쀍뿕뙇뛣 쀍뿕 뙇뛣"]}
    chain = {"tokenizer": "kstem_korean", "filter": ["kstem_jamo"]}
    fields = {
        name: {"type": "text", "analyzer": analyzer}
        for name, analyzer in {"title": "shared", "brand": "shared", "typed": "jamo"}.items()
    }
    document = {"title": "세종시청사", "brand": "쀍뿕뙇뛣", "typed": "학교에서"}
    make(rest, es, fields, [document], {"analyzer": {"shared": brand, "jamo": chain}})
    es("reindex", "--plugin", "--field=title", "--field=typed", "--user-words=words.txt")
    for field, word in {"title": "시청사", "brand": "뙇뛣", "typed": "학교"}.items():
        assert rest.hits(es.index, {"match": {field: word}}), field
    mappings, analysis = es.made()
    assert mappings["properties"]["brand"] == fields["brand"]
    assert analysis["analyzer"]["shared"] == brand


def test_an_alias_whose_filter_would_let_more_through(rest, es):
    safe = {"filter": {"bool": {"must_not": {"term": {"title": "성인용품을"}}}}}
    documents = [{"title": "성인용품을 판다"}, {"title": "장난감"}]
    make(rest, es, {"title": {"type": "text"}}, documents, aliases={f"{es.index}-safe": safe})
    refusal = es("reindex", "--plugin", "--field=title", status=1).err
    assert f"nothing changed: the alias '{es.index}-safe' shows 1 documents" in refusal
    assert list(rest("GET", f"{es.index}*")) == [f"{es.index}-000001"]


def test_filters_and_synonyms_of_another_analyzer_go_over(rest, es, common_filters):
    synonyms = {"type": "synonym", "synonyms": ["나이끼 => 나이키"]}
    chain = {
        "char_filter": ["html_strip"],
        "tokenizer": "standard",
        "filter": ["lowercase", "same"],
    }
    analysis = {"filter": {"same": synonyms}, "analyzer": {"html": chain}}
    documents = [{"title": "<b>USB</b> Cable 나이키"}, {"title": "나이끼 신발"}]
    make(rest, es, {"title": {"type": "text", "analyzer": "html"}}, documents, analysis)
    assert es("reindex", "--plugin", "--field=title").err == ""
    for text, count in {"USB*": 1, "나이끼": 2, "나이키를": 2, "b": 0}.items():
        assert len(rest.hits(es.index, {"query_string": {"query": f"title:{text}"}})) == count, text


@pytest.mark.parametrize(
    ("analyzer", "loss"),
    [({"filter": ["lowercase", "kstem_jamo"]}, "'학교에서'"), ({}, "'Cable*'")],
    ids=["words", "wildcards"],
)
def test_a_definition_that_loses_searches_is_refused(rest, es, analyzer, loss):
    make(rest, es, {"title": {"type": "text"}}, [{"title": "학교에서 Cable"}])
    analysis = {"analyzer": {"own": {"tokenizer": "kstem_korean", **analyzer}}}
    field = {"type": "text", "analyzer": "own"}
    if analyzer:
        field["search_analyzer"] = "kstem_korean_search"
    definition = {"settings": {"analysis": analysis}, "mappings": {"properties": {"title": field}}}
    Path("index.json").write_text(json.dumps(definition))
    flags = ["--plugin", "--field=title", "--definition=index.json"]
    assert f"their own document: {loss}" in es("reindex", *flags, status=1).err
