"""The mapping, its `_meta` and the fingerprint check. No server."""

import copy
import json
import pickle
from pathlib import Path

import pytest
from kstem.plugins.elasticsearch import FingerprintError, StemmedFields

from kstem import KstemError, Stemmer


def test_meta_records_the_stemmer():
    stemmer = Stemmer(compounds="both", bigrams=True)
    mapping = StemmedFields("text", stemmer).mapping()
    assert mapping["_meta"]["korean_stems"] == {
        "version": 2,
        "fields": ["text"],
        "fingerprint": stemmer.fingerprint,
        "options": {"compounds": "both", "predicates": True, "bigrams": True, "spellings": True},
        "user_data": False,
        "plain_fingerprint": stemmer.fingerprint,
    }
    assert "kstem" not in json.dumps(mapping)


def test_a_base_is_extended_and_left_as_it_was():
    notes = {"type": "nested", "properties": {"body": {"type": "keyword"}}}
    base = {"dynamic": "strict", "_meta": {"owner": "x"}, "properties": {"notes": notes}}
    before = copy.deepcopy(base)
    mapping = StemmedFields(["notes.body", "a.b"]).mapping(base)
    assert base == before
    assert (mapping["dynamic"], mapping["_meta"]["owner"]) == ("strict", "x")
    inner = mapping["properties"]["notes"]["properties"]
    assert inner["body"] == {"type": "keyword"}
    assert inner["body__stems"]["analyzer"] == "whitespace"
    assert list(mapping["properties"]["a"]["properties"]) == ["b", "b__stems", "b__index__stems"]


def test_terms_of_a_field_no_longer_stemmed_are_dropped(fields):
    mapping = StemmedFields("text").mapping(fields.mapping())
    assert sorted(mapping["properties"]) == ["text", "text__index__stems", "text__stems", "title"]


@pytest.mark.parametrize(
    ("names", "definition", "message"),
    [
        ("a", {"properties": {}}, "is an object"),
        ("a", {"type": "alias", "path": "b"}, "is an alias"),
        ("a.b", {"type": "text"}, "is of type text"),
        ("a", "text", "must be an object"),
        ("a.b", {"properties": []}, "must be an object"),
    ],
)
def test_a_name_that_holds_no_text(names, definition, message):
    with pytest.raises(KstemError, match=message):
        StemmedFields(names).mapping({"properties": {"a": definition}})


@pytest.mark.parametrize(
    ("names", "options", "message"),
    [
        ("text", {"bigrams": True}, "the index has bigrams=True"),
        ("text", {"user_words": ["뿌까뿌가"]}, "only the index has user words"),
        ("text", {"spellings": False}, "the index has spellings=False"),
        ("text", {"synonyms": ["휴대폰, 전화"]}, "only the index has .*synonyms"),
        ("title", {}, "no terms for 'text'"),
    ],
)
def test_check_names_the_difference(names, options, message):
    fields = StemmedFields("text")
    response = {"good": {"mappings": fields.mapping()}}
    fields.check_mapping(response)
    response["other"] = {"mappings": StemmedFields(names, Stemmer(**options)).mapping()}
    with pytest.raises(FingerprintError, match=f"'other'.*{message}.*kstem es reindex"):
        fields.check_mapping(response)


@pytest.mark.parametrize(
    ("change", "message"), [({"version": 3}, "upgrade kstem"), ({"options": {}}, "damaged")]
)
def test_meta_that_cannot_be_read(fields, change, message):
    mapping = fields.mapping()
    mapping["_meta"]["korean_stems"].update(change)
    with pytest.raises(KstemError, match=message):
        fields.check_mapping({"i": {"mappings": mapping}})


STORED = json.loads(Path(__file__).with_name("kstem-0.1.0.json").read_text("utf-8"))
OLD = {"old": {"mappings": STORED["plain"]["mappings"]}}


def test_a_check_against_an_old_index_selects_its_terms_and_another_undoes_it(fields):
    new, document = {"new": {"mappings": fields.mapping()}}, {"text": "도서관에서"}
    with pytest.warns(UserWarning, match="terms of kstem 0.1.*`kstem es reindex`"):
        fields.check_mapping(OLD)
    for each in (fields, pickle.loads(pickle.dumps(fields))):
        assert each.document(document) == {**document, "text__stems": ["도서 관"]}
        assert each.match("도서관", "text") == {"match": {"text__stems": {"query": "도서 관"}}}
        assert each.mapping()["_meta"]["korean_stems"]["version"] == 1
    fields.check_mapping(new)
    assert fields.document(document)["text__stems"] == ["도서관"]


@pytest.mark.filterwarnings("ignore:.*terms of kstem 0.1")
@pytest.mark.parametrize(
    ("options", "message"),
    [({"bigrams": True}, "has bigrams=False"), ({"synonyms": ["휴대폰, 전화"]}, "no synonyms")],
)
def test_a_stemmer_that_does_not_fit_an_old_index(options, message):
    fields = StemmedFields("text", Stemmer(**options))
    with pytest.raises(FingerprintError, match=message):
        fields.check_mapping(OLD)
    assert fields.stemmer.conventions == 2


def test_the_old_terms_do_not_fit_a_new_index(fields):
    old = StemmedFields("text", Stemmer(conventions=1))
    with pytest.raises(FingerprintError, match="only this stemmer has conventions=1"):
        old.check_mapping({"new": {"mappings": fields.mapping()}})
