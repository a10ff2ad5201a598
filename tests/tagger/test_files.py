"""tagger.tsv and tagger-rules.tsv."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kstem
from kstem import InputError
from kstem._compile import bake
from kstem._dictionary.compiled.container import CompiledFile, pack
from kstem._dictionary.opened import open_dictionary
from kstem._dictionary.resources.table import Source
from kstem._engine.settings import BAKED, read_settings
from kstem._engine.token import Indexing
from kstem._morphology.tagger import rules, weights
from kstem._morphology.tagger.morphemes import Tagged
from kstem._morphology.tagger.sections import follow_recipe
from kstem._stemmer import runtime_of

WORDS = [
    [Tagged(form, tag, form, len(form)) for form, tag in word]
    for word in (
        [("나", "NP"), ("가", "JKS")],
        [("머", "NNG"), ("는", "JX")],
        [("바", "NNG"), ("다", "EF")],
    )
]


def apply(*rows, words=WORDS, number=1):
    corrector = rules.RuleSet(rules.read_rules(Source("rules.tsv", "\n".join(rows))))
    matches = corrector.matches(words[number], tuple(m[:2] for m in words[number]))
    return rules.corrected(words, number, matches, open_dictionary(None).rules)


@pytest.mark.parametrize(
    "condition",
    ["always", "PT JKS", "PM 가", "NT JX", "NM 는", "P1FT NP", "P1LM 가", "N1LT EF", "N2FT -"],
)
def test_a_rule_applies_where_its_condition_holds(condition):
    assert apply(f"머/NNG\t{condition}\t머/NP")[0].tag == "NP"
    if condition != "always":
        assert apply(f"머/NNG\t{condition}x\t머/NP") is WORDS[1]


def test_a_rule_may_cut_a_word_anew_and_keeps_its_length():
    word = apply("머/NNG+는/JX\tN1FT NNG\t멀/VA+ㄴ/ETM+이/VCP")
    assert [(m.form, m.base) for m in word] == [("멀", "멀"), ("ㄴ", "은"), ("이", "이")]
    assert sum(m.length for m in word) == 2


def test_the_first_rule_wins_and_feeds_no_other():
    rows = ("머/NNG\talways\t머/NP", "머/NNG\talways\t머/IC", "는/JX\tPT NP\t는/ETM")
    assert [m.tag for m in apply(*rows)] == ["NP", "JX"]


def test_no_rule_changes_what_the_user_has_settled():
    word = [WORDS[1][0]._replace(settled=True)]
    assert apply("머/NNG\talways\t머/NP", words=[word], number=0) is word


@pytest.mark.parametrize(
    "read, row, cause",
    [
        (rules.read_rules, "먹/NNG\tX1FT NNG\t먹/VV", "expected `always` or a condition"),
        (rules.read_rules, "먹/NNG\tPT\t먹/VV", "expected `always` or a condition"),
        (rules.read_rules, "먹/ZZ\talways\t먹/VV", "unknown tag"),
        (rules.read_rules, "먹/NNG\talways", "tab-separated columns"),
        (rules.read_rules, "# kstem tagger rules, format 2", "upgrade kstem"),
        (weights.read_weights, "pairs\ta _ b\t5", "template 'pairs' is none of"),
        (weights.read_weights, "pair\ta b\t5", "pair takes 3 names, not 2"),
        (weights.read_weights, "morpheme\ta\t0.5", "not a whole number"),
        (weights.read_weights, "morpheme\ta\t99999", "outside"),
        (weights.read_weights, "# kstem tagger, format 2", "upgrade kstem"),
    ],
)
def test_a_bad_row_is_named_by_file_and_line(read, row, cause):
    with pytest.raises(InputError, match=f"my.tsv:3.*{cause}"):
        read(Source("my.tsv", f"# a comment\n\n{row}\n"))


NAME = st.text('가나/NG#"_+', min_size=1, max_size=4)


@given(st.dictionaries(st.tuples(NAME, NAME), st.integers(1, 7000)))
def test_weights_are_written_as_they_are_read(costs):
    rows = sorted(f"skip\t{a} {b}\t{cost}" for (a, b), cost in costs.items())
    names, read = weights.read_weights(Source("my.tsv", "\n".join(rows)))
    written = weights.format_weights(names, read.items()).splitlines()
    assert [line for line in written if not line.startswith("#")] == rows


def test_the_built_in_rules_are_written_as_they_are_read(stemmer):
    text = runtime_of(stemmer).dictionary.file.text(rules.FILE)
    read = rules.read_rules(Source(rules.FILE, text))
    assert read
    assert rules.read_rules(Source("again", rules.format_rules(read))) == read


@pytest.mark.parametrize("recipe", ["link NNG,,2,,", "link ,,0,,"])
def test_a_recipe_that_gives_an_empty_morpheme_is_damaged(recipe):
    assert follow_recipe("link NNG,,0,,", "나무")[1][0].form == "나무"
    with pytest.raises(ValueError, match="empty"):
        follow_recipe(recipe, "나무")


@pytest.mark.skipif(not kstem.has_kernel(), reason="only the kernel reads a baked overlay")
def test_an_overlay_without_its_entries_is_an_error(tmp_path):
    baked, damaged = tmp_path / "baked.kstem", tmp_path / "damaged.kstem"
    bake(open_dictionary(None), read_settings(Indexing(), ["즈믈란"]), baked)
    sections = CompiledFile(str(baked)).sections
    damaged.write_bytes(pack({name: bytes(sections[name]) for name in sections if name != BAKED}))
    with pytest.raises(kstem.KstemError, match="entries are missing"):
        kstem.Stemmer(compiled=damaged).pos("즈믈란은")
