"""Dictionaries and LD files as other programs and their users leave them."""

import openpyxl
import pyarrow
import pyarrow.parquet
import pytest

from kstem import InputError, Stemmer
from kstem._dictionary.resources.ld import read_ld_rows
from kstem._dictionary.user.sources import numbered_lines
from kstem._dictionary.user.stop_words import read_stop_words
from kstem._dictionary.user.user_words import read_user_words

SHORT_SPLIT = ["헬로키티짱 헬로키티", "gpt4turbo gpt4"]


@pytest.mark.parametrize(
    ("line", "form", "parts"),
    [
        ("헬로키티짱 헬로키티", "헬로키티짱", ("헬로키티",)),
        ("헬로키티짱  헬로 키티 # 메모", "헬로키티짱", ("헬로", "키티")),
        ("C++11 c++", "c++11", ("c++",)),
        ("헬로키티 헬로키티", "헬로키티", ()),
        ("반지의 제왕", "반지의 제왕", ()),
        ("엄마야 엄마\tNNG", "엄마야 엄마", ()),
    ],
)
def test_a_nori_split_may_stop_short_of_the_word(line, form, parts):
    assert read_user_words([line]) == [(form, "NNG", parts, "")]


def test_a_short_split_gives_the_part_and_the_word():
    stemmer = Stemmer(SHORT_SPLIT, compounds="both")
    assert stemmer.terms("헬로키티짱이 gpt4turbo를") == [
        "헬로키티",
        "헬로키티짱",
        "gpt4",
        "gpt4turbo",
    ]
    assert stemmer.nouns("헬로키티짱이") == ["헬로키티짱"]


def test_a_short_split_loses_nothing_by_default():
    assert Stemmer(SHORT_SPLIT).terms("헬로키티짱이") == ["헬로키티", "헬로키티짱"]


def test_the_morphemes_of_a_short_split_spell_the_word():
    stemmer = Stemmer(SHORT_SPLIT)
    assert "".join(form for form, _ in stemmer.pos("gpt4turbo를")) == "gpt4turbo를"
    best = stemmer.analyze("헬로키티짱이")[0]
    assert [morpheme.surface for morpheme in best.morphemes] == ["헬로키티짱", "이"]


@pytest.mark.parametrize("rest", ["NNP\t-5.0", "{}/NNP\t0.1\t# 1, 2", "NNP"])
@pytest.mark.parametrize("name", ["문집 권1, 2, 4, 7, 8, 10, 11, 12, 13", "가;1;2;3;4;5;6;7;8"])
def test_a_kiwi_name_may_hold_any_number_of_commas(name, rest):
    assert read_user_words([f"{name}\t{rest.format(name)}"]) == [(name, "NNP", (), "")]


def test_the_usable_rows_of_mecab_ko_dic_load_and_the_rest_make_one_warning():
    rows = [
        "흔ㅎ,1,2,3,VA,*,T,흔ㅎ,*,*,*,*",
        "예쁘,1,2,3,VA,*,F,예쁘,*,*,*,*",
        "만만(하),1,2,3,VA,*,*,만만(하),*,*,*,*",
        "ㅕㅆ,1,2,3,VX,*,T,ㅕㅆ,*,*,*,*",
        "뷁야,1,2,3,UNA+VCP+EC,*,F,뷁야,Inflect,UNA,EC,뷁/UNA/*+이/VCP/*+야/EC/*",
        "넌,1,2,3,NNG,*,T,넌,Inflect,NNG,NNG,너/NNG/*",
        "힘찬,1,2,3,VA+ETM,*,T,힘찬,Inflect,VA,ETM,힘차/VA/*+ᆫ/ETM/*",
    ]
    with pytest.warns(UserWarning, match="skipped '흔ㅎ' .* and 1 more") as caught:
        assert read_user_words(rows) == [("예쁘", "VA", (), "")]
    assert len(caught) == 1


def ld_rows(source):
    return [(row.string, row.decision) for row in read_ld_rows(numbered_lines(source))]


@pytest.mark.parametrize(
    "lines",
    [
        ["고양이\t고양이/NNG\t동물 이름"],
        ['고양이,고양이/NNG,"두\t칸', '두 줄"'],
        ['고양이,고양이/NNG,"checked, 3/4",민수'],
        ["고양이\t고양이/NNG\t\t고양/고양이 혼동"],
        ["고양이\t\t고양이/NNG\t근거\t다시 볼 것"],
        ["고양이\t고양/NNG+이/JKS\t고양이/NNG\t\tedited\t다시 볼 것"],
        ["string\tdecision\t비고", "고양이\t고양이/NNG\t동물"],
        ["비고, 메모\tstring\tdecision", "동물\t고양이\t고양이/NNG"],
        ['"비고, 메모",string,decision', "동물,고양이,고양이/NNG"],
    ],
)
def test_an_ld_row_may_have_a_column_of_remarks(lines):
    assert ld_rows(lines) == [("고양이", "고양이/NNG")]


@pytest.mark.parametrize("decision", ["고양/NNG+이", "고양+이/JKS", "ambigous"])
def test_a_slip_in_a_decision_does_not_pass_for_a_remark(decision):
    with pytest.raises(InputError, match="<list>:1: "):
        ld_rows([f"고양이\t고양이/NNG\t{decision}"])


def workbook(path, *sheets):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet() if number else book.active
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_lists_in_a_workbook(tmp_path):
    first = [["우리 사전"], [], ["품사", "단어", "비고"], ["VV", "킹받다", "두\n줄"], ["NNP", 1984]]
    second = [["# 메모, 하나"], ["세종시 세종 시"], ["가,나"], ["#맛집", "NNP"]]
    assert read_user_words(workbook(tmp_path / "w.xlsx", first, second)) == [
        ("#맛집", "NNP", (), ""),
        ("1984", "NNP", (), ""),
        ("가,나", "NNG", (), ""),
        ("세종시", "NNG", ("세종", "시"), ""),
        ("킹받", "VV", (), ""),
    ]
    assert read_stop_words(workbook(tmp_path / "s.xlsx", [["경우"], [], ["것"]])) == ["것", "경우"]
    ld = workbook(tmp_path / "ld.xlsx", [["고양이", "고양이/NNG", "동물"]])
    assert ld_rows(ld) == [("고양이", "고양이/NNG")]


def test_a_bad_row_of_a_workbook_is_named(tmp_path):
    with pytest.raises(InputError, match=r"w\.xlsx\[Sheet1\]:2: 'NNX' is not a tag"):
        read_user_words(workbook(tmp_path / "w.xlsx", [["키위"]], [[], ["세종시", "NNX"]]))


def test_a_dictionary_in_parquet(tmp_path):
    columns = {"tag": ["VV", None], "word": ["킹받다", "세종시"], "split": [None, ["세종", "시"]]}
    pyarrow.parquet.write_table(pyarrow.table(columns), tmp_path / "w.parquet")
    assert read_user_words(tmp_path / "w.parquet") == [
        ("세종시", "NNG", ("세종", "시"), ""),
        ("킹받", "VV", (), ""),
    ]
