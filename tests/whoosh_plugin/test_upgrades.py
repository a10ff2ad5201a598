"""An index keeps its compiled file, and so its terms, until `kstem upgrade`."""

import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest
from kstem.plugins.whoosh import KoreanAnalyzer, KoreanText, upgrade
from whoosh import fields, index, qparser, query
from whoosh.analysis import StopFilter
from whoosh.filedb.filestore import copy_to_ram

import kstem
from kstem._cli.main import main
from kstem._dictionary import opened

pytestmark = pytest.mark.filterwarnings("error::kstem.plugins.whoosh.StaleIndexWarning")
# The earlier file lists both halves of this word, and the built-in one neither.
WORD, HALF = "뷁쉙퓨로라이", "퓨로라이"


@pytest.fixture(scope="module")
def earlier(tmp_path_factory):
    folder = tmp_path_factory.mktemp("earlier")
    with tarfile.open(Path(__file__).parents[1] / "promises/kstem-0.2.0/stored.tar.xz") as archive:
        (folder / "small.kstem").write_bytes(archive.extractfile("small.kstem").read())
    return folder / "small.kstem"


@pytest.fixture
def before_upgrade(earlier, monkeypatch, tmp_path):
    """In this block the built-in file is an earlier one, which is gone afterwards."""
    monkeypatch.chdir(tmp_path)

    class Block:
        def __enter__(self):
            self.built_in, opened.BUILT_IN = opened.BUILT_IN, str(shutil.copy(earlier, "installed"))

        def __exit__(self, *_):
            opened.BUILT_IN = self.built_in
            Path("installed").unlink()

    assert HALF not in kstem.index_terms(WORD)
    return Block()


def make(folder, documents, **schema):
    Path(folder).mkdir()
    made = index.create_in(folder, fields.Schema(n=fields.STORED, **schema))
    for number, document in enumerate(documents):
        with made.writer() as writer:
            writer.merge = False
            writer.add_document(n=number, **document)


def find(ix, text, field="body"):
    ix = index.open_dir(ix) if isinstance(ix, str) else ix
    parsed = qparser.QueryParser(field, ix.schema).parse(text) if isinstance(text, str) else text
    with ix.searcher() as searcher:
        return sorted(hit["n"] for hit in searcher.search(parsed))


def test_a_moved_index_searches_and_grows_the_same_until_it_is_upgraded(before_upgrade):
    with before_upgrade:
        make("old", [{"body": f"{WORD}를"}], body=KoreanText(stored=True))
    shutil.move("old", "ix")
    with index.open_dir("ix").writer() as writer:
        writer.add_document(n=1, body=f"{WORD}가")
    assert find("ix", WORD) == find("ix", HALF) == [0, 1]
    assert find(copy_to_ram(index.open_dir("ix").storage).open_index(), WORD) == [0, 1]

    assert main(["upgrade", "ix"]) == 0
    assert (find("ix", WORD), find("ix", HALF)) == ([0, 1], [])
    assert len(list(Path("ix").glob("*.kstem"))) == 1
    assert upgrade(index.open_dir("ix")) == []


OWN_SCHEMA = f"""
from kstem.plugins.whoosh import KoreanText
from whoosh import fields, index, qparser
parser = qparser.QueryParser("body", fields.Schema(body=KoreanText()))
with index.open_dir("ix").searcher() as searcher:
    print(len(searcher.search(parser.parse({WORD + "를 학교"!a}))))
"""


def test_a_program_that_parses_with_its_own_schema_gets_the_kept_terms(before_upgrade):
    with before_upgrade:
        make("ix", [{"body": "뷁쉙 학교 퓨로라이"}], body=KoreanText())
    assert subprocess.check_output([sys.executable, "-c", OWN_SCHEMA], text=True) == "1\n"


def test_an_index_outlives_a_change_to_the_users_own_file(earlier, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(earlier, "mine.kstem")
    make(
        "ix", [{"body": WORD}], body=KoreanText(KoreanAnalyzer(compiled="mine.kstem"), stored=True)
    )
    Path("mine.kstem").unlink()
    assert upgrade(index.open_dir("ix")) == []
    shutil.copy(opened.BUILT_IN, "mine.kstem")
    assert find("ix", HALF) == [0]
    assert upgrade(index.open_dir("ix")) == ["body"]
    assert find("ix", HALF) == []


def test_an_upgrade_keeps_other_fields_filters_entries_and_deletions(before_upgrade):
    with before_upgrade:
        analyzer = KoreanAnalyzer(user_words=["붕붕이"]) | StopFilter(["공원"], minsize=1)
        documents = [
            {"body": f"{WORD} 붕붕이가 학교 공원", "note": WORD, "key": f"k{n}", "price": 10 - n}
            for n in range(3)
        ]
        make(
            "ix",
            documents,
            body=KoreanText(analyzer, stored=True, vector=True),
            note=KoreanText(analyzer),
            key=fields.ID,
            price=fields.NUMERIC(sortable=True),
        )
    ix = index.open_dir("ix")
    with ix.writer() as writer:
        writer.merge = False
        writer.delete_by_term("key", "k1")
    with pytest.raises(kstem.KstemError, match="body moved.*not store the text of note"):
        upgrade(ix)
    assert (find(ix, HALF), find(ix, HALF, "note")) == ([], [0, 2])
    assert find(ix, '"붕붕이 학교"') == [0, 2]
    assert find(ix, query.Term("body", "공원")) == []
    assert find(ix, "k2", "key") == find(ix, "[0 TO 8]", "price") == [2]
    with ix.searcher() as searcher:
        assert [hit["n"] for hit in searcher.search(query.Every(), sortedby="price")] == [2, 0]
        assert set(searcher.vector(0, "body").all_ids()) >= {"붕붕이", "학교"}
        assert HALF not in searcher.vector(0, "body").all_ids()


def test_an_upgrade_reaches_dynamic_fields(before_upgrade):
    with before_upgrade:
        schema = fields.Schema(n=fields.STORED)
        schema.add("*_ko", KoreanText(stored=True), glob=True)
        with index.create_in(".", schema).writer() as writer:
            writer.add_document(n=0, body_ko=WORD)
    assert upgrade(index.open_dir(".")) == ["body_ko"]
    assert (find(".", WORD, "body_ko"), find(".", HALF, "body_ko")) == ([0], [])


def test_an_index_folder_keeps_its_terms_through_updates_and_says_how_to_move(before_upgrade):
    with before_upgrade:
        kstem.Index("old").add({"id": 1, "text": WORD})
    shutil.move("old", "ix")
    changes = kstem.Index("ix", stop_words=["학교"]).add({"id": 2, "text": WORD})
    assert changes.notes[-1].endswith("with: kstem upgrade ix")
    ix = kstem.Index("ix")
    assert ix.search(HALF).total == 2
    assert (ix.upgrade(), ix.upgrade()) == (True, False)
    assert (ix.search(WORD).total, ix.search(HALF).total) == (2, 0)
    assert ix.add([]).notes == []
    assert len(list(Path("ix").glob("*.kstem"))) == 1
