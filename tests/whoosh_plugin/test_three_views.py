"""Documents give index terms, words match on query terms, and phrases on terms."""

import pytest
from kstem.plugins.whoosh import KoreanAnalyzer, KoreanText, KoreanTokenizer
from whoosh import analysis, fields, highlight, qparser
from whoosh.filedb.filestore import RamStorage

TEXTS = [
    "도서관에 갔다",
    "가면을 썼다",
    "음악을 들었다",
    "스마트 폰을 샀다",
    "메세지를 보냈다",
    "2024년 3월에 삼만 원을 냈다",
    "랩톱을 고쳤다",
    "도서를 샀다",
]


@pytest.fixture(scope="module")
def shelf(shelve):
    return shelve(KoreanAnalyzer(synonyms=["노트북, 랩톱"]), TEXTS)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("도서관*", [0]),
        ("도서관", [0]),
        ("도서", [0, 7]),
        ("가면", [1]),
        ('"가면"', [1]),
        ("듣다", [2]),
        ("스마트폰", [3]),
        ("메시지", [4]),
        ("메세지*", [4]),
        ("30,000원", [5]),
        ("3만 원", [5]),
        ('"2024년 3월"', [5]),
        ("2024년 4월", []),
        ("노트북", [6]),
        ('"노트북을 고치다"', [6]),
    ],
)
def test_a_query_finds_what_was_meant(shelf, text, expected):
    assert shelf.find(text) == expected


def test_a_term_ranks_above_an_addition(shelf):
    with shelf.open().searcher() as searcher:
        assert [hit["number"] for hit in shelf.results(searcher, "도서")] == [7, 0]


def index_of(field, texts):
    ix = RamStorage().create_index(fields.Schema(body=field))
    with ix.writer() as writer:
        for text in texts:
            writer.add_document(body=text)
    return ix


@pytest.mark.parametrize("options", [{}, {"compounds": "both", "bigrams": True}])
@pytest.mark.parametrize("field_options", [{}, {"chars": True}, {"phrase": False, "vector": True}])
def test_stacked_terms_do_not_count_toward_the_length(options, field_options):
    analyzer = KoreanTokenizer(**options) | analysis.StopFilter(["학교"], minsize=1)
    texts = ["도서관에서 도서를 들었다", "학교에서 스마트 폰 정보검색", "그"]
    with index_of(KoreanText(analyzer, **field_options), texts).searcher() as searcher:
        assert [searcher.doc_field_length(n, "body") for n in range(2)] == [3, 4]


def test_a_word_of_several_terms_may_be_a_phrase():
    ix = index_of(KoreanText(multitoken_query="phrase"), ["2024년 3월에", "3월과 2024년"])
    with ix.searcher() as searcher:
        hits = searcher.search(qparser.QueryParser("body", ix.schema).parse("2024년3월"))
        assert [hit.docnum for hit in hits] == [0]


def test_whooshs_highlight_function_marks_an_addition():
    arguments = KoreanAnalyzer(), highlight.WholeFragmenter(), highlight.HtmlFormatter()
    assert ">들었다</strong>" in highlight.highlight("음악을 들었다", ["듣다"], *arguments)
