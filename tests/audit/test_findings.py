import re
import unicodedata
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kstem import KstemError, Stemmer, audit
from kstem._audit import contexts, words
from kstem._audit.changes import find_changes
from kstem._audit.damage import Searches
from kstem._audit.doubt import WEIGHTS, doubt, features
from kstem._audit.ld.check import check_rows
from kstem._audit.options import Option, OptionFinder
from kstem._dictionary.resources.ld import CLASSES
from kstem._dictionary.resources.lexicon import parse_parts
from kstem._morphology.analysis import Morpheme
from kstem._stemmer import runtime_of


@pytest.fixture(scope="module")
def found(corpus):
    return audit(corpus).to_dict()


def by_word(items):
    return {item["word"]: item for item in items}


def undecided(*words, **options):
    """A stemmer for which these words are ambiguous, whatever they cost."""
    return Stemmer(ld=[f"{word} ambiguous" for word in words], **options)


def test_totals_count_every_run_of_hangul():
    totals = audit(["학교에서 (학교) iPhone으로 뀨릉칩을", "hello 123"]).to_dict()["totals"]
    assert (totals["words"], totals["covered"], totals["guessed"]) == (4, 3, 1)


def test_an_ambiguous_word_comes_with_its_evidence(corpus):
    item = by_word(audit(corpus, undecided("시가")).to_dict()["ambiguous"])["시가"]
    assert item["count"] == 3
    assert item["class"] in CLASSES
    assert item["stays_ambiguous"]
    assert "left ambiguous by LD row" in item["reason"]
    assert item["winner"] == item["readings"][0]["reading"]
    assert {("시가",), ("시",)} <= {tuple(reading["terms"]) for reading in item["readings"]}
    assert item["contexts"][0] == {
        "before": "그가 쓴 ",
        "word": "시가",
        "after": " 교과서에 실렸다.",
    }
    assert len(item["contexts"]) == 3


def test_words_are_ranked_by_damage_which_grows_with_frequency(found):
    damages = [item["damage"] for item in found["ambiguous"]]
    assert damages == sorted(damages, reverse=True)
    once, often = (
        audit(["시가"] * n, undecided("시가")).to_dict()["ambiguous"] for n in (100, 300)
    )
    assert often[0]["damage"] == pytest.approx(3 * once[0]["damage"], abs=0.03)
    assert once[0]["damage"] > 0


def option(reading, cost=0):
    parts = parse_parts(reading)
    morphemes = tuple(Morpheme(form, form, tag, 0, 0) for form, tag in parts)
    return Option(reading, morphemes, tuple(f for f, tag in parts if tag[0] in "NM"), cost)


def test_a_rival_is_missed_only_if_the_index_lacks_it():
    nouns, readings = Counter(["뀨릉", "뀨릉이"]), [option("뀨릉/NNG+이/JKS"), option("뀨릉이/NNG")]
    decided = Stemmer(ld=["뀨릉이 뀨릉/NNG+이/JKS"])
    both = Stemmer(ld=["뀨릉이\t뀨릉/NNG+이/JKS | 뀨릉이/NNG\tambiguous"])
    lacking, holding = (Searches(s, nouns).stake("뀨릉이", readings) for s in (decided, both))
    assert (lacking.missed, holding.missed) == (("뀨릉이",), ())
    assert lacking.weight == holding.weight + 1


def test_what_nobody_searches_for_does_little_damage(stemmer):
    searches = Searches(stemmer, Counter({"화가": 9, "한번": 9, "해": 9}))
    painter = searches.stake("화가", [option("화가/NNG"), option("화/NNG+가/JKS")])
    spacing = searches.stake("한번", [option("한번/NNG"), option("한/MM+번/NNB")])
    syllable = searches.stake("해", [option("해/NNG"), option("하/VV+어/EC")])
    assert (painter.wrongly_found, spacing.wrongly_found) == (("화가",), ())
    assert painter.weight > 20 * max(spacing.weight, syllable.weight)


