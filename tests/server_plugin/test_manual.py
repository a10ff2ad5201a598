"""The manual's blocks, sent as they stand."""

import json
import re
from pathlib import Path

import pytest
from kstem.plugins.elasticsearch._plugin_definition import plugin_definition

pytestmark = pytest.mark.server_plugin

PAGE = (Path(__file__).resolve().parents[2] / "docs" / "server-plugin.md").read_text("utf-8")
BLOCKS = {
    name: json.loads(body)
    for name, body in re.findall(r"^PUT (\S+)\n(.*?)\n(?:\n|```)", PAGE, re.DOTALL | re.MULTILINE)
}
SHOP = [
    "나이키 운동화",
    "민주화운동 기념 화보",
    "새 Wi-Fi 공유기 특가",
    "유선 라우터",
    "<b>USB</b> 세종시청사",
]


@pytest.fixture
def make(rest, common_filters):
    """Gives a search of a new index with these titles."""
    names = []

    def make(definition, titles):
        names.append(name := f"manual-{len(names)}")
        rest("PUT", name, definition)
        for title in titles:
            rest("POST", f"{name}/_doc", {"title": title})
        rest("POST", f"{name}/_refresh")

        def found(text, kind="match"):
            query = {kind: {"title": text}}
            if kind == "query_string":
                query = {kind: {"query": text, "fields": ["title"]}}
            return {hit["_source"]["title"] for hit in rest.hits(name, query)}

        return found

    yield make
    if names:
        rest("DELETE", ",".join(names))


def test_a_synonym_hides_no_document_from_its_own_title(make):
    titles = [
        "Wi-Fi 공유기",
        "USB-C 충전기",
        "3만 원 상품권",
        "3개월동안 무료",
        "2024.3.5 회의록",
        "010-1234-5678 고객센터",
        "가면 축제 안내",
        "국립중앙박물관",
        "대형 e-book 리더기",
        "1억 2천만 원 아파트",
    ]
    others = [
        "라우터",
        "어댑터",
        "쿠폰",
        "체험판",
        "기록",
        "전화",
        "행사",
        "국박",
        "단말기",
        "주택",
    ]
    definition = json.loads(json.dumps(BLOCKS["products"]))
    rules = [f"{title}, {other}" for title, other in zip(titles, others, strict=True)]
    definition["settings"]["analysis"]["filter"]["synonyms"]["synonyms"] = rules
    found = make(definition, [*titles, "공유기 Wi-Fi"])
    for title, other in zip(titles, others, strict=True):
        assert found(title) == found(other) == found(title, "match_phrase") == {title}


@pytest.mark.filterwarnings("ignore:.*(Nori|not carried over)")
@pytest.mark.parametrize("way", ["by the manual", "by the command"])
def test_a_converted_block_of_nori(rest, make, way):
    definition, nori = BLOCKS["shop"], BLOCKS["shop-nori"]
    if way == "by the command":
        parts = plugin_definition(["title"], nori["mappings"], nori["settings"], {}, rest.pin())
        definition = dict(zip(("mappings", "settings"), parts, strict=True))
    found = make(definition, SHOP)
    assert found("운동화") == found("나이끼") == {SHOP[0]}
    assert found("라우터") == found("Wi-Fi 공유기") == {SHOP[2], SHOP[3]}
    assert found("새 Wi-Fi 공유기 특가", "match_phrase") == {SHOP[2]}
    assert found("시청사") == found("USB*", "query_string") == {SHOP[4]} and not found("b")
