"""User words, stop words and synonyms in the `tokenize` argument."""

import sqlite3
import unicodedata

import apsw
import pytest

pytestmark = pytest.mark.sqlite
ERRORS = (sqlite3.Error, apsw.Error)
SYNONYMS = "# 가게\n노트북, 랩탑\n\n휴대폰, 똠방폰\n"


def create(db, arguments, *documents):
    db.execute(f'CREATE VIRTUAL TABLE docs USING fts5(body, tokenize = "kstem {arguments}")')
    db.executemany("INSERT INTO docs(rowid, body) VALUES (?, ?)", list(enumerate(documents)))


def found(db, query):
    return [row for (row,) in db.execute("SELECT rowid FROM docs(kstem_query(?))", (query,))]


def test_lines_in_the_argument(db):
    arguments = "user_word 즈믈란은 user_word '반지의 제왕' synonym '노트북, 랩탑' stop_word 추천"
    create(db, arguments, "랩탑으로 반지의 제왕을 봤다", "즈믈란은이 좋다")
    assert found(db, "노트북") == found(db, "반지의제왕") == found(db, "반지의 제왕") == [0]
    assert found(db, "추천 노트북") == found(db, '"노트북 추천 반지의 제왕"') == [0]
    assert found(db, "추천 노트북 OR 즈믈란은") == [0, 1]
    assert found(db, "추천") == []


@pytest.mark.parametrize(
    "saved",
    [
        SYNONYMS.encode("cp949"),
        SYNONYMS.encode("utf-16"),
        SYNONYMS.replace("\n", "\r\n").encode("utf-8-sig"),
        unicodedata.normalize("NFD", SYNONYMS).encode(),
        "휴대폰, 똠방폰\n노트북, 랩탑".encode(),
    ],
    ids=["CP949", "UTF-16", "BOM and CRLF", "NFD", "other order"],
)
def test_a_list_saved_another_way_needs_no_rebuild(connect, tmp_path, saved):
    path = tmp_path / "동의어.txt"
    path.write_text(SYNONYMS, "utf-8")
    create(connect(tmp_path / "docs.db"), f"synonyms '{path}'", "랩탑")
    path.write_bytes(saved)
    db = connect(tmp_path / "docs.db")
    db.execute("UPDATE docs SET body = '똠방폰을 샀다'")
    assert found(db, "휴대폰") == [0]


def test_an_edited_list_needs_a_rebuild(connect, tmp_path):
    path = tmp_path / "synonyms.txt"
    path.write_text(SYNONYMS, "utf-8")
    create(connect(tmp_path / "docs.db"), f"synonyms '{path}'", "랩탑")
    path.write_text("컴퓨터, 랩탑\n", "utf-8")
    db = connect(tmp_path / "docs.db")
    with pytest.raises(ERRORS, match="rebuild"):
        db.execute("DELETE FROM docs")
    assert (found(db, "노트북"), found(db, "컴퓨터")) == ([0], [])
    db.execute("INSERT INTO docs(docs) VALUES ('rebuild')")
    assert (found(db, "노트북"), found(db, "컴퓨터")) == ([], [0])


def test_a_wrong_line_is_named(db, tmp_path):
    (tmp_path / "list.txt").write_text("가, 나\n다 => 라 => 마\n", "utf-8")
    with pytest.raises(ERRORS):
        create(db, f"synonyms '{tmp_path / 'list.txt'}'")
    assert "list.txt: synonyms:2: " in db.execute("SELECT kstem_error()").fetchall()[0][0]
