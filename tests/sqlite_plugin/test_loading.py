"""The ways in: `load`, and dist/kstem_sqlite.so in the shell, apsw and better-sqlite3."""

import ctypes
import re
import shutil
import sqlite3
import subprocess
from pathlib import Path

import apsw
import pytest
from kstem.plugins.sqlite import load

from kstem import KstemError
from tools.libkstem import DIST

pytestmark = pytest.mark.sqlite
ROOT = Path(__file__).parents[2]
EXTENSION = DIST / "kstem_sqlite.so"
CREATE = """CREATE VIRTUAL TABLE docs USING fts5(body, tokenize = 'kstem');
INSERT INTO docs VALUES ('학교에서 연구한다');"""
SEARCH = "SELECT highlight(docs, 0, '[', ']') FROM docs(kstem_query('학교의'));"


def shell(commands, *arguments, folder=ROOT):
    program = ["sqlite3", "-bail", *arguments]
    return subprocess.check_output(program, input=commands, cwd=folder, encoding="utf-8")


def test_the_file_needs_no_other_and_survives_a_dump(tmp_path):
    shutil.copy(EXTENSION, tmp_path)
    dump = shell(f".load ./kstem_sqlite\n{CREATE}\n.dump", folder=tmp_path)
    shell(dump, "restored.db", folder=tmp_path)
    commands = f".load ./kstem_sqlite\nUPDATE docs SET body = '학교로';\n{SEARCH}"
    assert shell(commands, "restored.db", folder=tmp_path) == "[학교]로\n"


def test_the_file_and_the_wheel_write_the_same_table(tmp_path):
    db = apsw.Connection(str(tmp_path / "docs.db"))
    db.enable_load_extension(True)
    db.load_extension(str(EXTENSION))
    db.execute(CREATE)
    other = sqlite3.connect(tmp_path / "docs.db")
    load(other)
    with other:
        other.execute("UPDATE docs SET body = '학교로'")
    assert db.execute(SEARCH).fetchall() == [("[학교]로",)]
    other.close()


@pytest.mark.skipif(
    not (ROOT / "build/sqlite/node_modules/better-sqlite3").exists(),
    reason="make test-better-sqlite3 installs it",
)
def test_better_sqlite3():
    script = """const [extension, create, search] = process.argv.slice(1);
    const db = require("better-sqlite3")(":memory:");
    db.loadExtension(extension);
    db.exec(create);
    console.log(db.prepare(search).pluck().get());"""
    program = ["node", "-e", script, EXTENSION, CREATE, SEARCH]
    output = subprocess.check_output(program, cwd=ROOT / "build/sqlite", encoding="utf-8")
    assert output == "[학교]에서 연구한다\n"


@pytest.mark.parametrize("page", ["sqlite.md", "sqlite.ko.md"])
def test_the_first_steps_of_the_manual(page):
    text = (ROOT / "docs" / page).read_text("utf-8")
    commands, result = re.search(r"```sql\n(.*?)```.*?```text\n(.*?)```", text, re.DOTALL).groups()
    assert shell(commands) == result


def test_loading_twice_is_harmless_and_leaves_other_extensions_barred(db):
    load(db)
    assert db.execute("SELECT kstem_error()").fetchall() == [(None,)]
    with pytest.raises((sqlite3.Error, apsw.Error), match="not authorized"):
        db.execute("SELECT load_extension('missing')")


def test_a_closed_connection_and_a_wrong_argument():
    db = sqlite3.connect(":memory:")
    db.close()
    with pytest.raises(sqlite3.ProgrammingError, match="closed"):
        load(db)
    with pytest.raises(TypeError, match="not str"):
        load("docs.db")


def test_a_sqlite_without_extensions(monkeypatch):
    class Unable(sqlite3.Connection):
        enable_load_extension = property()

    load(sqlite3.connect(":memory:"))
    monkeypatch.setattr(ctypes, "CDLL", lambda path: object())
    with pytest.raises(KstemError, match=r"cannot load extensions.*apsw"):
        load(sqlite3.connect(":memory:", factory=Unable))
