"""JSON arrays, HTML, Parquet and Excel as records."""

import datetime
import decimal
import json
import tempfile
from pathlib import Path
from unittest import mock

import openpyxl
import pyarrow
import pyarrow.parquet
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kstem import InputError
from kstem._io import decoding, formats, json_values, reading
from kstem._io.folders import find_files
from kstem._io.html_pages import read_page
from kstem._io.reading import read_records

VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(-9e9, 9e9) | st.text('가"\\\n,]}[ 😀'),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text("a]", max_size=2), inner),
    max_leaves=6,
)


def numbered(path, **options):
    return [(record.line, record.data) for record in read_records(path, **options)]


def from_text(text, name="in.json", **options):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_bytes(text.encode())
        return numbered(Path(folder, name), **options)


@given(
    st.lists(VALUES, max_size=5), st.sampled_from([None, 0, 2]), st.integers(1, 40), st.booleans()
)
def test_an_array_is_read_back_wherever_blocks_end(values, indent, size, is_ascii):
    rows = [{"text": value} for value in values]
    with mock.patch.multiple(decoding, _BLOCK_SIZE=size, _SAMPLE_SIZE=8):
        text = json.dumps(rows, indent=indent, ensure_ascii=is_ascii)
        assert from_text(text) == list(enumerate(rows, 1))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("in.json", '["가", "나"]'),
        ("in.json", '{"text": "가"}\n{"text": "나"}\n'),
        ("in.json", '{\n "text": "가"\n}\n{\n "text": "나"\n}\n'),
        ("in.json", '\ufeff\r\n[{"text": "가"},\r\n{"text": "나"},\r\n]'),
        ("in.jsonl", '[{"text": "가"}, {"text": "나"}]'),
        ("in", '[\n {"text": "가"}, {"text": "나"}]'),
    ],
)
def test_json_is_told_by_its_content(name, text):
    assert from_text(text, name, fields=["text"]) == [(1, {"text": "가"}), (2, {"text": "나"})]


def test_the_limit_is_on_an_item_and_not_on_the_array(monkeypatch):
    monkeypatch.setattr(decoding, "_BLOCK_SIZE", 16)
    for module in (decoding, json_values, reading):
        monkeypatch.setattr(module, "MAX_LINE_LENGTH", 100)
    assert len(from_text(json.dumps([{"text": "a"}] * 2000))) == 2000
    with pytest.raises(InputError, match="record is longer than 100 characters"):
        from_text(json.dumps([{"text": "a" * 20_000}]))


@pytest.mark.parametrize(
    "rest", ['{"text": }]', '{"text": "나"} {}]', '{"text": "나', "[" * 500_000], ids=len
)
def test_a_fault_in_an_array_names_its_line_after_the_good_items(tmp_path, rest):
    (tmp_path / "a.json").write_bytes(f'[\n{{"text": "가"}},\n{rest}'.encode())
    records = read_records(tmp_path / "a.json")
    assert next(records).data == {"text": "가"}
    with pytest.raises(InputError, match=r"a\.json:3: (not valid JSON|the JSON is nested)"):
        list(records)


@pytest.mark.parametrize(
    ("markup", "title", "text"),
    [
        ("<title> 학교\n&amp; 집</title><p>가&nbsp;나&#44032;</p>", "학교 & 집", "가 나가"),
        ("<style>p{}</style><script>if (a<b) x('<p>')</script><!-- 숨김 -->글", "", "글"),
        ("<b>학교</b>에서<br>공원<table><tr><td>가<td>나</table>", "", "학교에서\n공원\n가\n나"),
        ("<svg><title>그림</title><svg></svg>점</svg><svg/>글", "", "글"),
        ("<ruby>學<rp>(<rt>학<rp>)</ruby>교", "", "學교"),
        ("<![if !mso]>글<![endif]><![x]>", "", "글"),
    ],
)
def test_a_page_gives_what_a_reader_sees(markup, title, text):
    assert read_page(markup) == {"title": title, "text": text}


@given(st.lists(st.sampled_from([*"<>/![]&#;-=\"' 가a", "title", "script", "svg", "CDATA"])))
def test_any_markup_is_read(pieces):
    assert read_page("<p>학교</p>" + "".join(pieces))["text"].startswith("학교")


@pytest.mark.parametrize("name", ["a.parquet", "part-00000"])
def test_parquet_values_become_those_of_json(tmp_path, name):
    columns = {
        "Text": ["학교", None],
        "at": pyarrow.array([1_700_000_000_000_000_001, None], pyarrow.timestamp("ns")),
        "price": [decimal.Decimal("1.10"), None],
        "raw": ["가".encode(), b"\xff"],
        "post": [{"tags": ["가"], "score": float("nan")}, None],
    }
    pyarrow.parquet.write_table(pyarrow.table(columns), tmp_path / name, row_group_size=1)
    first, second = numbered(tmp_path / name, fields=["text"])
    assert first[1] == {
        "text": "학교",
        "at": "2023-11-14T22:13:20",
        "price": "1.10",
        "raw": "가",
        "post": {"tags": ["가"], "score": None},
    }
    assert second == (2, {"text": None, "at": None, "price": None, "raw": "/w==", "post": None})


@pytest.fixture
def workbook(tmp_path):
    book = openpyxl.Workbook()
    date = datetime.date(2024, 3, 1)
    for row in [["기사; 3월"], [], ["id", "본문 ", "날짜"], [1.0, "학교\n공원", date], [], [2]]:
        book.active.append(row)
    book.create_sheet("안내").append(["읽어 주세요"])
    more, hidden = book.create_sheet("4월"), book.create_sheet("숨김")
    for sheet in (more, hidden):
        sheet.append(["본문"])
        sheet.append(["김치"])
    hidden.sheet_state = "hidden"
    book.save(tmp_path / "a.xlsx")
    return tmp_path / "a.xlsx"


def test_each_sheet_with_the_field_is_read_and_the_others_are_named(workbook):
    with pytest.warns(UserWarning, match="the sheet '안내' is not read: no column is named '본문'"):
        assert numbered(workbook, fields=["본문"]) == [
            (4, {"id": "1", "본문": "학교\n공원", "날짜": "2024-03-01"}),
            (6, {"id": "2", "본문": "", "날짜": ""}),
            (8, {"본문": "김치"}),
        ]
    with pytest.raises(InputError, match=r"a\.xlsx:3: no column is named 'text'; .*'id'"):
        numbered(workbook, fields=["text"])


@pytest.mark.parametrize("name", ["a.parquet", "a.xlsx"])
@pytest.mark.parametrize("text", ["", "학교", "PAR1\x15 PAR1", "PK\x03\x04"])
def test_a_damaged_file_is_named(name, text):
    with pytest.raises(InputError, match=f"{name}: the file is damaged"):
        from_text(text, name)


def test_without_the_library_a_named_file_is_refused_and_a_folder_goes_on(workbook, monkeypatch):
    monkeypatch.setattr(formats, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"a\.xlsx: .*pip install 'kstem\[tables\]'"):
        numbered(workbook)
    files = find_files([workbook.parent])
    assert (files.paths, files.kinds_passed_over()) == ([], "1 .xlsx (pip install 'kstem[tables]')")
