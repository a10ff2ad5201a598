"""The files behind a query's context and a noun's spaces, as a person edits them."""

import pytest

from kstem import KstemError
from kstem._dictionary.resources.context import read_context_costs
from kstem._dictionary.resources.cuts import read_cuts
from kstem._dictionary.resources.table import Source


def test_cuts_give_the_places_of_spaces_and_the_bound_syllables():
    cuts = read_cuts(Source("cuts.tsv", "# spaced\n-물\n\n법 집행기관\n법집행 기관\n"))
    assert cuts == ({"법집행기관": [1, 3]}, {"물"})


@pytest.mark.parametrize(
    ("read", "row", "cause"),
    [
        (read_cuts, "딥러닝", "one space"),
        (read_cuts, "딥 러 닝", "one space"),
        (read_cuts, "-물건", "last syllable"),
        (read_context_costs, "가면=가다\t<-에", "columns"),
        (read_context_costs, "가면=가다\t<-에\tlow", "not a whole number"),
        (read_context_costs, "가면=가다\t<-에\t40000", "outside"),
    ],
)
def test_a_bad_row_is_named_with_its_line(read, row, cause):
    with pytest.raises(KstemError, match=f"edited.tsv.*2.*{cause}"):
        read(Source("edited.tsv", f"# a comment\n{row}\n"))
