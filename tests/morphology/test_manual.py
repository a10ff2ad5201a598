import doctest
from pathlib import Path

import pytest


@pytest.mark.parametrize("page", ["morphology.md", "tagger.md"])
def test_the_examples_in_the_manual_are_true(page):
    manual = Path(__file__).parents[2] / "docs" / page
    failed, tried = doctest.testfile(str(manual), module_relative=False, encoding="utf-8")
    assert tried
    assert not failed
