import pickle
import unicodedata
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kstem
from kstem._cli.main import main
from kstem._dictionary.resources.table import Source
from kstem._morphology.boundaries.marks import Marks
from kstem._morphology.boundaries.model import read_weights
from tools.releases import built_release

LINES = Path(__file__).with_name("cases.txt").read_text("utf-8").splitlines()[1:]
CASES = [line.replace("\\n", "\n") for line in LINES]
PIECES = [*"다요가1.?!\"'()“”①※ㅋ^a,\n\r\t\0\ud800\u200b\ufeff", " ", " ", "좋아요", "1. ", "2. "]


def texts(text, stemmer=kstem):
    return [sentence.text for sentence in stemmer.sentences(text)]


@pytest.mark.parametrize("case", CASES)
def test_sentences_end_at_the_bars(case):
    for written in (case, unicodedata.normalize("NFD", case), case.replace("\n", "\r\n")):
        assert texts(written.replace("|", "")) == [part.strip() for part in written.split("|")]


def test_a_sentence_knows_its_place():
    found = kstem.sentences("\ufeff 비가 온다.\n우산을 챙겨라 ")
    assert found == [("비가 온다.", 2, 8), ("우산을 챙겨라", 9, 16)]
    assert pickle.loads(pickle.dumps(found[0])) == kstem.Sentence("비가 온다.", start=2, end=8)
    assert kstem.sentences(" \n") == []


@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join) | st.text())
def test_sentences_are_in_order_and_leave_out_only_blanks(text):
    at = 0
    for sentence in kstem.sentences(text):
        assert at <= sentence.start < sentence.end
        assert sentence.text == text[sentence.start : sentence.end] == sentence.text.strip()
        assert not text[at : sentence.start].replace("\ufeff", "").replace("\u200b", "").strip()
        at = sentence.end
    assert not text[at:].replace("\ufeff", "").replace("\u200b", "").strip()


def test_a_quote_that_never_closes_holds_nothing_together():
    assert len(kstem.sentences('그가 "말했다. ' + "비가 온다. " * 100 + '끝"이다.')) == 102


@pytest.mark.parametrize("piece", ["가", ".", "(", "1. ", "ㅋ ", '"a', "가나.", " "])
def test_a_long_run_of_one_thing_is_kept(piece):
    text = "시작 " + piece * 50_000 + "끝"
    assert "".join("".join(texts(text)).split()) == "".join(text.split())


def test_a_file_of_0_2_takes_the_built_in_model():
    old = kstem.Stemmer(compiled=built_release("0.2.0") / "kstem/_data/korean.kstem")
    assert texts("배송 빨라요 또 살게요", old) == ["배송 빨라요", "또 살게요"]


def test_what_is_no_text_is_refused():
    with pytest.raises(TypeError, match="bytes"):
        kstem.sentences(b"text")


def test_kstem_tag_prints_these_sentences(capsys):
    text = "대법원 2019. 3. 5. 선고 판결을 참조한다. 배송 빨라요 품질도 좋네요"
    assert main(["tag", "--format", "conllu", text]) == 0
    lines = capsys.readouterr().out.splitlines()
    printed = [line.removeprefix("# text = ") for line in lines if line.startswith("# text")]
    assert printed == texts(text)
    assert len(printed) == 3


@pytest.mark.parametrize(
    ("read", "row"), [(Marks, "pair\t((("), (Marks, "bonus\tstop"), (read_weights, "end\t다\tx")]
)
def test_a_bad_row_is_named(read, row):
    with pytest.raises(kstem.InputError, match="edited.tsv:2: "):
        read(Source("edited.tsv", f"# a comment\n{row}\n"))
