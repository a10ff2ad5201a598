"""What `kstem index` reads."""

import gzip
import io
import os
import sys
import unicodedata

import pytest

SENTENCES = ["학교에서 연구한다", "공원에서 김치를 먹었다"]
CLEAN = {
    "a.txt": "학교에서 연구한다\n공원에서 김치를 먹었다\n",
    "a.md": "# 학교 소식\n\n공원에서 김치를 먹었다\n",
    "a.jsonl": '{"id": 1, "제목": "소식", "text": "학교에서"}\n{"id": 2, "text": "공원"}\n',
    "a.csv": "id,제목,text\n1,소식,학교에서 연구한다\n2,,공원에서 김치를 먹었다\n",
}
SAVED_AS = {
    "cp949": lambda text: text.encode("cp949"),
    "utf-16": lambda text: text.encode("utf-16"),
    "bom": lambda text: text.encode("utf-8-sig"),
    "nfd": lambda text: unicodedata.normalize("NFD", text),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "blank rows": lambda text: text + "\n\n",
}


@pytest.mark.parametrize("saved_as", SAVED_AS)
def test_files_as_people_save_them_give_the_clean_result(cli, saved_as):
    for name, text in CLEAN.items():
        cli.write(f"docs/{name}", text)
    cli.index("docs")
    assert len(cli.hits("학교 공원")) == 6
    for name, text in CLEAN.items():
        cli.write(f"docs/{name}", SAVED_AS[saved_as](text))
    assert "0 added, 0 updated, 0 removed, 6 unchanged" in cli.index("docs")


@pytest.mark.parametrize("body", ["text", "본문"])
@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace(",", ";"),
        lambda text: text.replace(",", "\t"),
        lambda text: text.replace("\n", "\n,,\n\n"),
        lambda text: "올해의 소식\n\n" + text,
        lambda text: "올해의 소식,,\n" + text,
    ],
    ids=["semicolons", "tabs", "blank rows", "title", "padded title"],
)
def test_a_table_as_a_spreadsheet_saves_it(cli, change, body):
    cli.index(cli.write("a.csv", change(CLEAN["a.csv"].replace("text", body))))
    found = [(hit["id"], hit["title"], hit["snippet"]) for hit in cli.hits("*")]
    assert found == [("1", "소식", SENTENCES[0]), ("2", "", SENTENCES[1])]


def test_a_header_is_searched_with_its_rows_and_gets_no_warning(cli):
    cli.index(cli.write("a.csv", "질문,답\n학교,공원\n"))
    assert not cli.err
    assert [(hit["line"], hit["snippet"]) for hit in cli.hits("질문")] == [(1, "질문 답 학교 공원")]
    assert cli.snippets() == ["학교 공원"]
    cli.index("a.csv", "--field", "답")
    assert not cli.err
    assert cli.snippets() == ["공원"]


def test_a_folder_gives_its_documents_and_names_what_it_passes_over(cli):
    cli.write("docs/deep/er/A.TXT", "학교")
    cli.write("docs/b.txt.gz", gzip.compress("공원".encode()))
    for name in [".git/c.txt", "._d.txt", "~$e.csv", "f.png", "g.png"]:
        cli.write(f"docs/{name}", "김치")
    cli.write("docs/blank.txt", " \n")
    cli.index(".", "docs/b.txt.gz")
    assert "not indexed: 2 .png" in cli.err
    cli.index(".")
    assert "not indexed: 2 .png\n" in cli.err  # and nothing of the index itself
    assert cli.snippets() == ["공원", "학교"]


@pytest.mark.parametrize(
    ("name", "content", "title"),
    [
        ("a.md", "\n## 학교 소식\n글", "학교 소식"),
        ("a.md", "학교 소식\n===\n글", "학교 소식"),
        ("a.md", '---\ntitle: "학교 소식"\n---\n# 머리\n', "학교 소식"),
        ("a.md", "---\ndraft: true\n---\n# 학교\n", "학교"),
        ("학교.md", "글\n```\n# 주석\n```", "학교"),
        (unicodedata.normalize("NFD", "학교.txt"), "# 글", "학교"),
    ],
)
def test_a_files_title_is_searched(cli, name, content, title):
    cli.index(cli.write(name, content))
    (hit,) = cli.hits("학교가")
    assert (hit["title"], hit["title_spans"]) == (title, [[0, 2]])


