"""The training tools from end to end, on a tiny corpus."""

import pytest

from kstem import Stemmer
from kstem._compile import compile_resources
from kstem._dictionary.resources.bundle import Resources
from tools import train_tagger
from tools.corpora import load_corpora
from tools.precompute_ld import precompute_ld
from tools.regenerate import Regeneration
from tools.sources import Sources

pytest.importorskip("pyximport")


def resources(root):
    return Resources.from_folders(root / "lexicons", root / "ld_tables")


def entries(root):
    return {
        (e.form, e.tag, e.parts, e.value("class"), e.value("since")): e
        for e in resources(root).entries
    }


@pytest.fixture(scope="module")
def before(workshop):
    with open(workshop / "lexicons/SN.tsv", "a", encoding="utf-8") as file:
        file.write("손수\tNNG\t777\n")
    return entries(workshop)


@pytest.fixture(scope="module")
def trained(workshop, before):
    sources = Sources(load_corpora(workshop / "data", workshop / "cache"), [], {})
    regeneration = Regeneration(workshop, sources)
    regeneration.train(regeneration.lessons(), workshop / "lexicons")
    precompute_ld(workshop, regeneration.examples)
    compile_resources(resources(workshop), workshop / "tiny.kstem")
    return Stemmer(compiled=workshop / "tiny.kstem")


def test_the_result_reads_words_with_and_without_spaces(trained):
    assert trained.terms("학생이 책을 읽었다") == ["학생", "책", "읽다"]
    assert trained.terms("학교정보를찾았다") == ["학교", "정보", "찾다"]


def test_no_entry_goes_and_only_new_ones_are_marked(workshop, before, trained):
    after = entries(workshop)
    assert before.keys() <= after.keys()
    new = [after[key] for key in after.keys() - before.keys()]
    assert {entry.value("since") for entry in new} == {"2"}
    assert {entry.form for entry in new} >= {"뽀삐뽀", "전기차"}


def test_costs_are_trained_but_for_edited_rows(workshop, before, trained):
    changed = {e.form for key, e in entries(workshop).items() if e.cost != before.get(key, e).cost}
    assert changed
    assert "손수" not in changed


def test_a_noun_with_its_particle_is_not_listed(workshop, trained):
    assert "뽀삐뽀의" not in {form for form, *_ in entries(workshop)}
    assert trained.terms("뽀삐뽀의") == ["뽀삐뽀"]


def test_the_tagger_trains_on_the_result(workshop, trained):
    files = train_tagger.train(trained, workshop / "data", workshop / "cache", words=300)
    for name, text in files.items():
        (workshop / name).write_text(text, "utf-8")
    compile_resources(resources(workshop), workshop / "tagged.kstem")
    tagged = Stemmer(compiled=workshop / "tagged.kstem").pos("학생이 책을")
    assert tagged == [("학생", "NNG"), ("이", "JKS"), ("책", "NNG"), ("을", "JKO")]
