"""What the compiled file has worked out in advance changes no result."""

import random
from functools import cache

import pytest

import kstem
from kstem._dictionary.resources.table import rows
from kstem._engine.runtime import Runtime
from kstem._engine.shortcuts import _nouns_by_cost
from kstem._engine.token import MODES
from kstem._stemmer import runtime_of

pytestmark = pytest.mark.skipif(not kstem.has_kernel(), reason="only the kernel takes shortcuts")


@cache
def words():
    chance = random.Random(11)
    dictionary = runtime_of(kstem.Stemmer()).dictionary
    nouns, tails = list(_nouns_by_cost(dictionary.model)), ["", *dictionary.rules["tail"]]
    common = rows(dictionary.model.resources.source("lexicons/common.tsv"), ("word",), required=1)
    return [
        *(word for _, (word,) in common),
        *(chance.choice(nouns[:16_000]) + chance.choice(tails) for _ in range(20_000)),
        *(chance.choice(nouns) + chance.choice(tails[:16]) for _ in range(10_000)),
    ]


def assert_as_by_search(text, **options):
    runtime = runtime_of(kstem.Stemmer(cache_size=0, **options))
    searching = Runtime(runtime.dictionary, runtime.settings)
    searching.overlay = runtime.overlay | {"shortcut tail sets": b""}  # turns both kinds off
    for mode in MODES.values():
        assert runtime.engine.tokenize(text, mode) == searching.engine.tokenize(text, mode)


def test_the_built_in_file_has_them():
    file = runtime_of(kstem.Stemmer()).dictionary.file
    assert any(file.section("shortcut tail sets"))
    assert any(file.section("shortcut words"))


def test_on_nouns_with_tails_and_on_the_commonest_words():
    assert_as_by_search(" ".join(words()))


@pytest.mark.parametrize("before", ["3", "C", "(가)"])
def test_glued_to_other_writing(before):
    assert_as_by_search(" ".join(before + word for word in words()[::10]))


@pytest.mark.parametrize(
    "options",
    [
        {"compounds": "whole"},
        {"compounds": "both"},
        {"predicates": False},
        {"bigrams": True},
        {"spellings": False},
        {"conventions": 1},
    ],
)
def test_with_other_options(options):
    assert_as_by_search(" ".join(words()[::10]), **options)


def test_with_a_user_entry_in_the_word():
    sample = [word for word in words()[::20] if min(word) >= "가"]
    assert_as_by_search(
        " ".join(words()[::2]),
        user_words=[word[:-1] for word in sample[::3] if word[:-1]],
        ld=[f"{word}\t{word}/NNP" for word in sample[1::3]],
        stop_words=[word[:2] for word in sample[2::3]],
    )
