"""What FTS5 does with the tokenizer, and what `kstem_query` makes of what a person types."""

import json
import sqlite3
from pathlib import Path

import apsw
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from benchmarks.sqlite_laws import trials
from tools.libkstem import option_pairs, without_ld
from tools.vectors import read_vectors

pytestmark = pytest.mark.sqlite
ERRORS = (sqlite3.Error, apsw.Error)
ROOT = Path(__file__).parents[2]
DOCUMENTS = [
    "그는 학교에서 정보검색을 연구했다",
    "개인정보를 보호하는 대학의 광고",
    "검색 결과와 정보",
    "c++ 강의는 3개월동안 30,000원, 문의 010-1234-5678",
    "개인 사정으로 메세지를 남겼다",
    '그는 "안녕"이라고 말했다',
]
ONE_DB = settings(suppress_health_check=[HealthCheck.function_scoped_fixture])


def create(db, documents=DOCUMENTS, tokenize="kstem", more=""):
    db.execute(f'CREATE VIRTUAL TABLE docs USING fts5(body, tokenize = "{tokenize}" {more})')
    db.executemany("INSERT INTO docs(rowid, body) VALUES (?, ?)", list(enumerate(documents)))
    return db


def column(db, sql, *values):
    return [row[0] for row in db.execute(sql, values).fetchall()]


def found(db, query, match="kstem_query(?)"):
    return column(db, f"SELECT rowid FROM docs WHERE docs MATCH {match} ORDER BY rowid", query)


@pytest.mark.parametrize(
    ("query", "rows"),
    [
        ("학교의", [0]),
        ("연구 학교", [0]),
        ("정보검색", [0]),
        ('"정보 검색"', [0]),
        ('"검색 정보"', []),
        ("3개월동안", [3]),
        ('"3개월 동안 3만 원"', [3]),
        ("남기다", [4]),
        ("개인정*", [1]),
        ("개인*", [1, 4]),
        ("학교에*", [0]),
        ("메세*", [4]),
        ("메시*", [4]),
        ('"보호하는 대"*', [1]),
        ("학교 OR 대학", [0, 1]),
        ("정보 NOT 학교", [1, 2]),
        ("NEAR(학교 연구, 2)", [0]),
        ("NEAR(학교 연구, 1)", []),
    ],
)
def test_plain_match(db, query, rows):
    assert found(create(db), query, "?") == rows


@pytest.mark.parametrize(
    ("query", "rows"),
    [
        ("학교의 연구", [0]),
        ("학교 광고", []),
        ("정보검색", [0, 2]),
        ('"정보 검색"', [0]),
        ("“정보 검색”", [0]),
        ('"정보 검색', [0, 2]),
        ("학교 OR 대학", [0, 1]),
        ("검색 학교 OR 대학", [0]),
        ("학교 OR 대학 광고 OR 결과", [1]),
        ("정보 -학교", [1, 2]),
        ("정보 -학교 -광고", [2]),
        ('정보 -"정보 검색"', [1, 2]),
        ("-학교", []),
        ("OR 학교 OR", [0]),
        ("학교 OR ?", [0]),
        ("학교 ! OR ?", [0]),
        ("그 ! 학교 OR 대학", [0, 1]),
        ("C++", [3]),
        ("010-1234-5678", [3]),
        ("3만 원", [3]),
        ("개인정* 광고", [1]),
        ('"안녕"이라고', [5]),
        ("body:학교", []),
        ("학교\0연구", [0]),
        ("", []),
        (None, []),
    ],
)
def test_typed_queries(db, query, rows):
    assert found(create(db), query) == rows


def test_any_word_ranks_the_best_match_first(db):
    sql = "SELECT rowid FROM docs(kstem_query(?, 'any')) ORDER BY rank"
    assert column(create(db), sql, "대학은 학교에서 연구하나?") == [0, 1]
    assert column(db, sql, "대학 학교 -광고") == [0]
    with pytest.raises(ERRORS, match="'all' or 'any'"):
        column(db, "SELECT kstem_query('학교', 'some')")


def test_typed_queries_take_the_options_of_each_table(db):
    create(db, ["정보검색", "정보와 검색"], "kstem compounds whole")
    assert found(db, "정보검색을") == found(db, "정보검색을", "kstem_query(?, 'any')") == [0]


def test_words_need_no_positions(db):
    assert found(create(db, more=", detail = none"), "정보검색 연구") == [0]


PIECES = [
    '"',
    "“",
    "-",
    "*",
    " ",
    " OR ",
    " AND ",
    "NOT",
    "(",
    ")",
    ":",
    "^",
    "+",
    "\x1e",
    "\0",
    "학교",
    "3",
]


@ONE_DB
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=14).map("".join))
def test_nothing_typed_is_a_syntax_error(db, query):
    if not column(db, "SELECT name FROM sqlite_master"):
        create(db)
    assert set(found(db, query)) <= set(found(db, query, "kstem_query(?, 'any')"))


def test_a_very_long_query(db):
    assert found(create(db), "학교 연구 " * 1000 + "-광고 " * 500) == [0]
    assert found(db, " OR ".join(["학교", "대학"] * 300)) == [0, 1]


