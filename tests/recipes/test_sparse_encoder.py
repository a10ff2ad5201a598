import json
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from kstem.plugins.sparse import KstemSparseEncoder

import kstem

TEXTS = ["학교에서 배웠다", "휴대폰을 샀다"]


@pytest.fixture(scope="module")
def encoder():
    return KstemSparseEncoder(TEXTS, kstem.Stemmer(synonyms=["휴대폰, 뀨릉"]))


def test_an_id_never_changes(encoder):
    assert encoder.embed_query("학교").indices == [175051967]


@given(st.text())
def test_a_vector_is_what_databases_take(encoder, text):
    for vector in (encoder.embed_query(text), *encoder.embed_documents([text])):
        assert vector.indices == sorted(set(vector.indices))
        assert all(0 <= index < 2**31 and value > 0 for index, value in vector.to_dict().items())


def test_a_synonym_is_found_and_does_not_lengthen_its_document(encoder):
    (document,) = encoder.embed_documents(TEXTS[1:])
    (plain,) = KstemSparseEncoder(TEXTS, kstem.Stemmer()).embed_documents(TEXTS[1:])
    assert plain.to_dict().items() < document.to_dict().items()
    assert set(encoder.embed_query("뀨릉").indices) <= set(document.indices)


def test_it_is_saved_and_pickled(encoder, tmp_path):
    encoder.save(tmp_path / "saved.json")
    for copy in (
        KstemSparseEncoder.load(tmp_path / "saved.json"),
        pickle.loads(pickle.dumps(encoder)),
    ):
        assert copy.embed_documents(TEXTS) == encoder.embed_documents(TEXTS)
        assert copy.embed_query("학교 코끼리") == encoder.embed_query("학교 코끼리")


def test_a_file_that_is_stale_newer_or_foreign_is_named(encoder, tmp_path):
    encoder.save(path := tmp_path / "saved.json")
    saved = json.loads(path.read_text())
    path.write_text(json.dumps(saved | {"fingerprint": "other"}))
    with pytest.warns(UserWarning, match="embed the documents again"):
        KstemSparseEncoder.load(path)
    for text, cause in [
        (json.dumps(saved | {"format": 9}), "format 9.*upgrade"),
        (json.dumps({"kstem": saved["kstem"], "format": 1}), "damaged"),
        (json.dumps(saved)[:50], "not a saved"),
    ]:
        path.write_text(text)
        with pytest.raises(kstem.KstemError, match=f"saved.json: .*{cause}"):
            KstemSparseEncoder.load(path)


@pytest.mark.parametrize(("texts", "cause"), [("학교", "not one string"), ([], "at least one")])
def test_what_is_no_list_of_documents_is_refused(texts, cause):
    with pytest.raises(kstem.KstemError, match=cause):
        KstemSparseEncoder(texts)
