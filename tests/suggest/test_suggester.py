import json
import pickle
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kstem
from kstem._cli.main import main

ROOT = Path(__file__).parents[2]
TEXT = st.text(st.characters() | st.sampled_from("삼성전자를 ㄱㅏㄳ\n\ud800İßa1+"), max_size=20)
# pickle.dumps(Suggester({"삼성전자": 2, "삼성": 1}), 0), in format 1.
STORED = (
    b"ccopy_reg\n_reconstructor\n(ckstem\nSuggester\nc__builtin__\nobject\nNtR(dVformat\nI1\n"
    b"sVphrases\n(lV\\uc0bc\\uc131\\uc804\\uc790\naV\\uc0bc\\uc131\nasVweights\n(lF2.0\naF1.0\nasb."
)


def test_pickles():
    opened = pickle.loads(STORED)
    for suggester in (opened, pickle.loads(pickle.dumps(opened))):
        assert suggester.complete("ㅅㅅ") == ["삼성전자", "삼성"]
        assert suggester.correct("샴성전자") == "삼성전자"
    with pytest.raises(kstem.KstemError, match="format 9.*upgrade kstem"):
        pickle.loads(STORED.replace(b"I1", b"I9"))


@pytest.mark.parametrize(
    ("phrases", "cause"),
    [
        ("삼성", "not a str"),
        (None, "not a NoneType"),
        ([("삼성", 1)], "a phrase is a string"),
        ({3: 1}, "a phrase is a string"),
        *[({"삼성": bad}, "weight of '삼성'") for bad in (-1, float("nan"), "3", None, 10**400)],
    ],
)
def test_bad_phrases_are_refused(phrases, cause):
    with pytest.raises(kstem.KstemError, match=cause):
        kstem.Suggester(phrases)


def test_a_bad_limit_is_refused():
    with pytest.raises(kstem.KstemError, match="limit"):
        kstem.Suggester([]).complete("가", -1)


@given(st.dictionaries(TEXT, st.floats(0, allow_infinity=False), max_size=5), TEXT)
def test_any_text_gets_an_answer(weights, text):
    suggester = kstem.Suggester(weights)
    assert set(suggester.complete(text)) <= set(weights)
    assert suggester.correct(text) != text
    assert [phrase for phrase in weights if suggester.correct(phrase)] == []


def test_it_is_imported_on_use():
    program = "import sys, kstem; kstem.terms('학교'); assert 'kstem._suggest' not in sys.modules"
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command beside `index-default`, which kstem 0.1.0 made."""
    with tarfile.open(ROOT / "tests/promises/kstem-0.1.0/stored.tar.gz") as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(tmp_path)
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        assert main(arguments) == status
        printed = capsys.readouterr()
        return printed.err if status else printed.out

    return run


def test_suggest_on_an_old_index(run):
    assert run("suggest", "index-default", "ㅇㄷㅎ") == "운동화\n운동화 할인\n"
    assert run("suggest", "index-default", "운동호", "-n", "1") == "운동화\n"
    assert (
        run("suggest", "index-default", "욷동화") == "Did you mean: 운동화\n운동화\n운동화 할인\n"
    )
    assert json.loads(run("suggest", "index-default", "--json", "공웡에서", "산책")) == {
        "text": "공웡에서 산책",
        "completions": [],
        "did_you_mean": "공원에서 산책",
    }


def test_suggest_follows_an_index_as_it_changes(run):
    for title in ("첫째 \x1b[2J글", "둘째 글"):
        Path("a.jsonl").write_text(json.dumps({"title": title, "text": "장바구니를 비웠다"}))
        run("index", "a.jsonl", "--to", "new")
        (line,) = run("suggest", "new", title[0]).splitlines()[-1:]
        assert line.startswith(title[:3])
        assert "\x1b" not in line
    assert run("suggest", "new", "첫") == ""
    assert run("suggest", "new", "wkdqk") == "장바구니\n"
    assert "no index is here" in run("suggest", "nowhere", "가", status=1)


def test_search_offers_a_correction_that_finds_something(run):
    def offered(*arguments):
        return json.loads(run("search", "index-default", "--json", *arguments))["did_you_mean"]

    assert (
        run("search", "index-default", "공웡에서")
        == "No document matches.\nDid you mean: 공원에서\n"
    )
    assert run("search", "index-default", "코끼리") == "No document matches.\n"
    assert offered("공웡 AND 아침") == "공원 AND 아침"
    assert offered("rhddnjs") == "공원"
    assert offered("공원") is None
    assert offered("--all", "공웡 고래") is None
