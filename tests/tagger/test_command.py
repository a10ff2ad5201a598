import io
import json
import unicodedata
from pathlib import Path

import pytest

import kstem
from kstem._cli.main import main
from kstem._io.conllu import read_conllu
from kstem._morphology.tagger import rules
from kstem._stemmer import runtime_of

TEXT = "학교에 갔다. iPhone을 샀다!"
TAGGED = "학교/NNG+에/JKB 가/VV+았/EP+다/EF+./SF iPhone/SL+을/JKO 사/VV+았/EP+다/EF+!/SF\n"


@pytest.fixture
def tag(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin="", status=0):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        actual = main(["tag", *arguments])
        captured = capsys.readouterr()
        assert actual == status, captured.err
        return captured.err if status else captured.out

    return run


def conllu(*sentences):
    """Each sentence is words such as `form=morpheme/TAG+morpheme/TAG`."""
    lines = []
    for sentence in sentences:
        for number, word in enumerate(sentence.split(), 1):
            form, analysis = word.split("=")
            forms, tags = zip(*(part.split("/") for part in analysis.split("+")), strict=True)
            lines.append(
                "\t".join([str(number), form, "+".join(forms), "_", "+".join(tags), *"_____"])
            )
        lines.append("")
    return "\n".join(lines)


def test_arguments_standard_input_and_files_give_the_same(tag):
    Path("a.txt").write_bytes(f"{TEXT}\r\n".encode("cp949"))
    Path("b.txt").write_text(unicodedata.normalize("NFD", TEXT), "utf-16")
    assert tag(TEXT) == tag(stdin=TEXT) == TAGGED
    assert tag("-i", "a.txt", "b.txt", "--jobs", "2") == TAGGED * 2
    assert tag(stdin=f"\n{TEXT}\n") == "\n" + TAGGED


def test_penn_tags(tag):
    assert tag("--tags", "penn", "학교에 갔다.") == "학교/NNC+에/PAD 가/VV+았/EPF+다/EFN+./SFN\n"


def test_json_lines_keep_a_field(tag):
    Path("a.jsonl").write_text('{"id": 7, "body": "학교에"}\n', "utf-8")
    tag("-i", "a.jsonl", "--field", "body", "--keep", "id", "-o", "out.jsonl")
    expected = {"id": 7, "morphemes": [["학교", "NNG"], ["에", "JKB"]]}
    assert json.loads(Path("out.jsonl").read_text("utf-8")) == expected


def test_conllu_has_a_row_for_each_word_and_symbol(tag):
    assert tag("--format", "conllu", "iPhone을 샀다.").splitlines() == [
        "# sent_id = 1-1",
        "# text = iPhone을 샀다.",
        "1\tiPhone을\tiPhone+을\tX\tSL+JKO\t_\t_\t_\t_\t_",
        "2\t샀다\t사+았+다\tVERB\tVV+EP+EF\t_\t_\t_\t_\tSpaceAfter=No",
        "3\t.\t.\tPUNCT\tSF\t_\t_\t_\t_\t_",
        "",
    ]


def test_conllu_reads_back_as_the_morphemes_of_pos(tag, stemmer):
    text = f'{TEXT} C++은 "1+1"이다\t#끝'
    tag(text, "-o", "out.conllu.gz")
    sentences = list(read_conllu("out.conllu.gz"))
    assert " ".join(sentence.text for sentence in sentences) == " ".join(text.split())
    assert [m for s in sentences for word in s.words for m in word.morphemes] == stemmer.pos(text)


@pytest.mark.parametrize("format", ["text", "conllu", "jsonl"])
def test_control_characters_do_not_reach_the_terminal(tag, format):
    assert not {"\x1b", "\x9b"} & set(tag("--format", format, "가\x1b[2J\x9b"))


def test_the_stemmers_options_count(tag):
    Path("words.txt").write_text("학교\tNNP\n", "utf-8")
    assert tag("--user-words", "words.txt", "학교에") == "학교/NNP+에/JKB\n"


def test_training_teaches_weights_and_rules_and_leaves_the_terms(tag, stemmer):
    taught = [
        "사과를=사과/NNP+를/JKO 먹었다=먹/VV+었/EP+다/EF",
        "그리고=그러/VV+고/EC 갔다=가/VV+았/EP+다/EF",  # no path of the lattice has this
    ]
    Path("my.conllu").write_text(conllu(*taught * 6), "utf-8")
    assert "Learned from 24 words" in tag("--train", "my.conllu", "-o", "my.kstem")
    trained = kstem.Stemmer(compiled="my.kstem")
    assert stemmer.pos("사과를 먹었다")[0] == ("사과", "NNG")
    assert trained.pos("사과를 먹었다")[0] == ("사과", "NNP")
    assert trained.pos("그리고 갔다")[:2] == [("그러", "VV"), ("고", "EC")]
    assert "\talways\t그러/VV+고/EC\tmends 6, harms 0" in runtime_of(trained).dictionary.file.text(
        rules.FILE
    )
    assert trained.pos(TEXT) == stemmer.pos(TEXT)
    assert trained.fingerprint == stemmer.fingerprint


@pytest.mark.parametrize(
    "content, arguments, message",
    [
        ("학교에 갔다\n", ["-o", "my.kstem"], "my.conllu:1"),
        (conllu("학교=학교/NOUN"), ["-o", "my.kstem"], "no Korean word has a usable analysis"),
        ("", ["-o", "my.kstem"], "no Korean word has a usable analysis"),
        ("", [], "needs -o FILE"),
        ("", ["-o", "my.conllu"], "is an input too"),
        ("", ["-o", "my.kstem", "-i", "my.conllu"], "tags nothing"),
    ],
)
def test_training_refuses_bad_input_and_writes_nothing(tag, content, arguments, message):
    Path("my.conllu").write_text(content, "utf-8")
    assert message in tag("--train", "my.conllu", *arguments, status=1)
    assert [path.name for path in Path().iterdir()] == ["my.conllu"]
