"""The C library reads plain lists by itself, and gives the tokens that Python does."""

from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kstem
from kstem._engine.token import KINDS, MODES, Token
from kstem._stemmer import runtime_of
from tests.user_words.lists import LISTS, TEXTS

kernel = pytest.importorskip("kstem._engine._kernel")
OPTIONS = [{}, {"compounds": "both", "bigrams": True}, {"compounds": "whole", "spellings": False}]


def in_c(**options):
    file = runtime_of(kstem.Stemmer()).dictionary.file
    texts = {n: "\r\n".join(v) if isinstance(v, list) else str(v) for n, v in options.items()}
    return kernel.Engine(dict(file.sections), file.error, Token, KINDS, texts)


@cache
def engines(number):
    options = LISTS | OPTIONS[number]
    runtime = runtime_of(kstem.Stemmer(**options))
    return runtime.reference, runtime.kernel(), in_c(**options)


@given(st.sampled_from(range(len(OPTIONS))), TEXTS)
def test_the_reference_the_kernel_and_its_own_lists_agree(number, text):
    for mode in MODES.values():
        reference, overlaid, own = (engine.tokenize(text, mode) for engine in engines(number))
        assert reference == overlaid == own


@pytest.mark.parametrize(
    ("name", "line", "cause"),
    [
        ("user_words", "세종시,부산시", "'세종시' .*one word a line"),
        ("user_words", "사과, 배, 포도", "several words"),
        ("user_words", "킹받다,VV", "kstem compile"),
        ("user_words", "세종시,세종 시,whole", "cannot be whole"),
        ("user_words", "가" * 101, "over 100"),
        ("user_words", '["사과", "배"]', "JSON"),
        ("stop_words", '["은", "는"]', "JSON"),
        ("synonyms", "가 => 나 => 다", "one =>"),
        ("synonyms", "노트북 =>", "each side"),
        ("synonyms", "노트북, !!", "no letter or digit"),
    ],
    ids=lambda value: value[:12],
)
def test_a_bad_line_is_named(name, line, cause):
    with pytest.raises(ValueError, match=f"{name.replace('_', ' ')}:2: .*{cause}"):
        in_c(**{name: ["# first", line]})


PIECES = [*'가나a1 \t,;#"/+-=>\\[大', "NNP", "VV", "whole", "가 나", "\n", "\U00020000", "\u200b"]


@given(st.sampled_from(list(LISTS)), st.lists(st.sampled_from(PIECES)).map("".join))
def test_any_list_is_read_or_refused_with_its_line(name, text):
    try:
        engine = in_c(**{name: [text]})
    except ValueError as error:
        assert f"{name.replace('_', ' ')}:" in str(error)
    else:
        assert set(engine.terms(text, MODES["query"])) <= set(engine.terms(text, MODES["index"]))
