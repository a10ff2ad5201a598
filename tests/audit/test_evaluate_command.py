import csv
import json
import unicodedata
from pathlib import Path

import pytest

from kstem import InputError
from kstem._io.conllu import read_conllu

WORDS = [
    "학교에서 학교+에서 NNG+JKB",
    "학생들이 학생+들+이 ncn+xsn+jcs",
    "먹었다 먹+었+다 VV+EP+EF",
    "그는 그+는 NP+JX",
    "고양이 고양+이 NNG+JKS",
    "고양이 고양+이 NNG+JKS",
    "쀼뜨롱을 쀼뜨롱을 NNP",
    ". . SF",
]


def row(identifier, word, misc="_"):
    form, lemma, xpos = word.split()
    return f"{identifier}\t{form}\t{lemma}\t_\t{xpos}\t_\t_\t_\t_\t{misc}\n"


GOLD = "# text = =예문\n" + "".join(row(n, word) for n, word in enumerate(WORDS, 1)) + "\n"


def write(text, name="gold.conllu", encoding="utf-8"):
    Path(name).write_bytes(text.encode(encoding))
    return name


@pytest.fixture
def evaluate(command):
    pinned = write("고양이\t고양이/NNG\n쀼뜨롱을\t쀼뜨롱/NNP+을/JKO", "ld.tsv")
    return lambda *arguments, **options: command("evaluate", "--ld", pinned, *arguments, **options)


def test_the_score_and_the_errors_by_class(evaluate):
    output = evaluate(write(GOLD), "--json", "e.json", "--csv", "e.csv").out
    result = json.loads(Path("e.json").read_bytes())
    assert (result["words"], result["scored"]) == (8, 6)
    assert result["precision"] == result["recall"] == result["f1"] == 2 / 5
    assert [(e["class"], e["word"], e["count"], e["line"]) for e in result["errors"]] == [
        ("noun-particle", "고양이", 2, 6),
        ("unknown-word", "쀼뜨롱을", 1, 8),
    ]
    assert "F1 0.4000" in output and "noun-particle: 2 wrong" in output
    first, _ = csv.DictReader(Path("e.csv").read_text("utf-8-sig").splitlines())
    assert (first["expected"], first["given"], first["sentence"]) == ("고양", "고양이", "'=예문")


def test_a_user_dictionary_changes_the_score(evaluate):
    assert "F1 0.6000" in evaluate(write(GOLD), "--user-words", write("쀼뜨롱을", "w.txt")).out


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (GOLD.replace("\n", "\r\n"), "cp949"),
        (GOLD.replace("\n", "\n\n"), "utf-16"),
        (unicodedata.normalize("NFD", GOLD.rstrip()), "utf-8-sig"),
        (GOLD.replace("\t", "  "), "utf-8"),
        (GOLD.replace("1\t", "1.0\t"), "utf-8"),
    ],
)
def test_a_file_as_people_save_it_gives_the_same_score(evaluate, text, encoding):
    assert "F1 0.4000" in evaluate(write(text, encoding=encoding)).out


def test_a_file_without_morphemes_is_explained(evaluate):
    assert "LEMMA and XPOS" in evaluate(write(row(1, "학교에서 _ _")), status=1).err


def test_multiword_tokens_empty_nodes_and_original_lemmas(tmp_path):
    text = (
        row("1-2", "학교에서 _ _")
        + row(1, "학교 학교 ncn")
        + row(2, "에서 에서 jca")
        + row("2.1", "_ _ _")
        + row(3, "있다 있 px+ef", "OrigLemma=있+다|SpaceAfter=No")
        + row(4, "+ + SW")
        + row(1, "두 두 MMN")
    )
    first, second = read_conllu(write(text, tmp_path / "a.conllu"))
    assert first.text == "학교에서 있다 +"
    assert [word.morphemes for word in first.words] == [
        (("학교", "NNG"), ("에서", "JKB")),
        (("있", "VX"), ("다", "EF")),
        (("+", "SW"),),
    ]
    assert second.words == (("두", (("두", "MM"),), 7),)


@pytest.mark.parametrize("bad", ["1\t학교\t학교\n", row("#N/A", "학교 학교 NNG")])
def test_a_bad_row_is_named_by_its_line(tmp_path, bad):
    with pytest.raises(InputError, match=r"a\.conllu:2: not CoNLL-U: expected"):
        list(read_conllu(write("# text = 학교\n" + bad, tmp_path / "a.conllu")))


def test_a_score_on_a_few_words_says_what_was_skipped_and_why(evaluate):
    words = ["학교에서 학교+에서 NNG+JKB", "공원에서 공원+에서 NOUN+ADP", "회삿돈 회사+돈 NNG+NNG"]
    words += ["김치를 김치 NNG+JKO"] * 5 + ["그는 그+는 NP+JX", ". . SF"]
    gold = write("".join(row(n, word) for n, word in enumerate(words, 1)))
    printed = evaluate(gold, "--json", "e.json")
    assert "F1 1.0000  (on 10.0% of the words only)" in printed.out
    assert "5  LEMMA and XPOS lack morphemes" in printed.out
    assert "김치를 (gold.conllu:4)" in printed.out
    assert "the labels of 7 words cannot be used and only 1 words were scored" in printed.err
    skipped = json.loads(Path("e.json").read_bytes())["skipped"]
    assert {reason: found["count"] for reason, found in skipped.items()} == {
        "not_hangul": 1,
        "other_word_class": 1,
        "no_morphemes": 5,
        "unknown_tag": 1,
        "misspelt_noun": 1,
    }


def test_a_folder_of_sound_files_is_scored_without_a_warning(evaluate):
    Path("gold").mkdir()
    write(GOLD, "gold/a.conllu")
    printed = evaluate("gold")
    assert "F1 0.4000\n" in printed.out and not printed.err
