import pickle
import subprocess
import sys
import unicodedata
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kstem
from kstem._engine.scanner import WINDOW
from kstem._morphology.tagger import lattices, tokens
from kstem._morphology.tagger.tagger import Switches, Tagger
from kstem._morphology.tags import Tag
from kstem._stemmer import runtime_of

MIXED = st.text(
    st.one_of(
        st.sampled_from(
            "학교에서 먹었다는 것을 갈 수 있어요.!?'\"()\n…+#Aa3ㅋ韓㈜℃\u200b\u1100\u1161"
        ),
        st.characters(min_codepoint=0xAC00, max_codepoint=0xD7A3),
        st.characters(exclude_categories=()),
    ),
    max_size=40,
)


def tagged(tagger, text):
    return " ".join(f"{form}/{tag}" for form, tag in tagger.pos(text))


@pytest.mark.parametrize(
    "text, expected",
    [
        ("학교에 갔다.", "학교/NNG 에/JKB 가/VV 았/EP 다/EF ./SF"),
        ("학교에 갔다", "학교/NNG 에/JKB 가/VV 았/EP 다/EF"),
        ("친구를 도왔습니다.", "친구/NNG 를/JKO 돕/VV 았/EP 습니다/EF ./SF"),
        ("공부했어요.", "공부/NNG 하/XSV 았/EP 어요/EF ./SF"),
        ("편지를 보냈다.", "편지/NNG 를/JKO 보내/VV 었/EP 다/EF ./SF"),
        ("편지를 썼다.", "편지/NNG 를/JKO 쓰/VV 었/EP 다/EF ./SF"),
        ("배가 아팠다.", "배/NNG 가/JKS 아프/VA 았/EP 다/EF ./SF"),
        ("학생입니다.", "학생/NNG 이/VCP ㅂ니다/EF ./SF"),
        ("밥을 먹고 싶다.", "밥/NNG 을/JKO 먹/VV 고/EC 싶/VX 다/EF ./SF"),
        ("의사가 되었다.", "의사/NNG 가/JKC 되/VV 었/EP 다/EF ./SF"),
        ("의사가 아니다.", "의사/NNG 가/JKC 아니/VCN 다/EF ./SF"),
        ("iPhone을 3개 샀다!", "iPhone/SL 을/JKO 3/SN 개/NNB 사/VV 았/EP 다/EF !/SF"),
        ("大韓民國은 1,000.5%", "大韓民國/SH 은/JX 1,000.5/SN %/SW"),
        ("“NASA”… ㅋㅋ 😀 ~,", "“/SS NASA/SL ”/SS …/SE ㅋㅋ/SW 😀/SW ~/SO ,/SP"),
        ("36℃와 9㎡", "36/SN ℃/SW 와/JC 9/SN ㎡/SW"),
        ("사과 를 먹었다.", "사과/NNG 를/JKO 먹/VV 었/EP 다/EF ./SF"),
        (" \n\t", ""),
    ],
)
def test_morphemes_are_split_and_spelled_as_in_the_sejong_corpora(stemmer, text, expected):
    assert tagged(stemmer, text) == expected


def test_the_result_is_a_list_of_plain_pairs_that_the_caller_may_change(stemmer):
    result = stemmer.pos("학교에 A")
    assert {(type(pair), *map(type, pair)) for pair in result} == {(tuple, str, str)}
    result.clear()
    assert stemmer.pos("학교에 A") == [("학교", "NNG"), ("에", "JKB"), ("A", "SL")]


def test_the_word_before_decides_between_a_bound_and_a_common_noun(stemmer):
    assert ("수", "NNB") in stemmer.pos("미국에 갈 수 있다")
    assert ("수", "NNG") in stemmer.pos("이박사의 수 많은 작품들")


def test_without_costs_across_spaces_a_word_has_one_reading(stemmer):
    tagger = Tagger(runtime_of(stemmer), Switches(rules=False, across_spaces=False))
    texts = ("미국에 갈 수 있다", "이박사의 수 많은 작품들")
    assert len({tag for text in texts for form, tag in tagger.pos(text) if form == "수"}) == 1


def test_an_unknown_noun_is_guessed_and_marked(stemmer):
    noun, particle = stemmer._tagger.morphemes("뷁뜌켈에서")
    assert (noun.base, noun.tag.category, noun.guessed) == ("뷁뜌켈", "noun", True)
    assert (particle.base, particle.guessed) == ("에서", False)
    assert Tagger(runtime_of(stemmer), Switches(guesser=False)).pos("뷁뜌켈에서") == [
        ("뷁뜌켈에서", "NNG")
    ]


def test_morphemes_have_base_forms_and_spans_in_the_callers_string(stemmer):
    text = unicodedata.normalize("NFD", "Ａ 학교는 갔다.")
    found = [
        (m.base, unicodedata.normalize("NFC", text[m.start : m.end]))
        for m in stemmer._tagger.morphemes(text)
    ]
    assert found[:5] == [("a", "Ａ"), ("학교", "학교"), ("은", "는"), ("가", "갔"), ("었", "갔")]


