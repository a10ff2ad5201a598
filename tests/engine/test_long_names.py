"""A Latin name of thousands of pieces, which benchmarks/scaling.py holds to linear time."""

import pytest

from kstem._engine.token import QUERY_MODE
from kstem._stemmer import runtime_of


@pytest.mark.parametrize("engine", ["engine", "reference"])
def test_every_stretch_of_a_long_name_is_required_as_in_a_short_one(stemmer, engine):
    terms = getattr(runtime_of(stemmer), engine).terms
    assert terms("a1 2b 학교", QUERY_MODE) == ["a1", "2b", "학교"]
    assert terms("a1 " + "2 b3 " * 3000, QUERY_MODE) == ["a1", *["2", "b3"] * 3000]
    assert terms("ab 1 " * 3000, QUERY_MODE) == ["ab", "1"] * 3000
