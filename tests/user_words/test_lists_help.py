"""A user's list makes words found, and takes no other search away."""

import pickle
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kstem
from tests.user_words.lists import LISTS, TEXTS, USER_WORDS

OPTIONS = [
    {},
    {"user_words": USER_WORDS},
    LISTS,
    LISTS | {"compounds": "both", "bigrams": True},
    LISTS | {"compounds": "whole", "predicates": False, "spellings": False},
]


@cache
def stemmer_for(number):
    return kstem.Stemmer(**OPTIONS[number])


STEMMERS = st.sampled_from(range(len(OPTIONS))).map(stemmer_for)


def finds(stemmer, query, text):
    required = set(stemmer.query_terms(query))
    assert required
    return required <= set(stemmer.index_terms(text))


def copied_runs(text):
    words = text.split(" ")
    for start in range(len(words)):
        for end in range(start + 1, len(words) + 1):
            yield " ".join(words[start:end])


@given(STEMMERS, TEXTS | st.text())
def test_terms_and_query_terms_are_within_index_terms(stemmer, text):
    assert {*stemmer.terms(text), *stemmer.query_terms(text)} <= set(stemmer.index_terms(text))


@given(STEMMERS, TEXTS)
def test_the_index_has_the_terms_in_their_places(stemmer, text):
    tokens = stemmer.tokenize(text, "index")
    assert [token for token in tokens if token.kind != "addition"] == stemmer.tokenize(text)


@given(STEMMERS, TEXTS)
def test_copied_words_find_their_text(stemmer, text):
    held = set(stemmer.index_terms(text))
    for run in copied_runs(text):
        assert set(stemmer.query_terms(run)) <= held, run


@given(STEMMERS, TEXTS)
def test_copied_words_are_in_the_index_in_their_order(stemmer, text):
    """What a phrase needs of the tokens. Each host tests its own positions."""
    tokens = stemmer.tokenize(text, "index")
    for run in copied_runs(text):
        reached = 0
        for term in stemmer.query_terms(run):
            starts = [t.start for t in tokens if t.text == term and t.start >= reached]
            assert starts, (run, term)
            reached = min(starts)


@given(TEXTS)
def test_user_words_take_nothing_from_the_index(text):
    words = [line for line in USER_WORDS if "whole" not in line and "통째" not in line]
    assert set(kstem.index_terms(text)) <= set(with_words(*words).index_terms(text))


@cache
def with_words(*lines):
    return kstem.Stemmer(lines)


@pytest.mark.parametrize(
    ("entries", "query", "text", "found"),
    [
        ("육아휴직", "휴직", "육아휴직을 냈다", True),
        ("육아휴직", "육아 휴직", "육아휴직을 냈다", True),
        ("육아휴직", "육아휴직", "육아  휴직을 냈다", True),
        ("육아휴직", "육아휴직", "휴직 뒤의 육아", False),
        ("시민 단체", "단체", "시민 단체가 모였다", True),
        ("시민 단체", "시민 단체", "시민단체가 모였다", True),
        ("자장면|짜장면", "짜장면", "자장면 한 그릇", True),
        ("메세지", "메시지", "메세지가 왔다", True),
        ("메세지", "메세지", "메시지가 왔다", True),
        ("문자메세지", "문자메세지", "문자 메시지가 왔다", True),
        ("교장선생님", "교장선생님", "교장 선생님께서", True),
        ("지방자치|지방자치법", "지방자치", "지방자치법을", True),
        ("고등학생", "고등학생활", "고등학생활을", True),
        ("직장생", "직장생활", "직장 생활", True),
        ("네이버페이", "네이버페이", "네이버 페이지", False),
        ("이사회", "이사회", "이 학교의 사회", False),
        ("코로나19", "코로나19", "코로나-19 백신", True),
        ("GPT-4o", "GPT-4o", "gpt4o로", True),
        ("15리터", "15리터", "1·5리터", False),
        ("을지로3가역 을지로 3가역", "을지로3가역", "을지로 3가역에서", True),
        ("한우모둠구이 한우 모둠구이", "모둠 구이", "한우모둠구이를", True),
        ("육아휴직,whole", "휴직", "육아휴직을 냈다", False),
        ("육아휴직,NNG,통째", "육아휴직", "육아 휴직을 냈다", True),
        ("육아휴직,whole", "휴직", "육아 휴직을 냈다", True),
        ("즈믈넷\t즈믈란/NNP\t-3", "즈믈란", "즈믈넷이", True),
        ("즈믈넷\t즈믈란/NNP\t-3", "즈믈넷", "즈믈란", True),
        ("기둘리\t기다리/VV", "기다렸다", "기둘려서", True),
    ],
)
def test_user_words(entries, query, text, found):
    assert finds(with_words(*entries.split("|")), query, text) == found


