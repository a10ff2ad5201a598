"""Runs the programs of docs/postgresql.md and its Korean twin, as the pages have them."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from kstem.plugins.postgresql import tsquery, tsvector

pytestmark = pytest.mark.postgresql

DOCS = Path(__file__).parents[2] / "docs"
DJANGO_PROJECT = """
import django.conf, django.db, psycopg.conninfo
parts = psycopg.conninfo.conninfo_to_dict(url)
database = {"NAME" if key == "dbname" else key.upper(): value for key, value in parts.items()}
django.conf.settings.configure(
    DATABASES={"default": {"ENGINE": "django.db.backends.postgresql", **database}},
    INSTALLED_APPS=["django.contrib.postgres"],
)
django.setup()
"""
DJANGO_MIGRATION = "with django.db.connection.schema_editor() as editor: editor.create_model(Note)"


def blocks(title, language):
    page = (DOCS / "postgresql.md").read_text("utf-8")
    section = re.split("\n##+ ", page.split(f"# {title}\n")[1])[0]
    return re.findall(f"```{language}\n(.*?)```", section, re.DOTALL)


@pytest.mark.parametrize("name", ["postgresql.md", "postgresql.ko.md"])
def test_the_sql_prints_what_the_page_says(server, new_database, name):
    page, database = (DOCS / name).read_text("utf-8"), new_database()
    examples = re.findall("```sql\n([^`]*)```\n\n```text\n([^`]*)```", page)
    assert len(examples) == 2
    for program, expected in examples:
        printed = server.run("psql", "-XAtq", "-v", "ON_ERROR_STOP=1", database, given=program)
        assert printed.strip() == expected.strip()


@pytest.mark.parametrize("title", ["psycopg", "SQLAlchemy", "Django"])
def test_a_recipe_needs_no_extension_and_no_privilege(server, new_database, title):
    role = title.lower()
    with server.connect() as connection:
        connection.execute(f"CREATE ROLE {role} LOGIN")
    parts = blocks(title, "python")
    if title == "Django":
        parts = [DJANGO_PROJECT, parts[0], DJANGO_MIGRATION, parts[1]]
    program = "\n".join([f"url = {server.url(new_database(f'OWNER {role}'), role)!r}", *parts])
    printed = subprocess.check_output([sys.executable, "-c", program], encoding="utf-8")
    assert printed == "['친구와 김치를 먹었다']\n"


def test_fusing_with_pgvector(database):
    if not database.execute("SELECT 1 FROM pg_available_extensions WHERE name = 'vector'").rowcount:
        pytest.skip("only the newer server has pgvector")
    database.execute("CREATE EXTENSION vector")
    database.execute("CREATE TABLE passages (id int, terms tsvector, embedding vector(2))")
    rows = [("버스", "[1,0]"), ("김치를 먹었다", "[1,1]"), ("김치", "[-1,0]"), ("학교", "[0,1]")]
    for number, (text, embedding) in enumerate(rows):
        row = [number, tsvector(text), embedding]
        database.execute("INSERT INTO passages VALUES (%s, %s::tsvector, %s::vector)", row)
    question = {"words": tsquery("김치는 어떻게 먹나요", "any"), "meaning": "[1,0]"}
    found = database.execute(blocks("With pgvector", "sql")[0], question)
    assert [number for number, _ in found] == [1, 2, 0, 3]