def test_highlight_and_snippet(db):
    create(db, [*DOCUMENTS, "㍿ 서울 ½컵"])
    sql = "SELECT highlight(docs, 0, '[', ']') FROM docs(kstem_query(?))"
    assert column(db, sql, "학교 연구") == ["그는 [학교]에서 정보검색을 [연구]했다"]
    assert "[30,000원]" in column(db, sql, "3만원")[0]
    assert column(db, sql, "남기다") == ["개인 사정으로 메세지를 [남겼다]"]
    assert column(db, sql, "½컵")[0].replace("[", "").replace("]", "") == "㍿ 서울 ½컵"
    sql = "SELECT snippet(docs, 0, '[', ']', '…', 2) FROM docs(kstem_query(?))"
    assert column(db, sql, "광고") == ["…대학의 [광고]"]


def test_external_content_with_triggers(db):
    for sql in (
        "CREATE TABLE posts(id INTEGER PRIMARY KEY, body)",
        "CREATE VIRTUAL TABLE docs USING fts5(body, content = posts, content_rowid = id,"
        " tokenize = kstem, prefix = '1 2')",
        "CREATE TRIGGER added AFTER INSERT ON posts BEGIN"
        " INSERT INTO docs(rowid, body) VALUES (new.id, new.body); END",
        "CREATE TRIGGER changed AFTER UPDATE ON posts BEGIN"
        " INSERT INTO docs(docs, rowid, body) VALUES ('delete', old.id, old.body);"
        " INSERT INTO docs(rowid, body) VALUES (new.id, new.body); END",
    ):
        db.execute(sql)
    db.executemany("INSERT INTO posts VALUES (?, ?)", list(enumerate(DOCUMENTS)))
    db.execute("UPDATE posts SET body = '도서관에서 읽었다' WHERE id = 0")
    db.execute("INSERT INTO docs(docs, rank) VALUES ('integrity-check', 1)")
    assert (found(db, "학교"), found(db, "읽다"), found(db, "도서*")) == ([], [0], [0])


@ONE_DB
@given(st.lists(st.binary(max_size=4) | st.sampled_from(DOCUMENTS).map(str.encode), max_size=5))
def test_any_bytes_leave_a_sound_index(db, pieces):
    if not column(db, "SELECT name FROM sqlite_master"):
        create(db, more=", prefix = '1 2'")
    db.execute(
        "UPDATE docs SET body = CAST(? AS TEXT) WHERE rowid = 1", (b"".join(pieces) + b" x",)
    )
    db.execute("INSERT INTO docs(docs) VALUES ('integrity-check')")
    assert 1 in found(db, "x")


def test_a_long_document(db):
    create(db, ["학교에서 연구한다. " * 30_000 + "마지막 문장"])
    sql = "SELECT snippet(docs, 0, '[', ']', '', 2) FROM docs(kstem_query(?))"
    assert column(db, sql, '"마지막 문장"') == ["[마지막 문장]"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("compounds all", "compounds is parts, whole or both, not 'all'"),
        ("colour red", "there is no option 'colour'"),
        ("bigrams", "bigrams needs a value"),
        ("user_words missing", "missing: cannot be read"),
        ("compiled missing", "missing: cannot be read"),
    ],
)
def test_a_wrong_option_has_its_cause(db, arguments, cause):
    with pytest.raises(ERRORS):
        create(db, tokenize=f"kstem {arguments}")
    assert cause in column(db, "SELECT kstem_error()")[0]


def test_vectors(db, tmp_path):
    """The index holds a vector's index terms, and its query terms at the positions 0, 1, 2..."""
    for options in {json.dumps(vector["options"]) for vector in read_vectors()}:
        vectors = [vector for vector in read_vectors() if json.dumps(vector["options"]) == options]
        given = without_ld(json.loads(options), tmp_path)
        pairs = [
            (name.removesuffix("s") if isinstance(given[name], list) else name, value)
            for name, value in option_pairs(given)
        ]
        arguments = "".join(f" {name} '{value}'" for name, value in pairs)
        create(db, [vector["text"] for vector in vectors], "kstem" + arguments)
        db.execute("CREATE VIRTUAL TABLE terms USING fts5vocab(docs, instance)")
        for row, vector in enumerate(vectors):
            places = set(db.execute("SELECT term, offset FROM terms WHERE doc = ?", (row,)))
            terms = {term for term, _ in places if not term.endswith("\x1f")}
            assert terms == {token[0] for token in vector["index"]}, vector["text"]
            wanted = [t[0] for t in vector["query"] if t[4] not in ("compound", "bigram")]
            assert {(term, at) for at, term in enumerate(wanted)} <= places, vector["text"]
            phrase = '"' + vector["text"].replace('"', '""').replace("\0", " ") + '"'
            assert (row in found(db, phrase, "?")) == bool(wanted), vector["text"]
        db.execute("DROP TABLE terms")
        db.execute("DROP TABLE docs")


def test_copied_words_find_their_paragraph():
    paths = [*ROOT.glob("examples/documents/*.md"), *ROOT.glob("examples/documents/*.txt")]
    paragraphs = [line for path in sorted(paths) for line in path.read_text("utf-8").splitlines()]
    results = list(trials(paragraphs * 5))
    assert len(results) > 100
    assert [result for result in results if not result[2]] == []
