"""The analyzer as it lives on inside an index."""

import json
import os
import pickle
import shutil
import subprocess
import sys
import uuid
import warnings
from pathlib import Path

import kstem.plugins
import pytest
from kstem.plugins.whoosh import KoreanAnalyzer, KoreanTokenizer, StaleIndexWarning
from whoosh import query

import kstem

# As the first release writes it. Indexes hold this, so it must load for ever.
FIRST_PICKLE = (
    b"ckstem.plugins.whoosh\nKoreanAnalyzer\n)\x81(dVitems\n(l"
    b"ckstem.plugins.whoosh\nKoreanTokenizer\n)\x81(dVversion\nI1\nsVfingerprint\nVfirst\nsVstemmer\n"
    b'V{"bigrams": false, "cache_size": 131072, "compiled": null, "compounds": "whole", '
    b'"format": 1, "ld": [], "predicates": false, "stop_words": ["the"], "user_words": []}\nsbasb.'
)

SEARCH = """
import sys, kstem
from whoosh import index, qparser
ix = index.open_dir(sys.argv[1])
with ix.searcher() as searcher:
    hits = searcher.search(qparser.QueryParser("body", ix.schema).parse("붕붕이는"))
    print([hit["number"] for hit in hits], kstem.__file__)
"""


def test_an_index_opens_in_another_process_and_install_path_without_the_users_file(
    shelve, tmp_path
):
    words = tmp_path / "words.txt"
    words.write_text("붕붕이\n", encoding="utf-8")
    shelf = shelve(KoreanAnalyzer(user_words=words), ["학교에 갔다", "붕붕이가 왔다"])
    words.unlink()
    assert shelf.find(query.Term("body", "붕붕이")) == [1]
    package = Path(kstem.__file__).parent
    for stored in Path(shelf.folder).glob("*.toc"):
        assert os.fsencode(package.parent) not in stored.read_bytes()

    elsewhere = tmp_path / "elsewhere"
    shutil.copytree(package, elsewhere / "kstem")
    shutil.copytree(kstem.plugins.__path__[0], elsewhere / "kstem" / "plugins", dirs_exist_ok=True)
    moved = shutil.move(shelf.folder, tmp_path / "moved")
    command = [sys.executable, "-W", "error::UserWarning", "-c", SEARCH, moved]
    run = subprocess.run(command, cwd=elsewhere, capture_output=True, text=True)
    assert run.stdout.strip() == f"[1] {elsewhere / 'kstem' / '__init__.py'}", run.stderr


def test_a_pickle_is_small_and_its_copies_share_one_stemmer():
    analyzer = KoreanAnalyzer(compounds="both", user_words=["붕붕이"])
    data = pickle.dumps(analyzer)
    first, second = pickle.loads(data), pickle.loads(data)
    assert len(data) < 1000
    assert first == analyzer
    assert first.stemmer is second.stemmer


@pytest.mark.filterwarnings("ignore::kstem.plugins.whoosh.StaleIndexWarning")
def test_the_first_releases_pickle_still_loads():
    analyzer = pickle.loads(FIRST_PICKLE)
    assert [token.text for token in analyzer("the 정보검색을 배웠다")] == ["정보검색"]


def restored(**changes):
    tokenizer = KoreanTokenizer.__new__(KoreanTokenizer)
    tokenizer.__setstate__(KoreanTokenizer().__getstate__() | changes)
    return tokenizer


def test_a_newer_pickle_asks_for_an_upgrade():
    with pytest.raises(kstem.KstemError, match="upgrade kstem"):
        restored(version=2)


def test_a_lost_compiled_file_does_not_lock_the_index(tmp_path):
    state = kstem.Stemmer(compounds="whole").__getstate__() | {
        "compiled": str(tmp_path / "lost.kstem")
    }
    fingerprint = kstem.Stemmer(compounds="whole").fingerprint
    with pytest.warns(RuntimeWarning, match="built-in data.*lost.kstem"):
        tokenizer = restored(stemmer=json.dumps(state), fingerprint=fingerprint)
    assert [token.text for token in tokenizer("정보검색을")] == ["정보검색"]


@pytest.fixture
def stale_shelf(shelve, monkeypatch):
    old = uuid.uuid4().hex  # each fingerprint warns once in a process
    with monkeypatch.context() as patch:
        patch.setattr(kstem.Stemmer, "fingerprint", property(lambda _: old))
        return shelve(KoreanAnalyzer(), ["학교에서 연구한다"])


def test_an_index_of_another_fingerprint_searches_with_one_warning(stale_shelf):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert stale_shelf.find("학교가") == [0]
        assert stale_shelf.find('"학교 연구"') == [0]
    (warning,) = [each for each in caught if each.category is StaleIndexWarning]
    assert str(warning.message).endswith(f"with: kstem upgrade {stale_shelf.folder}")


def test_adding_documents_does_not_hide_that_an_index_is_stale_but_rebuilding_ends_it(
    stale_shelf, shelve
):
    with pytest.warns(StaleIndexWarning), stale_shelf.open().writer() as writer:
        writer.add_document(number=1, body="공원")
    old = stale_shelf.open().schema["body"].analyzer
    assert old[0].__getstate__()["fingerprint"] != old.stemmer.fingerprint
    new = shelve(KoreanAnalyzer(stemmer=old.stemmer), ["공원"]).open().schema["body"].analyzer
    assert new[0].__getstate__()["fingerprint"] == old.stemmer.fingerprint
