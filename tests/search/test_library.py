"""`kstem.Index`."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import kstem


@pytest.fixture
def index(cli):
    return kstem.Index("ix")


def ids(hits):
    return sorted(hit.id for hit in hits)


def test_records_are_added_updated_and_deleted_by_id(index):
    assert len(index) == 0
    index.add({"id": n, "title": "소식", "text": "학교에서"} for n in range(3))
    changes = index.add(
        [{"id": 0, "title": "소식", "text": "학교에서"}], {"id": "1", "text": "공원"}
    )
    assert (changes.added, changes.updated, changes.unchanged) == (0, 1, 2)
    assert ids(index.search("학교")) == ["0", "2"]
    assert (index.delete(0, "1", "absent"), len(index)) == (2, 1)
    (hit,) = index.search("학교가")
    assert (hit.title, hit.source, hit.text) == ("소식", "", "학교에서")
    assert hit.html == "<mark>학교</mark>에서"


def test_files_and_folders_are_deleted_by_path_but_an_id_is_never_a_folder(cli, index):
    for name in ("docs/a.txt", "docs/b.txt", "docs/old/c.txt", "docs2/d.txt"):
        cli.write(name, "학교")
    index.add("docs", Path("docs2"), {"id": "docs", "text": "학교"})
    assert index.delete("docs", "", ".") == 1
    assert (
        index.delete("docs/a.txt") == index.delete("docs/old/") == index.delete(Path("docs")) == 1
    )
    assert [hit.title for hit in index.search("학교")] == ["d"]


def test_the_commands_and_the_library_share_an_index_and_its_options(cli):
    kstem.Index("ix", synonyms=["노트북, 랩톱"]).add({"id": "r", "text": "랩톱"})
    cli.index(cli.write("a.txt", "랩톱을"), "--prune")
    assert kstem.Index("ix").search("노트북", limit=1).total == 2
    assert "(id r, score" in cli.run("search", "ix", "노트북")


def test_bad_input_is_named_and_changes_nothing(index):
    with pytest.raises(kstem.KstemError, match="no index is here"):
        index.search("학교")
    index.add([])
    records = [{"id": 1, "text": "학교"}, {"text": "공원"}]
    with pytest.raises(kstem.InputError, match="<records>:2: the record has no field 'id'"):
        index.add(records)
    with pytest.raises(TypeError, match="a path or a mapping"):
        index.add([1])
    with pytest.raises(TypeError, match="synonym"):
        kstem.Index("ix", synonym=[])
    assert index.search("학교") == []
    with pytest.warns(UserWarning, match="skipped"):
        assert [error.line for error in index.add(records, skip_bad=True).skipped] == [2]
    assert len(index) == 1


WRITER = """
import kstem
for n in range(12):
    index = kstem.Index("ix", compounds=("parts", "whole")[n % 2])
    index.add({"id": id, "text": f"정보검색 v{n}"} for id in range(5))
"""


@pytest.mark.filterwarnings("error")
def test_threads_see_whole_commits_while_another_process_writes(index):
    index.add({"id": id, "text": "정보검색"} for id in range(5))

    def search_until_written(_):
        while writer.poll() is None:
            hits = index.search("정보검색", require_all=True)
            assert (len(hits), len({hit.text for hit in hits})) == (5, 1)

    command = [sys.executable, "-X", "utf8", "-c", WRITER]
    with subprocess.Popen(command) as writer, ThreadPoolExecutor(3) as pool:
        list(pool.map(search_until_written, range(3)))
    assert writer.returncode == 0


def test_threads_that_write_take_turns(index):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda n: index.add({"id": n, "text": "학교"}), range(4)))
    assert len(index) == 4
