from pathlib import Path

import pytest

import kstem

LINES = Path(__file__).with_name("word_list.tsv").read_text("utf-8").splitlines()
WORDS = [(*line.split("\t"), "")[:3] for line in LINES[1:]]


@pytest.mark.parametrize(("word", "stem", "terms"), WORDS)
def test_word_list(word, stem, terms):
    assert (kstem.stem(word), kstem.terms(word)) == (stem, terms.split())


def test_the_papers_sentence():
    assert kstem.nouns("그는 그 학교에서 연구한다.") == ["학교", "연구"]


def test_a_double_prefix_is_one_prefix():
    assert str(kstem.analyze("청녹색")[0]) == "청녹/XPN+색/NNG"


def test_nouns_are_whole_and_leave_out_numbers_and_verbs():
    assert kstem.nouns("정보검색을 3개 배운 비타민C가") == ["정보검색", "비타민c"]
    assert kstem.nouns("學校" * 5000 + "에서 3") == ["학교" * 5000]


@pytest.mark.parametrize("compound", ["정보 검색", "자동차 보험료", "아이폰 케이스"])
def test_spacing_does_not_matter(compound):
    assert kstem.terms(compound.replace(" ", "")) == kstem.terms(compound)


def test_a_compound_that_is_seldom_spaced_is_one_term_and_is_found_either_way(stemmer):
    solid, spaced = "국민건강보험", "국민 건강 보험"
    assert stemmer.terms(solid) == ["국민", "건강보험"]
    assert set(stemmer.query_terms(solid)) <= set(stemmer.index_terms(spaced))
    assert set(stemmer.query_terms(spaced)) <= set(stemmer.index_terms(solid))


@pytest.mark.parametrize(
    "noun", ["정보검색시스템", "대학생선교회", "주문배송조회", "즈믈란티카연구소"]
)
def test_a_noun_is_split_alike_whatever_follows(noun):
    splits = {tuple(kstem.terms(noun + tail)) for tail in ("", "에서", "까지는", "입니다", "들의")}
    assert len(splits) == 1


@pytest.mark.parametrize(
    ("word", "base"), [("비급여", "급여"), ("무설탕", "설탕"), ("비정규직", "정규직")]
)
def test_a_prefix_is_never_thrown_away(word, base):
    assert not set(kstem.terms(word)) <= set(kstem.terms(base))


def test_an_unknown_noun_loses_only_its_particles_wherever_it_stands():
    assert kstem.nouns("즈믈란티카를 신형즈믈란티카에서 즈믈란티카연구소의") == [
        "즈믈란티카",
        "신형즈믈란티카",
        "즈믈란티카연구소",
    ]


def test_a_determiner_stays_on_its_noun_unless_it_only_points():
    assert kstem.nouns("총유권자의 그사람은") == ["총유권자", "사람"]


def test_words_run_together():
    assert kstem.terms("학교에서친구를만났다") == ["학교", "친구", "만나다"]


def test_compound_modes():
    def tokens(mode):
        return [t[:5] for t in kstem.Stemmer(compounds=mode).tokenize("정보검색을 배웠다")]

    verb = ("배우다", 6, 9)
    assert tokens("whole") == [("정보검색", 0, 4, 0, "noun"), (*verb, 1, "predicate")]
    assert tokens("both") == [
        ("정보", 0, 2, 0, "noun"),
        ("정보검색", 0, 4, 0, "compound"),
        ("검색", 2, 4, 1, "noun"),
        (*verb, 2, "predicate"),
    ]


def test_nouns_only_indexing():
    assert kstem.Stemmer(predicates=False).terms("빨리 학교에 갔다") == ["학교"]


def test_bigrams_are_marked_and_share_positions():
    tokens = kstem.Stemmer(bigrams=True).tokenize("정보검색을")
    assert [(t.text, t.position) for t in tokens if t.kind != "bigram"] == [
        ("정보", 0),
        ("검색", 1),
    ]
    assert ("_보검", 1, 3, 0, "bigram") in tokens
    assert all(t.text.startswith("_") == (t.kind == "bigram") for t in tokens)


def test_bad_options_are_named():
    with pytest.raises(kstem.KstemError, match="parts, whole or both"):
        kstem.Stemmer(compounds="none")
    with pytest.raises(kstem.KstemError, match="cache_size"):
        kstem.Stemmer(cache_size=-1)
    with pytest.raises(TypeError, match="expected a str"):
        kstem.terms("학교".encode())
