import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kstem._dictionary.grammar.allomorphs import conjugation_form
from kstem._text.hangul import from_units

# One ending for each of Hirano and Matsumoto's seven forms.
ENDINGS = ("지만/EC", "네/EF", "으면/EC", "으니까/EC", "어요/EF", "는다면/EC", "습니다/EF")
# Their 24 types, with both vowels where harmony matters, then the classes that kstem adds.
# Variants are in the order of `generate`, and - is a form that the stem lacks.
TYPES = {
    "vowel1": "만나/VV 만나지만 만나네 만나면 만나니까 만나요 만난다면 만납니다",
    "vowel1-": "건너/VV 건너지만 건너네 건너면 건너니까 건너요 건넌다면 건넙니다",
    "vowel2": "보내/VV 보내지만 보내네 보내면 보내니까 보내요,보내어요 보낸다면 보냅니다",
    "vowel3": "보/VV 보지만 보네 보면 보니까 봐요,보아요 본다면 봅니다",
    "vowel4": "주/VV 주지만 주네 주면 주니까 줘요,주어요 준다면 줍니다",
    "vowel4 ㅚ": "되/VV 되지만 되네 되면 되니까 돼요,되어요 된다면 됩니다",
    "vowel4 ㅣ": "마시/VV 마시지만 마시네 마시면 마시니까 마셔요,마시어요 마신다면 마십니다",
    "vowel5": "뛰/VV 뛰지만 뛰네 뛰면 뛰니까 뛰어요 뛴다면 뜁니다",
    "regular+": "받/VV 받지만 받네 받으면 받으니까 받아요 받는다면 받습니다",
    "regular-": "먹/VV 먹지만 먹네 먹으면 먹으니까 먹어요 먹는다면 먹습니다",
    "으+": "따르/VV 따르지만 따르네 따르면 따르니까 따라요 따른다면 따릅니다",
    "으-": "끄/VV 끄지만 끄네 끄면 끄니까 꺼요 끈다면 끕니다",
    "르+": "오르/VV 오르지만 오르네 오르면 오르니까 올라요 오른다면 오릅니다",
    "르-": "흐르/VV 흐르지만 흐르네 흐르면 흐르니까 흘러요 흐른다면 흐릅니다",
    "러": "이르/VV 이르지만 이르네 이르면 이르니까 이르러요,일러요 이른다면 이릅니다",
    "우": "푸/VV 푸지만 푸네 푸면 푸니까 퍼요 푼다면 풉니다",
    "하": "하/VV 하지만 하네 하면 하니까 해요,하여요 한다면 합니다",
    "어": "그러/VV 그러지만 그러네 그러면 그러니까 그래요 그런다면 그럽니다",
    "ㅂ1": "돕/VV 돕지만 돕네 도우면 도우니까 도와요 돕는다면 돕습니다",
    "ㅂ2": "눕/VV 눕지만 눕네 누우면 누우니까 누워요 눕는다면 눕습니다",
    "ㅂ3": "뵙/VV 뵙지만 뵙네 뵈면 뵈니까 봬요,뵈어요 뵙는다면 뵙습니다",
    "ㄷ+": "깨닫/VV 깨닫지만 깨닫네 깨달으면 깨달으니까 깨달아요 깨닫는다면 깨닫습니다",
    "ㄷ-": "듣/VV 듣지만 듣네 들으면 들으니까 들어요 듣는다면 듣습니다",
    "ㅅ+": "낫/VV 낫지만 낫네 나으면 나으니까 나아요 낫는다면 낫습니다",
    "ㅅ-": "짓/VV 짓지만 짓네 지으면 지으니까 지어요 짓는다면 짓습니다",
    "ㄹ+": "알/VV 알지만 아네 알면 아니까 알아요 안다면 압니다",
    "ㄹ-": "열/VV 열지만 여네 열면 여니까 열어요 연다면 엽니다",
    "ㅎ+": "파랗/VA 파랗지만 파라네,파랗네 파라면 파라니까 파래요 - 파랗습니다",
    "ㅎ-": "누렇/VA 누렇지만 누러네,누렇네 누러면 누러니까 누레요 - 누렇습니다",
    "ㅎ ㅑ": "하얗/VA 하얗지만 하야네,하얗네 하야면 하야니까 하얘요 - 하얗습니다",
    "그렇": "그렇/VA 그렇지만 그러네,그렇네 그러면 그러니까 그래요 - 그렇습니다",
    "오": "오/VV 오지만 오네 오면 오니까 와요 온다면 옵니다",
    "놓": "놓/VV 놓지만 놓네 놓으면 놓으니까 놓아요,놔요 놓는다면 놓습니다",
    "말": "말/VV 말지만 마네 말면 마니까 말아요,마요 만다면 맙니다",
    "시": "계시/VV 계시지만 계시네 계시면 계시니까 계세요,계셔요,계시어요 계신다면 계십니다",
    "이": "아니/VCN 아니지만 아니네 아니면 아니니까 아니어요 - 아닙니다",
    "regular ㅂ": "좁/VA 좁지만 좁네 좁으면 좁으니까 좁아요 - 좁습니다",
}


