import unicodedata

import pytest

from kstem import Stemmer

pytestmark = pytest.mark.server_plugin

SCHOOL = "그는 학교에서 정보검색을 연구한다"
LIBRARY = "도서관에서 재미있는 책을 읽었다"
REVERSED = "검색 정보를 학교가 모았다"
PHONE = "새 스마트 폰을 1,000원에 샀다"
MUSEUM = "공룡박물관에 가면 생연어와 Wi-Fi가 있다. 2024.3.5 010-1234-5678"
TEXTS = [SCHOOL, LIBRARY, REVERSED, PHONE, MUSEUM]
ANALYZERS = {
    "index": "kstem_korean",
    "query": "kstem_korean_search",
    "terms": "kstem_korean_phrase",
}


@pytest.fixture(scope="module", params=[None, "kstem_korean", "as_nori"])
def index(rest, request):
    """With the recommended mapping, and with one analyzer for documents and queries."""
    analysis = {
        "tokenizer": {"mixed": {"type": "kstem_korean", "decompound_mode": "mixed"}},
        "analyzer": {"as_nori": {"tokenizer": "mixed", "filter": ["lowercase"]}},
    }
    field = request.param and {"type": "text", "analyzer": request.param}
    return rest.index(TEXTS, field, analysis)


@pytest.mark.parametrize("mode", ANALYZERS)
def test_tokens_are_those_of_python(rest, mode):
    text = " ".join(TEXTS)
    expected = [(t.text, t.start, t.end, t.position) for t in Stemmer().tokenize(text, mode)]
    for how in {"analyzer": ANALYZERS[mode]}, {"tokenizer": {"type": "kstem_korean", "mode": mode}}:
        tokens = rest.tokens(text, **how)
        served = [(t["token"], t["start_offset"], t["end_offset"], t["position"]) for t in tokens]
        assert served == expected


def test_match(rest, index):
    for text, expected in {
        "학교": {SCHOOL, REVERSED},
        "학교의 연구": {SCHOOL},
        "읽다": {LIBRARY},
        "재미": {LIBRARY},
        "스마트폰": {PHONE},
        "박물관": {MUSEUM},
        "01012345678": {MUSEUM},
        "학교 도서관": set(),
    }.items():
        query = {"match": {"text": {"query": text, "operator": "and"}}}
        assert rest.found(index, query) == expected, text


def test_phrases(rest, index):
    for text, expected in {
        "정보 검색": {SCHOOL},
        "검색정보": {REVERSED},
        "학교 정보검색": {SCHOOL},
        "학교 연구": set(),
        "재미있는 책": {LIBRARY},
        "공룡 박물관": {MUSEUM},
    }.items():
        assert rest.found(index, {"match_phrase": {"text": text}}) == expected, text
        assert rest.found(index, {"query_string": {"query": f'text:"{text}"'}}) == expected, text


def test_any_words_in_a_row_find_their_text_as_a_phrase(rest, index):
    for text in TEXTS:
        words = text.split()
        for phrase in (text, *(" ".join(words[i : i + 3]) for i in range(len(words) - 1))):
            assert text in rest.found(index, {"match_phrase": {"text": phrase}}), phrase


def test_query_string(rest, index):
    for text, expected in {
        "text:학교": {SCHOOL, REVERSED},
        "text:(학교를 AND NOT 연구)": {REVERSED},
        "text:도서*": {LIBRARY},
        "text:WI*": {MUSEUM},
        'text:"학교 검색"~1': {SCHOOL},
    }.items():
        assert rest.found(index, {"query_string": {"query": text}}) == expected, text


@pytest.mark.parametrize("positions", ["terms", "query"])
def test_a_word_that_is_still_being_typed(rest, positions):
    titles = [
        "무선청소기 필터",
        "블루투스 이어폰의 충전",
        "블루투스 이 어린이",
        "Wi-Fi 공유기",
        "학교에서 정보검색을",
        PHONE,
    ]
    kinds = {"index": "kstem_korean", "typed": "kstem_korean_prefix"}
    analyzers = {name: {"type": kind, "positions": positions} for name, kind in kinds.items()}
    index = rest.index(titles, {"type": "text", "analyzer": "index"}, {"analyzer": analyzers})

    def found(typed):
        query = {"query": typed, "analyzer": "typed"}
        return rest.found(index, {"match_phrase_prefix": {"text": query}})

    for title in titles[:2] + titles[3:5]:
        for end in range(2, len(title) + 1):
            assert title in found(title[:end]), title[:end]
    assert found("블루투스 이어") == {titles[1]}
    assert found(unicodedata.normalize("NFD", "무선청")) == found("청소") == {titles[0]}
    assert found("스마트 포") == found("무선충") == found("이어폰 블루") == found("?") == set()


