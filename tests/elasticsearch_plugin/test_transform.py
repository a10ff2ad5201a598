"""Documents, bulk actions and pickling. No server."""

import copy
import json
import pickle
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from kstem.plugins.elasticsearch import StemmedFields
from kstem.plugins.elasticsearch._documents import texts_at, without_terms

from kstem import KstemError, Stemmer
from kstem._engine.token import EXTRA_KINDS

PLAIN = {"text": "학교에서"}
STEMMED = {"text": "학교에서", "text__stems": ["학교"], "text__index__stems": ["학교"]}


@pytest.mark.parametrize(
    ("value", "terms"),
    [
        ("학교에서 역사를", ["학교 역사"]),
        (["학교에서", None, ["친구가"]], ["학교", "친구"]),
        (2024, ["2024"]),
        ("", [""]),
        (None, []),
    ],
)
def test_terms_stand_beside_the_text(fields, value, terms):
    document = {"text": value, "other": "학교에서"}
    stacks = [text.replace(" ", " | ") for text in terms]
    expected = {**document, "text__stems": terms, "text__index__stems": stacks}
    assert fields.document(document) == expected


_WORDS = ["도서관에서", "들었다", "스마트", "폰", "그리고", "정보검색을", "휴대폰", "|", "C++"]
_STACKING = StemmedFields(
    "text", Stemmer(compounds="both", bigrams=True, synonyms=["휴대폰, 전화"])
)


@given(st.lists(st.sampled_from(_WORDS) | st.text(max_size=4)).map(" ".join))
def test_stacked_terms_keep_their_positions_and_stay_out_of_the_terms(text):
    document, stemmer = _STACKING.document({"text": text}), _STACKING.stemmer
    stacks = document["text__index__stems"][0].split(" | ")
    placed = [(at, term) for at, stack in enumerate(stacks) for term in stack.split()]
    assert placed == [(token.position, token.text) for token in stemmer.tokenize(text, "index")]
    plain = [token.text for token in stemmer.tokenize(text) if token.kind not in EXTRA_KINDS]
    assert document["text__stems"] == [" ".join(plain)]


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        ({"a": {"b": PLAIN}}, {"a": {"b": STEMMED}}),
        ({"a.b": [PLAIN, {}, 3]}, {"a.b": [STEMMED, {}, 3]}),
        ({"a": [{"b.text": "학교에서"}]}, {"a": [{f"b.{k}": v for k, v in STEMMED.items()}]}),
        ({"a.b.text": "학교에서"}, {f"a.b.{k}": v for k, v in STEMMED.items()}),
        ({"a": None, "text": "학교"}, {"a": None, "text": "학교"}),
    ],
)
def test_dotted_paths(document, expected):
    assert StemmedFields("a.b.text").document(document) == expected


_KEYS = st.sampled_from(["a", "b", "a.b", "c"])
_VALUES = st.recursive(
    st.none() | st.integers() | st.text("학교에서 a1.", max_size=8),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(_KEYS, inner, max_size=3),
    max_leaves=12,
)
_NESTED = StemmedFields(["a.b", "c"])


@given(st.dictionaries(_KEYS, _VALUES))
def test_any_document_keeps_its_content_and_gets_its_terms(document):
    before = copy.deepcopy(document)
    stemmed = _NESTED.document(document)
    assert document == before
    assert without_terms(stemmed, _NESTED.names) == before
    assert _NESTED.document(stemmed) == stemmed
    for name in _NESTED.names:
        expected = [" ".join(_NESTED.stemmer.terms(text)) for text in texts_at(document, name)]
        assert list(texts_at(stemmed, f"{name}__stems")) == expected


@pytest.mark.parametrize(
    "shape",
    [
        lambda document: document,
        lambda document: {"_id": 1, "routing": "r", **document},
        lambda document: {"_op_type": "create", "_source": document},
        lambda document: {"_op_type": "update", "doc": document, "doc_as_upsert": True},
        lambda document: {"_op_type": "update", "_source": {"doc": document}},
        lambda document: {"_op_type": "update", "_source": ["text"], "doc": document},
        lambda document: {"_op_type": "update", "script": "ctx._source.n++", "upsert": document},
    ],
)
def test_each_shape_of_action(fields, shape):
    assert fields(shape(PLAIN)) == shape(STEMMED)


def test_raw_json_keeps_its_type(fields):
    raw = json.dumps(PLAIN)
    assert isinstance(fields(raw), str) and json.loads(fields(raw)) == STEMMED
    assert isinstance(fields(raw.encode()), bytes) and json.loads(fields(raw.encode())) == STEMMED
    assert json.loads(fields({"_source": raw})["_source"]) == STEMMED


@pytest.mark.parametrize("action", [{"_op_type": "delete", **PLAIN}, "{broken", object()])
def test_what_holds_no_document_passes_through(fields, action):
    assert fields(action) is action


@pytest.mark.parametrize(
    "code",
    [
        "ctx._source.text = params.t",
        "ctx._source['title'] += 'x'",
        "ctx._source.text = params.t; ctx._source.text__stems = params.s",
    ],
)
def test_a_script_may_not_leave_stale_terms(fields, code):
    with pytest.raises(KstemError, match="a script cannot stem"):
        fields({"_op_type": "update", "_id": 1, "script": {"source": code}})


def test_a_script_may_set_the_terms_too(fields):
    code = "; ".join(f"ctx._source.{key} = params.{key}" for key in STEMMED)
    action = {"_op_type": "update", "script": {"source": code, "params": fields.document(PLAIN)}}
    assert fields(action) == action


def test_actions_are_lazy_and_one_action_is_no_iterable(fields):
    assert next(fields.actions(iter(lambda: PLAIN, None))) == STEMMED
    with pytest.raises(TypeError):
        fields.actions(PLAIN)


def test_a_pickle_carries_the_user_words_to_another_process(tmp_path):
    words = tmp_path / "words.txt"
    words.write_text("뿌까뿌가\n", encoding="utf-8")
    data = pickle.dumps(StemmedFields("text", Stemmer(user_words=words)))
    words.unlink()
    code = "import json, pickle, sys; print(json.dumps(pickle.load(sys.stdin.buffer)(%a)))"
    command = [sys.executable, "-c", code % ({"text": "뿌까뿌가"},)]
    output = subprocess.run(command, input=data, capture_output=True, check=True).stdout
    assert json.loads(output)["text__stems"] == ["뿌까뿌가"]
    assert pickle.loads(data).stemmer is pickle.loads(data).stemmer


def test_the_plugin_imports_no_client():
    code = "import sys, kstem.plugins.elasticsearch; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"elasticsearch", "opensearchpy"} & set(modules)


@pytest.mark.parametrize("names", [[], "", "a..b", "a*", "title^2", "_id", "text__stems"])
def test_bad_names(names):
    with pytest.raises(KstemError):
        StemmedFields(names)
