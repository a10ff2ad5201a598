import json

from kstem._stemmer import runtime_of
from tools.vectors import read_vectors, stemmer_with, tokens_of


def test_the_engine_gives_the_tokens_of_every_vector():
    """If a change is meant, `make vectors` shows it as a diff."""
    vectors = read_vectors()
    assert len(vectors) > 100
    for vector in vectors:
        engine = runtime_of(stemmer_with(json.dumps(vector["options"]))).engine
        assert vector == vector | tokens_of(engine, vector["text"])