def test_a_stray_misreading_does_not_make_a_rival_a_searched_noun():
    stemmer = Stemmer(ld=["뀨릉이 뀨릉/NNG+이/JKS"])
    readings = [option("뀨릉/NNG+이/JKS"), option("뀨릉이/NNG")]
    stray, common = (
        Searches(stemmer, Counter({"뀨릉이": n})).stake("뀨릉이", readings, 500) for n in (2, 200)
    )
    assert common.weight > 5 * stray.weight


def test_compounds_are_listed_until_the_user_settles_them():
    text = ["국립중앙박물관에서 국립중앙박물관을"]
    found = audit(text).to_dict()
    assert by_word(found["compounds"] + found["ambiguous"])["국립중앙박물관"]["count"] == 2
    for settled in (
        {"ld": ["국립중앙박물관 국립/NNG+중앙박물관/NNG"]},
        {"user_words": ["국립중앙박물관"]},
    ):
        assert not audit(text, Stemmer(**settled)).to_dict()["compounds"]


def test_unknown_nouns_are_candidates_with_their_particles(found):
    first = found["candidates"][0]
    assert (first["word"], first["count"]) == ("뀨릉칩", 4)
    assert first["particles"] == {"을": 1, "은": 1, "이": 1, "의": 1}


def test_what_the_user_has_decided_is_not_reported_again(corpus):
    stemmer = Stemmer(user_words=["뀨릉칩"], ld=["시가 시가/NNG"])
    again = audit(corpus, stemmer).to_dict()
    assert "시가" not in by_word(again["ambiguous"])
    assert "뀨릉칩" not in by_word(again["candidates"])


def test_a_name_with_spaces_is_not_read_word_by_word():
    text = ["오늘 뀨릉칩의 제왕을 보았다"]
    assert "뀨릉칩" in by_word(audit(text).to_dict()["candidates"])
    assert not audit(text, Stemmer(user_words=["뀨릉칩의 제왕"])).to_dict()["candidates"]


def test_a_doubtful_split_is_reported_once_for_the_noun():
    # Short user words cost the same, so the two splits tie.
    stemmer = Stemmer(user_words=["뀨릉", "쀼", "뀨", "릉쀼"])
    item = by_word(audit(["뀨릉쀼를 뀨릉쀼에서"], stemmer).to_dict()["ambiguous"])["뀨릉쀼"]
    assert (item["kind"], item["count"]) == ("compound", 2)
    assert {tuple(r["terms"]) for r in item["readings"][:2]} == {("뀨릉", "쀼"), ("뀨", "릉쀼")}


def test_every_offered_reading_loads_as_a_row_and_gives_the_terms_shown(found, stemmer):
    assert len(found["ambiguous"]) > 5
    for number in range(5):
        picks = {
            item["word"]: item["readings"][number]
            for item in found["ambiguous"]
            if number < len(item["readings"])
        }
        corrected = Stemmer(ld=[(word, pick["reading"]) for word, pick in picks.items()])
        for word, pick in picks.items():
            assert corrected.terms(word) == pick["terms"]
        for row in runtime_of(corrected).settings.ld:
            assert not list(check_rows([row], stemmer))


def test_the_limit_keeps_the_totals_and_says_what_it_left_out(corpus, found):
    result = audit(corpus, limit=1)
    short = result.to_dict()
    assert short["totals"] == found["totals"]
    assert len(short["ambiguous"]) == len(short["candidates"]) == 1
    assert short["left_out"]["candidates"] == len(found["candidates"]) - 1
    assert short["ambiguous"] == found["ambiguous"][:1]
    rest = sum(item["count"] for item in found["ambiguous"][1:] if item["kind"] == "word")
    assert short["left_out"]["ambiguous_occurrences"] == rest
    assert "Left out: " in str(result)
    assert not any(found["left_out"].values())


