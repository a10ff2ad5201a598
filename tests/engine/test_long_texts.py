"""A long text is read a stretch at a time."""

from functools import partial
from itertools import chain
from unittest import mock

from hypothesis import given
from hypothesis import strategies as st

from kstem import Stemmer
from kstem._engine.long_texts import tokens_by_stretch
from kstem._engine.token import MODES
from kstem._stemmer import runtime_of
from kstem._text import stretches
from tools.releases import built_release

WORDS = [
    "스마트 워치",
    "3만 원",
    "박물관에 가면",
    "2024. 1. 2.",
    "Galaxy S 24",
    "학교다.",
    "\n",
    "𠀀",
]


def by_stretch(stemmer, mode, text, length):
    with mock.patch.object(stretches, "STRETCH_LENGTH", length):
        found = tokens_by_stretch(partial(stemmer.tokenize, mode=mode), text, runtime_of(stemmer))
        return list(chain.from_iterable(found))


@given(st.lists(st.sampled_from(WORDS), max_size=12).map(" ".join), st.integers(4, 40))
def test_a_cut_changes_no_token(stemmer, text, length):
    for mode in MODES:
        assert by_stretch(stemmer, mode, text, length) == stemmer.tokenize(text, mode)


def test_the_file_of_0_2_still_reads_each_stretch_alone():
    old = Stemmer(compiled=built_release("0.2.0") / "kstem/_data/korean.kstem")
    assert [token.text for token in by_stretch(old, "query", "30만 원", 4)] == ["300000", "원"]
