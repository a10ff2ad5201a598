import json
import unicodedata
from functools import partial
from pathlib import Path

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import kstem
from kstem._morphology.generate import MOST_FORMS, generate
from kstem._morphology.tags import SEJONG_TAGS, from_penn
from kstem._morphology.vocabulary import vocabulary_of

FORMS = {
    "돕/VV+었/EP+다/EF": "도왔다",
    "학교/NNG+은/JX": "학교는",
    "학생/NNG+은/JX": "학생은",
    "서울/NNP+으로/JKB": "서울로",
    "학교/NNG+에서/JKB+은/JX": "학교에서는",
    "학생/NNG+들/XSN+과/JC": "학생들과",
    "뷁뷁/NNG+을/JKO": "뷁뷁을",
    "연구/NNG+하/XSV+었/EP+다/EF": "연구했다 연구하였다",
    "연구/NNG+하/XSV+게/EC": "연구하게",
    "깨끗/XR+하/XSA+은/ETM": "깨끗한",
    "핸섬/XR+하/XSA+다/EF": "핸섬하다",
    "먹/VV+는다/EF": "먹는다",
    "먹/VV+으시/EP+는다/EF": "먹으신다",
    "가/VV+으시/EP+어요/EF": "가세요 가셔요 가시어요",
    "살/VV+음/ETN": "삶",
    "피/VV+어/EC": "피어 펴",
    "걷/VV+어/EC": "걸어 걷어",
    "말/VV+었/EP+다/EF": "말았다",
    "계시/VV+어서/EC": "계셔서 계시어서",
    "그렇/VA+소/EF": "그렇소",
    "먹/VV+어/EC+보/VX+었/EP+다/EF": "먹어봤다 먹어보았다",
    "싶/VX+다/EF": "싶다",
    "학교/NNG+이/VCP+다/EF": "학교이다 학교다",
    "학교/NNG+이/VCP+었/EP+다/EF": "학교였다 학교이었다",
    "학교/NNG+이/VCP+습니다/EF": "학교입니다",
    "학교/NNG+이/VCP+은/ETM": "학교인",
    "학교/NNG+이/VCP+에요/EF": "학교예요 학교이에요",
    "학생/NNG+이/VCP+에요/EF": "학생이에요",
    "아니/VCN+에요/EF": "아니에요",
    "나/NP+이/JKS": "내가",
    "너/NP+이/JKS": "네가",
    "나/NP+의/JKG": "내 나의",
    "것/NNB+이/JKS": "것이 게",
    "3/SN+은/JX": "3은",
    "2/SN+은/JX": "2는",
    "10/SN+으로/JKB": "10으로",
    "7/SN+으로/JKB": "7로",
    "2/SN+개/NNB+을/JKO": "2개를",
    "LG/SL+은/JX": "LG는",
    "IBM/SL+은/JX": "IBM은",
    "iPhone/SL+은/JX": "iPhone는 iPhone은",
    "學生/NNG+은/JX": "學生은",
    "'/SS+기생충/NNP+'/SS+은/JX": "'기생충'은",
    "먹/VV+었/EP+다/EF+./SF": "먹었다.",
}


@pytest.mark.parametrize("source", FORMS)
def test_standard_forms_commonest_first(source):
    assert kstem.generate(source) == FORMS[source].split()


@pytest.mark.parametrize(
    ("source", "form"),
    [
        ("돕/VV+았/EP+다/EF", "도왔다"),
        ("먹/VV+ㅆ/EP+다/EF", "먹었다"),
        ("먹/VV+ㄴ다/EF", "먹는다"),
        ("먹/VV+\u11ab다/EF", "먹는다"),
        ("먹/VV+ㅂ니다/EF", "먹습니다"),
        ("가/VV+라/EF", "가라"),
        ("가/VV+세요/EF", "가세요"),
        ("학생/NNG+는/JX", "학생은"),
        ("학생/NNG+가/JKS", "학생이"),
        ("학생/NNG+로/JKB", "학생으로"),
        (" 학생 / nng + 는/jx ", "학생은"),
        (unicodedata.normalize("NFD", "학생/NNG+는/JX"), "학생은"),
    ],
)
def test_any_allomorph_and_spelling_is_accepted(source, form):
    assert kstem.generate(source) == [form]


@pytest.mark.parametrize(
    "source",
    [
        "작/VA+는다/EF",
        "작/VA+으시/EP+는다/EF",
        "작/VV+는다/EF",
        "먹/VV",
        "은/JX",
        "깨끗/XR",
        "깨끗/XR+은/JX",
        "학교/NNG+었/EP+다/EF",
        "먹/VV+을/JKO",
        "먹/VV+뷁/EF",
        "먹/VV+다/EF+었/EP",
        "먹/VV+겠/EP+었/EP+다/EF",
        "먹/VV+었/EP+는다/EF",
        "학교/NNG+을/JKO+은/JX",
        "갖/VV+어/EC",
        "것/NNB+ㄹ로/JKB",
    ],
)
def test_an_impossible_sequence_gives_nothing(source):
    assert kstem.generate(source) == []


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("", "found nothing"),
        ("학교", "form/TAG"),
        ("학교/NNG+", "found nothing"),
        ("학교/NNG 은/JX", "form/TAG"),
        ("/NNG", "form/TAG"),
        ("학교/XX", "unknown tag"),
        ("학교/NNC", "Penn"),
        ("run/VV", "Hangul"),
        ("학 교/NNG", "one morpheme"),
        ("+".join(["학교/NNG"] * 65), "at most"),
    ],
)
def test_a_malformed_sequence_is_an_error(source, cause):
    with pytest.raises(kstem.KstemError, match=cause):
        kstem.generate(source)


