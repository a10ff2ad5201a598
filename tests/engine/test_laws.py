"""The three laws that tie the views of a text together, for any string and any options."""

from itertools import groupby

from hypothesis import example, given, settings
from hypothesis import strategies as st

import kstem

# Words that have several readings, that join their neighbours, or that hold other words.
PIECES = (
    "가면 방이 배가 화가 사고 길이 정신과 역사가 살 산 날 나는 들었다 박물관에 판매 의사"
    " 아파요 싶어요 3 12 2024 만 원 월 제 조 kg LG wifi -"
    " 대한 위해 위한 한 이 그 있는 없이 같이 이런 맛있 괜찮 안 돼요 안돼요 힘 들어요"
    " 재미 스마트 워치"
    " 닭 가슴살 김 대리 역 여행 자제 전남 진도 노바스크 정 비 급여 메세지 을 는 에 의 도 心理 ㅋ"
)
WORDS = st.lists(
    st.sampled_from([*PIECES.split(), ",", ".", "'", "·", "\u200b", "🍎"]), min_size=1, max_size=2
).map("".join)
OPTIONS = [
    {},
    {"compounds": "whole", "spellings": False},
    {"compounds": "both", "bigrams": True},
    {"predicates": False},
    {"conventions": 1},
]
STEMMERS = st.sampled_from([kstem.Stemmer(**options) for options in OPTIONS])


@st.composite
def copies(draw):
    """Some whole words, and a document that they stand in."""
    before, copied, after = (draw(st.lists(WORDS, min_size=n, max_size=3)) for n in (0, 1, 0))
    return " ".join(copied), " ".join(before + copied + after)


def places(stemmer, text):
    """What the index holds at the place of each token that the text requires as a query."""
    required = [token.start for token in stemmer.tokenize(text, "query")]
    found = [set()]
    for start, group in groupby(stemmer.tokenize(text, "index"), lambda token: token.start):
        here = {token.text for token in group}
        found += [set(here) for _ in range(required.count(start))]
        found[-1] |= here
    return found


def is_in_a_row(terms, held):
    starts = range(len(held) - len(terms) + 1)
    return any(all(term in held[at + n] for n, term in enumerate(terms)) for at in starts)


@settings(max_examples=500)
@given(STEMMERS, copies().map(lambda pair: pair[1]) | st.text())
def test_terms_and_query_terms_are_within_index_terms(stemmer, text):
    assert {*stemmer.terms(text), *stemmer.query_terms(text)} <= set(stemmer.index_terms(text))


@settings(max_examples=500)
@given(STEMMERS, copies())
@example(kstem.Stemmer(), ("가면 판매", "박물관에 가면 판매 중이다"))
@example(kstem.Stemmer(), ("만 원에 샀다", "3 만 원에 샀다"))
def test_whole_words_find_their_document(stemmer, pair):
    copied, document = pair
    assert set(stemmer.query_terms(copied)) <= set(stemmer.index_terms(document))


@settings(max_examples=500)
@given(STEMMERS, copies())
@example(kstem.Stemmer(), ("대한 책", "환경에 대한 책"))
@example(kstem.Stemmer(), ("환경에 대한", "환경에 대한 책"))
def test_whole_words_find_their_document_as_a_phrase(stemmer, pair):
    """Some hosts number the places by `terms`, and others by what a query requires."""
    copied, document = pair
    assert is_in_a_row(stemmer.query_terms(copied), places(stemmer, document))
    plain = [
        [token.text for token in stemmer.tokenize(text) if token.kind not in ("compound", "bigram")]
        for text in pair
    ]
    assert is_in_a_row(plain[0], [{term} for term in plain[1]])
