"""What needs no server. test_values.py holds these literals equal to the extension's values."""

import pytest
from kstem.plugins.postgresql import tsquery, tsvector

import kstem


def test_a_vector_numbers_terms_from_one():
    assert tsvector("학교에서 김치를 먹고 학교로") == "'김치':2 '먹다':3 '학교':1,4"
    assert tsvector("?!") == ""


@pytest.mark.parametrize(
    ("typed", "literal"),
    [
        ("학교에서 김치를", "('김치' & '학교')"),
        ('"학교에서 김치를"', "('학교' <1> '김치')"),
        ("친구 학교 OR 김치 -버스", "('친구' & ('학교' | '김치') & !'버스')"),
        ("친구 ? OR 김치", "('친구' & '김치')"),
        ("학교*", "'학교':*"),
        ("OR 학교 OR", "'학교'"),
        ("'); --", ""),
    ],
)
def test_the_typed_syntax(typed, literal):
    assert tsquery(typed) == literal


def test_any_word_still_leaves_out_the_unwanted():
    assert tsquery("학교 김치 -버스", "any") == "(('김치' | '학교') & !'버스')"
    with pytest.raises(kstem.KstemError, match="'all' or 'any'"):
        tsquery("학교", "some")


def test_a_stemmer_brings_its_lists():
    stemmer = kstem.Stemmer(stop_words=["학교"], user_words=["o'neil"])
    assert tsvector("학교의 O'Neil", stemmer=stemmer).count("'o''neil':1") == 1
    assert tsquery("학교 김치", stemmer=stemmer) == "'김치'"
