"""The three views of a text, by what a searcher finds."""

import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kstem
from kstem._stemmer import runtime_of

FRAGMENTS = (
    "도서관 정보 검색 가면 들었다 재미 있는 없다 비 급여 스마트 폰 메세지 전셋값 그 대한 이 을 는"
    " 3 03 만 원 월 2024 . - / @ · com RTX é 心理 學 ㅋ 🍎 \u200b"
)
TEXTS = (
    st.lists(st.sampled_from([*FRAGMENTS.split(), " ", " "]), max_size=12).map("".join) | st.text()
)
STEMMERS = [
    kstem.Stemmer(),
    kstem.Stemmer(compounds="whole", predicates=False, spellings=False),
    kstem.Stemmer(compounds="both", bigrams=True, stop_words=["정보", "3"], synonyms=["폰, 전화"]),
    kstem.Stemmer(["스마트 폰", "검색"], ["가면\t가면/NNG"]),
    kstem.Stemmer(conventions=1),
]


def finds(query, text, stemmer=STEMMERS[0]):
    required = set(stemmer.query_terms(query))
    return bool(required) and required <= set(stemmer.index_terms(text))


@given(st.sampled_from(STEMMERS), TEXTS)
def test_terms_and_query_terms_are_within_index_terms(stemmer, text):
    assert {*stemmer.terms(text), *stemmer.query_terms(text)} <= set(stemmer.index_terms(text))


@given(st.sampled_from(STEMMERS), TEXTS)
def test_additions_are_stacked_on_the_terms(stemmer, text):
    tokens = stemmer.tokenize(text, "index")
    assert [token for token in tokens if token.kind != "addition"] == stemmer.tokenize(text)
    assert [token.text for token in tokens] == stemmer.index_terms(text)
    for field in ("start", "position"):
        values = [getattr(token, field) for token in tokens]
        assert values == sorted(values)
    assert all(0 <= token.start < token.end <= len(text) for token in tokens)


@given(st.sampled_from(STEMMERS[:4]), TEXTS)
def test_nothing_is_stacked_in_a_query(stemmer, text):
    tokens = stemmer.tokenize(text, "query")
    assert [token.position for token in tokens] == list(range(len(tokens)))


@pytest.mark.parametrize(
    ("text", "terms", "added", "query"),
    [
        ("도서관에서", "도서관", "도서", "도서관"),
        ("정보검색을", "정보 검색", "", "정보 검색"),
        ("국립중앙박물관", "국립 중앙 박물관", "박물", "국립 중앙 박물관"),
        ("들었다", "들다", "듣다", "들다"),
        ("재미있는", "재미있다", "재미", "재미있다"),
        ("생연어", "생연어", "연어", "생연어"),
        ("비급여", "비급여", "", "비급여"),
        ("스마트 폰", "스마트 폰", "스마트폰", "스마트 폰"),
        ("03월", "03 월", "3 3월", "3월"),
    ],
)
def test_the_three_views(text, terms, added, query):
    assert kstem.terms(text) == terms.split()
    assert set(kstem.index_terms(text)) == {*terms.split(), *added.split()}
    assert kstem.query_terms(text) == query.split()


@pytest.mark.parametrize(
    ("query", "text"),
    [
        ("가면", "가면을 썼다"),
        ("가다", "집에 가면"),
        ("경제학", "경제학자가"),
        ("대한제국", "대한 제국"),
        ("인기있는", "인기 있는 노래"),
        ("1인가구", "1인 가구가"),
        ("세기말", "19세기 말에"),
        ("공모가", "공모가를"),
        ("희정", "희정씨"),
        ("윤리학", "倫理學"),
        ("김대중", "金大中"),
        ("전세", "전셋값"),
        ("naver.com", "help@mail.naver.com으로"),
        ("GPT-4", "GPT-4o"),
        ("2024년 3월", "2024-03-05"),
    ],
)
def test_found(query, text):
    assert finds(query, text)


