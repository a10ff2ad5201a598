import html
import re
import unicodedata
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kstem


def test_a_noun_is_marked_without_its_particle_and_a_verb_with_its_endings():
    spans, marked = kstem.highlight("학교에서 밥을 먹었다", "학교가 먹는다")
    assert spans == [(0, 2), (8, 11)]
    assert marked == "<mark>학교</mark>에서 밥을 <mark>먹었다</mark>"


def test_spans_index_the_callers_nfd_text():
    text = unicodedata.normalize("NFD", "어제 학교에서")
    ((start, end),) = kstem.highlight(text, "학교").spans
    assert text[start:end] == unicodedata.normalize("NFD", "학교")


def test_markup_in_the_text_stays_text():
    marked = kstem.highlight('<script>"학교" & amp</script>', "script amp").html
    assert marked == (
        "&lt;<mark>script</mark>&gt;&quot;학교&quot; &amp; <mark>amp</mark>"
        "&lt;/<mark>script</mark>&gt;"
    )


def test_touching_and_overlapping_terms_make_one_span():
    for stemmer in (None, kstem.Stemmer(compounds="both", bigrams=True)):
        assert kstem.highlight("정보검색을", "정보검색", stemmer=stemmer).spans == [(0, 4)]


def test_the_given_stemmer_decides():
    assert kstem.highlight("정보검색을", "검색").spans == [(2, 4)]
    assert (
        kstem.highlight("정보검색을", "검색", stemmer=kstem.Stemmer(compounds="whole")).spans == []
    )


@given(st.text("학교에서 먹었다<>&\"'a1\u1112\u1161㈜") | st.text())
def test_the_html_is_the_text_with_marks_at_the_spans(text):
    spans, marked = kstem.highlight(text, text)
    assert bool(spans) == bool(kstem.terms(text))
    assert all(a[1] < b[0] for a, b in pairwise(spans))
    pieces = re.split("</?mark>", marked)
    assert not re.search("[<>\"']", "".join(pieces))
    assert "".join(map(html.unescape, pieces)) == text
    assert list(map(html.unescape, pieces[1::2])) == [text[start:end] for start, end in spans]


FILLER = "오늘은 날씨가 좋다. " * 20


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        (f"{FILLER}올해 연차는 15일이다.", "올해 [연차]는 15일이다."),
        (f"{FILLER}배송 빨라요 오늘 연차 냈어요", "오늘 [연차] 냈어요"),
        (f"{FILLER}\n2024. 3. 5. 연차 공지", "2024. 3. 5. [연차] 공지"),
        (f"{FILLER}\n## 올해 **연차**는 `15일` ##", "올해 [연차]는 15일"),
        ("> - [ ] [연차 안내](http://a.b/c_(d)) ![표](t.png)", "[연차] 안내 표"),
        ("| 구분 | 일수 |\n|:--|--:|\n| 연차 | 15 |", "구분 일수 [연차] 15"),
        ("---\ntitle: 공지\n---\n*연차*는 ~~10일~~\n```sh\nls\n```", "[연차]는 10일 ls"),
        ("연차 문의 010-****-1234, user_name_id, 2*3*4, -5도", None),
        ("연차는 9~10일, 3~4일. #태그 C# a|b", None),
    ],
)
def test_a_window_starts_at_a_sentence_or_line_and_shows_no_markdown(text, shown):
    spans, marked = kstem.highlight(text, "연차", window=80)
    assert re.sub("</mark>", "]", marked.replace("<mark>", "[")) == (
        shown or text.replace("연차", "[연차]")
    )
    assert [text[start:end] for start, end in spans] == ["연차"]


def test_in_an_endless_sentence_a_window_starts_at_a_word():
    marked = kstem.highlight("가나 " * 200 + "연차 " + "다라 " * 200, "연차", window=40).html
    assert re.fullmatch("…(가나 )+<mark>연차</mark>( 다라)+…", marked)


@given(st.lists(st.sampled_from([" 연차 ", "가" * 30, *" \n.*_`#|->[]"]), max_size=80).map("".join))
def test_a_window_marks_only_matches_and_is_short(text):
    marked = kstem.highlight(text, "연차", window=40).html
    assert set(re.findall("<mark>(.*?)</mark>", marked)) <= {"연차"}
    assert len(html.unescape(re.sub("</?mark>", "", marked))) <= 2 * 40 + 50
