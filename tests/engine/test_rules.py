"""What rules.tsv says of particles, the copula and users' predicates decides the result."""

from pathlib import Path

import pytest

from kstem import InputError
from kstem._dictionary.grammar.allomorphs import copula_shapes, particle_allomorphs, representatives
from kstem._dictionary.grammar.joints import JOINTS, VOWEL
from kstem._dictionary.grammar.user_pieces import conjugation_class
from kstem._dictionary.resources.rules import FILE, read_rules
from kstem._dictionary.resources.table import Source

TEXT = (Path(__file__).parents[2] / FILE).read_text("utf-8")


def rules_with(*rows):
    return read_rules(Source(FILE, TEXT + "".join(f"{row}\n" for row in rows)))


@pytest.mark.parametrize(
    "stem, tag, stated, expected",
    [
        ("춥", "VA", "", "ㅂ2"),
        ("붙잡", "VV", "", ""),
        ("붙잡", "VV", "irregular", "ㅂ2"),
        ("돕", "VV", "", "ㅂ1"),
        ("엿듣", "VV", "", "ㄷ"),
        ("노랗", "VA", "", "ㅎ"),
        ("노랗", "VV", "", ""),
        ("뒤따르", "VV", "", "으"),
        ("흐르", "VV", "regular", "으"),
    ],
)
def test_a_users_predicate_conjugates_by_its_end(stem, tag, stated, expected):
    assert conjugation_class(stem, tag, stated, rules_with()) == expected


def test_added_rows_change_the_grammar():
    rules = rules_with("stem-end\t춥\tregular", "drops-i\t거", "copula\t야\tvowel > 5")
    assert conjugation_class("춥", "VA", "", rules) == ""
    assert [each.form for each in particle_allomorphs("이거나", rules)] == ["이거나", "거나"]
    assert representatives("거나", "JC", rules)[0] == "이거나"
    assert copula_shapes(rules)[-1] == ("야", VOWEL, JOINTS["5"])


@pytest.mark.parametrize("row", ["copula\t이\tvowel > 9", "particle\t은\tx", "reading\t1\tone"])
def test_a_bad_row_is_named(row):
    with pytest.raises(InputError, match=f"{FILE}:{TEXT.count(chr(10)) + 1}"):
        rules_with(row)
