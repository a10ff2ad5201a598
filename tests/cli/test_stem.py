import csv
import gzip
import io
import json
import os
import tempfile
import unicodedata
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kstem
from kstem._cli.main import main
from kstem._io import decoding

LINES = ["그는 그 학교에서 연구한다", "", "정보검색을 배웠다"]
TEXT = "\n".join(LINES) + "\n"
TERMS = "학교 연구\n\n정보 검색 배우다\n"


@pytest.fixture
def stem(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin="", status=0):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
        actual = main(["stem", *arguments])
        captured = capsys.readouterr()
        assert actual == status, captured.err
        return captured

    return run


def write(name, text):
    Path(name).write_text(text, "utf-8")
    return name


def test_each_argument_or_line_gives_one_line(stem):
    assert stem(*LINES) == (TERMS, "")
    assert stem(stdin=TEXT) == (TERMS, "")
    assert stem("-", stdin=TEXT.rstrip()).out == TERMS
    assert stem("-i", write("a.txt", TEXT), "-", stdin=TEXT).out == TERMS * 2
    assert stem().out == ""


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--nouns"], "정보검색"),
        (["--stems"], "정보검색 배우다"),
        (["--tokens"], "정보/noun/0-2 검색/noun/2-4 배우다/predicate/6-9"),
        (["--compounds", "whole"], "정보검색 배우다"),
        (["--no-predicates"], "정보 검색"),
    ],
)
def test_what_is_printed(stem, flags, expected):
    assert stem(*flags, LINES[2]).out == expected + "\n"


def test_options_may_stand_between_texts(stem):
    assert stem("학교에서", "--nouns", "연구한다").out == "학교\n연구\n"


def test_bigrams_are_the_library_s(stem):
    assert stem("--bigrams", LINES[2]).out.split() == kstem.Stemmer(bigrams=True).terms(LINES[2])


def test_user_files_may_be_repeated(stem):
    flags = ["--user-words", write("a", "뷁뷁이\n"), "--user-words", write("b", "쀍뷁은\n")]
    flags += ["--stop-words", write("c", "학교\n"), "--stop-words", write("d", "연구\n")]
    assert stem(*flags, "뷁뷁이 쀍뷁은 학교에서 연구한다").out == "뷁뷁이 쀍뷁은\n"


@pytest.mark.parametrize("encoding", ["cp949", "utf-16", "utf-8-sig"])
def test_encodings_and_gzip_are_detected_on_standard_input(stem, encoding):
    assert stem(stdin=gzip.compress(TEXT.replace("\n", "\r\n").encode(encoding))).out == TERMS


def test_a_named_encoding(stem):
    assert stem("--encoding", "johab", stdin=TEXT.encode("johab")).out == TERMS


def test_token_offsets_index_the_line_as_it_was_saved(stem):
    line = unicodedata.normalize("NFD", LINES[0])
    token = json.loads(stem("--tokens", "--format", "jsonl", stdin=line).out)["tokens"][0]
    assert (token["text"], token["position"], token["kind"]) == ("학교", 0, "noun")
    assert line[token["start"] : token["end"]] == unicodedata.normalize("NFD", "학교")


def test_json_lines_in_and_out(stem):
    record = json.dumps({"id": 7, "doc": {"title": "학교에서"}, "body": "연구한다"})
    flags = ["--field", "doc.title", "--field", "body", "--keep", "id", "--format", "jsonl"]
    assert stem(*flags, stdin=record).out == '{"id": 7, "terms": ["학교", "연구"]}\n'


def test_csv_in_and_tsv_out(stem):
    write("in.csv", '기사\n\nid;text\n=1+1;"학교에서\n연구한다"\n;\nb;\n')
    stem("-i", "in.csv", "--keep", "id", "-o", "out.tsv")
    assert Path("out.tsv").read_text("utf-8") == "line\tid\tterms\n4\t'=1+1\t학교 연구\n7\tb\t\n"


def test_tsv_has_a_row_for_each_token_and_names_the_file_if_there_are_several(stem):
    out = stem(
        "--tokens", "--format", "tsv", "-i", write("a", "학교에서"), write("b", "\n연구")
    ).out
    assert list(csv.reader(out.splitlines(), delimiter="\t")) == [
        ["file", "line", "term", "start", "end", "position", "kind"],
        ["a", "1", "학교", "0", "2", "0", "noun"],
        ["b", "2", "연구", "0", "2", "0", "noun"],
    ]


def test_the_text_itself_can_be_kept(stem):
    assert stem("--keep", "text", stdin="학교에서\x1b\n").out == "학교에서\\x1b\t학교\n"
    assert stem("--keep", "text", "학교에서").out == "학교에서\t학교\n"


