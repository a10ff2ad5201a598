"""Lists as people bring them are read as they were meant, or the cause is named."""

import pytest
from kstem.plugins.elasticsearch._choices import Choices

import kstem
from kstem._dictionary.user import synonyms
from kstem._dictionary.user.stop_words import read_stop_words
from kstem._dictionary.user.synonyms import read_synonyms
from kstem._dictionary.user.user_words import read_user_words
from kstem._stemmer import runtime_of

PAIR = (("노트북", "랩탑"), ())
ONE_WAY = (("노트북",), ("랩탑",))


@pytest.mark.parametrize(
    ("line", "rule"),
    [
        *((f"노트북{mark}랩탑", PAIR) for mark in ("; ", " = ", "，", "、", " <-> ", "\t")),
        *((f"노트북{mark}랩탑", ONE_WAY) for mark in (" -> ", "→", "=>")),
        ("노트북, 랩탑 # 가전, 2024", PAIR),
        ("노트북, 랩탑#가전", PAIR),
        ("C#, 씨샵, #씨샵", (("c#", "씨샵", "#씨샵"), ())),
        ("e\\=mc2, 등가식", (("e=mc2", "등가식"), ())),
    ],
)
def test_a_rule_of_synonyms(line, rule):
    assert read_synonyms([line]) == (rule,)


def test_a_rule_with_one_entry_is_named():
    with pytest.warns(UserWarning, match=r"'노트북 랩탑' \(<list>:1\).*comma"):
        assert read_synonyms(["노트북 랩탑"]) == ()


def test_too_many_rules_for_a_word_are_refused_at_their_line(monkeypatch):
    monkeypatch.setattr(synonyms, "_MOST_RULES_OF_AN_ENTRY", 3)
    with pytest.raises(kstem.InputError, match="<list>:4: '상품' is in more than 3 rules"):
        read_synonyms([f"상품, item{number}" for number in range(5)])


def test_synonyms_take_room_in_proportion_to_their_entries():
    def size(entries):
        rule = ", ".join(f"item{number}" for number in range(entries))
        return sum(map(len, runtime_of(kstem.Stemmer(synonyms=[rule])).overlay.values()))

    assert size(400) < 6 * size(100)


@pytest.mark.parametrize("read", [read_user_words, read_stop_words, read_synonyms])
@pytest.mark.parametrize("line", ['["사과", "배"]', "['사과']", '{"사과": 1}', '[["사과", "배"]]'])
def test_json_is_named(read, line):
    with pytest.raises(kstem.InputError, match=r"<list>:1: .*JSON"):
        read([line])


def test_user_words_on_one_line_are_named():
    with pytest.raises(kstem.InputError, match=r"<list>:1: .*several words"):
        read_user_words(["사과, 배, 포도"])
    assert [form for form, *_ in read_user_words(['"눈, 코, 입"'])] == ["눈, 코, 입"]


@pytest.mark.parametrize("rest", ["NNG,1200,사내 용어", "NNG,,사내 용어", "BRAND,-5,a note"])
def test_a_cost_and_a_note_are_ignored(rest):
    assert read_user_words([f"즈믈란,{rest}"]) == [("즈믈란", "NNG", (), "")]


def test_a_stray_bad_row_is_skipped():
    lines = [f"즈믈란{number}" for number in range(9)]
    with pytest.warns(UserWarning, match=r"skipped 1 of 10 rows: <list>:10: .*does not spell"):
        assert read_user_words([*lines, "세종시,NNP,세종 군"]) == read_user_words(lines)


def test_marks_among_stop_words_are_skipped():
    with pytest.warns(UserWarning, match="a mark is never a term"):
        stemmer = kstem.Stemmer(stop_words=['"', "＃", "\\", "＃태그", "경우"])
    assert stemmer.terms("영화의 경우") == ["영화"]


def test_stop_words_may_be_parted_by_spaces():
    assert read_stop_words(["경우 영화 학교"]) == ["경우", "영화", "학교"]
    assert read_stop_words(["경우", "영화", "얼마 안 되는"]) == ["경우", "얼마안되는", "영화"]


@pytest.mark.parametrize("order", [1, -1])
def test_an_ld_workbook_may_explain_itself(tmp_path, order):
    workbook = pytest.importorskip("openpyxl").Workbook()
    workbook.remove(workbook.active)
    sheets = {
        "Read me": [["Fill in the next sheet."], ["예: 가늘/VA+은/ETM 처럼 적습니다"]],
        "rows": [["string", "decision"], ["가는", "가늘/VA+은/ETM"]],
    }
    for title, rows in list(sheets.items())[::order]:
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    workbook.save(tmp_path / "ld.xlsx")
    assert kstem.Stemmer(ld=tmp_path / "ld.xlsx").terms("가는") == ["가늘다"]
    workbook.remove(workbook["rows"])
    workbook.save(tmp_path / "prose.xlsx")
    with pytest.raises(kstem.InputError, match=r"prose\.xlsx:1"):
        kstem.Stemmer(ld=tmp_path / "prose.xlsx")


def test_lists_reach_the_servers_plugin_as_they_were_meant():
    rules = [r"tl\;dr, 요약, a\->b"]
    settings = Choices({"user_words": ["육아휴직,NNG,통째"], "synonyms": rules}).plugin_settings()
    assert settings["user_dictionary_rules"] == ["육아휴직,whole"]
    assert read_synonyms(settings["synonyms"]) == ((("tl;dr", "요약", "a->b"), ()),)
    with pytest.raises(kstem.KstemError, match="no variants"):
        Choices({"user_words": ["기위\t키위/NNG"]}).plugin_settings()
