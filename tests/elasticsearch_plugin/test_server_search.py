"""The library against real servers, each through its own vendor's client."""

import asyncio
import multiprocessing
import random
import unicodedata

import pytest
from kstem.plugins.elasticsearch import FingerprintError, StemmedFields

from kstem import Stemmer

pytestmark = pytest.mark.elasticsearch

DOCUMENTS = {
    "school": {"title": "바다", "text": "그는 학교에서 역사를 연구했다.", "year": 2020},
    "friend": {"title": "학교의 친구", "text": "친구가 역사를 좋아한다.", "year": 2024},
    "array": {"text": ["바다와 학교", "역사의 시간"], "year": 2024},
}
OPTIONS = [{}, {"compounds": "whole"}, {"compounds": "both", "bigrams": True}]


def test_a_stem_finds_its_inflected_forms(cluster, index, fields):
    cluster.create(index, fields, DOCUMENTS)
    assert cluster.ids(index, fields.match("학교", "text")) == ["array", "school"]
    assert cluster.ids(index, fields.match("연구")) == ["school"]
    assert cluster.ids(index, {"match": {"text": "연구"}}) == []  # the server alone cannot
    assert DOCUMENTS["school"].items() < cluster.sources(index)["school"].items()


def test_operators_boosts_and_filters(cluster, index, fields):
    cluster.create(index, fields, DOCUMENTS)
    assert cluster.ids(index, fields.match("바다 연구")) == ["array", "school"]
    assert cluster.ids(index, fields.match("바다 연구", operator="and")) == ["school"]
    for boosts, best in [({"title": 9, "text": 1}, "school"), ({"title": 1, "text": 9}, "array")]:
        assert cluster.hits(index, fields.match("바다", boosts))[0]["_id"] == best
    query = {"bool": {"must": fields.match("학교"), "filter": {"term": {"year": 2020}}}}
    assert cluster.ids(index, query) == ["school"]


@pytest.mark.parametrize("options", OPTIONS)
def test_phrases(cluster, index, options):
    fields = StemmedFields(["title", "text"], Stemmer(**options))
    compound = {"text": "학교에서 정보검색을 연구했다"}
    cluster.create(index, fields, {**DOCUMENTS, "compound": compound})
    assert cluster.ids(index, fields.phrase("학교의 역사")) == ["school"]
    assert cluster.ids(index, fields.phrase("학교 역사", slop=99, fields="text")) == ["school"]
    assert cluster.ids(index, fields.phrase("역사 학교")) == []
    assert cluster.ids(index, fields.phrase("학교 정보검색 연구")) == ["compound"]
    assert cluster.ids(index, fields.phrase("학교 연구")) == []
    assert cluster.ids(index, fields.phrase("학교 연구", slop=2)) == ["compound", "school"]


@pytest.mark.every_server
def test_stacked_terms_are_found_in_their_places(cluster, index):
    fields = StemmedFields("text", Stemmer(synonyms=["자동차, 승용차"]))
    texts = {
        "library": "학교 도서관의 역사",
        "books": "학교 도서의 역사",
        "car": "학교 자동차의 가격",
        "apart": "자동차와 도서관의 가격",
        "values": ["친구의 자동차", "가격과 학교"],
    }
    cluster.create(index, fields, {id: {"text": text} for id, text in texts.items()})
    assert cluster.ids(index, fields.match("도서관")) == ["apart", "library"]
    ranked = [hit["_id"] for hit in cluster.hits(index, fields.match("도서 역사", operator="and"))]
    assert ranked == ["books", "library"]
    assert cluster.ids(index, fields.match("승용차")) == ["apart", "car", "values"]
    assert cluster.ids(index, fields.phrase("학교 도서 역사")) == ["books", "library"]
    assert cluster.ids(index, fields.phrase("승용차 가격")) == ["car"]
    assert cluster.ids(index, fields.phrase("승용차 가격", slop=1)) == ["apart", "car"]
    assert cluster.ids(index, fields.phrase("승용차 가격", slop=99)) == ["apart", "car"]
    assert cluster.ids(index, fields.phrase("자동차 승용차")) == []


