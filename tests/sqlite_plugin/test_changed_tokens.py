"""A table whose dictionary or lists have changed refuses writes until it is rebuilt."""

import os
import shutil
import sqlite3

import apsw
import pytest

from kstem._dictionary.compiled.container import BUILT_IN
from tools.releases import built_release

pytestmark = pytest.mark.sqlite
ERRORS = (sqlite3.Error, apsw.Error)
TEXT = "학교에서 정보검색을 연구했다"


class Upgrade:
    """A database on release 0.2's dictionary, which `run` replaces with today's."""

    def __init__(self, connect, folder):
        self.connect, self.folder = connect, folder
        self.dictionary = folder / "korean.kstem"
        self.dictionary.symlink_to(built_release("0.2.0") / "kstem/_data/korean.kstem")
        self.tokenize = f"tokenize = \"kstem compiled '{self.dictionary}'\""
        self.old = connect(folder / "docs.db")

    def create(self, name="docs", more=""):
        self.old.execute(f"CREATE VIRTUAL TABLE {name} USING fts5(body, {self.tokenize} {more})")
        self.old.execute(f"INSERT INTO {name}(rowid, body) VALUES (1, ?)", (TEXT,))

    def run(self):
        shutil.copy(BUILT_IN, self.folder / "new")
        os.replace(self.folder / "new", self.dictionary)
        return self.connect(self.folder / "docs.db")


@pytest.fixture
def upgrade(connect, tmp_path):
    return Upgrade(connect, tmp_path)


def refusal(db, sql):
    """The command that the error gives."""
    with pytest.raises(ERRORS, match="rebuild it with: ") as raised:
        db.execute(sql)
    return str(raised.value).partition("rebuild it with: ")[2]


def count(db, rows):
    return db.execute(f"SELECT count(*) FROM {rows}").fetchall()[0][0]


@pytest.mark.parametrize(
    "write",
    ["INSERT INTO docs VALUES ('학교')", "DELETE FROM docs", "UPDATE docs SET body = '대학'"],
)
def test_a_write_is_refused_and_changes_nothing(upgrade, write):
    upgrade.create()
    db = upgrade.run()
    command = refusal(db, write)
    db.execute("BEGIN")
    assert refusal(db, write) == command
    assert not db.in_transaction
    assert command == "INSERT INTO docs(docs) VALUES('rebuild')"
    assert db.execute("SELECT body FROM docs").fetchall() == [(TEXT,)]
    assert count(db, "docs(kstem_query('학교'))") == 1
    upgrade.old.execute("INSERT INTO docs(docs) VALUES ('integrity-check')")
    db.execute(command)
    db.execute(write)
    db.execute("INSERT INTO docs(docs) VALUES ('integrity-check')")


def test_each_table_is_rebuilt_on_its_own(upgrade):
    upgrade.create()
    upgrade.create('"새 글"')
    db = upgrade.run()
    db.execute(refusal(db, 'DELETE FROM "새 글"'))
    db.execute('DELETE FROM "새 글"')
    db.execute("ALTER TABLE docs RENAME TO posts")
    assert refusal(db, "DELETE FROM posts") == "INSERT INTO posts(posts) VALUES('rebuild')"
    db.execute("DROP TABLE posts")


def test_an_attached_table(upgrade, connect, tmp_path):
    upgrade.create()
    upgrade.run()
    db = connect()
    db.execute("ATTACH ? AS other", (str(tmp_path / "docs.db"),))
    db.execute(refusal(db, "DELETE FROM other.docs"))
    db.execute("DELETE FROM other.docs")
    assert count(db, "other.docs") == 0


def test_an_older_process_cannot_write_after_the_rebuild(upgrade):
    upgrade.create()
    upgrade.run().execute("INSERT INTO docs(docs) VALUES ('rebuild')")
    assert refusal(upgrade.old, "DELETE FROM docs")


def test_a_rebuild_that_is_rolled_back_does_not_count(upgrade):
    upgrade.create()
    db = upgrade.run()
    for sql in ("BEGIN", "INSERT INTO docs(docs) VALUES ('rebuild')", "ROLLBACK"):
        db.execute(sql)
    assert refusal(db, "DELETE FROM docs")


def test_a_trigger_on_the_last_row_of_external_content(upgrade):
    upgrade.old.execute("CREATE TABLE docs_content(id INTEGER PRIMARY KEY, body)")
    upgrade.old.execute("INSERT INTO docs_content VALUES (1, ?)", (TEXT,))
    upgrade.create(more=", content = docs_content, content_rowid = id")
    upgrade.old.execute(
        "CREATE TRIGGER removed AFTER DELETE ON docs_content BEGIN"
        " INSERT INTO docs(docs, rowid, body) VALUES ('delete', old.id, old.body); END"
    )
    db = upgrade.run()
    assert refusal(db, "DELETE FROM docs_content")
    assert count(db, "docs_content") == 1


def test_an_empty_table_needs_no_rebuild(upgrade):
    upgrade.old.execute(f"CREATE VIRTUAL TABLE docs USING fts5(body, {upgrade.tokenize})")
    db = upgrade.run()
    db.execute("INSERT INTO docs VALUES ('학교')")
    assert count(db, "docs('학교')") == 1
