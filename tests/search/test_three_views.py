"""`kstem search` matches on query terms and ranks on terms, under the options stored."""

import pytest

import kstem

TEXTS = [
    "도서관에 갔다",
    "가면을 썼다",
    "음악을 들었다",
    "메세지를 보냈다",
    "삼만 원을 냈다",
    "3명이 만 원을 냈다",
    "랩톱을 고쳤다",
    "정보검색을 배웠다",
]


def index(cli, texts, *options):
    cli.index(cli.write("docs.jsonl", [{"text": text} for text in texts]), *options)


def marked(cli, query, *options):
    html = [hit["html"] for hit in cli.hits(query, *options)]
    return [text.replace("<mark>", "[").replace("</mark>", "]") for text in html]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("가면", "[가면]을 썼다"),
        ('"가면"', "[가면]을 썼다"),
        ("듣다", "음악을 [들었다]"),
        ("메시지", "[메세지]를 보냈다"),
        ("메세지*", "[메세지]를 보냈다"),
        ("정보검색*", "[정보검색]을 배웠다"),
        ("도서관*", "[도서관]에 갔다"),
        ("30,000원", "[삼만 원]을 냈다"),
        ("3만 원", "[삼만 원]을 냈다"),
        ("냈다 -삼만 원", "3명이 만 원을 [냈다]"),
    ],
)
def test_a_query_finds_and_marks_only_what_was_meant(cli, query, expected):
    index(cli, TEXTS)
    assert marked(cli, query) == [expected]


def test_the_other_reading_of_a_word_ranks_but_does_not_match(cli):
    index(cli, ["학교에 왔다", "학교에 갔다", "집에 갔다"])
    assert [hit["snippet"] for hit in cli.hits("학교의 가면")] == ["학교에 갔다", "학교에 왔다"]
    assert cli.hits("학교에 가면").pop()["snippet"] == "집에 갔다"  # here it is the verb


def test_additions_do_not_make_a_document_longer(cli):
    index(cli, ["친구 도서관 3월", "친구 학교 공원 바다"])
    first, second = cli.hits("친구")
    assert first["score"] == second["score"]


def test_synonyms_and_spellings_are_stored_and_kept_by_an_update(cli):
    rules = cli.write("synonyms.txt", "노트북, 랩톱\n")
    index(cli, TEXTS, "--synonyms", rules, "--no-spellings")
    rules.unlink()
    for options in ([], ["--stop-words", cli.write("stop.txt", "음악\n")]):
        index(cli, [*TEXTS, "랩톱이 왔다"], *options)
        assert sorted(marked(cli, "노트북")) == ["[랩톱]을 고쳤다", "[랩톱]이 왔다"]
        assert not cli.hits("메시지")
    cli.index("--reset-options")
    assert cli.hits("메시지")
    assert not cli.hits("노트북")


def test_highlight_marks_what_a_search_matches():
    assert kstem.highlight("음악을 들었다", "듣다").spans == [(4, 7)]
    assert kstem.highlight("가면을 쓰고 갔다", "가면").spans == [(0, 2)]
    assert kstem.highlight("3명이 삼만 원을", "3만원").spans == [(4, 8)]
    stemmer = kstem.Stemmer(synonyms=["노트북, 랩톱"])
    assert kstem.highlight("랩톱을", "노트북", stemmer=stemmer).spans == [(0, 2)]