def test_a_split_still_rules_the_terms():
    assert with_words("한우모둠구이 한우 모둠구이").terms("한우모둠구이를") == ["한우", "모둠구이"]


def test_whole_words_and_variants_are_pickled():
    stemmer = pickle.loads(pickle.dumps(with_words("육아휴직,whole", "즈믈넷\t즈믈란/NNP")))
    assert set(stemmer.index_terms("육아휴직, 즈믈넷")) == {"육아휴직", "즈믈넷", "즈믈란"}


@pytest.mark.parametrize(
    ("stop_word", "query", "text", "found"),
    [
        ("해주세요", "배송 해주세요", "배송 조회", True),
        ("찾아줘", "맛집 찾아줘", "맛집 목록", True),
        ("찾아줘", "맛집 찾아 줘", "맛집 목록", True),
        ("찾아줘", "찾다", "열쇠를 찾아줘", True),
        ("찾아줘", "열쇠를 찾았다", "열쇠 가게", False),
        ("기준으로", "기준", "나이를 기준으로", True),
        ("무선", "무선청소기", "유선 청소기", False),
        ("무선", "무선청소기", "무선 청소기", True),
        ("무선", "무선청소기", "무선청소기를", True),
        ("무선", "무선 청소기", "유선 청소기", True),
        ("화학", "LG화학", "LG전자", False),
        ("c", "비타민C", "비타민D", False),
        ("고객 센터", "고객 센터를 전화", "전화", True),
    ],
)
def test_stop_words(stop_word, query, text, found):
    assert finds(kstem.Stemmer(stop_words=[stop_word]), query, text) == found


@pytest.mark.parametrize(
    ("rule", "query", "text", "found"),
    [
        ("바이올렛, 보라", "바이올렛", "하늘을 보았다", False),
        ("바이올렛, 보라", "보다", "바이올렛 셔츠", False),
        ("바이올렛, 보라", "바이올렛", "보라 셔츠", True),
        ("바이올렛, 보라", "보라", "바이올렛 셔츠", True),
        ("레드, 빨간", "레드", "빨간 셔츠", True),
        ("레드, 빨간", "빨간", "레드 셔츠", True),
        ("예쁜, 아름다운", "아름답다", "꽃이 예뻤다", True),
        ("구매, 사다", "구매", "책을 샀다", True),
        ("블루, 파랑", "블루", "파랑색 셔츠", True),
        ("랩탑, 노트북", "노트북", "랩탑가방", True),
        ("ea, 개", "30ea", "30개", True),
        ("ea, 개", "30개", "30 ea", True),
        ("ea, 개", "30개", "3ea", False),
        ("kcal, 킬로칼로리", "200킬로칼로리", "200kcal", True),
        ("드레스슈즈, 구두", "드레스", "구두", True),
    ],
)
def test_synonyms(rule, query, text, found):
    assert finds(kstem.Stemmer(synonyms=[rule]), query, text) == found


def test_a_whole_word_is_a_synonym_without_its_parts():
    stemmer = kstem.Stemmer(["드레스슈즈,whole"], synonyms=["드레스슈즈, 구두"])
    assert finds(stemmer, "드레스슈즈", "구두") and not finds(stemmer, "드레스", "구두")
