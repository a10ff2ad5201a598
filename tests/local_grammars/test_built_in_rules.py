"""The rules that come with kstem, on searches of each kind and on their own examples."""

import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kstem
from kstem._dictionary.resources.bundle import LOCAL_GRAMMARS
from kstem._engine.examples import examples_of, fault_of
from kstem._engine.token import MODES
from kstem._stemmer import runtime_of
from tools import release_0_2_rules

_, *PARTS = re.split(r"\n\[(.*)\]\n", Path(__file__).with_name("searches.txt").read_text("utf-8"))
KINDS = {
    kind: rows.strip().splitlines() for kind, rows in zip(PARTS[::2], PARTS[1::2], strict=True)
}
FRAGMENTS = (
    "0 1 3 07 12 31 010 1234 2024 2,000 1.5 3.11.4 - . / ) ( , · + ' $ ₩ % 만 억 천 삼 원 명"
    " 개월 분기 기가 조 항 호 제 의 동 번지 단 선반 에 을 입 출금 주 엘 지"
    " 케이 티 v ab get User HTTP mg GB Ⅱ ㈜ 다"
)
TEXTS = st.lists(st.sampled_from([*FRAGMENTS.split(), *" " * 12]), max_size=12).map("".join)


def finds(query, text):
    required = kstem.query_terms(query)
    return bool(required) and set(required) <= set(kstem.index_terms(text))


def holds(row):
    query, sign, text = re.split(r" ([=>!]) ", row)
    return finds(query, text) == (sign != "!") and (sign != "=" or finds(text, query))


@pytest.mark.parametrize("kind", KINDS)
def test_searches_of_each_kind(kind):
    assert len(KINDS[kind]) >= 20
    assert [row for row in KINDS[kind] if not holds(row)] == []


def test_the_examples_of_every_rule_hold(stemmer):
    runtime = runtime_of(stemmer)
    examples = list(examples_of([runtime.dictionary.model.resources.source(LOCAL_GRAMMARS)]))
    assert len(examples) > 80
    assert [fault for example in examples if (fault := fault_of(runtime, example))] == []


@given(TEXTS, st.data())
def test_words_copied_from_a_text_find_it(text, data):
    words = text.split(" ")
    first = data.draw(st.integers(0, len(words) - 1))
    last = data.draw(st.integers(first, len(words) - 1))
    copied = " ".join(words[first : last + 1])
    assert {*kstem.terms(text), *kstem.query_terms(copied)} <= set(kstem.index_terms(text))


@given(st.lists(TEXTS, min_size=4, max_size=4))
def test_the_kernel_matches_as_the_reference_does(stemmer, texts):
    runtime = runtime_of(stemmer)
    for text in texts:
        for mode in MODES.values():
            assert runtime.engine.tokenize(text, mode) == runtime.reference.tokenize(text, mode)


def test_the_kernel_holds_the_rules_of_0_2_as_they_compile():
    assert release_0_2_rules.HEADER.read_text("utf-8") == release_0_2_rules.header()


def test_the_manuals_table():
    page = (Path(__file__).parents[2] / "docs" / "local-grammars.md").read_text("utf-8")
    rows = re.search(r"but not this one \|\n.*\n((?:\|.*\n)+)", page)[1].splitlines()
    for row in rows:
        _, query, found, missed = (cell.strip() for cell in row.split("|")[1:-1])
        assert finds(query, found) and not finds(query, missed), row
