import json
from pathlib import Path

import pytest

import kstem


def readings(command, *arguments):
    return json.loads(command("explain", "--json", *arguments).out)["readings"]


def test_the_default_is_short_and_names_the_winner_its_rivals_and_why(command):
    lines = command("explain", "고양이").out.splitlines()
    assert lines[0] == "고양이 -> 고양이"
    assert lines[2].split()[:3] == ["1*", "고양이/NNG", "고양이"]
    assert kstem.analyze("고양이")[0].reason in lines[2]
    assert any("고양/NNG+이/JK" in line and "noun-particle" in line for line in lines)
    assert len(lines) <= 20


def test_all_and_json_give_every_reading(command):
    expected = [str(analysis) for analysis in kstem.analyze("가는")]
    assert [reading["reading"] for reading in readings(command, "가는")] == expected
    lines = command("explain", "--all", "가는").out.splitlines()
    assert [line.split()[1] for line in lines[2 : 2 + len(expected)]] == expected


@pytest.mark.parametrize("separator", ["\t", "    "])
def test_a_printed_row_pasted_into_a_file_overrules(command, separator):
    row = next(line for line in command("explain", "고양이").out.splitlines() if "\t고양/" in line)
    Path("my.tsv").write_text(row.replace("\t", separator), "utf-8")
    winner = readings(command, "--ld", "my.tsv", "고양이")[0]
    assert winner["terms"] == ["고양"]
    assert "my.tsv:1" in winner["reason"]


@pytest.mark.parametrize(
    "word", ["가는", '"정보검색을",', "도왔다", "학굔데", "핸섬하다", "꼬마워"]
)
def test_each_row_gives_the_terms_shown(command, word):
    winner, *rivals = readings(command, word)
    assert winner["ld_row"] is None
    assert rivals[0]["ld_row"]
    for rival in (rival for rival in rivals[:8] if rival["ld_row"]):
        stemmer = kstem.Stemmer(ld=[rival["ld_row"]])
        assert "LD row" in stemmer.analyze(word)[0].reason
        assert stemmer.terms(word) == rival["terms"]


def test_no_row_is_offered_where_none_would_work(command):
    Path("words.txt").write_text("고양\n", "utf-8")
    by_user = readings(command, "--user-words", "words.txt", "고양에서")
    assert by_user[0]["reason"] == "user entry"
    assert not any(reading["ld_row"] for reading in by_user + readings(command, "iPhone으로"))


def test_the_stemmer_options_apply(command):
    assert readings(command, "--no-predicates", "먹었다")[0]["terms"] == []


def test_control_characters_are_spelled_out(command):
    assert "\x1b" not in command("explain", "학교\x1b[2J").out


def test_a_blank_word_is_an_error(command):
    assert "no word" in command("explain", " ", status=1).err


def explained(command, *arguments):
    return json.loads(command("explain", "--json", *arguments).out)


@pytest.mark.parametrize("text", ["3만 원", "도서관에서", "가면", "스마트 폰", "ＧＰＴ-4를", "。"])
def test_it_shows_what_the_index_holds_and_a_query_requires(command, text):
    found, stemmer = explained(command, text), kstem.Stemmer()
    for mode in ("index", "query"):
        expected = [token[:3] for token in stemmer.tokenize(text, mode)]
        assert [(held["term"], held["start"], held["end"]) for held in found[mode]] == expected
    required = [held["term"] for held in found["index"] if held["required"]]
    assert sorted(required) == sorted(stemmer.query_terms(text))


def test_each_term_has_its_reason(command):
    lines = [line.split()[:3] for line in command("explain", "3만 원").out.splitlines()]
    assert ["30000원", "required", "notation:"] in lines
    assert ["3", "-", "term:"] in lines
    held = explained(command, "스마트 폰")["index"]
    assert {term["term"]: term["reason"] for term in held}["스마트폰"] == "joined"


@pytest.mark.parametrize(
    ("text", "variant"), [("메세지를", "메세지"), ("재밌는", "재밌"), ("강원도에서", "강원도")]
)
def test_a_folded_spelling_names_its_row(command, text, variant):
    (row,) = explained(command, text)["spellings"]
    lines = (Path(__file__).parents[2] / row["file"]).read_text("utf-8").splitlines()
    assert lines[row["line"] - 1].split("\t")[:2] == [variant, row["standard"]]
    assert f"{row['file']}:{row['line']}" in command("explain", text).out
    assert not explained(command, "--no-spellings", text)["spellings"]


def test_a_whole_entry_overrules_a_spelling_and_the_rivals(command):
    Path("words.txt").write_text("메세지,whole\n가면,whole\n", "utf-8")
    found = explained(command, "--user-words", "words.txt", "메세지를, 가면")
    assert [held["term"] for held in found["index"]] == ["메세지", "가면"]
    assert not found["spellings"]


def test_a_synonym_names_its_rule(command):
    Path("synonyms.txt").write_text("학교, 배움터\n정보 검색 => 서치\n정보, 소식\n", "utf-8")
    assert explained(command, "--synonyms", "synonyms.txt", "정보 검색을")["synonyms"] == [
        {"rule": "정보, 소식", "added": ["소식"]},
        {"rule": "정보 검색 => 서치", "added": ["서치"]},
    ]
