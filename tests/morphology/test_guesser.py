import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kstem
from kstem._dictionary.resources.table import Source
from kstem._engine.lattice import GUESSED
from kstem._morphology.guesser import extra_edges
from kstem._morphology.patterns import read_patterns
from kstem._morphology.trigrams import Trigrams
from kstem._text.hangul import to_units


@pytest.mark.parametrize(
    ("word", "reading", "guessed"),
    [
        ("꼼냥거렸다", "꼼냥거리/VV+었/EP+다/EF", "꼼냥거리"),
        ("꼬마워", "꼬맙/VA+어/EC", "꼬맙"),
        ("뻘쭘스러운", "뻘쭘스럽/VA+은/ETM", "뻘쭘스럽"),
        ("샛뽀래", "샛뽀랗/VA+어/EC", "샛뽀랗"),
        ("뾰쭐렀다", "뾰쭈르/VV+었/EP+다/EF", "뾰쭈르"),
        ("뽀짝뽀짝", "뽀짝뽀짝/MAG", "뽀짝뽀짝"),
        ("뻘쭘히", "뻘쭘히/MAG", "뻘쭘히"),
        ("핸섬하다", "핸섬/XR+하/XSA+다/EF", "핸섬"),
        ("핸섬하다", "핸섬/NNG+하/XSA+다/EF", "핸섬"),
        ("뽀짝뽀짝꼼냥거렸다", "뽀짝뽀짝/MAG+꼼냥거리/VV+었/EP+다/EF", "뽀짝뽀짝 꼼냥거리"),
        ("계속꼼냥거렸다", "계속/MAG+꼼냥거리/VV+었/EP+다/EF", "꼼냥거리"),
        ("탁예찬이", "탁예찬/NNP+이/JKS", "탁예찬"),
    ],
)
def test_unknown_morphemes_are_guessed_and_marked(stemmer, word, reading, guessed):
    analyses = {str(analysis): analysis for analysis in stemmer.analyze(word)}
    assert [m.base for m in analyses[reading].morphemes if m.guessed] == guessed.split()


def test_a_listed_adjective_is_not_guessed_to_be_a_verb(model):
    assert "예쁘" not in {piece.entry.form for _, piece in extra_edges(model, to_units("예쁜다"))}


@given(st.text("가꼬마워운라랐래렀하했히뽀짝들어", max_size=9))
def test_an_edge_lies_on_the_word_and_is_known_to_the_grammar(model, word):
    units = to_units(word)
    for start, piece in extra_edges(model, units):
        assert units.startswith(piece.units, start)
        assert sum(morph.length for morph in piece.morphs) == len(piece.units)
        assert piece.entry.lexicon == GUESSED
        assert piece.kind.labels in model.automaton.symbols
        if piece.entry.tag != "MAG":
            shapes = model.conjugation.shapes(piece.entry.form, piece.entry.value("class"))
            assert shapes[piece.units] == piece.kind.offers


def test_edges_grow_linearly(model):
    short, long = (len(list(extra_edges(model, to_units("뽀짝거려" * n)))) for n in (20, 40))
    assert long < 2.2 * short


@pytest.mark.skipif(not kstem.has_kernel(), reason="the slow path imports the lattice")
def test_terms_never_load_the_guesser():
    code = (
        "import kstem, sys; kstem.terms('꼬마워'); print([m for m in sys.modules if 'morph' in m])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"


def test_trigrams_prefer_what_they_have_seen():
    trigrams = Trigrams(["반짝거리", "깜짝거리", "출렁거리"])
    assert trigrams.cost("반짝거리") < trigrams.cost("뽀짝거리") < trigrams.cost("뽀짝리거")


@pytest.mark.parametrize(
    ("pattern", "fits", "misses"),
    [
        ("*ㅂ", "고맙", "맙"),
        ("?ㅣ", "빡치", "빡친"),
        ("ABAB", "뽀짝뽀짝", "뽀짝뽀쩍"),
        ("*히", "뻘쭘히", "히뻘"),
    ],
)
def test_pattern_signs(model, pattern, fits, misses):
    (read,) = read_patterns(Source("p.tsv", f"{pattern}\tVA\t-\t0"), model.conjugation)
    assert read.fits(fits)
    assert not read.fits(misses)


@pytest.mark.parametrize(
    "row", ["(\tVV\t-\t0", "*\tNNG\t-\t0", "*\tVV\tㅋ\t0", "*\tMAG\tㄷ\t0", "*\tVV\t-\tx", "*\tVV"]
)
def test_a_bad_pattern_is_reported_by_line(model, row):
    with pytest.raises(kstem.InputError, match=r"^p\.tsv:2: "):
        list(read_patterns(Source("p.tsv", f"# comment\n{row}"), model.conjugation))
