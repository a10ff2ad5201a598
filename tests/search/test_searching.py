"""Queries, ranking and what `kstem search` prints."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from kstem.plugins.whoosh import KoreanTokenizer

import kstem
from kstem._cli.main import main
from kstem._search.searching import find_matches
from kstem._text.snippets import WIDTH, make_snippet

TEXTS = [
    "학교에서 정보검색을 연구한다",
    "공원에서 김치를 먹었다",
    "학교 앞 공원에서 친구를 만났다",
    "Python의 정보를 쉽게 찾았다",
]


@pytest.fixture(
    scope="module",
    params=[[], ["--compounds", "both", "--bigrams"]],
    ids=["parts", "both-bigrams"],
)
def folder(request, tmp_path_factory):
    root = tmp_path_factory.mktemp("search")
    records = [json.dumps({"id": number, "text": text}) for number, text in enumerate(TEXTS)]
    (root / "a.jsonl").write_text("\n".join(records))
    assert main(["index", str(root / "a.jsonl"), "--to", str(root / "ix"), *request.param]) == 0
    return str(root / "ix")


def ranked(folder, query, needs_all=False):
    return [int(hit.id) for hit in kstem.Index(folder).search(query, require_all=needs_all)]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("학교가", [0, 2]),
        ("김치는 누가 먹었나요?", [1]),
        ("학교 AND 공원", [2]),
        ("김치 OR 친구", [1, 2]),
        ("김치 OR 학교 AND 친구", [1, 2]),
        ("(김치 OR 학교) AND 친구", [2]),
        ("학교 NOT 공원", [0]),
        ("학교 -공원", [0]),
        ("학교 AND NOT 공원", [0]),
        ("학교-공원", [0, 1, 2]),
        ("NOT 학교", [1, 3]),
        ("NOT NOT 학교", [0, 2]),
        ("친구 OR NOT 공원", [0, 2, 3]),
        ("NOT (학교 김치)", [3]),
        ("정보 NOT 정보검색", [3]),
        ("김치 NOT 그는 친구", [1, 2]),
        ('"공원의 김치"', [1]),
        ("“공원의 김치”", [1]),
        ('"학교의 정보검색 연구"', [0]),
        ('"김치 공원"', []),
        ('공원 -"공원의 김치"', [2]),
        ("PY*", [3]),
        ("*구", [0, 2]),
        ("*보검", []),  # a bigram is no word
        ("*", [0, 1, 2, 3]),
        ("김치 OR(학교 AND 친구)", [1, 2]),
        ("학교 -(공원)", [0]),
        ('AND (김치 OR OR "', [1]),
        (") 김치 NOT", [1]),
        ("(" * 5000 + "김치" + ")" * 5000 + " AND 공원", [1]),
        ("NOT " * 5000 + "김치", [1]),
        ("z*" * 500 + "[", []),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_a_query_finds_its_documents(folder, query, expected):
    assert sorted(ranked(folder, query)) == expected


def test_more_of_the_query_ranks_higher_and_all_requires_it(folder):
    assert ranked(folder, "공원 학교")[0] == 2
    assert ranked(folder, "공원 학교", needs_all=True) == [2]
    assert ranked(folder, "정보검색") == [0, 3]
    assert ranked(folder, "정보검색", needs_all=True) == [0]


COPIED = [
    "인공지능(AI)을", "인공지능(AI)은 무엇인가", "(AI)에서", "(주)카카오의", "제3조(목적)에",
    "문학(-文學)은", "“좋다”고 말했다", '"안녕"이라는 말', '"인공지능"을',
    "봄”을 읽고 “가을", "서울(강남(역삼))으로",
    "2*3을", "*표시는", "**연차**는", "1) 휴가는", "사과(들)를", "[공지](안)을",
]  # fmt: skip


@pytest.mark.filterwarnings("error")
def test_words_copied_from_a_document_find_it_whatever_signs_are_in_them(tmp_path):
    index = kstem.Index(tmp_path / "ix")
    index.add({"id": words, "text": f"어제 {words} 보았다"} for words in COPIED)
    for words in COPIED:
        for query in (words, f"{words} NOT 코끼리"):
            assert words in [hit.id for hit in index.search(query, require_all=True)], query


PIECES = ["AND", "OR", "NOT", " ", " ", *'()"*?-[]{}~^:\\\0\udc80', "학교", "공원에서", "그", "a"]


@pytest.mark.filterwarnings("ignore:the query has no word")
@settings(max_examples=150, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(), st.booleans())
def test_every_string_is_a_query(folder, query, needs_all):
    hits = kstem.Index(folder).search(query, require_all=needs_all)
    assert hits.total == len(hits)
    assert all(hit.snippet == TEXTS[int(hit.id)] for hit in hits)


@given(
    st.lists(st.sampled_from(["학교에서", "공원", "가" * 50, " ", "\n\n", " \t", "."]), max_size=90)
)
def test_a_snippet_is_a_short_line_whose_spans_are_the_matches(pieces):
    text = "".join(pieces)
    matches = find_matches(text, {("학교",)}, KoreanTokenizer())
    snippet = make_snippet(text, matches, kstem.sentences)
    assert len(snippet.text) < 2.5 * WIDTH
    assert snippet.text.strip("…") in " ".join(text.split())
    assert bool(snippet.spans) == bool(matches)
    assert all(snippet.text[start:end] == "학교" for start, end in snippet.spans)


def test_the_snippet_and_line_show_where_most_of_the_query_is(cli):
    filler = "오늘은 날씨가 좋다.\n" * 30
    cli.index(cli.write("a.txt", f"학교 학교 학교\n{filler}학교에서\n  김치를 먹었다\n{filler}"))
    for query in ["학교 김치 NOT 코끼리", '"학교 김치"']:
        (hit,) = cli.hits(query)
        assert hit["line"] == 32
        assert "<mark>학교</mark>에서 <mark>김치</mark>를 먹었다" in hit["html"]
        assert hit["snippet"].startswith("학교에서 김치")
        assert hit["snippet"].endswith("…")


def test_the_text_output(cli):
    records = [
        {"id": "n1", "title": "학교 소식", "text": "학교에서 먹었다"},
        {"text": "학교 앞 공원"},
    ]
    cli.index(cli.write("a.jsonl", records))
    heading, snippet, _, summary = cli.run("search", "ix", "학교가", "먹는다", "-n", 1).splitlines()
    assert heading.startswith("1. [학교] 소식 (a.jsonl:1, id n1, score ")
    assert snippet == "   [학교]에서 [먹었다]"
    assert summary == "2 documents match; showing 1."
    assert cli.run("search", "ix", "그는 ?") == "No document matches.\n"
    assert "no word that is indexed" in cli.err


def test_a_document_cannot_drive_the_terminal_or_the_page(cli):
    text = "<img src=x> \x1b[2J \x9b \u202e \ud800 학교"
    cli.index(cli.write("a.jsonl", [{"id": text, "title": text, "text": text}]))
    for options in ([], ["--json"]):
        assert cli.run("search", "ix", "학교", *options).replace("\n", "").isprintable()
    (hit,) = cli.hits("학교")
    assert hit["snippet"] == text
    assert hit["html"].startswith("&lt;img src=x&gt;")


def test_a_folder_that_is_no_index_is_named(cli):
    cli.run("search", "nowhere", "학교", status=1)
    assert "nowhere: no index is here" in cli.err


def test_the_sample_documents(cli):
    assert cli.index(Path(__file__).parents[2] / "examples" / "documents").startswith("9 documents")
    assert not cli.err
    assert cli.hits("학교의 연구")[0]["source"].endswith("research.md")


WITHOUT_DELAY = """
from kstem._cli.main import main
from kstem._io import progress
progress._DELAY_SECONDS = 0
main()
"""


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_progress_bar_and_colour(cli):
    import pty
    import termios

    def on_terminal(*arguments):
        ours, theirs = pty.openpty()
        termios.tcsetwinsize(theirs, (24, 80))
        command = [sys.executable, "-c", WITHOUT_DELAY, *arguments]
        environment = os.environ | {"TERM": "xterm", "NO_COLOR": "", "PYTHONUTF8": "1"}
        subprocess.run(command, stdout=theirs, stderr=theirs, env=environment, check=True)
        shown = os.read(ours, 1 << 16).decode()
        os.close(ours)
        os.close(theirs)
        return shown

    assert "indexing:   0%" in on_terminal("index", cli.write("a.txt", "학교에서"), "--to", "ix")
    assert "\x1b[1;31m학교\x1b[0m에서" in on_terminal("search", "ix", "학교")


@pytest.mark.skipif(os.name != "posix", reason="arguments are bytes only there")
def test_a_korean_query_is_understood_in_an_ascii_locale(cli):
    cli.index(cli.write("a.csv", "id,본문\n1,학교에서\n"))
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-m", "kstem", "search", "ix", "학교가"]
    assert "[학교]에서" in subprocess.check_output(command, env=environment).decode()
