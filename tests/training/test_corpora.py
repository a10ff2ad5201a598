import pytest

from tools.corpora import KIWI, load_corpora
from tools.label_raw import labelled_path


def runs(corpora, source=KIWI):
    return {example.run for example in corpora.examples[source]}


def test_other_data_in_the_same_files_is_read_again(corpus):
    assert runs(load_corpora(*corpus(["학교/NNG+에/JKB"]))) == {"학교에"}
    changed = load_corpora(*corpus(["바다/NNG+로/JKB"]))
    assert runs(changed) == runs(changed, "ksl") == {"바다로"}


def test_labels_belong_to_the_text_and_not_to_its_name(corpus):
    data, cache = corpus(["학교/NNG+에/JKB"])
    before = labelled_path(data / "raw/tiny.txt.gz", cache)
    corpus(["바다/NNG+로/JKB"])
    assert labelled_path(data / "raw/tiny.txt.gz", cache) != before


def test_the_same_data_is_counted_once(corpus, monkeypatch):
    folders = corpus()
    first = load_corpora(*folders)
    monkeypatch.setattr("tools.corpora.read_labelled", None)
    assert load_corpora(*folders) == first


def test_nouns_written_with_a_space_are_kept_for_the_splitter(corpus):
    phrases = load_corpora(*corpus()).noun_phrases
    assert phrases[(("정보", "NNG"),), (("검색", "NNG"),)] == 15
    assert not any(phrase[0] == (("학생", "NNG"),) for phrase in phrases)  # it has a particle


def test_a_folder_without_text_is_named(tmp_path):
    with pytest.raises(SystemExit, match="raw holds no"):
        load_corpora(tmp_path, tmp_path / "cache")
