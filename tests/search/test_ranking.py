"""What a searcher expects first. In each case BM25 alone prefers the other document."""

import pytest

FILLER = " 학교 공원 바다 하늘 친구 사과"


@pytest.mark.parametrize(
    ("query", "first", "second"),
    [
        ("김치가격", "김치 가격을 보았다", "가격과 김치"),
        ("국민 연금", "국민연금을 받았다", "연금과 국민"),
        ("윈도우10", "윈도우 10을 샀다", "10 윈도우"),
        ("2018년 3월", "2018년 3월에 개봉", "3월과 2018년"),
        ("2018년 3월", "2018년 3월" + FILLER, "2018년 2월 3일"),
        ("집값 임금", "임금과 집값" + FILLER * 2, "집값 집값"),
    ],
)
def test_all_the_terms_and_terms_together_come_first(cli, query, first, second):
    cli.index(cli.write("docs.jsonl", [{"text": text} for text in (second, first, FILLER)]))
    assert [hit["snippet"] for hit in cli.hits(query)] == [first, second]


def test_a_stray_number_is_not_marked_where_the_name_stands_whole(cli):
    cli.index(cli.write("a.txt", "10 대 1, " + FILLER + " 윈도우10"))
    (hit,) = cli.hits("윈도우 10")
    assert [hit["snippet"][start:end] for start, end in hit["spans"]] == ["윈도우10"]


OFFICE = {
    "취업규칙.txt": "근로 시간은 주 52시간을 넘지 않는다. 반차는 오전이나 오후에 신청한다."
    + FILLER * 30,
    "회사.txt": "(주)대한오피스",
    "회의실.txt": "씁니다",
}


@pytest.mark.parametrize("query", ["반차 어떻게 써요", "주52시간", "취업규칙"])
def test_the_long_page_on_the_subject_beats_a_short_one_with_a_stray_term(cli, query):
    cli.index(*(cli.write(name, text) for name, text in OFFICE.items()))
    assert cli.hits(query)[0]["source"] == "취업규칙.txt"


def test_a_document_with_every_term_comes_first_however_long(cli):
    texts = ["법인 카드 한도" + FILLER * 200, "법인 카드 법인 카드", *["한도"] * 9]
    cli.index(cli.write("docs.jsonl", [{"text": text} for text in texts]))
    assert cli.hits("법인 카드 한도")[0]["line"] == 1
