"""The spelling and place tables are consistent, and never join two different words."""

import re
from collections import Counter
from pathlib import Path

import pytest

from kstem._text.hangul import from_letters, split_syllable

LEXICONS = Path(__file__).resolve().parents[2] / "lexicons"
ORIGINS = {"spellings": {"model-labelled", "pattern"}, "places": {"written"}}
DIFFERENT_WORDS = """
결제/결재 지양/지향 개발/계발 게시/개시 게재/개재 재고/제고 제재/제제 재연/재현 갱신/경신 혼동/혼돈
실제/실재 체제/체재 모레/모래 세배/새배 세끼/새끼 베다/배다 매다/메다 낫다/낳다 낫다/낮다 잃다/잊다
가르치다/가리키다 맞히다/맞추다 부치다/붙이다 바치다/받치다 늘이다/늘리다 벌이다/벌리다
바라다/바래다 놀라다/놀래다 다르다/틀리다 반드시/반듯이 지그시/지긋이 이따가/있다가 한참/한창
어이/어의 무난/문안 폐인/페인 칼라/컬러 캐리어/커리어 스펙/스팩 스텝/스태프 셀러리/샐러리
메달/매달 플롯/플루트 부케/부캐 밴드/벤드 팬/펜 골/콜 레이스/레이즈 캐럴/캐럿
들르다/들리다 회수/횟수 배속/뱃속 비속/빗속 코대/콧대 이속/잇속 세방/셋방
경기/경기도 세종/세종시 고양/고양시 화성/화성시 진주/진주시 광주시/광주광역시 제주시/제주도
"""


def read(name):
    lines = (LEXICONS / f"{name}.tsv").read_text(encoding="utf-8").splitlines()
    assert lines[0] == f"# kstem {name}, format 1"
    return [tuple(line.split("\t")) for line in lines if not line.startswith("#")]


ROWS = [row for name in ORIGINS for row in read(name)]
SEAM = r"\+(?:ㅅ\+)?"
STANDARDS = {
    variant + "다" * (tag[0] == "V"): re.sub(SEAM, "", standard) + "다" * (tag[0] == "V")
    for variant, standard, tag, _ in ROWS
}


@pytest.mark.parametrize("name", ORIGINS)
def test_rows_are_sorted_and_well_formed(name):
    rows = read(name)
    assert rows == sorted(rows)
    for variant, standard, tag, origin in rows:
        assert re.fullmatch("[가-힣]+", variant), variant
        assert re.fullmatch(f"[가-힣]+({SEAM}[가-힣]+)*", standard), variant
        assert variant != standard
        assert tag in ("NNG", "MAG", "VV", "VA"), variant
        assert origin in ORIGINS[name], variant


def test_a_variant_has_one_standard():
    counts = Counter((variant, tag) for variant, _, tag, _ in ROWS)
    assert [key for key, count in counts.items() if count > 1] == []


def test_no_standard_is_a_variant_in_whole_or_in_part():
    variants = {(variant, tag): standard for variant, standard, tag, _ in ROWS}
    chains = [
        (variant, standard)
        for variant, standard, tag, _ in ROWS
        for word in {*re.split(SEAM, standard), re.sub(SEAM, "", standard)}
        if (word, tag) in variants and ("ㅅ" not in standard or variants[word, tag] != standard)
    ]
    assert chains == []


def test_a_seam_follows_an_open_syllable_and_the_linking_form_has_its_row():
    for variant, standard, tag, _ in ROWS:
        if "+" in standard:
            first, second = re.split(SEAM, standard)
            initial, vowel, final = split_syllable(first[-1])
            assert (tag, final) == ("NNG", ""), variant
            linked = first[:-1] + from_letters(initial + vowel + "ㅅ") + second
            assert STANDARDS.get(linked) == first + second, variant
            assert "ㅅ" not in standard or first + second in STANDARDS, variant


@pytest.mark.parametrize(
    "pair",
    ["메세지/메시지", "케익/케이크", "김치찌게/김치찌개", "최댓값/최대값", "서울시/서울특별시"],
)
def test_one_word_is_joined(pair):
    assert len({STANDARDS.get(word, word) for word in pair.split("/")}) == 1


def test_different_words_are_never_joined():
    joined = [
        pair
        for pair in DIFFERENT_WORDS.split()
        if len({STANDARDS.get(word, word) for word in pair.split("/")}) == 1
    ]
    assert joined == []


RESPELLED = """
초불/촛불 해빛/햇빛 전세값/전셋값 등교길/등굣길 나무가지/나뭇가지 최대값/최댓값 만두꾹/만둣국
장마비/장맛비 순대국/순댓국 코구멍/콧구멍 제삿상/제사상 전깃세/전기세 갯수/개수
챌린져/챌린저 시그니쳐/시그니처 디퓨져/디퓨저 스트럭쳐/스트럭처 프로시져/프로시저 비쥬얼/비주얼
"""


@pytest.mark.parametrize("pair", RESPELLED.split())
def test_the_term_is_the_correct_spelling(stemmer, pair):
    written, correct = pair.split("/")
    assert stemmer.terms(f"{written}에서 {correct}에서") == [correct, correct]


def test_a_linking_form_keeps_the_nouns_within(stemmer):
    assert stemmer.index_terms("나뭇가지") == ["나뭇가지", "나무", "가지"]
    assert stemmer.terms("초불집회") == ["촛불", "집회"]
    assert stemmer.terms("바다가 보인다") == ["바다", "보이다"]


def test_a_verb_in_a_glide_is_no_loanword(stemmer):
    assert stemmer.terms("가르쳐 넘쳐 던져 다쳐") == ["가르치다", "넘치다", "던지다", "다치다"]
