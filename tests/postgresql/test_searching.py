import html
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kstem

pytestmark = pytest.mark.postgresql

DOCUMENTS = [
    "학교 도서관에서 책을 읽었다",
    "도서관이 학교 옆에 있다",
    "대학에서 C++를 배웠다",
    "",
    None,
]


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("학교의 도서관은", [1, 2]),
        ('"학교 도서관"', [1]),
        ('"도서관 학교"', [2]),
        ("읽는 OR 배우고", [1, 3]),
        ("도서관 -책", [2]),
        ('학교 -"학교 도서관"', [2]),
        ("도서*", [1, 2]),
        ("c++", [3]),
        ("코끼리", []),
        ("", []),
        ("& | ! ( ' \\", []),
    ],
)
def test_what_a_query_finds(ask, typed, found):
    query = """SELECT ARRAY(SELECT n FROM unnest(%s::text[]) WITH ORDINALITY AS docs (body, n)
        WHERE kstem_tsvector(body) @@ kstem_tsquery(%s))"""
    assert ask(query, DOCUMENTS, typed) == found


def test_an_expression_index_is_used_and_follows_updates(database):
    database.execute("CREATE TABLE docs AS SELECT unnest(%s::text[]) AS body", [DOCUMENTS])
    database.execute("CREATE INDEX words ON docs USING gin (kstem_tsvector(body))")
    database.execute("SET enable_seqscan = off")
    database.execute("UPDATE docs SET body = '코끼리를 봤다' WHERE body LIKE '대학%'")
    query = "SELECT body FROM docs WHERE kstem_tsvector(body) @@ kstem_tsquery('코끼리 OR 대학')"
    assert "Index Scan on words" in str(database.execute(f"EXPLAIN {query}").fetchall())
    assert database.execute(query).fetchall() == [("코끼리를 봤다",)]


def test_more_of_the_words_and_a_weightier_field_rank_higher(ask):
    rank = "SELECT ts_rank(setweight(kstem_tsvector(%s), %s), kstem_tsquery('학교의 김치', 'any'))"
    ranks = [ask(rank, *given) for given in [("버스", "D"), ("학교에", "D"), ("학교 김치", "D")]]
    assert 0 == ranks[0] < ranks[1] < ranks[2] < ask(rank, "학교 김치", "A")


def test_a_headline_marks_inflected_words_and_keeps_the_document_text(ask):
    marked = ask("SELECT kstem_headline(%s, '학교 먹다')", "<img src=x> 학교에서 밥 & 국을 먹었다")
    assert marked == "&lt;img src=x&gt; <b>학교</b>에서 밥 &amp; 국을 <b>먹었다</b>"
    plain = "SELECT kstem_headline('a<b 학교에', kstem_tsquery('학교'), 'StartSel=[, StopSel=]')"
    assert ask(plain) == "a<b [학교]에"
    assert ask("SELECT kstem_headline('', '학교')") == ""
    assert ask("SELECT kstem_headline('학교에 갔다', '')") == "학교에 갔다"


def test_a_headline_is_cut_around_the_matches(ask):
    filler = "버스가 시장에 도착했다. " * 60
    text = f"{filler}코끼리를 봤다. {filler}김치를 먹었다. {filler}"
    one = ask("SELECT kstem_headline(%s, %s)", text, '"김치 먹다"')
    assert "<b>김치</b>를 <b>먹었다</b>" in one
    assert len(one.split()) <= 35
    options = "MaxFragments=2, MaxWords=6, MinWords=2, FragmentDelimiter=|"
    first, second = ask("SELECT kstem_headline(%s, '코끼리 OR 김치', %s)", text, options).split("|")
    assert "<b>코끼리</b>를" in first
    assert "<b>김치</b>를" in second


PIECES = ["학교에서", "정보검색을", "정보", " ", "\n", "3만 원", "<", "&", "😀", "먹었다"]
TEXTS = st.lists(st.sampled_from([*PIECES, "z" * 70000]), max_size=12).map("".join)


@given(TEXTS, st.sampled_from(PIECES))
def test_a_whole_headline_marks_what_python_marks(ask, text, typed):
    marked = ask("SELECT kstem_headline(%s, %s, 'HighlightAll=true')", text, typed)
    expected = kstem.highlight(text, typed).html
    assert marked == re.sub("<(/?)mark>", r"<\1b>", expected)
    assert html.unescape(re.sub("</?b>", "", marked)) == text
