"""The query builders and the highlighter. No server."""

import html
import re
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from kstem.plugins.elasticsearch import StemmedFields

from kstem import KstemError, Stemmer

TEXT = StemmedFields("text")


def marked(value, query, fields=TEXT, **options):
    return fields.highlight({"_source": {"text": value}}, query, **options).get("text", [])


def checked(fields):
    fields.check_mapping({"i": {"mappings": fields.mapping()}})
    return fields


def test_a_query_matches_on_the_index_terms_and_ranks_on_the_terms(fields):
    assert checked(fields).match("학교에서", {"text": 2}) == {
        "bool": {
            "must": [{"match": {"text__index__stems": {"query": "학교", "boost": 0.6}}}],
            "should": [{"match": {"text__stems": {"query": "학교", "boost": 2}}}],
        }
    }
    [several] = fields.match("학교", {"title": 3, "text": 1})["bool"]["should"]
    assert several["multi_match"]["fields"] == ["title__stems^3", "text__stems"]


CHECKED = checked(StemmedFields("text"))


@given(st.text(max_size=30))
def test_user_text_reaches_the_server_only_as_terms(text):
    if terms := " ".join(CHECKED.stemmer.query_terms(text)):
        [required] = CHECKED.match(text)["bool"]["must"]
        assert required == {"match": {"text__index__stems": {"query": terms, "boost": 0.3}}}
    else:
        assert CHECKED.match(text) == {"match_none": {}}


@pytest.mark.parametrize(
    "call",
    [
        lambda: TEXT.match("학교", "other"),
        lambda: TEXT.match("학교", []),
        lambda: TEXT.match("학교", {"text": -1}),
        lambda: TEXT.match("학교", operator="not"),
        lambda: TEXT.phrase("학교", slop=100),
        lambda: TEXT.highlight({}, "학교"),
        lambda: marked("학교", "학교", fragment_size=0),
    ],
)
def test_bad_arguments(call):
    with pytest.raises(KstemError):
        call()


def test_the_stem_is_marked_and_the_text_escaped():
    assert marked('<b>학교에서 "&"', "학교") == ["&lt;b&gt;<em>학교</em>에서 &quot;&amp;&quot;"]
    assert marked(["친구", "학교가"], "학교", tags=("[", "]")) == ["[학교]가"]
    assert marked("친구", "학교") == []


def test_nfd_text_is_marked_in_place():
    original = unicodedata.normalize("NFD", "학교에서")
    assert marked(original, "학교") == [unicodedata.normalize("NFD", "<em>학교</em>에서")]


def test_a_phrase_is_marked_only_where_it_is_whole():
    assert marked("학교와 바다, 학교의 친구", "학교 친구", phrase=True) == [
        "학교와 바다, <em>학교</em>의 <em>친구</em>"
    ]


def test_what_was_found_by_a_stacked_term_is_marked():
    fields = StemmedFields("text", Stemmer(synonyms=["휴대폰, 전화"]))
    assert marked("도서관에서", "도서") == ["<em>도서</em>관에서"]
    assert marked("도서를", "도서관") == []
    assert marked("휴대폰의 가격", "전화 가격", fields, phrase=True) == [
        "<em>휴대폰</em>의 <em>가격</em>"
    ]


def test_overlapping_terms_make_one_mark():
    fields = StemmedFields("text", Stemmer(compounds="both", bigrams=True))
    assert marked("정보검색", "정보검색", fields) == ["<em>정보검색</em>"]


def test_fragments_end_at_words_and_the_best_leads():
    filler = "바다가 보인다 " * 20
    text = f"{filler}학교에서 {filler}학교의 친구가 {filler}"
    best, other = marked(text, "학교 친구", fragment_size=30)
    assert "<em>학교</em>의 <em>친구</em>가" in best and "<em>학교</em>에서" in other
    assert set(re.sub("</?em>", "", f"{best} {other}").split()) <= set(text.split())
    assert marked(text, "학교 친구", fragment_size=30, max_fragments=1) == [best]
    assert len(marked(text, "학교", fragment_size=None)) == 1


@given(
    st.lists(st.sampled_from(["학교에서", "친구", "<&>", " ", "\n", "a" * 9, ","]), max_size=30),
    st.integers(1, 40),
)
def test_fragments_are_pieces_of_the_text_and_miss_no_match(pieces, size):
    text = "".join(pieces)
    found = marked(text, "학교", fragment_size=size, max_fragments=99)
    assert all(html.unescape(re.sub("</?em>", "", fragment)) in text for fragment in found)
    whole = marked(text, "학교", fragment_size=None)
    assert "".join(found).count("<em>") == "".join(whole).count("<em>")
