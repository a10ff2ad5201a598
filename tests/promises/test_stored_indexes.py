"""Indexes that a release made still find what they found, and still take documents."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from whoosh import index, qparser

from kstem._cli.main import main
from kstem._io.folders import INDEX_MARKER
from kstem._search.store import Store

pytestmark = [
    pytest.mark.usefixtures("stored"),
    pytest.mark.filterwarnings("ignore::kstem.plugins.whoosh.StaleIndexWarning"),
    pytest.mark.filterwarnings("error:cannot use the index's compiled file"),
]

WHOOSH = ["stored", "unstored", "user-files", "both-bigrams", "whole", "compiled"]
FOLDERS = ["index-default", "index-user-files"]
ADDED = {"id": "added", "title": "새 글", "text": "도서관에서 재미있는 운동화 메세지를 읽었다"}
WORDS_ADDED = ["도서관", "재미있는", "운동화를", "메세지"]


def assert_finds_as_then(search, then):
    now = {query: search(query) for query in then}
    assert {query: lost for query in then if (lost := set(then[query]) - now[query])} == {}
    assert not any("unrelated" in found for found in now.values())
    assert "retrieval" not in now['"검색 정보"']


def whoosh_search(opened):
    def search(query):
        parsed = qparser.QueryParser("text", opened.schema).parse(query)
        with opened.searcher() as searcher:
            return {hit["id"] for hit in searcher.search(parsed, limit=None)}

    return search


@pytest.mark.parametrize("name", WHOOSH)
def test_a_whoosh_index_finds_what_it_found_before_and_after_an_addition(name, answers):
    folder = f"whoosh-{name}"
    opened = index.open_dir(folder)
    assert_finds_as_then(whoosh_search(opened), answers["whoosh"][folder])

    with opened.writer() as writer:  # this stores the analyzer again
        writer.add_document(id=ADDED["id"], text=ADDED["text"])
    search = whoosh_search(index.open_dir(folder))
    assert_finds_as_then(search, answers["whoosh"][folder])
    assert [word for word in WORDS_ADDED if "added" not in search(word)] == []


def test_a_whoosh_index_highlights_its_stored_text():
    opened = index.open_dir("whoosh-stored")
    with opened.searcher() as searcher:
        (hit,) = searcher.search(qparser.QueryParser("text", opened.schema).parse("공원"))
        assert ">공원</b>에서" in hit.highlights("text")


@pytest.fixture
def hits(capsys):
    def search(folder, query):
        capsys.readouterr()
        assert main(["search", "--json", "--all", "-n", "99", "--", folder, query]) == 0
        return {hit["id"]: hit for hit in json.loads(capsys.readouterr().out)["hits"]}

    return search


@pytest.mark.parametrize("folder", FOLDERS)
def test_an_index_folder_finds_what_it_found(folder, answers, hits):
    assert_finds_as_then(lambda query: set(hits(folder, query)), answers["folders"][folder])
    hit = hits(folder, "공원")["exercise"]
    assert (hit["title"], hit["line"]) == ("아침 운동", 4)
    assert "<mark>공원</mark>에서" in hit["html"]


@pytest.mark.parametrize("folder", FOLDERS)
def test_an_index_folder_is_updated_and_keeps_its_documents(folder, hits):
    before = set(hits(folder, "*"))
    Path("more.jsonl").write_text(json.dumps(ADDED) + "\n", "utf-8")
    assert main(["index", "more.jsonl", "--to", folder]) == 0
    assert set(hits(folder, "*")) == before | {"added"}
    for word, old in zip(WORDS_ADDED, ["library", "film", "shoes", "message"], strict=True):
        assert set(hits(folder, word)) >= {"added", old}


def test_an_updated_index_folder_keeps_its_user_files(hits):
    assert main(["index", "--to", "index-user-files"]) == 0
    assert "<mark>킹받" in hits("index-user-files", "킹받아서")["names"]["html"]
    assert not hits("index-user-files", "경우")


@pytest.mark.parametrize("folder", FOLDERS)
def test_an_index_folder_keeps_the_old_terms_until_it_is_moved_as_the_warning_says(
    folder, answers, hits, capsys
):
    assert main(["index", "--to", folder]) == 0
    assert Store(folder).stemmer.conventions == 1
    command = capsys.readouterr().err.split("with: kstem ")[-1].split()
    assert_finds_as_then(lambda query: set(hits(folder, query)), answers["folders"][folder])
    before = set(hits(folder, "*"))

    assert main(command) == 0
    assert "0.1" not in capsys.readouterr().err
    assert Store(folder).stemmer.conventions == 2
    assert json.loads(Path(folder, INDEX_MARKER).read_text())["format"] == 3
    assert set(hits(folder, "*")) == before
    assert "shoes" in hits(folder, "운동화")
    assert bool(hits(folder, "경우")) == (folder == "index-default")


OWN_SCHEMA = """
from kstem.plugins.whoosh import KoreanAnalyzer
from whoosh import fields, index, qparser
parser = qparser.QueryParser("text", fields.Schema(text=fields.TEXT(analyzer=KoreanAnalyzer())))
with index.open_dir("whoosh-unstored").searcher() as searcher:
    print(*(hit["id"] for hit in searcher.search(parser.parse("도서관에서"))))
"""


def test_a_program_that_parses_with_its_own_schema_still_finds():
    command = [sys.executable, "-X", "utf8", "-c", OWN_SCHEMA]
    run = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert "library" in run.stdout.split(), run.stderr
    assert "conventions=1" in run.stderr
    assert "kstem upgrade" in run.stderr


def test_a_whoosh_index_moves_to_the_new_terms_with_one_command():
    old = index.open_dir("whoosh-stored")
    count = old.doc_count()
    assert not whoosh_search(old)("도서관*")
    assert main(["upgrade", "whoosh-stored"]) == 0
    new = index.open_dir("whoosh-stored")
    assert new.doc_count() == count
    assert "library" in whoosh_search(new)("도서관*")