@pytest.mark.parametrize(
    ("source", "form"),
    [
        ("돕/VV+었/EPF+다/EFN", "도왔다"),
        ("학교/NNC+은/PAU", "학교는"),
        ("학교/NNC+을/PCA", "학교를"),
        ("핸섬/NNC+하/XSJ+다/EFN", "핸섬하다"),
        ("학생/NNC+이/CO+다/EFN", "학생이다"),
    ],
)
def test_penn_tags(model, source, form):
    assert generate(source, model, penn=True) == [form]


def test_every_tag_comes_back_from_its_penn_tag():
    assert all(tag in from_penn(tag.penn) for tag in SEJONG_TAGS)


def test_a_user_verb_conjugates_as_its_entry_says():
    stemmer = kstem.Stemmer(["뷁깁\tVV-R", "뷁묻\tVV-I", "작\tVV"])
    assert stemmer.generate("뷁깁/VV+어/EC") == ["뷁깁어"]
    assert stemmer.generate("뷁묻/VV+어/EC") == ["뷁물어"]
    assert stemmer.generate("작/VV+는다/EF") == ["작는다"]


def test_variants_are_bounded():
    assert len(kstem.generate("보/VV+어/EC" + "+보/VX+어/EC" * 30)) == MOST_FORMS


@pytest.fixture(scope="module")
def sequences(model):
    def listed(*tags):
        entries = (e for e in model.resources.entries if e.tag in tags and not e.parts)
        morphemes = sorted({f"{e.form}/{e.tag}" for e in entries})
        return st.integers(0, len(morphemes) - 1).map(morphemes.__getitem__)

    def maybe(morphemes):
        return st.just("") | morphemes

    endings = st.tuples(
        maybe(st.just("으시/EP")), maybe(listed("EP")), listed("EF", "EC", "ETM", "ETN")
    )
    particle = listed("JKS", "JKO", "JKG", "JKB", "JX", "JC")
    noun = listed("NNG", "NNP") | listed("NP", "NNB")
    stem = (
        listed("VV") | listed("VA") | listed("VX") | st.sampled_from(["돕/VV", "파랗/VA", "알/VV"])
    )
    words = (
        st.tuples(stem, endings.map("+".join))
        | st.tuples(noun, listed("VCP", "XSV", "XSA"), endings.map("+".join))
        | st.tuples(noun, maybe(st.just("들/XSN")), particle, maybe(particle))
    )
    return words.map(lambda parts: "+".join(filter(None, "+".join(parts).split("+"))))


def stands_for(model, morpheme, item):
    """A source may name an allomorph: after a verb, 라고 is the representative 으라고."""
    form, tag = item.split("/")
    return morpheme.tag == tag and morpheme.base in vocabulary_of(model).bases(form, tag)


@given(data=st.data())
def test_whatever_is_generated_analyses_back(stemmer, model, sequences, data):
    source = data.draw(sequences)
    forms, items = stemmer.generate(source), source.split("+")
    assume(forms)
    for form in forms:
        # An odd word's source may rank below many guesses, and the long list is slow.
        analyses = (a for limit in (20, 2000) for a in stemmer.analyze(form, limit=limit))
        readings = (a.morphemes for a in analyses if len(a.morphemes) == len(items))
        assert any(all(map(partial(stands_for, model), r, items)) for r in readings), form


@given(st.lists(st.tuples(st.text("가은ㄴ1a+/ \ud800", max_size=3), st.sampled_from(SEJONG_TAGS))))
def test_no_input_raises_anything_else(items):
    try:
        forms = kstem.generate("+".join(f"{form}/{tag}" for form, tag in items))
    except kstem.KstemError:
        return
    assert all(forms) and len(set(forms)) == len(forms)


def test_the_command_prints_a_line_for_each_word(command):
    assert command("generate", "돕/VV+었/EP+다/EF", "보/VV+어/EC").out == "도왔다\n봐 보아\n"
    assert command("generate", "--penn", "학교/NNC+은/PAU").out == "학교는\n"


def test_the_command_says_why_there_is_no_form(command):
    result = command("generate", "작/VA+는다/EF", "먹/VV+뷁/EF", "먹/VV+고/EC", status=1)
    assert result.out == "\n\n먹고\n"
    assert "grammar forbids" in result.err
    assert "not listed with that tag: 뷁" in result.err


def test_the_command_reads_standard_input(command):
    result = command(
        "generate", "--json", stdin="학교/NNG+은/JX\r\n\r\n학교\r\n".encode("cp949"), status=1
    )
    assert json.loads(result.out) == {"morphemes": "학교/NNG+은/JX", "forms": ["학교는"]}
    assert "<stdin>:3:" in result.err


def test_the_command_takes_user_words(command):
    Path("words.txt").write_text("뷁묻\tVV-I\n", "utf-8")
    assert command("generate", "--user-words", "words.txt", "뷁묻/VV+어/EC").out == "뷁물어\n"
