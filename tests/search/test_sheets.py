"""Spreadsheets as an office keeps them: lists, forms, and both at once."""

import csv

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import kstem
from kstem._search.sheets import entries

CONTACTS = [
    ["이름", "부서", "전화번호"],
    ["김민수", "영업팀", "010-1234-5678"],
    ["이서연", "총무팀", "010-2345-6789"],
    ["박지훈", "개발팀", "010-3456-7890"],
]
FORM = [
    ["휴가 신청서"],
    [],
    ["성명", "최유진", "직급", "대리"],
    ["제목", "여름 여행"],
    ["사유", "제주도"],
]
CLAIM = [
    ["작성자", "정하늘"],
    ["용도", "워크숍"],
    ["품목", "수량", "단가", "비고"],
    *[["볼펜", n, 1000, "검정"] for n in range(60)],
    ["공책", 1, 2000, "", "이름 없는 칸"],
]


def save(name, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(name)
    return name


def places(hits):
    return [(hit.sheet, hit.line) for hit in hits]


@pytest.fixture
def index(cli):
    index = kstem.Index("ix")
    cli.write("보안.md", "비밀번호는 석 달마다 바꿉니다. 전화로 알려 주지 마세요.")
    index.add(save("연락처.xlsx", 직원=CONTACTS, 양식=FORM, 지출=CLAIM), "보안.md")
    return index


def test_a_row_is_found_by_its_cell_and_its_column(index, cli):
    assert places(index.search("이서연 전화번호"))[0] == ("직원", 3)
    assert "(연락처.xlsx, sheet 직원, row 2, score" in cli.run("search", "ix", "김민수")


def test_a_name_finds_each_sheet_once(index):
    assert sorted(hit.sheet for hit in index.search("연락처")) == ["양식", "지출", "직원"]
    (hit,) = index.search("직원")
    assert (hit.title, hit.title_spans) == ("연락처 · 직원", [(6, 8)])


def test_a_form_is_one_document_whose_hit_names_the_row(index):
    assert places(index.search("최유진 제주도", require_all=True)) == [("양식", 3)]
    assert places(index.search("제주도")) == [("양식", 5)]
    assert places(index.search("워크숍")) == [("지출", 2)]
    assert places(index.search("칸")) == [("지출", 64)]


def test_named_columns_give_each_row_its_sheet(cli):
    cli.index(save("a.xlsx", 서울=CONTACTS[:2], 부산=CONTACTS), "--field", "이름")
    assert [(hit["sheet"], hit["line"]) for hit in cli.hits("김민수")] == [("서울", 2), ("부산", 2)]


def test_a_csv_file_with_no_header_loses_no_row(cli):
    with open("a.csv", "w", encoding="cp949", newline="") as file:
        csv.writer(file).writerows(CONTACTS[1:])
    assert cli.index("a.csv").startswith("3 documents")
    assert not cli.err
    assert cli.snippets("김민수") == ["김민수 영업팀 010-1234-5678"]


@given(
    st.lists(
        st.lists(st.sampled_from(["", " ", "제목", "text", "가", "1000"]), max_size=5), max_size=9
    ),
    st.booleans(),
)
def test_every_cell_is_in_an_entry(rows, may_be_form):
    found = list(entries(enumerate(rows, 1), ["제목", "text"], may_be_form))
    kept = {word for entry in found for word in " ".join([*entry.cells, entry.heading]).split()}
    assert kept == {cell for row in rows for cell in row if cell.strip()}
