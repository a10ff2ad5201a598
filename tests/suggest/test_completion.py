import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kstem
from kstem._dictionary.resources.table import Source
from kstem._suggest.keyboard import Keyboard, built_in_keyboard
from kstem._suggest.prefixes import PrefixIndex

WEIGHTS = {
    "삼성전자": 100,
    "삼성전자 주가": 50,
    "도서관": 40,
    "장바구니": 30,
    "iPhone 15 케이스": 20,
    "[공지] 국립 중앙 도서관": 5,
    "닭갈비": 4,
    "달걀": 3,
    "C++ 입문": 3,
    "C# 입문": 2,
    "감사": 2,
    "쌍화탕": 1,
    "Wi-Fi": 0,
}
SYLLABLES = st.text(st.characters(min_codepoint=0xAC00, max_codepoint=0xD7A3), min_size=1)


@pytest.fixture(scope="module")
def suggester():
    return kstem.Suggester(WEIGHTS)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("장바ㄱ", ["장바구니"]),
        ("삼서", ["삼성전자", "삼성전자 주가"]),
        ("삼성저", ["삼성전자", "삼성전자 주가"]),
        ("돗", ["도서관", "[공지] 국립 중앙 도서관"]),
        ("닭", ["닭갈비", "달걀"]),
        ("도서고", ["도서관", "[공지] 국립 중앙 도서관"]),
        ("ㅈㅂㄱㄴ", ["장바구니"]),
        ("ㄳ", ["감사"]),
        ("ㄱㄹ ㅈㅇ", ["[공지] 국립 중앙 도서관"]),
        ("주가", ["삼성전자 주가"]),
        ("중앙도서", ["[공지] 국립 중앙 도서관"]),
        ("삼성 전자 ㅈ", ["삼성전자 주가"]),
        ("tkatjd", ["삼성전자", "삼성전자 주가"]),
        ("TKATJD", ["삼성전자", "삼성전자 주가"]),
        ("Tkatjd", ["삼성전자", "삼성전자 주가"]),
        ("Tkd", ["쌍화탕"]),
        ("ㅑㅔㅙㅜㄷ", ["iPhone 15 케이스"]),
        ("ＩＰＨＯＮＥ15", ["iPhone 15 케이스"]),
        ("wifi", ["Wi-Fi"]),
        ("w", ["Wi-Fi"]),  # and nothing in ㅈ, which is on that key
        ("c#", ["C# 입문"]),
        (unicodedata.normalize("NFD", "장바구"), ["장바구니"]),
        ("ㅈㅈ", ["삼성전자", "삼성전자 주가"]),
        ("전자 주", ["삼성전자 주가"]),
        ("wjswk", ["삼성전자", "삼성전자 주가"]),
        ("삼ㅅㅈㅈ", ["삼성전자", "삼성전자 주가"]),
        ("ㅅㅅ전자ㅈ", ["삼성전자 주가"]),
        ("ㅅㅅ저", ["삼성전자", "삼성전자 주가"]),
        ("ㅈ바ㄱ니", ["장바구니"]),
        ("돗ㄱ", ["도서관", "[공지] 국립 중앙 도서관"]),
        ("장박ㄴ", ["장바구니"]),
        ("15 ㅋ이ㅅ", ["iPhone 15 케이스"]),
        ("산ㅅㅈㅈ", []),
        ("ㅅㅅ정자", []),
        ("삼ㅅㅈㅊ", []),
        ("ㅅㅈㅈ", []),
        ("성전", []),
        ("", []),
        (" ?", []),
    ],
)
def test_completion(suggester, typed, expected):
    assert suggester.complete(typed) == expected


def test_order_and_limit():
    suggester = kstem.Suggester(["사과 사탕", "사과나무", "사과", "사전", "사전", "", " "])
    assert suggester.complete("사") == ["사전", "사과", "사과나무", "사과 사탕"]
    assert suggester.complete("사", limit=2) == ["사전", "사과"]
    assert suggester.complete("사", 0) == []
    assert len(suggester.complete("사", 10**30)) == 4


@given(st.lists(SYLLABLES, min_size=1, max_size=3), st.data())
def test_every_state_of_typing_any_word_completes(words, data):
    keyboard, phrase = built_in_keyboard(), " ".join(words)
    keys = keyboard.keystrokes(" ".join(words[data.draw(st.integers(0, len(words) - 1)) :]))
    typed = keyboard.compose(keys[: data.draw(st.integers(1, len(keys)))])
    suggester = kstem.Suggester([phrase])
    for text in (typed, typed.replace(" ", ""), keyboard.initials(phrase)):
        assert suggester.complete(text) == [phrase]


def test_the_start_of_a_word_comes_before_a_part_of_one():
    suggester = kstem.Suggester({"무선청소기": 9, "청소년": 1, "로봇청소기 청소": 2})
    assert suggester.complete("청소") == ["로봇청소기 청소", "청소년", "무선청소기"]


@given(SYLLABLES, st.data())
def test_any_syllables_may_be_typed_as_their_initials(phrase, data):
    initials = built_in_keyboard().initials(phrase)
    typed = "".join(data.draw(st.sampled_from(pair)) for pair in zip(phrase, initials, strict=True))
    assert kstem.Suggester([phrase]).complete(typed) == [phrase]


@given(SYLLABLES)
def test_keystrokes_compose_to_their_text(text):
    keyboard = built_in_keyboard()
    assert keyboard.compose(keyboard.keystrokes(text)) == text


@given(
    st.lists(st.text("ab ", max_size=8), max_size=40), st.integers(1, 20), st.text("ab", max_size=3)
)
def test_the_prefix_index_equals_a_scan(phrases, copies, rest):
    phrases, prefix = phrases * copies, "a" + rest

    def matches(words):
        return any("".join(words[at:]).startswith(prefix) for at in range(len(words)))

    expected = [rank for rank, phrase in enumerate(phrases) if matches(phrase.split())]
    assert list(PrefixIndex(phrases).ranks(prefix)) == expected


def test_phrases_that_differ_only_far_in():
    start = "가나다라" * 20
    suggester = kstem.Suggester([start + "하나", start + "둘"])
    assert suggester.complete(start + "하") == [start + "하나"]


@pytest.mark.parametrize(
    ("row", "cause"), [("key\tㄱ\t12", "do not make a key row"), ("kye\tㄱ\tr", "unknown kind")]
)
def test_a_bad_keyboard_row_is_named(row, cause):
    with pytest.raises(kstem.InputError, match=f"keyboard.tsv:2: .*{cause}"):
        Keyboard(Source("keyboard.tsv", f"# kstem keyboard, format 1\n{row}\n"))
