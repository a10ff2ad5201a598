"""Reading only the rows that a word needs gives what reading them all does."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kstem._dictionary.compiled.container import BUILT_IN
from kstem._dictionary.grammar import piece_lookup
from kstem._dictionary.grammar.model import Model
from kstem._dictionary.opened import Dictionary
from kstem._dictionary.resources.bundle import Resources
from kstem._dictionary.resources.costs import GUESSES, cost_lookup
from kstem._dictionary.resources.lexicon import read_lexicon
from kstem._dictionary.resources.table import SortedRows, Source, is_tidy
from kstem._morphology.guesser import _first_morphemes
from kstem._text.hangul import to_units


@pytest.fixture
def sparse():
    return Dictionary(BUILT_IN).model


@pytest.fixture(scope="module")
def whole():
    return Model(Resources(Dictionary(BUILT_IN).model.resources.source))


def test_each_spelling_has_the_same_pieces_in_the_same_order(sparse, whole, monkeypatch):
    monkeypatch.setattr(piece_lookup, "_MOST_LOOKUPS", 10**6)
    keys = list(whole.pieces)
    for units in ["", *random.Random(0).sample(keys, 6000), *(k for k in keys if len(k) < 2)]:
        assert sparse.pieces[units] == whole.pieces[units]
    for units in map(to_units, ["도와드렸습니다", "학굔데", "뀨릉칩을", "메세지였어요"]):
        assert sparse.pieces.matches(units) == whole.pieces.matches(units)
    assert to_units("뀨릉칩") not in sparse.pieces
    assert "_whole" not in vars(sparse.pieces)


def test_the_whole_table_takes_over_in_bulk(sparse, whole, monkeypatch):
    monkeypatch.setattr(piece_lookup, "_MOST_LOOKUPS", 5)
    monkeypatch.setattr(piece_lookup, "PieceTable", lambda *_: whole.pieces)
    units = to_units("정보검색을")
    assert sparse.pieces.matches(units) == whole.pieces.matches(units)
    assert sparse.pieces.matches is whole.pieces.matches


def test_the_other_tables_are_the_same(sparse, whole):
    assert vars(sparse.automaton) == vars(whole.automaton)
    for guess in GUESSES:
        for word in ("뀨", "뀨릉칩", "김철수", "가" * 13, *whole.costs.guesser[guess]["last-two"]):
            assert sparse.costs.guess(guess, word) == whole.costs.guess(guess, word)
    links = [kind.link for kind in {piece.kind for piece in whole.pieces.expanded()}][:80]
    for left, right in ((left, right) for left in links for right in links):
        assert sparse.costs.connection(left, right) == whole.costs.connection(left, right)
    assert dict(sparse.resources.spellings.items()) == whole.resources.spellings
    assert sparse.resources.index["plain LD tables"]
    for row in (row for table in whole.resources.ld_tables.values() for row in table):
        assert sparse.resources.ld_row(row.string) == whole.resources.ld_row(row.string)


@pytest.mark.parametrize("lexicon", ["SV", "SA", "adverbs"])
def test_the_guesser_finds_each_listed_stem(whole, lexicon):
    source = whole.resources.source(f"lexicons/{lexicon}.tsv")
    entries = read_lexicon(lexicon, source)
    expected = [entry.parts[0] if entry.parts else (entry.form, entry.tag) for entry in entries]
    assert _first_morphemes(lexicon, source) == expected


def test_rows_are_found_in_an_edited_file():
    rows = SortedRows(Source("f", "# 학교\n학교장\tNNG\n 학교 \tNNG\n가\n\n학교\n학교\tNNP"))
    assert sorted(number for _, number, _ in rows.of("학교")) == [3, 6, 7]
    assert not [*rows.of("학"), *rows.of("")]


def test_costs_are_found_in_a_tidy_file():
    costs = cost_lookup(Source("f", "# costs\nEC\tVX\t-3\nNNG\tJX\t4\nNNG\tJX\t5\n"))
    assert list(map(costs, [("NNG", "JX"), ("EC", "VX"), ("NNG", "J")])) == [5, -3, None]


@pytest.mark.parametrize(
    "text", ["나\n가\n", "가 \tNNG\n", " 가\n", "가\n\n나\n", "가\n# x\n", "가"]
)
def test_an_edited_file_is_not_tidy(text):
    assert not is_tidy(Source("f", text))


@given(st.lists(st.text("가나\t", min_size=1, max_size=4).map("가{}다".format), max_size=9))
def test_a_tidy_file_is_searched_as_any_other(lines):
    source = Source("f", "# z\n# a\n" + "".join(f"{line}\n" * 300 for line in sorted(lines)))
    assert is_tidy(source)
    for key in ("가", "가나", "가나다", "다"):
        expected = [row for row in source.lines() if row[-1].split("\t")[0] == key]
        assert SortedRows(source, is_tidy=True).of(key) == SortedRows(source).of(key) == expected
