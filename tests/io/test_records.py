import contextlib
import csv
import io
import tempfile
import unicodedata
from pathlib import Path
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kstem._errors import InputError
from kstem._io import decoding, tables
from kstem._io.reading import read_records
from kstem._io.records import field_text

ROWS = [{"id": "1", "본문": "학교에서"}, {"id": "2", "본문": "하나, 둘; 셋"}]


def records(content, name="in.csv", **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return list(read_records(path, **options))


def data(content, name="in.csv", **options):
    return [record.data for record in records(content, name, **options)]


@pytest.mark.parametrize("fields", [(), ("본문",)])
@pytest.mark.parametrize(
    "content",
    [
        'id,본문\n1,학교에서\n2,"하나, 둘; 셋"\n',
        'id;본문\r\n1;학교에서\r\n2;"하나, 둘; 셋"',
        "id\t본문\n1\t학교에서\n2\t하나, 둘; 셋\n",
        'sep=;\nid;본문\n1;학교에서\n2;"하나, 둘; 셋"\n',
        '\n,\nid,본문\n\n1,학교에서\n , \n2,"하나, 둘; 셋"\n,\n\x1a',
        '기사 목록\n\nid,본문\n1,학교에서\n2,"하나, 둘; 셋"\n',
        '본문,\n,\nid,본문\n1,학교에서\n2,"하나, 둘; 셋"\n',
        '기사 목록, 3월\nid;본문\n1;학교에서\n2;"하나, 둘; 셋"\n',
        'id,본문,,\n1,학교에서,,\n2,"하나, 둘; 셋",,\n',
        'id, 본문\n1, 학교에서\n2, "하나, 둘; 셋"\n',
        '"id","본문"\n"1","학교에서"\n"2","하나, 둘; 셋"\n',
        unicodedata.normalize("NFD", "id,본문 \n") + '1,학교에서\n2,"하나, 둘; 셋"\n',
    ],
)
def test_a_table_reads_the_same_however_it_is_saved(content, fields):
    assert data(content, fields=fields) == ROWS


@given(
    st.lists(st.tuples(*[st.text('가a ,;"\n', max_size=8)] * 2), max_size=8),
    st.sampled_from(",;\t"),
    st.integers(1, 40),
)
def test_what_the_csv_module_writes_is_read_back_wherever_chunks_end(cells, delimiter, size):
    rows = [{"id": str(at), "a": a, "b": b} for at, (a, b) in enumerate(cells)]
    file = io.StringIO()
    writer = csv.DictWriter(file, ["id", "a", "b"], delimiter=delimiter)
    writer.writeheader()
    writer.writerows(rows)
    with (
        mock.patch.multiple(decoding, _BLOCK_SIZE=size, _SAMPLE_SIZE=8),
        mock.patch.object(tables, "HEAD_LINES", 1),
    ):
        assert data(file.getvalue(), fields=["a"]) == rows


def test_a_row_is_numbered_by_its_first_line():
    found = records('title\n\nid,text\n1,"a\nb"\n\n2,c\n', fields=["text"])
    assert [(record.line, record.data["text"]) for record in found] == [(4, "a\nb"), (7, "c")]


def test_a_huge_cell():
    cell = "가나다, 라\n" * 400_000
    assert data(f'id,text\n1,"{cell}"\n2,b\n') == [
        {"id": "1", "text": cell},
        {"id": "2", "text": "b"},
    ]


def test_unquoted_tsv_keeps_its_quotes():
    texts = ['"명작" 이다', '"닫지 않은', "보통", '끝에서 닫은"']
    content = "id\ttext\n" + "".join(f"1\t{text}\n" for text in texts)
    assert [row["text"] for row in data(content, "in.tsv")] == texts


def test_a_single_column_may_hold_commas():
    assert data("text\n하나, 둘\n셋,넷\n", fields=["text"]) == [
        {"text": "하나, 둘"},
        {"text": "셋,넷"},
    ]


def test_a_field_is_found_whatever_its_case():
    assert data("ID,Text\n1,a\n", fields=["text"]) == [{"ID": "1", "text": "a"}]
    assert data('{"Text": "a"}', "in.jsonl", fields=["text"]) == [{"text": "a"}]


@pytest.mark.parametrize(
    ("name", "content", "line", "cause"),
    [
        ("in.csv", "id,body\n1,a\n", 1, "no column is named 'text'; the header has 'id', 'body'"),
        ("in.csv", "text,text\na,b\n", 1, "2 columns"),
        ("in.csv", "id,text\n1,a\n2,b,c\n", 3, "3 cells"),
        ("in.csv", 'id,text\n1,"a\n2,b\n', 2, "not closed"),
        ("in.csv", "\n" * 60 + "id,text\n1,a\n", None, "no header"),
        ("in.jsonl", '{"text": "a"}\n{"text": \n', 2, "not valid JSON"),
        ("in.jsonl", '\n{"body": "a"}\n', 2, "the record has 'body'"),
        ("in.json", '[{"text": "a"}, 7]', 2, "not a JSON object"),
        ("in.jsonl", "[" * 500_000, 1, "nested too deeply"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_fault_is_named(name, content, line, cause):
    with pytest.raises(InputError) as caught:
        records(content, name, fields=["text"])
    assert caught.value.line == line
    assert cause in caught.value.cause


def test_a_handler_is_told_of_bad_rows_and_no_good_row_is_lost():
    faults = []
    rows = data('id,text\n1,"open\n2,b\n3,c,d\n4,e\n', on_error=faults.append)
    assert [row["id"] for row in rows] == ["2", "4"]
    assert [fault.line for fault in faults] == [2, 4]


def test_json_values_as_text():
    content = '\n{"a": {"b": "가"}, "c": ["나", 1, null], "d": null, "e.f": 2}\n\n'
    (record,) = records(content, "in.jsonl", fields=["a.b", "c", "d", "e.f"])
    assert [field_text(record, name) for name in ("a.b", "c", "d", "e.f")] == [
        "가",
        "나 1",
        "",
        "2",
    ]
    with pytest.raises(InputError, match=":2: the field 'a' is nested"):
        field_text(record, "a")


@pytest.mark.parametrize(
    ("content", "fields", "expected"),
    [
        ('{"text": "a"}\n', [], [{"text": '{"text": "a"}'}]),
        ('{"text": "a"}\n', ["text"], [{"text": "a"}]),
        ("id\ttext\n1\ta\n", ["text"], [{"id": "1", "text": "a"}]),
        ("a, b\n\ntext\nc\n", ["text"], [{"text": line} for line in ("a, b", "", "text", "c")]),
    ],
)
def test_content_gives_the_format_only_where_fields_are_asked_for(content, fields, expected):
    assert data(content, "in.txt", fields=fields) == expected


@given(
    st.lists(st.sampled_from([*'",;\t\n {}[]:\0a1가', "text", '"text"', "sep="])).map("".join),
    st.sampled_from(["in.csv", "in.tsv", "in.jsonl", "in"]),
)
def test_any_text_gives_records_with_the_field_or_an_input_error(content, name):
    with contextlib.suppress(InputError):
        assert all("text" in row for row in data(content, name, fields=["text"]))


def test_a_line_with_too_many_cells_is_refused_before_it_is_parsed(monkeypatch):
    monkeypatch.setattr(tables, "MAX_CELLS", 20)
    with pytest.raises(InputError, match="in.csv:3: the line holds ',' over 20 times"):
        records("id,text\n1,a\n" + "가," * 21, fields=["text"])