def test_the_endings_stand_for_the_seven_forms():
    assert [conjugation_form(e.partition("/")[0]) for e in ENDINGS] == [1, 2, 3, 4, 5, 6, 7]


@pytest.mark.parametrize("name", TYPES)
def test_a_type_is_generated_and_analysed_in_all_seven_forms(stemmer, name):
    stem, *cells = TYPES[name].split()
    for ending, cell in zip(ENDINGS, cells, strict=True):
        source, forms = f"{stem}+{ending}", [] if cell == "-" else cell.split(",")
        assert stemmer.generate(source) == forms
        for form in forms:
            assert source in map(str, stemmer.analyze(form))


def test_every_class_has_a_type_above(model):
    stems = {tuple(row.split()[0].split("/")) for row in TYPES.values()}
    tested = {
        entry.value("class") or model.conjugation.default_class(entry.form)
        for entry in model.resources.entries
        if (entry.form, entry.tag) in stems
    }
    informal = {name for name in model.conjugation.classes if name.startswith("informal")}
    assert tested - informal == set(model.conjugation.classes) - informal - {"tense"}


@pytest.mark.parametrize(
    ("stem", "shape"), [("받아쓰", "받아써"), ("본뜨", "본떠"), ("싹트", "싹터"), ("담그", "담가")]
)
def test_a_compound_takes_the_vowel_of_its_last_verb(stemmer, stem, shape):
    assert stemmer.generate(f"{stem}/VV+어/EC") == [shape]


@given(st.text(st.characters(min_codepoint=0xAC00, max_codepoint=0xD7A3), min_size=2, max_size=2))
def test_stems_of_undoes_shapes(model, stem):
    for units, offers in model.conjugation.shapes(stem).items():
        assert (stem, "", offers) in model.conjugation.stems_of(from_units(units))


def paradigms(command, *arguments):
    return [
        json.loads(line) for line in command("conjugate", "--json", *arguments).out.splitlines()
    ]


def words(paradigm):
    return {word for row in paradigm["rows"] for word in row["words"]}


def test_conjugate_prints_the_seven_forms(command):
    heading, _, *rows = command("conjugate", "돕다").out.splitlines()
    assert heading == "돕/VV, class ㅂ1"
    assert {row.split()[0] for row in rows} == set("1234567")
    assert ["5", "었/EP+다/EF", "도왔다", "past"] in [row.split() for row in rows]


def test_an_adjective_lacks_the_present_of_verbs(command):
    (paradigm,) = paradigms(command, "작다")
    assert "작은데" in words(paradigm)
    assert not {"작는다", "작는", "작읍시다"} & words(paradigm)


def test_homographs_have_a_paradigm_each(command):
    found = [words(paradigm) for paradigm in paradigms(command, "굽다", "--tag", "vv")]
    assert sorted(("구워" in each, "굽어" in each) for each in found) == [(0, 1), (1, 0)]


def test_the_copula_is_shown_after_both_kinds_of_noun(command):
    assert {"학생이었다", "학교였다"} <= set().union(*map(words, paradigms(command, "이다")))


@pytest.mark.parametrize(
    ("word", "stem", "form"),
    [
        ("연구하다", "연구하/VV", "연구한다"),
        ("가능하다", "가능하/VA", "가능한데"),
        ("뻘쭘스럽다", "뻘쭘스럽/VA", "뻘쭘스러워"),
    ],
)
def test_an_unlisted_stem_is_inferred(command, word, stem, form):
    (paradigm,) = paradigms(command, word)
    assert (paradigm["stem"], paradigm["listed"]) == (stem, False)
    assert form in words(paradigm)


def test_all_adds_the_rarer_endings(command):
    assert "도울망정" in words(*paradigms(command, "돕다", "--all")) - words(
        *paradigms(command, "돕")
    )


@pytest.mark.parametrize(
    "word", ["먹었다", "먹는다", "합니다", "학교", "run", "", "다", "가" * 99 + "다"]
)
def test_conjugate_asks_for_a_dictionary_form(command, word):
    assert "dictionary form" in command("conjugate", word, status=1).err


def test_an_adjective_is_not_conjugated_as_a_verb(command):
    assert "not as VV" in command("conjugate", "작다", "--tag", "VV", status=1).err
