"""The kernel against the plain Python that defines it, and both against the engine's lattice."""

import random

import pytest

import kstem
from kstem._engine.interface import LISTED
from kstem._morphology.tagger.lattices import Lattices
from kstem._morphology.tagger.model import TaggerModel, has_tagger_kernel
from kstem._morphology.tagger.sections import load_weights
from kstem._morphology.tagger.tables import STRAY
from kstem._morphology.tagger.tagger import Switches, Tagger
from kstem._stemmer import runtime_of
from kstem._text.hangul import is_hangul, to_units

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
    dictionary = runtime_of(stemmer).dictionary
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
    plain, compiled = (Tagger(runtime_of(stemmer), switches, model) for model in models)
    for text in texts(1, 80):
        assert plain.morphemes(text) == compiled.morphemes(text), text


@needs_kernel
@pytest.mark.parametrize("beam, user_words", [(100, None), (900, None), (900, USER_WORDS)])
def test_both_engines_give_the_same_near_edges(beam, user_words):
    runtime = runtime_of(kstem.Stemmer(user_words))
    runs = {run for text in texts(2, 20) for run in text.split() if is_hangul(run)}
    for number, run in enumerate(sorted(runs)):
        arguments = (run, [(number % 4, 0, 0), STRAY], beam, 700, True)
        assert runtime.engine.near_edges(*arguments) == runtime.reference.near_edges(*arguments)


@needs_kernel
@pytest.mark.parametrize("pull", [-40, 1000])
def test_both_are_steered_alike_in_training(stemmer, models, pull):
    def path(model, text):
        tagger, names = Tagger(runtime_of(stemmer), model=model), model.edges.names
        gold = {names[name] for name in ("수/NNG", "가/JKS", "다/EC", "하/VX", "과/JC")}
        return [
            [edge.morphemes for edge in edges]
            for tokens in tagger.tokenize(text)
            for edges in tagger.search.best(tokens, [gold] * len(tokens), pull)
        ]

    text = " ".join(texts(3, 20)).lower()
    assert path(models[0], text) == path(models[1], text)


def test_the_edges_are_the_pieces_of_the_engines_lattice(stemmer, models):
    pieces, model = runtime_of(stemmer).dictionary.model.pieces, models[1]
    checked = 0
    for run in ("도왔습니다", "정보검색에서부터는", "깨끗한", "대학생이셨다", "내가", "가세요"):
        units = to_units(run)
        near = runtime_of(stemmer).engine.near_edges(run, [(0, 0, 0)], 900, 700, True)
        for start, end, source, number, cost, _ in near:
            if source == LISTED:
                *_, parts = model.edges.tables.entry(units[start:end], number)
                found = cost, [(m.base, m.tag, m.length) for m in parts]
                assert found in [
                    (piece.cost, [(m.base, m.tag, m.length) for m in piece.morphs])
                    for piece in pieces[units[start:end]]
                ]
                checked += 1
    assert checked > 15


def test_a_listed_noun_may_be_common_or_proper(stemmer, models):
    lattice = Lattices(models[0].edges, runtime_of(stemmer).engine, True, None).of("학교", 0)
    assert {("학교", "NNG"), ("학교", "NNP")} <= {edge.morphemes[0][:2] for edge in lattice.edges}
