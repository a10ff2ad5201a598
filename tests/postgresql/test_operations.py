"""Upgrades, dumps, workers, cancelling, encodings and privileges."""

import itertools
import json

import pytest

import kstem
from kstem._cli.main import main

pytestmark = pytest.mark.postgresql

TABLES = """
SELECT kstem_define('shop', '{"synonyms": ["노트북, 랩탑"]}');
CREATE TABLE docs (body text, terms tsvector GENERATED ALWAYS AS (kstem_tsvector(body)) STORED);
CREATE INDEX ON docs USING gin (terms);
CREATE INDEX ON docs USING gin (kstem_tsvector(body, shop()));
INSERT INTO docs VALUES ('학교에서 노트북을 샀다');
"""


@pytest.fixture
def errors():
    import psycopg

    return psycopg.errors


def value(connection, query, *values):
    return connection.execute(query, values or None).fetchone()[0]


def assert_searchable(connection):
    connection.execute("SET enable_seqscan = off")
    count = "SELECT count(*) FROM docs WHERE "
    assert value(connection, count + "terms @@ kstem_tsquery('학교')") == 1
    defined = "kstem_tsvector(body, shop()) @@ kstem_tsquery('학교 랩탑', settings => shop())"
    assert value(connection, count + defined) == 1


@pytest.fixture
def upgrade(tmp_path):
    """Installs a dictionary with other terms, in which 학교 is a stop word, and gives its name."""
    (tmp_path / "stop.txt").write_text("학교\n", "utf-8")
    path = tmp_path / "next.kstem"
    assert main(["compile", "--stop-words", str(tmp_path / "stop.txt"), "-o", str(path)]) == 0
    changed = []

    def install(server):
        changed.append((server.dictionaries / "newest", kstem.Stemmer().fingerprint))
        server.install(f"DICTIONARY={path}", goal="install-dictionary")
        return kstem.Stemmer(compiled=path).fingerprint

    yield install
    for newest, name in changed:
        if newest.exists():
            newest.write_text(name)


def test_a_newer_dictionary_changes_no_database_until_it_is_asked_for(server, database, upgrade):
    database.execute(TABLES)
    newer = upgrade(server)
    with server.connect(database.info.dbname) as later:
        assert_searchable(later)
        assert value(later, "SELECT kstem_dictionary()") == kstem.Stemmer().fingerprint
        later.execute("SELECT kstem_define('next', '{}')")
        assert value(later, "SELECT next()") == {"dictionary": newer}
        assert value(later, "SELECT kstem_tsvector('학교', next())") == ""


def test_dump_and_restore(server, database, new_database, upgrade):
    database.execute(TABLES)
    dump = server.run("pg_dump", database.info.dbname)
    restore = ["psql", "-X", "-v", "ON_ERROR_STOP=1"]
    server.run(*restore, same := new_database(), given=dump)
    with server.connect(same) as restored:
        assert_searchable(restored)
    upgrade(server)
    server.run(*restore, newer := new_database(), given=dump)
    with server.connect(newer) as restored:
        assert value(restored, "SELECT terms = kstem_tsvector(body) FROM docs")
        assert value(restored, "SELECT shop()") == value(database, "SELECT shop()")
        assert "'학교'" in value(restored, "SELECT kstem_tsvector('학교', shop())")


def test_pg_upgrade_keeps_the_dictionary_and_names_a_missing_one(server, upgrade, errors):
    from tools.postgresql_server import installed

    with installed(server.version) as old, installed(server.version) as new:
        old.start()
        with old.connect() as connection:
            connection.execute(f"CREATE EXTENSION kstem; {TABLES}")
        old.stop()
        upgrade(new)
        name = f"{kstem.Stemmer().fingerprint}.kstem"
        folders = ["-b", old.bin, "-B", new.bin, "-d", old.data, "-D", new.data]
        new.run("pg_upgrade", *folders, "-p", str(old.port), "-P", str(new.port), "--no-sync")
        new.start()
        with new.connect() as connection:
            moved = (new.dictionaries / name).replace(new.dictionaries / "moved")
            try:
                with pytest.raises(errors.UndefinedFile, match=name):
                    connection.execute("INSERT INTO docs VALUES ('김치')")
            finally:
                moved.replace(new.dictionaries / name)
            assert_searchable(connection)


def test_defined_settings_cannot_change_under_an_index(database, errors):
    database.execute(TABLES)
    database.execute("""SELECT kstem_define('shop', '{"synonyms": ["노트북, 랩탑"]}')""")
    with pytest.raises(errors.DuplicateFunction, match="under a new name"):
        database.execute("""SELECT kstem_define('shop', '{"synonyms": ["노트북, 컴퓨터"]}')""")
    with pytest.raises(errors.DependentObjectsStillExist):
        database.execute("DROP FUNCTION shop")
    assert_searchable(database)