def test_gzipped_output(stem):
    stem("-o", "out.jsonl.gz", "학교에서")
    assert json.loads(gzip.decompress(Path("out.jsonl.gz").read_bytes())) == {"terms": ["학교"]}


@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.parametrize("bad", ["{oops", '{"text": {}}'])
def test_a_bad_record_stops_the_run_or_is_skipped(stem, jobs, bad):
    write("in.jsonl", f'{{"text": "학교에서"}}\n{bad}\n{{"text": "연구한다"}}\n')
    out, err = stem("-i", "in.jsonl", "-j", jobs, status=1)
    assert (out, err.startswith("kstem: error: in.jsonl:2: ")) == ("학교\n", True)
    out, err = stem("-i", "in.jsonl", "-j", jobs, "--skip-bad")
    assert (out, err.startswith("kstem: warning: skipped in.jsonl:2: ")) == ("학교\n연구\n", True)


def test_a_failed_run_leaves_the_old_output(stem):
    write("out", "old")
    assert "<stdin>:4: " in stem("-o", "out", stdin=TEXT.encode() + b"\xff\n", status=1).err
    assert (os.listdir(), Path("out").read_text()) == (["out"], "old")


@pytest.mark.parametrize(
    ("name", "head", "row"),
    [
        ("in.txt", "", "{0}번 학교에서\n"),
        ("in.jsonl", "", '{{"text": "{0}번 학교에서"}}\n'),
        ("in.csv", "id,text\n", '{0},"{0}번\n학교에서"\n'),
    ],
)
def test_jobs_change_nothing(stem, monkeypatch, name, head, row):
    write(name, head + "".join(map(row.format, range(2000))))
    expected = stem("-i", name, "--format", "tsv").out
    assert expected.count("학교") == 2000
    monkeypatch.setattr(decoding, "_BLOCK_SIZE", 1000)
    assert stem("-i", name, "--format", "tsv", "--jobs", "3").out == expected


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["학교", "-i", "a.txt"], "not both"),
        (["학교", "\udcc7\udcd0"], "TEXT 2 is not valid"),
        (["학교", "--field", "body"], "name a file with -i"),
        (["-i", "a.txt", "missing"], "missing: No such file"),
        (["-i", "a.txt", "-o", "."], "Is a directory"),
        (["-i", "a.txt", "-o", "./a.txt"], "is an input too"),
        (["학교", "--user-words", "a.txt", "-o", "a.txt"], "is an input too"),
        (["-i", "a.txt", "-o", "out.csv"], "no CSV output"),
        (["-i", "a.txt", "--keep", "id"], "plain text has no field 'id'"),
        (["-i", "a.txt", "--keep", "terms", "--format", "jsonl"], "cannot keep"),
        (["-i", "a.txt", "--encoding", "nope"], "unknown encoding"),
    ],
)
def test_a_mistake_is_explained_and_harms_nothing(stem, arguments, cause):
    write("a.txt", TEXT)
    out, err = stem(*arguments, status=1)
    assert (out, cause in err) == ("", True)
    assert (os.listdir(), Path("a.txt").read_text("utf-8")) == (["a.txt"], TEXT)


def test_a_file_name_given_as_text_gets_a_hint(stem):
    assert "put -i before it" in stem(write("a.txt", TEXT)).err


@given(
    st.binary() | st.text().map(str.encode) | st.text('{}":,\n\\ud80text가').map(str.encode),
    st.sampled_from([("in.txt", b""), ("in.csv", b"text\n"), ("in.jsonl", b'{"text": "')]),
    st.sampled_from(["--terms", "--nouns", "--stems", "--tokens"]),
)
def test_any_bytes_give_valid_output_or_an_error(content, kind, unit):
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, kind[0]), Path(folder, "out.jsonl")
        source.write_bytes(kind[1] + content)
        status = main(["stem", unit, "-i", str(source), "-o", str(target)])
        assert status == (0 if target.exists() else 1)
        for line in target.read_text("utf-8").splitlines() if status == 0 else []:
            assert list(json.loads(line)) == [unit.removeprefix("--")]


@pytest.mark.parametrize(
    ("mode", "expected"),
    [("terms", "들다 3 월"), ("index", "들다 듣다 3 3월 월"), ("query", "들다 3월")],
)
def test_a_mode_gives_its_terms_and_tokens(stem, mode, expected):
    assert stem("--mode", mode, "들었다 3월").out == expected + "\n"
    tokens = stem("--mode", mode, "--tokens", stdin="들었다 3월\n").out.split()
    assert [token.split("/")[0] for token in tokens] == expected.split()


def test_a_mode_is_refused_where_it_would_do_nothing(stem):
    assert "not for --nouns" in stem("--mode", "index", "--nouns", "학교", status=1).err