@pytest.mark.every_server
def test_a_phrase_finds_what_the_highlighter_marks(cluster, index):
    fields = StemmedFields("text", Stemmer(synonyms=["자동차, 승용차"], bigrams=True))
    words, chance = ["자동차", "승용차", "도서관", "도서", "학교"], random.Random(0)
    texts = {str(n): {"text": " ".join(chance.choices(words, k=7))} for n in range(60)}
    cluster.create(index, fields, texts)
    for _ in range(40):
        text = " ".join(chance.choices(words, k=chance.randint(1, 4)))
        marked = [id for id in texts if fields.highlight({"_source": texts[id]}, text, phrase=True)]
        assert cluster.ids(index, fields.phrase(text)) == sorted(marked), text


def test_stacked_terms_make_no_document_longer(cluster, index):
    fields = StemmedFields("text", Stemmer(synonyms=["자동차, 승용차, 차량, 자가용"]))
    cluster.create(index, fields, {"1": {"text": "학교 자동차"}, "2": {"text": "학교 바다"}})
    first, second = cluster.hits(index, fields.match("학교"))
    assert first["_score"] == second["_score"]


def test_extra_terms_raise_the_score_but_are_not_required(cluster, index):
    fields = StemmedFields("text", Stemmer(compounds="both", bigrams=True))
    cluster.create(index, fields, {"apart": {"text": "정보 검색"}, "joined": {"text": "정보검색"}})
    hits = cluster.hits(index, fields.match("정보검색", operator="and"))
    assert [hit["_id"] for hit in hits] == ["joined", "apart"]


def test_user_text_is_never_syntax(cluster, index, fields):
    cluster.create(index, fields, DOCUMENTS)
    for text in ["*", "*:*", "", '"', "/.*/", "year:2020", '{"match_all":{}}', "\\", "\0"]:
        assert cluster.ids(index, fields.match(text)) == []
        assert cluster.ids(index, fields.phrase(text)) == []
    assert cluster.ids(index, fields.match("-연구 AND NOT (")) == ["school"]


def test_the_index_s_default_analyzers_do_not_touch_the_terms(cluster, index, fields):
    analyzers = dict.fromkeys(
        ["default", "default_search"], {"type": "standard", "max_token_length": 1}
    )
    cluster.create(index, fields, DOCUMENTS, settings={"analysis": {"analyzer": analyzers}})
    assert cluster.ids(index, fields.match("학교 연구", operator="and")) == ["school"]


@pytest.mark.servers("elasticsearch-8", "opensearch-2")
def test_highlights_of_hits(cluster, index, fields):
    nfd = unicodedata.normalize("NFD", "바다에서")
    cluster.create(index, fields, {"1": {"title": nfd, "text": ["없음", "<i> 바다를 연구했다"]}})
    [hit] = cluster.hits(index, fields.match("바다"))
    assert fields.highlight(hit, "바다") == {
        "title": [f"<em>{nfd[:4]}</em>{nfd[4:]}"],
        "text": ["&lt;i&gt; <em>바다</em>를 연구했다"],
    }


@pytest.mark.parametrize("kind", ["object", "nested"])
def test_arrays_of_objects(cluster, index, kind):
    fields = StemmedFields("notes.body")
    document = {"notes": [{"body": "바다와 학교"}, {"body": "역사를 연구했다"}]}
    base = {"dynamic": "strict", "properties": {"notes": {"type": kind}}}
    cluster.create(index, fields, {"1": document}, base)

    def search(query):
        nested = {"nested": {"path": "notes", "query": query, "inner_hits": {}}}
        return cluster.hits(index, nested if kind == "nested" else query)

    assert search(fields.phrase("학교 역사")) == []
    [hit] = search(fields.phrase("바다 학교"))
    expected = {"notes.body": ["바다와 <em>학교</em>"]}
    assert fields.highlight(hit, "학교") == expected
    if kind == "nested":
        assert fields.highlight(hit["inner_hits"]["notes"]["hits"]["hits"][0], "학교") == expected


