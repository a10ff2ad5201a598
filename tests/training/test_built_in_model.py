"""What the built-in lexicons and costs were trained to do, by kind."""

import hashlib
from pathlib import Path

import pytest

from kstem._dictionary.resources.bundle import Resources

ROOT = Path(__file__).parents[2]
UNSPACED = {
    "비올때": "비 오다 때",
    "일년전메일다지우기": "일 년 전 메일 다 지우다",
    "이번주화요일안동날씨": "이번 주 화요일 안동 날씨",
    "머리아플때먹는약": "머리 아프다 때 먹다 약",
}
COMPOUNDS = {
    "역류성식도염": "역류성 식도염",
    "에어팟프로": "에어팟 프로",
    "국립중앙박물관": "국립 중앙 박물관",
    "질병관리본부장": "질병 관리 본부장",
    "사회주의": "사회주의",
    "대법원": "대법원",
}
PARTICLES = {
    "공모가를": "공모가",
    "총면적은": "총면적",
    "팔레스타인와": "팔레스타인",
    "산다라박과": "산다라박",
    "대한민국의": "대한민국",
}
NAMES = {"지민이가": "지민", "희정씨": "희정", "서준이는": "서준", "고양이가": "고양이"}
TYPED = {
    "먹엇어요": "먹다",
    "받앗다": "받다",
    "좋아용": "좋다",
    "예뻐욬": "예쁘다",
    "좋네욥": "좋다",
    "감사합니당": "감사",
    "해결됬다": "해결",
    "바꼈다": "바뀌다",
    "주십시요": "주다",
    "학생이였다": "학생",
}


@pytest.mark.parametrize(
    ("word", "terms"), (UNSPACED | COMPOUNDS | PARTICLES | NAMES | TYPED).items()
)
def test_terms(stemmer, word, terms):
    assert stemmer.terms(word) == terms.split()


def test_a_head_is_indexed_but_not_a_noun_that_a_word_holds_by_chance(stemmer):
    assert stemmer.index_terms("청바지") == ["청바지", "청", "바지"]
    assert stemmer.index_terms("스타일을 어머니가") == ["스타일", "어머니"]


def test_informal_spellings_are_not_generated(stemmer):
    assert set(stemmer.generate("되/VV+었/EP+다/EF")) == {"되었다", "됐다"}


def test_the_unmarked_entries_are_those_of_the_first_conventions():
    """A new row needs `since=2`, and an old one keeps its `as=`, or old indexes lose words."""
    entries = Resources.from_folders(ROOT / "lexicons", ROOT / "ld_tables").entries
    rows = sorted(repr((e.form, e.tag, e.parts)) for e in entries if not e.value("since"))
    assert hashlib.sha256("".join(rows).encode()).hexdigest()[:16] == "362cce0acfd5077b"


@pytest.mark.parametrize(
    ("word", "terms"),
    [
        ("메일있는지", "메일"),
        ("우산없어", "우산 없다"),
        ("재미없어", "재미없다"),
        ("맛있는", "맛있다"),
    ],
)
def test_only_a_set_phrase_is_one_term_with_its_predicate(stemmer, word, terms):
    assert stemmer.terms(word) == terms.split()


@pytest.mark.parametrize("noun", ["인기", "의미", "매력", "가치", "책임감", "센스", "능력"])
def test_having_a_quality_does_not_find_lacking_it(stemmer, noun):
    assert not {*stemmer.query_terms(f"{noun}있는")} <= {*stemmer.index_terms(f"{noun}없는")}
