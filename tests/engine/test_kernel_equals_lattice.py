"""The lattice defines the result, and the kernel must agree with it."""

import copy
import random
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kstem
from kstem._stemmer import runtime_of

pytestmark = pytest.mark.skipif(not kstem.has_kernel(), reason="there is no kernel to compare")

OVERLAY = {
    "user_words": [
        "아이", "즈믈란", "세종시 세종 시", "반지의 제왕", "C#", ".NET", "갤럭시S24", "뉴욕 타임스",
        ("즈믈거리", "VV"), ("샤방샤방", "MAG"),
    ],
    "ld": ["가는\t가늘/VA+은/ETM", "정보검색\t정보검/NNG+색/NNG", "사과\tambiguous"],
    "stop_words": ["학교", "정보"],
}  # fmt: skip
OPTIONS = [
    {},
    {"compounds": "whole", "predicates": False, "cache_size": 0},
    {"compounds": "both", "bigrams": True, "cache_size": 8},
    {"compounds": "both", "bigrams": True, **OVERLAY},
    {"spellings": False, "synonyms": ["사과, 애플, apple pie", "정보 검색 => IR", "S24, 갤럭시"]},
    {"conventions": 1, **OVERLAY},
]
KOREAN = "학교 정보 검색 사과 아이 스크림 즈믈 란 거려 세종시 반지의 제왕 뉴욕 타임스 퀘어 갤럭시"
SHORT = "비 님 들 이 가 는 을 에선 였다 했다 먹 었 도와 갔 깨끗 한 히"
OTHER = "S24 C # ++ . NET 1 , 000 ' ) 學校 勞 ㅋ ひ 🍎 \u200b \u0301 \u1100\u1161"
NOTATION = (
    "0 03 5 12 010 2024 1588 1234 만 천 억 삼 십 원 월 일 개월 호선 - / · @ com é wi fi ml"
    " 메세지 전셋값 재미 있 없 스마트 폰 金 心理 10조 제2 3일 본"
)
FRAGMENTS = [*KOREAN.split(), *NOTATION.split(), *SHORT.split(), *OTHER.split(), " ", "  ", "\n"]


def on_the_lattice(stemmer):
    twin = copy.copy(stemmer)
    twin._engine = runtime_of(twin).engine = runtime_of(twin).reference
    return twin


def views(stemmer, text):
    return [stemmer.tokenize(text, mode) for mode in ("terms", "index", "query")], stemmer.nouns(
        text
    )


@cache
def engines(number):
    stemmer = kstem.Stemmer(**OPTIONS[number])
    return stemmer, on_the_lattice(stemmer)


@pytest.mark.parametrize("number", range(len(OPTIONS)))
@given(text=st.lists(st.sampled_from(FRAGMENTS), max_size=14).map("".join) | st.text())
def test_on_mixed_text(number, text):
    kernel, lattice = engines(number)
    assert views(kernel, text) == views(lattice, text)


def seeded_words(count):
    chance = random.Random(7)
    entries = runtime_of(engines(0)[0]).dictionary.model.resources.entries
    small = [entry for entry in entries if entry.lexicon in ("NPP", "endings", "closed", "SF")]
    for _ in range(count):
        picked = chance.choices(entries, k=chance.randint(1, 2)) + chance.choices(
            small, k=chance.randint(0, 2)
        )
        yield "".join(entry.form for entry in picked)


@pytest.mark.parametrize("number", [0, 3])
def test_on_words_made_from_the_lexicons(number):
    kernel, lattice = engines(number)
    assert [w for w in seeded_words(1000) if views(kernel, w) != views(lattice, w)] == []


def test_with_a_dictionary_that_matches_often():
    chance = random.Random(5)
    words = list(seeded_words(300))
    entries = ["가" * length for length in range(1, 30)]
    for word in words:
        start = chance.choice((0, chance.randrange(len(word))))
        entry = word[start : start + chance.randint(1, 5)]
        split = f"{entry} {entry[:1]} {entry[1:]}" if len(entry) > 1 else entry
        entries.append(chance.choice((entry, split, (entry, "VV"), f"{word} x", f"{word}7")))
    kernel = kstem.Stemmer(entries, compounds="both")
    lattice = on_the_lattice(kernel)
    texts = ["가" * 60, *(word + chance.choice(("", "을", "  x는", "7이")) for word in words)]
    assert [text for text in texts if views(kernel, text) != views(lattice, text)] == []


@pytest.mark.parametrize("cache_size", [1, 16, 10_000])
@pytest.mark.parametrize("number", range(len(OPTIONS)))
def test_the_cache_changes_no_result(number, cache_size):
    words = [*seeded_words(500), *FRAGMENTS, "3가는", "C가는", "勞動學校", "도왔다도왔다먹어"]
    text = " ".join(random.Random(0).choices(words, k=5000))
    cached, plain = (kstem.Stemmer(**OPTIONS[number] | {"cache_size": n}) for n in (cache_size, 0))
    assert views(cached, text) == views(plain, text)


def test_on_runs_of_hanja():
    kernel, lattice = engines(1)
    chance = random.Random(3)
    listed = sorted(set().union(*runtime_of(kernel).dictionary.model.resources.hanja))
    pieces = [listed[0], listed[-1], *chance.sample(listed, 1000), *"率列比確先" * 100]
    text = " ".join("".join(chance.choices(pieces, k=chance.randint(1, 4))) for _ in range(3000))
    assert views(kernel, text) == views(lattice, text)


def test_past_the_end_of_a_window():
    kernel, lattice = engines(2)
    text = "정보검색을배웠다" * 20 + "學校" * 70
    assert views(kernel, text) == views(lattice, text)


def test_when_the_nodes_outgrow_their_first_room():
    kernel = kstem.Stemmer([("이" * length, "VV") for length in range(1, 40)], cache_size=0)
    text = "이" * 128
    assert views(kernel, text) == views(on_the_lattice(kernel), text)


@pytest.mark.parametrize("number", [0, 3])
def test_the_survey(number):
    kernel, lattice = map(runtime_of, engines(number))
    text = " ".join([*seeded_words(60), "가는 아이가 신형즈믈란을 C++가 3개"])
    assert kernel.survey(text) == lattice.survey(text)
