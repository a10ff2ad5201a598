"""Indexing again, and runs that go wrong."""

import errno
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from whoosh.writing import SegmentWriter

import kstem
from kstem._search.store import open_for_update


@pytest.fixture
def docs(cli):
    cli.write("docs/a.txt", "학교")
    cli.write("docs/b.jsonl", [{"id": 1, "text": "공원"}, {"id": 2, "text": "정보검색"}])
    cli.index("docs")


def index_files():
    return {path.name: path.read_bytes() for path in Path("ix").iterdir() if path.is_file()}


def test_indexing_again_by_any_spelling_writes_nothing(cli, docs):
    before = index_files()
    out = cli.index("./docs/", Path("docs/a.txt").absolute(), "docs/../docs/b.jsonl")
    assert out == "3 documents in ix: 0 added, 0 updated, 0 removed, 3 unchanged.\n"
    assert index_files() == before


def test_changes_additions_and_deletions_are_followed(cli, docs):
    os.remove("docs/a.txt")
    cli.write("docs/b.jsonl", [{"id": 1, "text": "버스"}])
    cli.write("docs/c.md", "김치")
    assert "1 added, 1 updated, 2 removed, 0 unchanged" in cli.index("docs")
    assert cli.snippets() == ["김치", "버스"]
    assert cli.snippets("학교 공원 정보") == []


def test_an_index_may_be_emptied_and_filled_again(cli, docs):
    shutil.rmtree("docs")
    os.mkdir("docs")
    cli.index("docs")
    assert cli.snippets('* 학교 학* "학교 공원"') == []
    cli.index(cli.write("docs/a.txt", "버스"))
    assert cli.snippets() == ["버스"]


def test_many_small_updates_keep_one_copy_of_each_document(cli):
    cli.index(cli.write("many.jsonl", [{"text": "공원 버스"}] * 40))
    for number in range(9):
        cli.write(f"docs/{number}.txt", f"학교 김치 {number}")
        cli.write("docs/last.txt", f"친구 {number}")
        cli.index("docs")
        assert cli.snippets('"학교 김치"') == [f"학교 김치 {n}" for n in range(number + 1)]
        assert cli.snippets("친*") == [f"친구 {number}"]
    assert len(cli.snippets("NOT 코끼리")) == 50


def test_other_documents_stay_until_they_are_pruned(cli, docs):
    shutil.rmtree("docs")
    cli.index(cli.write("docs2/c.txt", "김치").parent)
    assert "no longer exist: 3; --prune" in cli.err
    assert len(cli.snippets()) == 4
    cli.index("--prune")
    assert cli.snippets() == ["김치"]


def test_a_copied_project_does_not_duplicate(cli, docs, monkeypatch):
    for name in ("docs", "ix"):
        shutil.copytree(name, f"copy/{name}")
    monkeypatch.chdir("copy")
    os.remove("docs/a.txt")
    cli.index("docs")
    assert [hit["source"] for hit in cli.hits("*")] == [os.path.join("docs", "b.jsonl")] * 2


def test_equal_ids_in_two_files_are_two_documents_unless_the_id_field_is_named(cli):
    first = cli.write("a.jsonl", [{"id": 1, "text": "학교"}, {"id": 2, "text": "버스"}])
    second = cli.write("b.jsonl", [{"id": 1, "text": "김치"}, {"id": 1, "text": "공원"}])
    cli.index(first, second)
    assert len(cli.snippets()) == 4
    cli.index(first, second, "--id-field", "id")
    assert "b.jsonl:2: the id '1' is repeated" in cli.err
    assert cli.snippets() == ["공원", "버스"]
    cli.index(cli.write("c.csv", "id,text\n2,친구\n"), "--id-field", "id")
    assert cli.snippets() == ["공원", "친구"]


def test_options_and_entries_are_stored_and_a_change_reaches_every_document(cli, docs):
    words = cli.write("words.txt", "반지의 제왕\n")
    cli.index(cli.write("c.txt", "반지의 제왕을 읽었다"), "--user-words", words)
    words.unlink()
    assert cli.snippets("검색") == ["정보검색"]
    cli.index("--compounds", "whole")
    cli.index("docs")
    assert cli.snippets("검색") == []
    assert cli.snippets("정보검색을") == ["정보검색"]
    assert [hit["spans"] for hit in cli.hits("반지의 제왕은", "--all")] == [[[0, 6]]]
    cli.index("--reset-options")
    assert cli.snippets("검색") == ["정보검색"]
    assert [hit["spans"] for hit in cli.hits("반지의 제왕은")] == [[[0, 2], [4, 6]]]
    assert len(cli.snippets()) == 4