@pytest.mark.parametrize("way", ["bulk", "streaming_bulk", "parallel_bulk", "async_bulk", "pool"])
@pytest.mark.servers("elasticsearch-8", "opensearch-2")
def test_each_bulk_helper(cluster, index, fields, way):
    cluster.create(index, fields)
    actions = [{"_index": index, "_id": id, **source} for id, source in DOCUMENTS.items()]

    async def stream():
        for action in actions:
            yield action

    async def load():
        async with cluster.async_client() as client:
            fields.check_mapping(await client.indices.get_mapping(index=index))
            with pytest.raises(TypeError, match="check_mapping"):
                fields.check(client, index)
            await cluster.helpers.async_bulk(client, fields.actions(actions[:1]))
            await cluster.helpers.async_bulk(client, fields.actions(stream()))

    if way == "async_bulk":
        asyncio.run(load())
    elif way == "pool":
        with multiprocessing.get_context("spawn").Pool(2) as pool:
            cluster.helpers.bulk(cluster.client, pool.imap(fields, actions))
    else:
        list(getattr(cluster.helpers, way)(cluster.client, fields.actions(actions)))
    assert cluster.count(index) == 3
    assert cluster.ids(index, fields.match("연구")) == ["school"]


def test_partial_updates(cluster, index, fields):
    cluster.create(index, fields, DOCUMENTS)
    updates = [
        {"_op_type": "update", "_id": "school", "doc": {"title": "하늘에서"}},
        {"_op_type": "update", "_id": "friend", "doc": {"title": None}},
        {"_op_type": "update", "_id": "new", "doc": {"text": "하늘을"}, "doc_as_upsert": True},
        {"_op_type": "delete", "_id": "array"},
    ]
    cluster.helpers.bulk(cluster.client, fields.actions(updates), index=index, refresh=True)
    assert cluster.ids(index, fields.match("하늘")) == ["new", "school"]
    assert cluster.ids(index, fields.match("바다 학교", "title")) == []
    assert cluster.ids(index, fields.match("역사")) == ["friend", "school"]


def test_the_fingerprint_check(cluster, index):
    fields = StemmedFields("text", Stemmer(bigrams=True))
    cluster.create(index, fields)
    fields.check(cluster.client, index)
    found = StemmedFields.from_index(cluster.client, index)
    assert (found.names, found.stemmer.fingerprint) == (("text",), fields.stemmer.fingerprint)
    with pytest.raises(FingerprintError, match="reindex"):
        StemmedFields("text").check(cluster.client, index)
    cluster.client.indices.create(index=f"{index}-plain")
    with pytest.raises(FingerprintError, match="no stemmed fields"):
        fields.check(cluster.client, f"{index}*")


@pytest.mark.every_server
def test_a_long_query_stays_within_the_limit_on_clauses(cluster, index, es):
    fields = StemmedFields(["title", "text"], Stemmer(compounds="both", bigrams=True))
    choose = random.Random(0).choices
    syllables = "학교바다친구역사정보검색연구시간사과경제사회문화기술교육환경정치"
    korean = " ".join("".join(choose(syllables, k=5)) for _ in range(300))
    latin = " ".join("".join(choose("abcdefghij", k=7)) for _ in range(1500))
    last = latin.rpartition(" ")[2]
    cluster.create(index, fields, {"korean": {"text": korean}, "latin": {"title": last}})
    assert len(fields.stemmer.terms(korean)) > 1024
    assert cluster.ids(index, fields.match(korean)) == ["korean"]
    assert cluster.ids(index, fields.match(korean, operator="and")) == ["korean"]
    assert cluster.ids(index, fields.phrase(korean)) == ["korean"]
    assert cluster.ids(index, fields.match(latin)) == ["latin"]
    assert es("search", index, korean, *cluster.flags).stdout.startswith("1. korean")
    if cluster.server.product == "opensearch":
        assert "more different words" in es("search", index, latin, "--all", *cluster.flags).stderr