def test_a_record_gives_its_text_field_or_else_all_its_text(cli):
    records = [{"text": "학교", "tag": "김치"}, {"q": "공원", "a": {"b": ["버스"]}, "n": 7}]
    cli.index(cli.write("a.jsonl", records))
    assert cli.snippets() == ["공원 버스", "학교"]


def test_named_fields_apply_to_records_and_leave_prose_alone(cli):
    cli.write("docs/a.jsonl", [{"name": "소식", "post": {"body": "학교"}, "text": "김치"}])
    cli.write("docs/b.txt", "공원")
    cli.index("docs", "--field", "post.body", "--title-field", "name")
    assert cli.snippets() == ["공원", "학교"]
    assert cli.snippets("소식") == ["학교"]


def test_standard_input_adds_without_duplicating(cli, monkeypatch):
    for text in ["학교", "학교", '{"body": "공원"}']:
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        cli.index("-", "--prune")
    assert cli.snippets() == ["공원", "학교"]


@pytest.mark.parametrize(
    ("name", "content", "options", "message"),
    [
        ("a.jsonl", '{"text": "학교"}\n{"text": \n', [], "a.jsonl:2: not valid JSON"),
        ("a.jsonl", [{"text": {"a": 1}}], [], "a.jsonl:1: the field 'text' is nested"),
        ("a.csv", "id,text\n1,학교\n", ["--field", "body"], "a.csv:1: no column is named 'body'"),
        ("a.csv", "id,text\n,학교\n", ["--id-field", "id"], "a.csv:2: the field 'id' is empty"),
        ("a.txt", b"%PDF-1.7", [], "a.txt:1: this is not text but a PDF"),
        ("a.txt", "", [], "there is no document to index"),
    ],
)
def test_bad_input_is_named_and_leaves_no_index(cli, tmp_path, name, content, options, message):
    cli.index(cli.write(name, content), *options, status=1)
    assert message in cli.err
    assert not (tmp_path / "ix").exists()


def test_skip_bad_goes_on_and_keeps_what_an_unreadable_file_had(cli):
    cli.write("docs/a.txt", "학교")
    cli.index("docs")
    cli.write("docs/a.txt", b"%PDF-1.7")
    cli.write("docs/b.jsonl", 'oops\n{"text": "공원"}\n')
    cli.index("docs", "--skip-bad")
    assert cli.err.count("skipped") == 2
    assert cli.snippets() == ["공원", "학교"]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_file_name_in_cp949_as_a_windows_archive_leaves_it(cli):
    cli.index(cli.write("docs/" + os.fsdecode("학교.txt".encode("cp949")), "공원").parent)
    assert [hit["title"] for hit in cli.hits("학교")] == ["학교"]


def test_a_page_is_indexed_by_its_text_and_title(cli):
    cli.write("docs/a.html", "<title>소식</title><style>p{color:red}</style><p>학교&amp;공원</p>")
    cli.write("docs/버스.htm", "<p>김치</p>")
    cli.index("docs", "--field", "본문")
    found = [(hit["title"], hit["snippet"]) for hit in cli.hits("*")]
    assert found == [("소식", "학교&공원"), ("버스", "김치")]
    assert not cli.hits("color p amp")


def test_the_items_of_an_array_on_one_line_are_separate_documents(cli):
    cli.write("docs/a.json", '[{"text": "학교"}, {"text": "공원"}]')
    cli.write("docs/settings.json", '{\n  // a comment\n  "strict": true\n}')
    cli.index("docs")
    assert "not indexed: 1 .json" in cli.err
    assert [(hit["line"], hit["snippet"]) for hit in cli.hits("*")] == [(1, "학교"), (2, "공원")]


def test_a_file_too_long_to_be_one_document_is_refused_by_name(cli, monkeypatch):
    monkeypatch.setattr("kstem._io.decoding.MAX_LINE_LENGTH", 1000)
    cli.index(cli.write("a.txt.gz", gzip.compress("학교\n".encode() * 400)), status=1)
    assert "a.txt.gz: the file is one document, and is longer than 1,000 characters" in cli.err


def test_a_document_with_too_many_different_terms_is_refused_by_name(cli, monkeypatch):
    monkeypatch.setattr("kstem._search.update.MAX_TERMS", 2)
    cli.index(cli.write("a.txt", "학교 공원 " * 9))
    cli.index(cli.write("a.txt", "학교 공원 김치"), status=1)
    assert "a.txt: the document has over 2 different terms" in cli.err
    assert not cli.hits("김치")
