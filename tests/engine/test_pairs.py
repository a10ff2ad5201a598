import pytest
from hypothesis import given
from hypothesis import strategies as st

from kstem import Stemmer
from kstem._engine.token import MODES
from kstem._stemmer import runtime_of

PAIRED = Stemmer(bigrams=True)
PIECES = ["학교", "만들었다", "아주", "USB", "2019", "é", "𐐀", "ㅋ", "學", "3.5", "a" * 20, " "]


@pytest.mark.parametrize(
    ("text", "pairs"),
    [
        ("학교에서", "__학 _학교 _교_"),
        ("만들었다", "__만 _만들"),
        ("USB", "__u _us _sb"),
        ("2019", "__2 _20 _01 _19"),
        ("мир", ""),
    ],
)
def test_every_kind_of_term_has_pairs(text, pairs):
    assert {term for term in PAIRED.terms(text) if term[0] == "_"} == set(pairs.split())
    assert PAIRED.query_terms(text) == Stemmer().query_terms(text)


def test_a_stop_word_and_the_old_conventions_get_none():
    assert Stemmer(bigrams=True, stop_words=["usb", "학교"]).terms("USB 학교") == []
    assert Stemmer(bigrams=True, conventions=1).terms("USB") == ["usb"]


@given(st.lists(st.sampled_from(PIECES), max_size=6).map("".join), st.sampled_from([*MODES]))
def test_the_kernel_gives_the_reference_engines_pairs(text, mode):
    assert PAIRED.tokenize(text, mode) == runtime_of(PAIRED).reference.tokenize(text, MODES[mode])
