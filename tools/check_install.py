"""The main job, on an installed kstem with its whoosh extra: python -I tools/check_install.py."""

import os
import sqlite3
import subprocess
import sys
import tempfile
from importlib.metadata import files
from pathlib import Path

from kstem.plugins.sqlite import load

import kstem
from kstem._morphology.tagger.model import has_tagger_kernel

LARGEST_INSTALL = 16_000_000  # bytes


def command(*arguments: str, text: str = "") -> str:
    program = [sys.executable, "-I", "-m", "kstem", *arguments]
    return subprocess.check_output(program, input=text, encoding="utf-8")


def check_sqlite() -> None:
    db = sqlite3.connect(":memory:")
    load(db)
    db.execute("CREATE VIRTUAL TABLE docs USING fts5(body, tokenize = 'kstem')")
    db.execute("INSERT INTO docs VALUES ('학교에서 연구한다')")
    assert db.execute("SELECT rowid FROM docs(kstem_query('학교의 연구'))").fetchall() == [(1,)]
    db.close()


def check(has_kernel: bool) -> None:
    assert kstem.has_kernel() == has_tagger_kernel() == has_kernel
    tops = {file.parts[0] for file in files("kstem") or ()}
    assert {top for top in tops if not top.endswith(".dist-info")} == {"kstem", ".."}, tops
    assert kstem.nouns("그는 그 학교에서 연구한다.") == ["학교", "연구"]
    assert set(kstem.query_terms("학교의")) <= set(kstem.index_terms("학교에서")) >= {"학교"}
    assert kstem.pos("학교에서")[0] == ("학교", "NNG")
    Path("문서.txt").write_text("학교에서 연구한다.\n", "cp949")
    command("audit", "문서.txt", "--html", "report.html")
    assert sum(file.size or 0 for file in files("kstem") or ()) < LARGEST_INSTALL
    if has_kernel and sys.platform == "linux":
        check_sqlite()
    if has_kernel:  # each takes seconds on the slow path
        assert command("stem", "--jobs", "2", text="학교에서\n").split() == ["학교"]
        command("index", "문서.txt", "--to", "index")
        assert "문서.txt" in command("search", "index", "학교의 연구")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        try:
            check(has_kernel="--slow-path" not in sys.argv)
        finally:
            os.chdir(os.pardir)  # Windows cannot remove the current folder
