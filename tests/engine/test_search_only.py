import os

import pytest

import kstem
from kstem._cli.main import main
from kstem._dictionary.compiled.container import BUILT_IN
from tools.vectors import read_vectors

pytestmark = pytest.mark.skipif(not kstem.has_kernel(), reason="only the kernel reads such a file")


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("search-only") / "search.kstem"
    assert main(["compile", "--search-only", "-o", str(path)]) == 0
    return path


def test_a_smaller_file_gives_the_same_tokens_and_fingerprint(path, stemmer):
    small = kstem.Stemmer(compiled=path)
    assert path.stat().st_size < 0.8 * os.path.getsize(BUILT_IN)
    assert small.fingerprint == stemmer.fingerprint
    for vector in read_vectors():
        for mode in ("terms", "index", "query"):
            assert small.tokenize(vector["text"], mode) == stemmer.tokenize(vector["text"], mode)


def test_what_needs_the_whole_file_says_so(path):
    with pytest.raises(kstem.KstemError, match="made with --search-only"):
        kstem.Stemmer(compiled=path).pos("학교에 갔다")
