"""The definition of an index on the server's plugin, from Nori's and from flags. No server."""

import copy
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st
from kstem.plugins.elasticsearch._analysis import AnalysisSettings
from kstem.plugins.elasticsearch._choices import Choices
from kstem.plugins.elasticsearch._plugin_definition import plugin_definition

from kstem import KstemError
from kstem._dictionary.user.synonyms import read_synonyms

PIN = {"pin": "0123456789ab", "conventions": 2}
NORI = {
    "tokenizer": {
        "cut": {"type": "nori_tokenizer", "user_dictionary": "ko.txt", "decompound_mode": "mixed"}
    },
    "filter": {
        "tags": {"type": "nori_part_of_speech", "stoptags": ["VV"]},
        "same": {"type": "synonym_graph", "synonyms": ["차, 자동차"]},
    },
    "analyzer": {
        "body": {"tokenizer": "cut", "char_filter": "html_strip", "filter": ["tags", "lowercase"]},
        "ask": {"tokenizer": "nori_tokenizer", "filter": "same, nori_readingform, stop"},
        "title": {"type": "nori", "user_dictionary_rules": ["c++", "세종시 세종 시"]},
    },
}
FIELDS = {
    "body": {"type": "text", "analyzer": "body", "search_analyzer": "ask"},
    "title": {"type": "keyword", "fields": {"ko": {"type": "text", "analyzer": "title"}}},
}


def moved(names, fields=FIELDS, analysis=NORI, **chosen):
    given = {"properties": fields}, {"number_of_shards": 2, "analysis": analysis}
    before = copy.deepcopy(given)
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        mapping, settings = plugin_definition(names, *given, chosen, PIN["pin"])
    assert given == before and settings["index.number_of_shards"] == 2
    notes = "\n".join(str(note.message) for note in notes)
    return mapping["properties"], AnalysisSettings(settings).components, notes


def test_each_field_keeps_its_own_dictionary_and_character_filters():
    fields, parts, _ = moved(["body", "title.ko"])
    for role, mode in [("analyzer", "index"), ("search_analyzer", "query")]:
        chain = parts["analyzer", fields["body"][role]]
        assert chain["char_filter"] == ["html_strip"]
        carried = {"user_dictionary": "ko.txt", "compounds": "both", **PIN}
        assert parts["tokenizer", chain["tokenizer"]] == {
            "type": "kstem_korean",
            "mode": mode,
            **carried,
        }
    assert parts["analyzer", fields["title"]["fields"]["ko"]["search_quote_analyzer"]] == {
        "type": "kstem_korean_phrase",
        "user_dictionary_rules": ["c++", "세종시 세종 시"],
        **PIN,
    }
    assert "nori" not in str(parts)


def test_what_is_not_carried_is_named():
    *_, notes = moved(["body", "title.ko"])
    for loss in ["filter 'tags'", "synonyms of 'same'", "filter 'stop'", "out: body, ask, title"]:
        assert loss in notes
    assert "lowercase" not in notes and "readingform" not in notes and "still needs" not in notes


def test_nori_stays_for_the_fields_that_stay_on_it():
    fields, parts, notes = moved(["title.ko"])
    assert fields["body"] == FIELDS["body"]
    assert parts["tokenizer", "cut"] == NORI["tokenizer"]["cut"] and ("filter", "tags") in parts
    assert "still needs Nori, for the analyzers body, ask" in notes


def test_nori_as_the_default_analyzer():
    analysis = {"analyzer": {"default": NORI["analyzer"]["title"]}}
    _, parts, notes = moved(["text"], {"text": {"type": "text"}}, analysis)
    assert parts["analyzer", "kstem_index"]["user_dictionary_rules"] == ["c++", "세종시 세종 시"]
    assert "still needs Nori, for the analyzers default" in notes


def test_flags_overrule_what_is_carried():
    chosen = {"user_dictionary_rules": ["국박"], "compounds": "parts", "compiled": "my.kstem"}
    _, parts, notes = moved(["body"], **chosen)
    expected = {"type": "kstem_korean", "mode": "index", "conventions": 2, **chosen}
    assert parts["tokenizer", "kstem_index"] == expected
    assert "--user-words takes the place of the user_dictionary" in notes


def test_a_chain_of_one_s_own_stays_and_gets_the_new_pin():
    chain = {"tokenizer": "query", "filter": ["same"]}
    tokenizer = {"type": "kstem_korean", "mode": "query", "pin": "old"}
    analysis = {"tokenizer": {"query": tokenizer}, "analyzer": {"ask": chain}}
    field = {"type": "text", "analyzer": "kstem_korean", "search_analyzer": "ask"}
    fields, parts, notes = moved(["text"], {"text": field}, analysis)
    assert (fields["text"]["search_analyzer"], parts["analyzer", "ask"], notes) == (
        "ask",
        chain,
        "",
    )
    assert parts["tokenizer", "query"] == {**tokenizer, **PIN}
    assert parts["analyzer", fields["text"]["analyzer"]] == {"type": "kstem_korean", **PIN}


def test_a_field_that_is_not_text():
    with pytest.raises(KstemError, match="'title' is of type keyword"):
        moved(["title"])


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"ld": ["x"]}, "kstem compile --ld"),
        ({"user_words": ["뷁뚫다\tVV"]}, "'뷁뚫.*kstem compile --user-words"),
        ({"user_words": ["반지의 제왕"]}, "kstem compile --user-words"),
        ({"compiled": "/data/my.kstem"}, "config folder.*--compiled my.kstem"),
    ],
)
def test_what_the_settings_cannot_hold(given, message):
    with pytest.raises(KstemError, match=message):
        Choices(given).plugin_settings()


_SIDE = st.lists(st.text("가a,=>#\\ ", max_size=4), min_size=1, max_size=3).map(
    lambda entries: ",".join("".join(f"\\{letter}" for letter in f"{it}나") for it in entries)
)


@given(st.lists(_SIDE, min_size=1, max_size=2).map("=>".join))
def test_synonyms_mean_the_same_in_the_settings(rule):
    written = Choices({"synonyms": [rule]}).plugin_settings()["synonyms"]
    assert read_synonyms(written) == read_synonyms([rule])