def test_names_and_lists_stay_text(database):
    settings = {"stop_words": ["it's", "$$", "a\\b"], "bigrams": True, "synonyms": None}
    database.execute('CREATE SCHEMA "My shop"')
    database.execute("SELECT kstem_define(%s, %s)", ['"My shop"."a;b"', json.dumps(settings)])
    assert value(database, """SELECT "My shop"."a;b"() - 'dictionary'""") == settings


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ([], "must be a JSON object"),
        ({"compounds": "all"}, "parts, whole or both"),
        ({"colour": 1}, "no option 'colour'"),
        ({"user_words": {"a": 1}}, "an array of lines"),
        ({"synonyms": ["노트북, 랩탑", "가방 =>"]}, "synonyms.*2"),
        ({"dictionary": "../kstem/newest"}, "16 hexadecimal digits"),
    ],
)
def test_wrong_settings_are_named(ask, errors, settings, message):
    with pytest.raises(errors.InvalidParameterValue, match=message):
        ask("SELECT kstem_define('wrong', %s)", json.dumps(settings))


def test_a_skipped_row_is_a_warning(database):
    notices = []
    database.add_notice_handler(lambda notice: notices.append(notice.message_primary))
    words = [*(f"즈믈{syllable}" for syllable in "가나다라마바사자차카타파"), ["즈믈거리", "VV"]]
    database.execute("SELECT kstem_tsvector('', %s)", [json.dumps({"user_words": words})])
    assert ["13" in notice for notice in notices] == [True]


def test_more_settings_than_a_process_keeps(ask):
    query = """SELECT bool_and(NOT kstem_tsvector(word, jsonb_build_object('stop_words', word))
        @@ word::tsquery AND kstem_tsvector(word) @@ word::tsquery)
        FROM generate_series(0, 59) AS n, repeat(chr(97 + n %% 20), 3) AS word"""
    assert ask(query)


def test_a_damaged_dictionary_is_an_error(server, ask, errors):
    content = bytearray(next(server.dictionaries.glob("*.kstem")).read_bytes())
    content[len(content) // 2] ^= 1
    (path := server.dictionaries / f"{'0' * 16}.kstem").write_bytes(content)
    with pytest.raises(errors.ConfigFileError, match="checksum"):
        ask("SELECT kstem_tsvector('학교', %s)", json.dumps({"dictionary": path.stem}))
    path.unlink()


def test_parallel_workers(database):
    database.execute(TABLES)
    database.execute("INSERT INTO docs SELECT '노트북을 ' || n FROM generate_series(1, 5000) AS n")
    for setting in ("parallel_setup_cost", "min_parallel_table_scan_size", "enable_bitmapscan"):
        database.execute(f"SET {setting} = 0")
    database.execute("SET parallel_leader_participation = off")
    query = """SELECT count(*) FROM docs WHERE kstem_tsvector(body, shop()) @@ kstem_tsquery('랩탑')
        AND kstem_headline(body, '노트북') LIKE '%<b>%'"""
    assert "Workers Launched: 2" in str(database.execute(f"EXPLAIN ANALYZE {query}").fetchall())
    assert value(database, query) == 5001


@pytest.mark.parametrize("call", ["kstem_tsvector(text)", "kstem_headline(text, '학교')"])
def test_a_cancelled_query_leaves_the_session_sound(database, errors, call):
    database.execute("SET statement_timeout = '300ms'")
    with pytest.raises(errors.QueryCanceled):
        database.execute(f"SELECT {call} FROM repeat('즈믈란티카학교에서먹', 3000000) AS text")
    database.execute("RESET statement_timeout")
    assert value(database, "SELECT kstem_tsvector('김치를')") == "'김치':1"


def test_a_vector_over_a_megabyte_is_postgresqls_own_error(ask, errors):
    words = map("".join, itertools.product("abcdefghijk", repeat=3))
    with pytest.raises(errors.ProgramLimitExceeded, match="too long for tsvector"):
        ask("SELECT kstem_tsvector(%s)", " ".join(word * 300 for word in words))


@pytest.mark.parametrize("encoding", ["EUC_KR", "SQL_ASCII"])
def test_another_encoding_is_refused(server, new_database, errors, encoding):
    name = new_database(f"TEMPLATE template0 ENCODING '{encoding}' LOCALE 'C'")
    with server.connect(name) as other, pytest.raises(errors.FeatureNotSupported, match=encoding):
        other.execute("CREATE EXTENSION kstem")


def test_a_client_in_another_encoding(database):
    database.execute("SET client_encoding = 'UHC'")
    assert value(database, "SELECT kstem_headline('학교에서', '학교')") == "<b>학교</b>에서"


def test_an_ordinary_role_installs_it_in_any_schema_and_reads_no_file(server, new_database):
    with server.connect() as connection:
        connection.execute("CREATE ROLE ordinary LOGIN")
    (path := server.folder / "stop.txt").write_text("학교\n", "utf-8")
    with server.connect(new_database("OWNER ordinary"), "ordinary") as own:
        own.execute("CREATE SCHEMA korean; CREATE EXTENSION kstem SCHEMA korean")
        own.execute(
            "SELECT korean.kstem_define('mine', %s)", [json.dumps({"stop_words": f"{path}"})]
        )
        assert value(own, "SELECT korean.kstem_tsvector('학교', mine())") == "'학교':1"
