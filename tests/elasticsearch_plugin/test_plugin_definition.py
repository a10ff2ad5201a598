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


def test_each_field_keeps_its_own_dictionary_and_filters():
    fields, parts, _ = moved(["body", "title.ko"])
    for role, mode, around in [
        ("analyzer", "index", {"char_filter": ["html_strip"], "filter": ["lowercase"]}),
        ("search_analyzer", "query", {"filter": ["lowercase", "same", "stop"]}),
        ("search_quote_analyzer", "terms", {"filter": ["lowercase", "same", "stop"]}),
    ]:
        chain = parts["analyzer", fields["body"][role]]
        assert chain == {"tokenizer": chain["tokenizer"], **around}
        carried = {"user_dictionary": "ko.txt", "compounds": "both", "positions": "query", **PIN}
        tokenizer = {"type": "kstem_korean", "mode": mode, **carried}
        assert parts["tokenizer", chain["tokenizer"]] == tokenizer
    assert parts["analyzer", fields["title"]["fields"]["ko"]["search_quote_analyzer"]] == {
        "type": "kstem_korean_phrase",
        "user_dictionary_rules": ["c++", "세종시 세종 시"],
        **PIN,
    }
    assert "nori" not in str(parts)


def test_what_is_not_carried_is_named():
    *_, notes = moved(["body", "title.ko"])
    for loss in ["filter 'tags'", "out: body, ask, title"]:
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
    expected["positions"] = "query"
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


@pytest.mark.parametrize("filter", ["kstem_jamo", "stop"])
def test_a_chain_that_is_a_field_s_only_analyzer_stays_so(filter):
    analysis = {"analyzer": {"own": {"tokenizer": "kstem_korean", "filter": [filter]}}}
    field = {"type": "text", "analyzer": "own"}
    fields, parts, _ = moved(["text"], {"text": field}, analysis, bigrams=True)
    assert fields["text"] == field and parts["analyzer", "own"]["filter"] == [filter]
    tokenizer = parts["tokenizer", parts["analyzer", "own"]["tokenizer"]]
    assert tokenizer == {"type": "kstem_korean", "bigrams": True, **PIN}


@pytest.mark.parametrize("kind", ["text", "search_as_you_type", "completion"])
@pytest.mark.parametrize("analyzer", ["plain", "chain", "other chain", "apart", "default"])
def test_a_field_that_is_not_named_keeps_all_that_it_uses(kind, analyzer):
    own = {"type": "kstem_korean", "user_dictionary_rules": ["뷁뚫숍"], "pin": "old"}
    analysis = {
        "tokenizer": {"cut": own},
        "analyzer": {
            **dict.fromkeys(["plain", "apart", "default"], own),
            **dict.fromkeys(["chain", "other chain"], {"tokenizer": "cut", "filter": ["stop"]}),
        },
    }
    title = {"other chain": "chain", "apart": "plain"}.get(analyzer, analyzer)
    given = {
        "title": {"type": "text", "analyzer": title},
        "brand": {"type": kind, "analyzer": analyzer},
    }
    fields, parts, notes = moved(["title"], given, analysis, user_dictionary_rules=["국박"])

    def tokenizer(name):
        chain = parts["analyzer", fields[name]["analyzer"]]
        return parts["tokenizer", chain["tokenizer"]] if "tokenizer" in chain else chain

    assert fields["brand"] == given["brand"] and tokenizer("brand") == own
    assert tokenizer("title") == {**own, "user_dictionary_rules": ["국박"], **PIN}
    assert "--user-words takes the place" in notes


@pytest.mark.parametrize(
    ("analyzer", "cause"),
    [
        ({"tokenizer": "nori_tokenizer", "filter": ["shingle"]}, "the filter 'shingle'"),
        ({"tokenizer": "ngram"}, "cutting words 'ngram'"),
        ({"type": "english"}, "cutting words 'english'"),
        ({"type": "standard", "stopwords": ["the"]}, "stop words"),
        ({"tokenizer": "standard", "filter": ["stored"]}, "synonyms 'stored' at index time"),
    ],
)
def test_a_chain_that_is_not_understood_is_refused(analyzer, cause):
    stored = {"type": "synonym", "synonyms_set": "mine"}
    analysis = {"analyzer": {"own": analyzer}, "filter": {"stored": stored}}
    with pytest.raises(KstemError, match=f"'own' has .*{cause}.*--definition"):
        moved(["text"], {"text": {"type": "text", "analyzer": "own"}}, analysis)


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


@pytest.mark.filterwarnings("ignore:skipped.*two entries")
@given(st.lists(_SIDE, min_size=1, max_size=2).map("=>".join))
def test_synonyms_mean_the_same_in_the_settings(rule):
    written = Choices({"synonyms": [rule]}).plugin_settings()["synonyms"]
    assert read_synonyms(written) == read_synonyms([rule])