def test_decomposed_text_gives_the_same_findings(corpus, found):
    again = audit([unicodedata.normalize("NFD", corpus.read_text("utf-8"))]).to_dict()
    assert again["totals"] == found["totals"]
    assert list(by_word(again["ambiguous"])) == list(by_word(found["ambiguous"]))


def test_a_word_keeps_an_example_when_the_corpus_outgrows_the_spool(monkeypatch):
    monkeypatch.setattr(contexts, "_SPOOL_EVERYTHING", 10)
    (item,) = audit(["학교에 간다"] * 50 + ["새 뀨릉칩을"]).to_dict()["candidates"]
    assert item["contexts"] == [{"before": "새 ", "word": "뀨릉칩을", "after": ""}]


PIECES = [
    "시가",
    "가는",
    "뀨릉칩",
    "을",
    "iPhone",
    "3",
    " ",
    "\n",
    "\r",
    "\0",
    "\ud800",
    "漢",
    "'",
    "\u200b",
]


@settings(max_examples=30)
@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=8).map("".join), max_size=4))
def test_any_text_gives_consistent_findings(texts):
    result = audit(texts).to_dict()
    totals = result["totals"]
    assert totals["covered"] + totals["guessed"] == totals["words"]
    assert totals["stay_ambiguous"] <= totals["ambiguous"] <= totals["words"]
    for item in result["ambiguous"] + result["candidates"]:
        assert item["contexts"]
        assert all(item["word"] in c["word"].replace("\u200b", "") for c in item["contexts"])


def test_doubt_falls_with_the_lead_and_spares_user_entries(stemmer):
    tokens = stemmer.tokenize("학교에서")
    pieces = runtime_of(stemmer).chooser.model.pieces
    doubts = [
        doubt(pieces, "학교에서", "cost", False, lead, tokens) for lead in (0, 100, 500, None)
    ]
    assert 1 > doubts[0] > doubts[1] > doubts[2] > doubts[3] > 0
    assert doubt(pieces, "학교에서", "user", False, None, tokens) == 0


def test_every_feature_of_doubt_has_a_weight(stemmer):
    pieces = runtime_of(stemmer).chooser.model.pieces
    names = set()
    for word in ("학교에서", "먹었다", "빨리", "그"):
        names |= features(
            pieces, word, "cost", False, 0, runtime_of(stemmer).basic_forms(word)
        ).keys()
    assert names == WEIGHTS.keys()


def test_bad_arguments_are_refused():
    with pytest.raises(KstemError, match="limit"):
        audit([], limit=0)
    with pytest.raises(TypeError, match="bytes"):
        audit([b"text"])


def test_a_lead_is_over_the_cheapest_rival_shown(found):
    more = audit(["수분양자 바른미래당 반인륜적"]).to_dict()
    for item in found["ambiguous"] + more["ambiguous"]:
        if lead := re.match(r"lowest cost, by (\d+)", item["reason"]):
            winner, *rivals = (reading["cost"] for reading in item["readings"])
            assert int(lead[1]) == min(rivals) - winner


def test_unspaced_text_is_counted_without_going_through_the_lattice(corpus, monkeypatch):
    monkeypatch.setattr(OptionFinder, "for_word", lambda _, word, margin: pytest.fail(word))
    text = re.sub("[^가-힣]", "", corpus.read_text("utf-8"))
    result = audit([text[at : at + 25] for at in range(0, len(text) - 25, 5)]).to_dict()
    assert result["left_out"]["ambiguous_occurrences"] == result["totals"]["ambiguous"] > 0


@pytest.mark.parametrize("run", [audit, lambda texts: find_changes(texts, Stemmer(), Stemmer())])
def test_too_many_different_words_are_refused_while_they_are_read(monkeypatch, run):
    monkeypatch.setattr(words, "MOST_CHARACTERS", 1000)
    run(["학교에 간다"] * 1000)
    texts = (f"학교{number}" for number in range(10_000))
    with pytest.raises(KstemError, match="more than 1,000 characters.*limit"):
        run(texts)
    assert next(texts)