@given(MIXED)
def test_any_string_gives_sound_morphemes(stemmer, text):
    pairs, morphemes = stemmer.pos(text), stemmer._tagger.morphemes(text)
    assert [tag for _, tag in pairs] == [m.tag for m in morphemes]
    assert all(form.split() == [form] and Tag(tag).penn for form, tag in pairs)
    assert all(0 <= m.start <= m.end <= len(text) for m in morphemes)
    sentences = stemmer._tagger.sentences(text)
    assert [pair for sentence in sentences for token in sentence for pair in token.pairs] == pairs


@given(st.text(st.sampled_from("학교에서먹었다는것을갈수있어요뷁 "), max_size=30))
def test_no_syllable_is_lost_however_the_text_is_saved(stemmer, text):
    covered = {at for m in stemmer._tagger.morphemes(text) for at in range(m.start, m.end)}
    assert covered == {at for at, character in enumerate(text) if character != " "}
    assert stemmer.pos("\ufeff" + unicodedata.normalize("NFD", text) + "\r\n") == stemmer.pos(text)


def test_only_a_string_is_taken(stemmer):
    with pytest.raises(TypeError, match="expected a str, not bytes"):
        stemmer.pos(b"x")


def test_a_line_break_or_a_full_stop_ends_the_context(stemmer):
    one, other = "미국에 갈", "수 많은 작품들."
    assert stemmer.pos(f"{one}\n{other} {one}") == [
        pair for text in (one, other, one) for pair in stemmer.pos(text)
    ]


@pytest.mark.parametrize("unit", ["학교에 가는 ", "학교에가는", "a-1", "("])
def test_a_text_with_no_full_stop_is_searched_in_bounded_pieces(stemmer, unit):
    text = unit * 1500
    sentences = list(stemmer._tagger.sentences(text))
    longest = max(sum(len(token.text) for token in sentence) for sentence in sentences)
    assert longest <= 2 * tokens.LONGEST_SENTENCE + WINDOW
    assert "".join(token.text for s in sentences for token in s) == text.replace(" ", "")


def test_threads_get_the_results_of_one_thread_while_caches_overflow(stemmer, monkeypatch):
    monkeypatch.setattr(lattices, "_CACHED_EDGES", 100)
    texts = [f"{chr(0xAC00 + 37 * n)}교에서 공부한 {n}명이 갈 수 있다." for n in range(200)]
    tagger, interval = Tagger(runtime_of(stemmer)), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            results = list(pool.map(tagger.pos, texts))
    finally:
        sys.setswitchinterval(interval)
    assert results == [stemmer.pos(text) for text in texts]


def test_a_stemmer_still_pickles_after_tagging(stemmer):
    expected = stemmer.pos("학교에 갔다")
    assert pickle.loads(pickle.dumps(stemmer)).pos("학교에 갔다") == expected


def test_terms_does_not_load_the_tagger_nor_the_tagger_the_lexicons():
    script = """
import sys, kstem
stemmer = kstem.Stemmer()
stemmer.terms("학교에서")
assert not [name for name in sys.modules if ".tagger" in name]
stemmer.pos("학교에서")
from kstem._morphology.tagger.model import has_tagger_kernel
assert not (has_tagger_kernel() and "model" in vars(stemmer._runtime.dictionary))
"""
    subprocess.run([sys.executable, "-W", "ignore", "-c", script], check=True)


@pytest.mark.parametrize(
    "entry, text, expected",
    [
        ("가는곳\tNNP", "가는곳에서", "가는곳/NNP 에서/JKB"),
        ("학교\tNNP", "학교에", "학교/NNP 에/JKB"),
        ("겁니다\tNNG", "갈 겁니다.", "겁니다/NNG"),
        ("세종시 세종 시", "세종시에", "세종/NNG 시/NNG 에/JKB"),
        ("뷁뜌\tVV", "뷁뜌었다.", "뷁뜌/VV 었/EP 다/EF"),
        ("반지의 제왕\tNNP", "반지의  제왕을 봤다", "반지의제왕/NNP 을/JKO"),
        ("K팝\tNNG", "K팝이 좋다", "K팝/NNG 이/JKS"),
    ],
)
def test_a_users_entry_wins_with_its_tag_and_parts(entry, text, expected):
    assert expected in tagged(kstem.Stemmer(user_words=[entry]), text)


def test_a_short_user_entry_breaks_no_other_word(stemmer):
    text = "아이스크림을 먹었다."
    assert kstem.Stemmer(user_words=["아이\tNNP"]).pos(text) == stemmer.pos(text)


def test_a_users_ld_row_decides_a_word_and_the_parts_of_a_noun():
    rows = ["가는\t가늘/VA+은/ETM", "고양이\t고/NNG+양이/NNG"]
    stemmer = kstem.Stemmer(ld=rows)
    assert "가늘/VA ㄴ/ETM" in tagged(stemmer, "학교에 가는 길")
    assert tagged(stemmer, "고양이를") == "고/NNG 양이/NNG 를/JKO"
    assert tagged(kstem.Stemmer(["고양이\tNNP"], rows), "고양이") == "고양이/NNP"