@pytest.mark.parametrize(
    ("query", "text"),
    [
        ("냉장고", "냉장 보관 고 3"),
        ("급여", "비급여는"),
        ("재미있는", "재미없는"),
        ("고양", "고양이가"),
        ("결제", "결재"),
        ("3월 5일", "5월 3일"),
        ("제3조", "제5조 제3항"),
        ("조제", "제10조 제2항"),
        ("법제", "같은 법 제9조"),
        ("일본", "3일 본 영화"),
        ("주연", "12주 연속"),
        ("일정", "8일 정오에"),
        ("C", "C++와 C#"),
        ("19501953", "1950-1953"),
    ],
)
def test_not_found(query, text):
    assert kstem.query_terms(query) and not finds(query, text)


@pytest.mark.parametrize(
    "ways",
    [
        "메세지|메시지",
        "초콜렛|초콜릿",
        "최댓값|최대값",
        "재밌다|재미있다",
        "경상남도|경남",
        "RTX4090|RTX 4090|rtx-4090",
        "Wi-Fi|WiFi",
        "Node.js|nodejs",
        "A/S|AS",
        "café|cafe",
        "3만 원|삼만 원|30,000원|3만원",
        "1억 2천만 원|120,000,000원",
        "2024.03.05|2024-03-05|2024. 3. 5.|2024년 3월 5일",
        "5·18|5.18",
        "010-0000-0000|01000000000|010 0000 0000",
    ],
)
def test_one_thing_written_in_several_ways(ways):
    assert [(a, b) for a in ways.split("|") for b in ways.split("|") if not finds(a, b)] == []


def test_spellings_can_be_left_as_written():
    assert (kstem.stem("메세지를"), kstem.nouns("메세지를")) == ("메세지", ["메세지"])
    assert kstem.Stemmer(spellings=False).index_terms("메세지를") == ["메세지"]
    assert kstem.Stemmer(stop_words=["메세지"]).terms("메세지 메시지") == []


def test_what_a_user_decided_has_no_rival():
    assert kstem.Stemmer(["가면,whole"]).index_terms("가면") == ["가면"]
    assert kstem.Stemmer(ld=["들었다\t들/VV+었/EP+다/EF"]).index_terms("들었다") == ["들다"]


def test_every_reading_of_an_ambiguous_row_is_indexed():
    stemmer = kstem.Stemmer(ld=["학교\t학교/NNG | 학/NNG+교/JX\tambiguous"])
    assert pickle.loads(pickle.dumps(stemmer)).index_terms("학교") == ["학교", "학"]


@pytest.mark.skipif(not kstem.has_kernel(), reason="too many words for the slow path")
def test_a_listed_noun_is_found_before_every_particle(stemmer):
    entries = runtime_of(stemmer).dictionary.model.resources.entries
    # Of one syllable, it often makes another word with a particle: 기 must not find 기도.
    nouns = [e.form for e in entries if e.tag in ("NNG", "NNP") and len(e.form) > 1]

    def particles(noun):
        final = (ord(noun[-1]) - ord("가")) % 28
        fitting = "은 이 을 과 이나 이랑" if final else "는 가 를 와 나 랑"
        fitting += " 로" if final in (0, 8) else " 으로"
        return f"{fitting} 의 에 에서 에게 도 만 까지 부터".split()

    sample = random.Random(0).sample(nouns, 10_000)
    missed = [n for n in sample if not all(finds(n, n + particle) for particle in particles(n))]
    assert len(missed) <= len(sample) / 1000, missed


def test_an_unknown_mode_is_refused():
    with pytest.raises(kstem.KstemError, match="terms, index or query"):
        kstem.tokenize("학교", "search")


def test_threads_share_a_stemmer_whose_cache_keeps_filling():
    shared, chance = kstem.Stemmer(cache_size=50), random.Random(1)
    words = ["".join(chance.choices(FRAGMENTS.split(), k=2)) for _ in range(150)]
    texts = [" ".join(chance.choices(words, k=60)) for _ in range(40 if kstem.has_kernel() else 2)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(shared.index_terms, texts)) == list(map(kstem.index_terms, texts))
