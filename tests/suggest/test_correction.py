import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import OSA

import kstem
from kstem._suggest.neighbours import Neighbours

PHRASES = (
    "삼성전자|삼성전자 주가|도서관|도서|iPhone 15 케이스|신용 카드 발급|김치찌개|메시지|초콜릿|"
    "운동화|주차|결제|쿠팡|학교에서 연구한다|RTX4090|반지의 제왕|노트북|python|보수|저위험|"
    "호헌|어필"
)


@pytest.fixture(scope="module")
def suggester():
    return kstem.Suggester(PHRASES.split("|"))


@pytest.mark.parametrize(
    ("query", "meant"),
    [
        ("샴성전자", "삼성전자"),
        ("삼ㅅㅇ전자", "삼성전자"),
        ("삼성ㅈ너자", "삼성전자"),
        ("샴성젼자", "삼성전자"),
        ("도서과", "도서관"),
        ("김치찌게", "김치찌개"),
        ("초코렛", "초콜릿"),
        ("메세지를", "메시지를"),
        ("학꾜를", "학교를"),
        ("쿠펑에서", "쿠팡에서"),
        ("노트뷱입니다", "노트북입니다"),
        ("샴성전자의  주가는?", "삼성전자의  주가는?"),
        ('"도사관에서 책을" AND 노트뷱', '"도서관에서 책을" AND 노트북'),
        ("샴성전자주가", "삼성전자주가"),
        ("샴성 전자", "삼성전자"),
        ("신용 가드", "신용 카드"),
        ("반지의 재왕", "반지의 제왕"),
        ("iphnoe 케이수", "iPhone 케이스"),
        ("pyhton으로", "python으로"),
        ("tkatjdwjswkdml wnrk", "삼성전자의 주가"),
        ("Tkatjdwjswk", "삼성전자"),
        ("ㅑㅔㅙㅜㄷ 케이스", "iPhone 케이스"),
        (unicodedata.normalize("NFD", "샴성전자"), "삼성전자"),
    ],
)
def test_corrections(suggester, query, meant):
    assert suggester.correct(query) == meant
    assert suggester.correct(meant) is None


@pytest.mark.parametrize(
    "query",
    [
        *["삼성전자가 도서관에서", "쿠팡이", "학교를", "노트북들입니다", "IPHONE을", "연구했다"],
        *["삼성 전자", "삼성전자주가", "노트북가방", "노트북용", "(주)에서"],
        *["결재", "운동회", "주가", "고위험", "볼수 있는", "어릴적", "책을 빌렸다"],
        *["RTX4080", "7호선", "hello world", "뷁쉙퓨로", "", " ", "?!"],
    ],
)
def test_what_is_fine_or_beyond_help_stays(suggester, query):
    assert suggester.correct(query) is None


def test_the_weights_and_the_keyboard_choose():
    assert kstem.Suggester({"퓨로라": 9, "퓨로리": 1}).correct("퓨로ㄹ") == "퓨로라"
    assert kstem.Suggester({"퓨로라": 1, "퓨로리": 9}).correct("퓨로ㄹ") == "퓨로리"
    assert kstem.Suggester({"퓨로라": 1, "퓨로류": 2}).correct("퓨로리") == "퓨로라"


WORDS = st.text("abc", min_size=2, max_size=9)


@given(st.lists(WORDS, min_size=30, max_size=200), st.text("abcd", min_size=4, max_size=8))
def test_neighbours_equal_a_scan(words, word):
    for edits in (1, 2):
        expected = {each for each in words if OSA.distance(each, word) <= edits}
        assert Neighbours(words).of(word, edits) == expected


def test_every_pair_of_edits_is_found():
    def edited(word):
        cuts = [(word[:at], word[at:]) for at in range(len(word) + 1)]
        ends = lambda b: (b[1:], "x" + b, "x" + b[1:], b[1:2] + b[:1] + b[2:])  # noqa: E731
        return {a + end for a, b in cuts for end in ends(b)}

    words = {twice for once in edited("abcdefg") for twice in edited(once)}
    expected = {word for word in words if OSA.distance(word, "abcdefg") <= 2}
    assert Neighbours(words).of("abcdefg", 2) == expected
