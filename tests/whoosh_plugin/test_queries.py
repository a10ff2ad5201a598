"""Queries and highlights on a real on-disk index, under every way of indexing."""

import unicodedata
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from kstem.plugins.whoosh import KoreanAnalyzer, KoreanTokenizer
from whoosh import analysis, highlight, query

TEXTS = [
    "그는 그 학교에서 정보검색을 연구한다.",
    "학생들이 공원에서 김치를 먹었다.",
    "연구를 마친 친구가 학교 앞 공원으로 갔다.",
    unicodedata.normalize("NFD", "어제 도서관에서 책을 읽었다."),
    "Python으로 만든 검색엔진은 2024년에 3.5배 빨라졌다. 정말 정말 그것이 (놀라운) 일이다!",
]
OPTIONS = [
    {"compounds": compounds, "bigrams": bigrams}
    for compounds in ("parts", "whole", "both")
    for bigrams in (False, True)
]


@pytest.fixture(scope="module", params=OPTIONS, ids=lambda o: "-".join(map(str, o.values())))
def options(request):
    return request.param


@pytest.fixture(scope="module")
def shelf(shelve, options):
    return shelve(KoreanAnalyzer(**options), TEXTS, chars=True)


def stretches(text):
    words = text.split()
    return [" ".join(words[a:b]) for a, b in combinations(range(len(words) + 1), 2)]


def assert_stretches_are_found(shelf, texts):
    with shelf.open().searcher() as searcher:
        analyzer = searcher.schema["body"].analyzer
        for number, text in enumerate(texts):
            for stretch in stretches(text):
                found = [hit["number"] for hit in shelf.results(searcher, f'"{stretch}"')]
                has_terms = any(True for _ in analyzer(stretch, mode="query"))
                assert (number in found) == has_terms, stretch


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("학교", [0, 2]),
        ("학교가", [0, 2]),
        ("먹는다", [1]),
        ("정보검색은", [0]),
        ("PYTHON", [4]),
        ("도서관", [3]),
        (unicodedata.normalize("NFD", "학교를"), [0, 2]),
        ("코끼리", []),
        ("학교 공원", [2]),
        ("학교가 AND 공원을", [2]),
        ("김치 OR 책", [1, 3]),
        ("학교 NOT 공원", [0]),
        ("(김치 OR 친구) AND 공원", [1, 2]),
        ('"학교의 정보검색"', [0]),
        ('"정보검색 연구"', [0]),
        ('"공원의 김치가 먹는다"', [1]),
        ('"김치 공원"', []),
        ('"학교 연구"', []),
        ('"학교 연구"~3', [0]),
        ("학*", [0, 1, 2]),
        ("PYT*", [4]),
        (unicodedata.normalize("NFD", "김*"), [1]),
        ("학교에*", []),
        ("학?", [0, 1, 2]),
        ("?원", [1, 2]),
        ("P*h?n", [4]),
        ("[학교 TO 학생]", [0, 1, 2]),
        ("{학교 TO 학생]", [1]),
        ("[PA TO PZ]", [4]),
    ],
)
def test_a_query_finds_its_documents(shelf, text, expected):
    assert shelf.find(text) == expected


def test_a_part_and_a_whole_are_found_as_the_mode_says(shelf, options):
    assert (0 in shelf.find("검색")) == (options["compounds"] != "whole")
    assert shelf.find(query.Term("body", "정보검색")) == [0] * (options["compounds"] != "parts")
    assert shelf.find(query.Term("body", "_보검")) == [0] * options["bigrams"]


def test_any_quoted_stretch_finds_its_document(shelf):
    assert_stretches_are_found(shelf, TEXTS)


WORDS = st.sampled_from(" ".join(TEXTS).split()) | st.text(
    "학교가는을에서먹었다a1.,(漢ㅋ", min_size=1, max_size=6
)


@settings(max_examples=25, deadline=None)
@given(st.lists(WORDS, min_size=1, max_size=6).map(" ".join), st.sampled_from(OPTIONS))
def test_any_quoted_stretch_of_any_text_finds_it(shelve, text, options):
    assert_stretches_are_found(shelve(KoreanAnalyzer(**options), [text]), [text])


def test_phrases_survive_a_stop_filter_that_renumbers(shelve, options):
    analyzer = KoreanTokenizer(**options) | analysis.StopFilter(["친구", "정말"], minsize=1)
    shelf = shelve(analyzer, TEXTS)
    assert shelf.find("친구") == []
    assert_stretches_are_found(shelf, TEXTS)


def test_a_name_with_spaces_is_found_quoted_or_not(shelve, options):
    texts = ["어제 반지의 제왕을 읽었다", "제왕의 반지를 보았다"]
    shelf = shelve(KoreanAnalyzer(user_words=["반지의 제왕"], **options), texts)
    assert shelf.find('"반지의 제왕"') == [0]
    assert shelf.find("반지의 제왕") == [0, 1]
    assert_stretches_are_found(shelf, texts)


class Brackets(highlight.Formatter):
    def format_token(self, text, token, replace=False):
        return f"[{highlight.get_text(text, token, replace)}]"


@pytest.mark.parametrize("form", ["NFC", "NFD"])
@pytest.mark.parametrize(
    "fragmenter",
    [highlight.WholeFragmenter, highlight.ContextFragmenter, highlight.PinpointFragmenter],
)
def test_a_highlight_marks_the_noun_without_its_particle(shelve, options, form, fragmenter):
    text = unicodedata.normalize(form, "어제 학교에서 밥을 먹었다")
    shelf = shelve(KoreanAnalyzer(**options), [text], chars=True)
    with shelf.open().searcher() as searcher:
        results = shelf.results(searcher, "학교가 먹는다", terms=True)
        results.fragmenter, results.formatter = fragmenter(), Brackets()
        expected = unicodedata.normalize(form, "어제 [학교]에서 밥을 [먹었다]")
        assert results[0].highlights("body") == expected


@pytest.mark.parametrize("multisegment", [False, True])
def test_the_multiprocess_writer(shelve, multisegment):
    writer_options = {"procs": 2, "batchsize": 3, "multisegment": multisegment}
    analyzer = KoreanAnalyzer(user_words=["쀍쀍이"])
    shelf = shelve(analyzer, [*TEXTS * 4, "쀍쀍이가 왔다"], writer_options)
    assert shelf.find('"공원의 김치"') == [1, 6, 11, 16]
    assert shelf.find(query.Term("body", "쀍쀍이")) == [20]


@pytest.mark.parametrize("repeats", [0, 1, 12])
def test_stacked_tokens_do_not_change_the_extent_of_a_fragment(shelve, options, repeats):
    text = (
        "학생들이 먹었다 " * repeats + "학교에서 정보검색을 배웠다" + " 도서관에서 읽었다" * repeats
    )

    def fragment(**options):
        shelf = shelve(KoreanAnalyzer(**options), [text])
        with shelf.open().searcher() as searcher:
            results = shelf.results(searcher, "학교")
            results.formatter = Brackets()
            return results[0].highlights("body")

    plain = fragment(compounds=options["compounds"].replace("both", "parts"))
    assert fragment(**options) == plain
    assert "[학교]에서 정보검색을 배웠다" in plain


def test_a_matched_bigram_is_marked_and_its_word_is_not_cut(shelve):
    shelf = shelve(KoreanAnalyzer(bigrams=True), ["학교에서 배웠다"])
    with shelf.open().searcher() as searcher:
        results = searcher.search(query.Term("body", "__배"))
        results.formatter = Brackets()
        assert results[0].highlights("body") == "학교에서 [배]웠다"
