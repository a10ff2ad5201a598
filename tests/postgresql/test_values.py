"""The extension gives Python's tokens, vectors and queries."""

import json
import shutil

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from kstem.plugins.postgresql import tsquery, tsvector

import kstem
from tools.library_options import library_options
from tools.vectors import read_vectors, stemmer_with

pytestmark = pytest.mark.postgresql

TEXTS = [vector["text"] for vector in read_vectors() if "\0" not in vector["text"]]
STORABLE = st.characters(codec="utf-8", exclude_characters="\0")
SYNTAX = st.sampled_from([*" \"“”-*()'\\&|!:<>\n\u3000", " OR ", " -", ' "', '" ', "* ", "5"])
WORDS = st.sampled_from(sorted({word for text in TEXTS for word in text.split()}))
TYPED = st.lists(WORDS | SYNTAX | st.just(" ") | STORABLE, max_size=14).map("".join)
TOKENS = """SELECT coalesce(json_agg(
    json_build_array(term, start_offset, end_offset, position, kind)), '[]')
    FROM kstem_tokens(%s, %s, %s)"""


def storable(text):
    return text.encode(errors="replace").decode().replace("\0", "?")


def test_the_vectors(server, ask, tmp_path):
    installed = {}
    for vector in read_vectors():
        options, compiled = library_options(vector["options"], tmp_path)
        if compiled:
            options["dictionary"] = compiled.stem
            if compiled not in installed:
                installed[compiled] = shutil.copy(compiled, server.dictionaries)
        text, given_settings = storable(vector["text"]), json.dumps(options)
        for mode in ("terms", "index", "query"):
            assert ask(TOKENS, text, mode, given_settings) == vector[mode], (text, options, mode)
        stemmer = stemmer_with(json.dumps(vector["options"]))
        literal = tsvector(text, stemmer=stemmer)
        assert ask("SELECT kstem_tsvector(%s, %s)", text, given_settings) == literal
        for typed, require in ((text, "all"), (text, "any"), (f'"{text}"', "all")):
            made = ask("SELECT kstem_tsquery(%s, %s, %s)", typed, require, given_settings)
            assert made == ask("SELECT %s::tsquery", tsquery(typed, require, stemmer=stemmer))


@settings(max_examples=500)
@given(TYPED, st.sampled_from(["all", "any"]))
def test_anything_typed_is_the_query_that_python_writes(ask, typed, require):
    assert ask(
        "SELECT kstem_tsquery(%s, %s) = %s::tsquery", typed, require, tsquery(typed, require)
    )


@example("A¼ ㈜한빛 5㎏")
@settings(max_examples=300)
@given(TYPED)
def test_any_text_has_pythons_vector_and_finds_itself(ask, text):
    assert ask("SELECT kstem_tsvector(%s) = %s::tsvector", text, tsvector(text))
    plain = text.translate(str.maketrans('"“”', "..."))
    if kstem.query_terms(plain):
        assert ask("SELECT kstem_tsvector(%s) @@ kstem_tsquery(%s)", plain, f'"{plain}"')


def test_a_long_document_meets_the_limits_of_to_tsvector(ask):
    text = (
        "학교에 " * 300 + " ".join(TEXTS) * 40 + "친구와 " * 17000 + "a" * 3000 + " 코끼리를 봤다"
    )
    text = storable(text)
    vector = ask("SELECT kstem_tsvector(%s)", text)
    assert vector == tsvector(text)
    assert "'코끼리':16383" in vector
    assert "a" * 2047 not in vector
    most = "SELECT max(cardinality(positions)) FROM unnest({})"
    own = ask(most.format("to_tsvector('simple', repeat('a ', 999))"))
    assert ask(most.format("%s::tsvector"), vector) == own
