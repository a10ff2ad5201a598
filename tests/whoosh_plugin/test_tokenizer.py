"""What Whoosh expects of any tokenizer."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from kstem.plugins.whoosh import KoreanAnalyzer, KoreanTokenizer
from whoosh import analysis

from kstem import KstemError, Stemmer


def texts(tokens):
    return [token.text for token in tokens]


EVERYTHING = KoreanAnalyzer(compounds="both", bigrams=True)


@given(st.text("정보검색학교에서을 먹었다Ａa1.\u1112\u1161\u200b") | st.text())
def test_the_tokens_are_the_stemmers(text):
    tokens = EVERYTHING(text, positions=True, chars=True, mode="index")
    found = [(t.text, t.startchar, t.endchar, t.pos, t.kind) for t in tokens]
    assert found == EVERYTHING.stemmer.tokenize(text, "index")


def test_a_query_has_one_reading_numbered_without_gaps():
    tokens = EVERYTHING("그는 정보검색을 배웠다", positions=True, mode="query")
    assert [(t.text, t.pos) for t in tokens] == [("정보", 0), ("검색", 1), ("배우다", 2)]


def test_start_pos_start_char_and_keeporiginal():
    tokens = KoreanTokenizer()(
        "학교에서 먹었다",
        positions=True,
        chars=True,
        keeporiginal=True,
        start_pos=5,
        start_char=100,
    )
    assert [(t.text, t.original, t.pos, t.startchar, t.endchar) for t in tokens] == [
        ("학교", "학교", 5, 100, 102),
        ("먹다", "먹었다", 6, 105, 108),
    ]


def test_without_tokenize_the_text_is_only_normalised():
    (token,) = KoreanAnalyzer()(
        "ＡB 학교에*", tokenize=False, positions=True, chars=True, start_pos=2
    )
    assert (token.text, token.original) == ("ab 학교에*", "ＡB 학교에*")
    assert (token.pos, token.startchar, token.endchar) == (2, 0, 7)


def test_unknown_keywords_reach_the_token():
    (token,) = KoreanTokenizer()("학교", mode="index", boosts=True, colour="red")
    assert (token.mode, token.colour) == ("index", "red")


def test_what_a_filter_does_to_one_token_does_not_reach_the_next():
    analyzer = KoreanAnalyzer() | analysis.StopFilter(["학교"])
    seen = []
    for token in analyzer("학교에서 공원까지", removestops=False):
        seen.append((token.text, token.stopped, token.boost))
        token.boost = 9.0
    assert seen == [("학교", True, 1.0), ("공원", False, 1.0)]


def test_it_composes_with_whooshs_filters():
    analyzer = KoreanTokenizer() | analysis.StopFilter(minsize=1) | analysis.StemFilter()
    assert texts(analyzer("The Running dogs가 물을 먹었다")) == ["runn", "dog", "물", "먹다"]
    with pytest.raises(analysis.acore.CompositionError):
        analysis.RegexTokenizer() | KoreanTokenizer()


@pytest.mark.parametrize("make", [KoreanAnalyzer, KoreanTokenizer])
def test_the_stemmers_options_are_taken(make):
    assert texts(make(predicates=False, stop_words=["학교"])("학교에서 밥을 먹었다")) == ["밥"]
    assert texts(make(stemmer=Stemmer(compounds="whole"))("정보검색을")) == ["정보검색"]
    with pytest.raises(KstemError, match="compounds"):
        make(compounds="some")
    with pytest.raises(TypeError, match="not both"):
        make(stemmer=Stemmer(), bigrams=True)


@pytest.mark.parametrize("make", [KoreanAnalyzer, KoreanTokenizer])
def test_equality_follows_the_options(make):
    assert make() == make()
    assert len({make(), make(), make(bigrams=True), make(user_words=["쀍쀍이"])}) == 3
    assert make() != make(compounds="whole")
    assert make() != analysis.StandardAnalyzer()


def test_without_whoosh_the_import_says_how_to_install_it():
    code = "import sys; sys.modules['whoosh'] = None; import kstem.plugins.whoosh"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "pip install 'kstem[whoosh]'" in run.stderr.splitlines()[-1]


def test_the_manuals_examples_print_what_it_says(tmp_path, monkeypatch, capsys):
    page = (Path(__file__).parents[2] / "docs" / "whoosh.md").read_text(encoding="utf-8")
    code, output = (
        "".join(re.findall(f"(?s)```{kind}\n(.*?)```", page)) for kind in ("python", "text")
    )
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert capsys.readouterr().out == output
