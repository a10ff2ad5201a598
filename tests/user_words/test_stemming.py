import pickle
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kstem import Stemmer

ENTRIES = [
    "먹었다",
    "학교에",
    "바나나는",
    "카카오뱅크",
    "뷁쉘",
    "세종시 세종 시",
    "C++",
    "C#",
    ".NET",
    "GPT-4o",
    "갤럭시S24",
    "K팝",
    "3M",
    "반지의 제왕\tNNP",
    "New York",
    "킹받다\tVV",
    "뽀롭다\tVA-I",
    "꼬롭다\tVV-R",
    "쀼르다\tVV",
    "후뚜루\tMAG",
]
SYLLABLES = st.sampled_from("가는을이다에서하고나도의한들님학교먹었") | st.characters(
    min_codepoint=ord("가"), max_codepoint=ord("힣")
)
NOUNS = st.text(SYLLABLES, min_size=1, max_size=6)


@pytest.fixture(scope="module")
def stemmer():
    return Stemmer(user_words=ENTRIES)


def has_final(word):
    return (ord(word[-1]) - ord("가")) % 28 > 0


@given(NOUNS)
def test_any_entry_wins_as_a_whole_stem(noun):
    stemmer = Stemmer(user_words=[noun])
    tails = ["", "에서", "의", "까지도", "들이", "입니다", "하다", "했다"]
    tails += (
        ["이", "은", "을", "과", "이었다"] if has_final(noun) else ["가", "는", "를", "와", "였다"]
    )
    tails += ["님께"] * (len(noun) > 1)  # one syllable keeps it, as in 손님
    for tail in tails:
        assert stemmer.terms(noun + tail) == [noun], tail
        assert stemmer.nouns(noun + tail) == [noun], tail
        assert stemmer.stem(noun + tail) == noun, tail


def test_the_longest_entry_wins():
    stemmer = Stemmer(user_words=["뷁쉘", "뷁쉘이", "뷁쉘이가"])
    assert stemmer.terms("뷁쉘을 뷁쉘이 뷁쉘이는 뷁쉘이가") == [
        "뷁쉘",
        "뷁쉘이",
        "뷁쉘이",
        "뷁쉘이가",
    ]


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("먹었다를 학교에가 바나나는", "먹었다 학교에 바나나는"),
        ("카카오뱅크대출을", "카카오뱅크 대출"),
        ("인터넷카카오뱅크에서", "인터넷 카카오뱅크"),
        ("뷁쉘검색을", "뷁쉘 검색"),
        ("세종시에서", "세종 시"),
        ("c++로 C#은 .net에서", "c++ c# .net"),
        ("(GPT-4O)를 ｇｐｔ-４ｏ가", "gpt-4o gpt-4o"),
        ("갤럭시s24를 K팝이다 3m의", "갤럭시s24 k팝 3m"),
        ("반지의 제왕을", "반지의제왕"),
        ("반지의   제왕", "반지의제왕"),
        ("반지의 가격", "반지 가격"),
        ("NEW YORK에서", "newyork"),
        ("new yorker", "new yorker"),
        ("킹받네 킹받았다 킹받는 킹받으면", "킹받다 킹받다 킹받다 킹받다"),
        ("뽀로워서 뽀로운 뽀롭다", "뽀롭다 뽀롭다 뽀롭다"),
        ("꼬롭아서 꼬롭은", "꼬롭다 꼬롭다"),
        ("쀼르고 쁄러서", "쀼르다 쀼르다"),
        ("후뚜루", "후뚜루"),
    ],
)
def test_entries_in_text(stemmer, text, terms):
    assert stemmer.terms(text) == terms.split()
    assert stemmer.terms(unicodedata.normalize("NFD", text)) == terms.split()


def test_a_short_entry_does_not_cut_up_other_words():
    assert Stemmer(user_words=["사과"]).terms("검사과정") == ["검사", "과정"]


def test_a_split_follows_the_compounds_option():
    def terms(compounds):
        return Stemmer(user_words=["세종시 세종 시"], compounds=compounds).terms("세종시에서")

    assert terms("whole") == ["세종시"]
    assert sorted(terms("both")) == ["세종", "세종시", "시"]


def test_offsets_cover_a_spaced_name_and_leave_out_its_particle(stemmer):
    text = "영화 반지의  제왕을"
    assert [text[token.start : token.end] for token in stemmer.tokenize(text)] == [
        "영화",
        "반지의  제왕",
    ]


def test_entries_belong_to_one_stemmer(stemmer):
    assert stemmer.terms("먹었다") == ["먹었다"]
    assert Stemmer().terms("먹었다") == ["먹다"]


def test_the_fingerprint_follows_the_entries_not_their_order(stemmer):
    reordered = Stemmer(user_words=[line.lower() for line in reversed(ENTRIES)] + ENTRIES[:3])
    assert reordered.fingerprint == stemmer.fingerprint
    assert Stemmer(user_words=ENTRIES[1:]).fingerprint != stemmer.fingerprint


def test_stop_words_leave_terms_and_tokens_and_no_gap():
    stemmer = Stemmer(user_words=ENTRIES, stop_words=["학교", "배우다", "THE", "반지의 제왕"])
    text = "학교를 the 정보 반지의 제왕을 배웠다 검색"
    assert stemmer.terms(text) == ["정보", "검색"]
    assert [(t.text, t.position) for t in stemmer.tokenize(text)] == [("정보", 0), ("검색", 1)]


def test_a_pickle_carries_the_entries_not_their_path(tmp_path):
    words, stops = tmp_path / "words.txt", tmp_path / "stops.txt"
    words.write_text("\n".join(ENTRIES), "cp949")
    stops.write_text("영화", "utf-16")
    pickled = pickle.dumps(Stemmer(user_words=words, stop_words=str(stops)))
    words.unlink()
    stops.unlink()
    assert pickle.loads(pickled).terms("영화 반지의 제왕이 킹받네") == ["반지의제왕", "킹받다"]
