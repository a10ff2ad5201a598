"""Each release's compiled file gives that release's tokens in today's engines."""

import json

import pytest

import kstem
from kstem._cli.main import main
from kstem._stemmer import runtime_of
from tools.releases import release_vectors
from tools.vectors import stemmer_with, tokens_of


@pytest.mark.parametrize("engine", ["engine", "reference"])
def test_every_vector_on_its_own_file(engine):
    vectors = list(release_vectors())
    assert len(vectors) > 100
    for vector in vectors:
        runtime = runtime_of(stemmer_with(json.dumps(vector["options"])))
        assert vector == vector | tokens_of(getattr(runtime, engine), vector["text"])


def test_a_users_rules_on_the_file_of_0_2_add_to_the_rules_of_0_2(tmp_path):
    old, own = next(release_vectors())["options"]["compiled"], tmp_path / "own.txt"
    own.write_text('rule aisle\n match "통로" [0-9]{1,2}:n\n require aisle{n}\n', "utf-8")
    arguments = ["--compiled", old, "--local-grammars", str(own), "-o", str(tmp_path / "my.kstem")]
    assert main(["compile", *arguments]) == 0
    terms = kstem.Stemmer(compiled=tmp_path / "my.kstem").query_terms("통로7 제750조 3만원")
    assert terms == ["aisle7", "제", "750조", "30000원"]