def test_after_an_upgrade_search_warns_once_and_the_command_it_gives_mends_it(cli, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(kstem.Stemmer, "fingerprint", property(lambda _: "older"))
        cli.index(cli.write("a.txt", "학교에서"))
    os.remove("a.txt")
    assert cli.snippets("학교") == ["학교에서"]
    (warning,) = cli.err.splitlines()
    cli.run(*warning.split("with: kstem ")[1].split())
    assert cli.snippets("학교") == ["학교에서"]
    assert not cli.err


@pytest.mark.parametrize("options", [[], ["--bigrams"]])
@pytest.mark.parametrize("step", ["add_document", "_assemble_segment", "_commit_toc"])
def test_ctrl_c_leaves_the_old_index_as_it_was(cli, docs, monkeypatch, step, options):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    before = index_files()
    cli.write("docs/a.txt", "버스")
    monkeypatch.setattr(SegmentWriter, step, interrupt)
    cli.index("docs", *options, status=130)
    assert index_files() == before


KILLED = """
import os, sys
from whoosh.writing import SegmentWriter
from kstem._cli.main import main
setattr(SegmentWriter, sys.argv[1], lambda *args, **kwargs: os._exit(9))
main(["index", "docs", "--to", "ix", "--compounds", "whole"])
"""


@pytest.mark.parametrize("step", ["add_document", "_commit_toc"])
def test_a_killed_run_leaves_the_old_index_whole_and_the_next_run_works(cli, docs, step):
    cli.write("docs/a.txt", "버스")
    assert subprocess.run([sys.executable, "-c", KILLED, step]).returncode == 9
    assert cli.snippets("학교 공원 검색") == ["공원", "정보검색", "학교"]
    cli.index("docs")
    assert cli.snippets() == ["공원", "버스", "정보검색"]


@pytest.mark.parametrize("step", ["add_document", "_commit_toc"])
def test_after_a_killed_first_run_a_search_says_that_the_index_never_finished(cli, step):
    cli.write("docs/a.txt", "정보검색")
    assert subprocess.run([sys.executable, "-c", KILLED, step]).returncode == 9
    for command in (["search", "ix", "정보검색"], ["suggest", "ix", "정"], ["upgrade", "ix"]):
        cli.run(*command, status=1)
        assert "ix: the index was never finished" in cli.err
    cli.index("docs")
    assert cli.snippets("검색") == ["정보검색"]  # and not under the killed run's options


def test_a_second_writer_is_refused_but_a_search_is_not(cli, docs):
    with open_for_update("ix"):
        cli.index("docs", status=1)
        assert "another `kstem index` is writing" in cli.err
        assert cli.snippets("학교") == ["학교"]


def test_a_folder_with_other_files_is_never_written_to(cli, docs):
    cli.run("index", "docs", "--to", "docs", status=1)
    assert "holds other files" in cli.err
    assert sorted(os.listdir("docs")) == ["a.txt", "b.jsonl"]


def test_a_missing_path_is_named(cli, docs):
    cli.index("dosc", "--skip-bad", status=1)
    assert "dosc: No such file" in cli.err


@pytest.mark.parametrize("command", [["search", "ix", "학교"], ["index", "docs", "--to", "ix"]])
class TestAnIndexThatCannotBeUsed:
    @pytest.mark.parametrize("pattern", ["*.toc", "*.seg", "*.json"])
    def test_damaged(self, cli, docs, command, pattern):
        (path,) = Path("ix").glob(pattern)
        path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
        cli.run(*command, status=1)
        assert "is damaged" in cli.err

    def test_newer(self, cli, docs, command):
        cli.write("ix/kstem-index.json", '{"format": 4}')
        cli.run(*command, status=1)
        assert "upgrade kstem" in cli.err

    def test_without_whoosh(self, command, tmp_path):
        code = "import sys; sys.modules['whoosh'] = None; from kstem._cli.main import main; "
        arguments = [sys.executable, "-c", code + "sys.exit(main())", *command]
        run = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True)
        assert run.returncode == 1
        assert run.stderr.endswith("install it with: pip install 'kstem[whoosh]'\n")


def test_a_full_disk_is_not_called_damage_and_loses_nothing(cli, docs, monkeypatch):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    cli.write("docs/a.txt", "버스")
    monkeypatch.setattr(SegmentWriter, "_assemble_segment", fail)
    cli.index("docs", status=1)
    assert cli.err == "kstem: error: ix: No space left on device\n"
    assert cli.snippets("학교 버스") == ["학교"]


TABLE = "번호,이름,본문,비밀\n1,소식,학교,김치\n"


def test_an_update_remembers_the_fields(cli):
    cli.write("docs/a.csv", TABLE)
    cli.index("docs", "--field", "본문", "--title-field", "이름")
    cli.write("docs/b.csv", TABLE.replace("학교", "공원"))
    assert "1 added, 0 updated, 0 removed, 1 unchanged" in cli.index("docs")
    assert "0 added, 0 updated" in cli.index("docs/a.csv")
    assert cli.snippets("소식") == ["공원", "학교"]
    assert not cli.hits("김치")


def test_fields_are_remembered_for_each_path_and_can_be_replaced_or_forgotten(cli):
    cli.index(cli.write("a.csv", TABLE), "--field", "본문")
    cli.index(cli.write("b.csv", TABLE), "--field", "비밀")
    assert "2 unchanged" in cli.index("a.csv", "b.csv")
    cli.index("a.csv", "--field", "이름")
    cli.index("a.csv")
    assert cli.snippets() == ["김치", "소식"]
    cli.index("a.csv", "--reset-options")
    assert cli.snippets() == ["김치", "소식 학교 김치"]


def test_a_new_file_takes_the_first_runs_fields_if_it_has_them(cli):
    cli.index(cli.write("a.csv", TABLE), "--field", "본문")
    cli.index(cli.write("b.csv", TABLE.replace("학교", "공원")))
    cli.index(cli.write("c.jsonl", [{"text": "버스"}]))
    assert cli.snippets() == ["공원", "버스", "학교"]


def test_the_fields_move_with_a_project(cli, tmp_path, monkeypatch):
    cli.write("old/docs/a.csv", TABLE)
    cli.write("old/docs/b.txt", "공원")
    monkeypatch.chdir("old")
    cli.index("docs/b.txt")
    cli.index("docs", "--field", "본문")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "old").rename(tmp_path / "new")
    monkeypatch.chdir("new")
    cli.index("docs")
    assert cli.snippets() == ["공원", "학교"]
