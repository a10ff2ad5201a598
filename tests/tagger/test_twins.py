"""The kernel against the plain Python that defines it, and both against the engine's lattice."""

import random

import pytest

import kstem
from kstem._morphology.tagger.lattices import Lattices
from kstem._morphology.tagger.model import TaggerModel, has_tagger_kernel
from kstem._morphology.tagger.sections import load_weights
from kstem._morphology.tagger.shortlist import BEAM, LISTED, NO_BEAM
from kstem._morphology.tagger.tagger import Switches, Tagger
from kstem._text.hangul import to_units

needs_kernel = pytest.mark.skipif(not has_tagger_kernel(), reason="the kernel is not built")

STEMS = (
    "학교 정보검색 김민수 수 나 그 가 갈 했 먹었 도와 예쁜 있 되 하 공부하 사과 아이 뷁뜌 3 A 韓國"
)
TAILS = [
    "",
    "",
    "는",
    "가",
    "를",
    "과",
    "에서",
    "다",
    "다고",
    "요",
    "입니다",
    "들도",
    "지",
    ".",
    "'",
]
USER_WORDS = ["아이\tNNP", "정보검색 정보 검색", "뷁뜌\tVV", "그 학교\tNNP"]


def texts(seed, count):
    chance = random.Random(seed)

    def word():
        if chance.random() < 0.1:
            return chr(0xAC00 + chance.randrange(11172))
        return chance.choice(STEMS.split()) + chance.choice(TAILS)

    for _ in range(count):
        yield "".join(word() + chance.choice("    \n") * (chance.random() < 0.8) for _ in range(6))


@pytest.fixture(scope="module")
def models(stemmer):
    dictionary = stemmer._dictionary
    return [
        TaggerModel(dictionary, *load_weights(dictionary.file), compiled)
        for compiled in (False, has_tagger_kernel())
    ]


@needs_kernel
@pytest.mark.parametrize(
    "switches, user_words",
    [
        (Switches(), None),
        (Switches(), USER_WORDS),
        (Switches(across_spaces=False, guesser=False), None),
    ],
)
def test_both_give_the_same_morphemes(models, switches, user_words):
    stemmer = kstem.Stemmer(user_words, ["가는\t가늘/VA+은/ETM"] if user_words else None)
    plain, compiled = (Tagger(stemmer, switches, model) for model in models)
    for text in texts(1, 80):
        assert plain.morphemes(text) == compiled.morphemes(text), text


@needs_kernel
@pytest.mark.parametrize("beam", [100, BEAM, NO_BEAM])
def test_both_shortlist_the_same_pieces(models, beam):
    plain, compiled = (model.shortlister(True) for model in models)
    runs = {run for text in texts(2, 20) for run in text.split() if min(run) >= "가"}
    for number, run in enumerate(sorted(runs)):
        arguments = (run, number % 4, [], beam)
        assert plain.pieces(*arguments) == compiled.pieces(*arguments), run


@needs_kernel
@pytest.mark.parametrize("pull", [-40, 1000])
def test_both_are_steered_alike_in_training(stemmer, models, pull):
    def path(model, text):
        tagger, names = Tagger(stemmer, model=model), model.edges.names
        gold = {names[name] for name in ("수/NNG", "가/JKS", "다/EC", "하/VX", "과/JC")}
        return [
            [edge.morphemes for edge in edges]
            for tokens in tagger.tokenize(text)
            for edges in tagger.search.best(tokens, [gold] * len(tokens), pull)
        ]

    text = " ".join(texts(3, 20)).lower()
    assert path(models[0], text) == path(models[1], text)


def test_the_edges_are_the_pieces_of_the_engines_lattice(stemmer, models):
    pieces, model = stemmer._dictionary.model.pieces, models[1]
    checked = 0
    for run in ("도왔습니다", "정보검색에서부터는", "깨끗한", "대학생이셨다", "내가", "가세요"):
        units = to_units(run)
        for start, end, source, entry, cost in model.shortlister(True).pieces(run, 0, [], BEAM):
            if source == LISTED:
                *_, parts = model.edges.tables.entry(entry, units[start:end])
                found = cost, [(m.base, m.tag, m.length) for m in parts]
                assert found in [
                    (piece.cost, [(m.base, m.tag, m.length) for m in piece.morphs])
                    for piece in pieces[units[start:end]]
                ]
                checked += 1
    assert checked > 15


def test_a_listed_noun_may_be_common_or_proper(models):
    lattice = Lattices(models[0].edges, models[0].shortlister(True), None).of("학교", 0)
    assert {("학교", "NNG"), ("학교", "NNP")} <= {edge.morphemes[0][:2] for edge in lattice.edges}
