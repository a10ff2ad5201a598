"""Every command that reads a corpus takes the same inputs, of any length, and names a full disk."""

import json
import os
import subprocess
import sys
from pathlib import Path
from unittest import mock

import openpyxl
import pyarrow
import pyarrow.parquet
import pytest
from hypothesis import given
from hypothesis import strategies as st

import kstem
from kstem._cli.main import main
from kstem._cli.stem import batches
from kstem._text import stretches

WORDS = ["학교", "공원", "김치", "버스", "바다", "도시", "사람"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        actual = main(list(arguments))
        printed = capsys.readouterr()
        assert actual == status, printed.err
        return printed

    return run


@pytest.fixture
def docs(run):
    Path("docs/deep").mkdir(parents=True)
    for name, text in {
        "a.txt": "학교에서\n",
        "b.json": '[{"본문": "공원에서"}]',
        "c.csv": "본문\n김치를\n",
        "d.html": "<title>버스</title><p>바다에</p>",
        "g.png": "%PDF-",
    }.items():
        Path("docs", name).write_bytes(text.encode())
    pyarrow.parquet.write_table(pyarrow.table({"본문": ["도시의"]}), "docs/deep/e.parquet")
    book = openpyxl.Workbook()
    book.active.append(["본문"])
    book.active.append(["사람이"])
    book.save("docs/deep/f.xlsx")
    return "docs", "--field", "본문"


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_stem_and_tag_read_a_folder(run, docs, jobs):
    printed = run("stem", "-j", jobs, "-i", *docs)
    assert printed.out.split() == WORDS
    assert "not read: 1 .png" in printed.err
    assert [word[:2] for word in run("tag", "-j", jobs, "-i", *docs).out.split()] == WORDS


def test_audit_diff_and_index_read_a_folder(run, docs):
    assert json.loads(run("audit", *docs, "--json", "-").out)["totals"]["words"] == 7
    Path("stop.txt").write_bytes("\n".join(WORDS).encode())
    assert "7 of 7 words" in run("diff", *docs, "--stop-words", "stop.txt").out
    assert "6 documents" in run("index", *docs, "--to", "ix").out
    assert kstem.audit("docs/d.html").to_dict()["totals"]["words"] == 2


def test_an_output_may_not_replace_a_file_of_the_folder(run, docs):
    assert "is an input too" in run("stem", "-o", "docs/a.txt", "-i", *docs, status=1).err


def test_a_folder_with_nothing_to_read_is_refused(run):
    Path("empty").mkdir()
    assert "empty: the folder has no .txt" in run("audit", "empty", status=1).err


@given(st.text("가다. \n,a", max_size=60))
def test_stretches_join_up_to_the_text(text):
    with mock.patch.object(stretches, "STRETCH_LENGTH", 8):
        pieces = list(stretches.stretches(text))
    assert "".join(pieces) == text
    assert max(map(len, pieces)) <= 8


@pytest.mark.parametrize(
    "command",
    [
        *(
            ["stem", unit, "--format", format, "--bigrams"]
            for unit in ("--terms", "--stems", "--tokens")
            for format in ("text", "jsonl", "tsv")
        ),
        *(["tag", "--format", format] for format in ("text", "jsonl", "conllu")),
    ],
    ids=" ".join,
)
def test_a_long_line_cut_into_stretches_gives_the_same_output(run, monkeypatch, command):
    long = "학교에서 정보검색을 배웠다. " * 9 + " " * 90 + "공원에 갔다."
    rows = [{"id": n, "text": text} for n, text in enumerate(["김치", long, " " * 90, "버스"])]
    Path("a.json").write_text(json.dumps(rows))
    arguments = [*command, "-i", "a.json", "--keep", "id"]
    expected = run(*arguments).out
    monkeypatch.setattr(stretches, "STRETCH_LENGTH", 40)
    monkeypatch.setattr(batches, "STRETCH_LENGTH", 40)
    assert run(*arguments).out == expected
    monkeypatch.setattr(batches, "_LONGEST_BATCH", 40)
    assert run(*arguments, "-j", "2").out == expected


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_write_error_names_its_file(run):
    Path("a.txt").write_bytes("학교에서\n".encode())
    for arguments in (
        ["stem", "학교", "-o", "/dev/full"],
        ["audit", "a.txt", "--html", "/dev/full", "--json", "a.json"],
    ):
        assert run(*arguments, status=1).err == "kstem: error: /dev/full: No space left on device\n"
    with open("/dev/full", "wb") as full:
        command = [sys.executable, "-m", "kstem", "explain", "학교"]
        printed = subprocess.run(command, stdout=full, stderr=subprocess.PIPE)
    assert printed.stderr == b"kstem: error: <stdout>: No space left on device\n"


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_a_failed_write_names_the_output_and_keeps_the_old_one(run):
    Path("out.txt").write_text("old")
    program = (
        "import resource, sys; from kstem._cli.main import main\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (4, 4)); sys.exit(main())"
    )
    command = [sys.executable, "-B", "-c", program, "stem", "school", "-o", "out.txt"]
    assert b"error: out.txt: File too large" in subprocess.run(command, capture_output=True).stderr
    assert os.listdir() == ["out.txt"] and Path("out.txt").read_text() == "old"


def test_a_librarys_syntax_warnings_are_not_printed(run, monkeypatch):
    """Whoosh gives these when Python 3.12 first compiles it."""
    source = "def require_whoosh(): return 1 is 1"
    monkeypatch.setattr(
        "kstem._search.index.require_whoosh", lambda: compile(source, "w.py", "exec")
    )
    Path("a.txt").write_bytes("학교".encode())
    assert not run("index", "a.txt", "--to", "ix").err


def test_a_corpus_with_too_many_words_for_memory_is_named(run):
    Path("a.txt").write_bytes("학교".encode())
    with mock.patch("kstem._cli.audit.find", side_effect=MemoryError):
        assert "a.txt: too many different words" in run("audit", "a.txt", status=1).err
