import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kstem
from kstem._dictionary.grammar.pieces import Morph
from kstem._dictionary.resources.lexicon import parse_parts
from kstem._morphology.ambiguity import classify
from kstem._text.hangul import to_units


def readings(word):
    return [str(analysis) for analysis in kstem.analyze(word)]


def test_a_boundary_may_fall_inside_a_syllable():
    found = [(m.surface, m.base, m.tag, m.start, m.end) for m in kstem.analyze("갔다")[0].morphemes]
    assert found == [("가", "가", "VV", 0, 1), ("ㅆ", "었", "EP", 0, 1), ("다", "다", "EF", 1, 2)]


def test_spans_index_the_callers_string():
    word = unicodedata.normalize("NFD", "학교를")
    assert [(m.start, m.end) for m in kstem.analyze(word)[0].morphemes] == [(0, 5), (5, 8)]


def test_every_reading_is_there_with_its_class():
    winner, *rivals = kstem.analyze("고양이")
    assert (str(winner), winner.ambiguity) == ("고양이/NNG", "noun-particle")
    assert ("고양/NNG+이/JKS", "noun-particle") in [(str(r), r.ambiguity) for r in rivals]
    assert [rival.cost for rival in rivals] == sorted(rival.cost for rival in rivals)
    assert {"가/VV+는/ETM", "갈/VV+는/ETM", "가늘/VA+은/ETM"} <= set(readings("가는"))


def test_particles_agree_with_the_final_consonant():
    assert "학교/NNG+이/JKS" in readings("학교가")
    assert "학교/NNG+이/JKS" not in readings("학교이")
    assert "서울/NNP+으로/JKB" in readings("서울로")
    assert "서울/NNP+으로/JKB" not in readings("서울으로")


def test_guesses_are_marked():
    noun, particle = kstem.analyze("즈믈란티카를")[0].morphemes
    assert (noun.base, noun.guessed, particle.guessed) == ("즈믈란티카", True, False)


def test_a_user_entry_beats_an_ld_row_which_beats_the_costs():
    row = ["고양이\t고양/NNP+이/JKS"]
    by_row = kstem.Stemmer(ld=row)
    assert by_row.terms("고양이") == ["고양"]
    assert by_row.analyze("고양이")[0].reason.startswith("LD row <list>:1")
    assert by_row.analyze("고양이")[1].reason == "overruled by an LD row"
    by_user = kstem.Stemmer(user_words=["고양이"], ld=row)
    assert (by_user.terms("고양이"), by_user.analyze("고양이")[0].reason) == (
        ["고양이"],
        "user entry",
    )
    assert kstem.analyze("즈믈란티카를")[0].reason.startswith("lowest cost")


def test_a_row_for_a_noun_holds_before_any_particle():
    stemmer = kstem.Stemmer(ld=["정보검색시스템\t정보검색/NNG+시스템/NNG"])
    assert stemmer.terms("정보검색시스템에서는") == ["정보검색", "시스템"]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("가는\t먹/VV+는/ETM", "does not spell 가는"),
        ("가는\t가/XX+는/ETM", "unknown tag"),
        ("가는", "expected string and decision"),
        ("abc\t가/VV", "syllables"),
        ("# kstem LD table, format 2", "upgrade kstem"),
    ],
)
def test_a_bad_ld_row_is_named(row, cause):
    with pytest.raises(kstem.InputError, match=f":2: .*{cause}"):
        kstem.Stemmer(ld=["", row])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp949"])
@pytest.mark.parametrize("delimiter", "\t,;")
def test_an_ld_file_as_a_spreadsheet_saves_it(tmp_path, encoding, delimiter):
    rows = ["나의 규칙||", "decision|note|string", "||", "가늘/VA+ㄴ/ETM|메모|가는", ""]
    (tmp_path / "ld.csv").write_bytes("\r\n".join(rows).replace("|", delimiter).encode(encoding))
    assert kstem.Stemmer(ld=tmp_path / "ld.csv").terms("가는") == ["가늘다"]


@given(st.lists(st.text('가는/+VETMNG\t,"|# ㄴambiguous', max_size=30), max_size=3))
def test_any_ld_lines_load_or_give_our_error(lines):
    try:
        stemmer = kstem.Stemmer(ld=lines)
    except kstem.InputError as error:
        assert error.line
    else:
        assert stemmer.terms("학교에서") == ["학교"]


@pytest.mark.parametrize(
    ("one", "other", "name"),
    [
        ("작곡/NNG+가/XSN", "작곡/NNG+가/JKS", "P1"),
        ("대학/NNG+생선/NNG", "대학생/NNG+선/NNG", "P2"),
        ("도시/NNG+로/JKB", "도/NNG+시로/XSN", "P3"),
        ("대/XPN+학생/NNG", "대학/NNG+생/XSN", "P4"),
        ("고양이/NNG", "고양/NNG+이/JKS", "noun-particle"),
        ("가/NNG+는/JX", "가/VV+는/ETM", "noun-verb"),
    ],
)
def test_the_ambiguity_classes(one, other, name):
    a, b = ([Morph(f, t, f, len(to_units(f))) for f, t in parse_parts(r)] for r in (one, other))
    assert classify(a, b) == classify(b, a) == name


@given(st.text("학교에서가는먹었다들1a.學 ", max_size=8))
def test_the_first_analysis_is_the_one_that_is_used(word):
    first = kstem.analyze(word, limit=1)
    assert [term for analysis in first for term in analysis.terms] == kstem.terms(word)
