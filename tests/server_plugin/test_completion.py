import pytest

pytestmark = pytest.mark.server_plugin

NAMES = ["삼성 전자", "도서관", "닭갈비", "iPhone 15"]
ANALYSIS = {
    "analyzer": {
        "jamo": {"tokenizer": "standard", "filter": ["lowercase", "kstem_jamo"]},
        "initials": {"tokenizer": "standard", "filter": ["lowercase", "kstem_initials"]},
        "typed": {"tokenizer": "standard", "filter": ["kstem_keyboard", "lowercase", "kstem_jamo"]},
    }
}
FIELDS = {
    "jamo": {"type": "text", "analyzer": "jamo", "search_analyzer": "typed"},
    "initials": {"type": "text", "analyzer": "initials", "search_analyzer": "jamo"},
    "suggest": {"type": "completion", "analyzer": "jamo", "search_analyzer": "typed"},
}
TYPED = {
    "돗": "도서관",
    "도서고": "도서관",
    "달": "닭갈비",
    "삼성 ㅈ": "삼성 전자",
    "tkatj": "삼성 전자",
    "EKFR": "닭갈비",
    "ㅑㅔㅙ": "iPhone 15",
    "iph": "iPhone 15",
}


@pytest.fixture(scope="module")
def index(rest):
    return rest.index(NAMES, {"type": "keyword", "fields": FIELDS}, ANALYSIS)


def complete(typed):
    fields = ["text.jamo", "text.initials"]
    return {"multi_match": {"query": typed, "type": "phrase_prefix", "fields": fields}}


def test_what_is_typed_so_far_finds_its_text(rest, index):
    for typed, name in (TYPED | {"ㄷㅅ": "도서관", "ㅅㅅ ㅈ": "삼성 전자", "ㅅㄷ": None}).items():
        assert rest.found(index, complete(typed)) == {name} - {None}, typed


def test_the_completion_suggester(rest, index):
    for typed, name in TYPED.items():
        suggest = {"names": {"prefix": typed, "completion": {"field": "text.suggest"}}}
        (answer,) = rest("POST", f"{index}/_search", {"suggest": suggest})["suggest"]["names"]
        assert [option["text"] for option in answer["options"]] == [name], typed


def test_a_wildcard_query_is_spelled_out_too(rest, index):
    assert rest.found(index, {"query_string": {"query": "text.jamo:돗*"}}) == {"도서관"}