def test_no_chain_gets_a_document_rejected(rest, common_filters):
    texts = [*TEXTS, "본것처음임", "a.b@mail.co.kr v2.4.1", "ㅘ" * 8000]
    tokenizer = {"type": "kstem_korean", "bigrams": True, "compounds": "both"}
    filters = ["lowercase", "word_delimiter_graph", "word_delimiter", "kstem_jamo"]
    analyzers = {name: {"tokenizer": "all", "filter": [name]} for name in filters}
    fields = {name: {"type": "text", "analyzer": name} for name in filters}
    field = {"type": "text", "fields": fields}
    index = rest.index(texts, field, {"tokenizer": {"all": tokenizer}, "analyzer": analyzers})
    assert rest.found(index, {"match_all": {}}) == set(texts)


def test_a_query_asks_for_no_fragment(rest):
    index = rest.index(["도서관에 갔다", "도서를 샀다"])
    assert rest.found(index, {"match": {"text": "도서관"}}) == {"도서관에 갔다"}


@pytest.mark.parametrize("highlighter", ["unified", "plain", "fvh"])
def test_highlights_leave_the_particle_out(rest, highlighter):
    field = {"type": "text", "analyzer": "kstem_korean", "term_vector": "with_positions_offsets"}
    index = rest.index(["😀 학교에서 놀았다"], field)
    highlight = {"type": highlighter, "fields": {"text": {}}}
    (hit,) = rest.hits(index, {"match": {"text": "학교"}}, highlight=highlight)
    assert hit["highlight"]["text"] == ["😀 <em>학교</em>에서 놀았다"]


def test_a_multi_field(rest):
    field = {"type": "keyword", "fields": {"korean": {"type": "text", "analyzer": "kstem_korean"}}}
    index = rest.index([SCHOOL, LIBRARY], field)
    assert rest.found(index, {"match": {"text.korean": "학교"}}) == {SCHOOL}
    assert rest.found(index, {"match": {"text": "학교"}}) == set()


def test_a_phrase_does_not_run_from_one_value_into_the_next(rest):
    index = rest.index([["새로운 정보", "검색을 한다"]])
    assert len(rest.hits(index, {"match": {"text": "검색"}})) == 1
    assert rest.hits(index, {"match_phrase": {"text": "정보 검색"}}) == []


def test_html_strip(rest, common_filters):
    analysis = {"analyzer": {"html": {"char_filter": ["html_strip"], "tokenizer": "kstem_korean"}}}
    index = rest.index(
        ["<p>우리&nbsp;학교에서</p>"], {"type": "text", "analyzer": "html"}, analysis
    )
    (hit,) = rest.hits(index, {"match": {"text": "학교"}}, highlight={"fields": {"text": {}}})
    assert hit["highlight"]["text"] == ["<p>우리&nbsp;<em>학교</em>에서</p>"]
    assert rest.found(index, {"match": {"text": "nbsp p"}}) == set()


def test_synonym_graph_after_the_search_tokenizer(rest, common_filters):
    rules = [
        "스마트폰, 휴대전화, 핸드폰",
        "국립중앙박물관, 국박",
        "공룡박물관, 공박",
        "도서관 => 도서관, 열람실",
        "정보검색, IR",
        "사다, 구입하다",
        "삼성전자, 삼전, 갤럭시 S24, 3만 원",
    ]
    analysis = {
        "tokenizer": {"query": {"type": "kstem_korean", "mode": "query"}},
        "filter": {"synonyms": {"type": "synonym_graph", "synonyms": rules}},
        "analyzer": {"search": {"tokenizer": "query", "filter": ["synonyms"]}},
    }
    field = {"type": "text", "analyzer": "kstem_korean", "search_analyzer": "search"}
    index = rest.index(TEXTS, field, analysis)
    for text, expected in {
        "휴대전화를": PHONE,
        "공박": MUSEUM,
        "ir": SCHOOL,
        "도서관": LIBRARY,
    }.items():
        assert rest.found(index, {"match": {"text": text}}) == {expected}, text
