import csv
import io
from collections import Counter
from pathlib import Path

import pytest

from kstem._cli.main import main
from kstem._compile import compile_resources
from kstem._dictionary.resources.bundle import Resources
from kstem._dictionary.resources.ld import CLASSES
from kstem._dictionary.resources.table import Source
from kstem._stemmer import runtime_of


@pytest.fixture
def ld(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        actual = main(["ld", *arguments])
        captured = capsys.readouterr()
        assert actual == status, captured.out + captured.err
        return captured

    return run


def write(name, *lines):
    Path(name).write_text("\n".join(lines), "utf-8")
    return name


@pytest.fixture(scope="module")
def small_lexicons(stemmer, tmp_path_factory):
    """A compiled file with the built-in grammar, but only a few open-class words and no LD rows."""
    texts = {f"ld_tables/{name}.tsv": "" for name in CLASSES} | {
        "lexicons/SN.tsv": "고양\n고양이\n시\n시가\tNNG\t5\n가\n대학\n대학생\n생선\n선",
        "lexicons/Np.tsv": "연구",
        "lexicons/PN.tsv": "서울",
        "lexicons/PF.tsv": "대",
        "lexicons/SV.tsv": "가",
        "lexicons/SA.tsv": "작\n없\tVA\t500\texistential\n아니\tVCN",
    }
    built_in = runtime_of(stemmer).dictionary.model.resources.source
    path = tmp_path_factory.mktemp("small") / "small.kstem"
    compile_resources(
        Resources(lambda name: Source(name, texts[name]) if name in texts else built_in(name)), path
    )
    return str(path)


def test_enumerate_streams_instances_with_decisions_and_counts_them(ld, small_lexicons):
    words = write("words.txt", "뀨릉", "뀨릉이")
    rows = write(
        "ld.tsv", "고양이\t\t고양/NNG+이/JKS\tour catalogue", "대학생선\t대학생/NNG+선/NNG"
    )
    arguments = ("enumerate", "--compiled", small_lexicons, "--user-words", words, "--ld", rows)
    captured = ld(*arguments)
    found = list(csv.DictReader(io.StringIO(captured.out), delimiter="\t", quoting=csv.QUOTE_NONE))
    outcomes = {(r["string"], r["between"]): (r["decision"], r["reason"]) for r in found}
    assert outcomes["뀨릉이", "SN / SN-NPP"] == ("first", "user entry")
    assert outcomes["고양이", "SN / SN-NPP"] == (
        "second",
        "LD row ld.tsv:1 (edited: our catalogue)",
    )
    assert outcomes["대학생선", "SN-SN / SN-SN"] == ("first", "LD row ld.tsv:2 (edited)")
    assert outcomes["시가", "SN / SN-NPP"][1].startswith("lowest cost, by ")
    assert ("가는", "SN-NPP / stem-ending") in outcomes

    totals = [line.split() for line in captured.err.splitlines() if " all " in line]
    by_class = Counter(row["class"] for row in found)
    assert totals == [[name, "all", f"{by_class[name]:,}"] for name in CLASSES]
    assert ld(*arguments, "--counts").out == captured.err
    assert ld(*arguments, "--jobs", "2", "-o", "all.tsv").out == captured.err
    assert Path("all.tsv").read_text("utf-8") == captured.out
    assert ld(*arguments, "--class", "P1").out.count("\n") == 1 + by_class["P1"]


def test_enumerate_does_not_write_over_its_input(ld):
    words = write("words.txt", "뀨릉")
    assert "input too" in ld("enumerate", "--user-words", words, "-o", words, status=1).err


def test_sound_rows_pass(ld):
    rows = write(
        "ld.tsv",
        "고양이\t고양이/NNG | 고양/NNG+이/JKS\t고양이/NNG",
        "가는\t가/VV+는/ETM | 가늘/VA+ㄴ/ETM\tambiguous",
        "뀨릉칩을\t뀨릉칩/NNP+을/JKO",
        "학교는\t학교/NNG+은/JX\t학교/NNG+는/JX",
        "갔다\t가/VV+았/EP+다/EF",
        "민수씬\t민수/NNP+씨/XSN+은/JX",
    )
    assert ld("check", rows).out == "Rows checked: 6. Problems: none.\n"


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["학교에\t학생/NNG+에/JKB"], ":1: stale: 학생/NNG+에/JKB does not spell 학교에"),
        (["뀨릉고\t뀨릉/VV+고/EC"], ":1: stale: 뀨릉/VV in 뀨릉/VV+고/EC is in no lexicon"),
        (["학교\t학교/NNG | 학/NNG+교/JX\tambiguous"], ":1: stale: 교/JX in"),
        (["시가\t시가/NNG", "시가\t시/NNG+가/JKS"], ":1: conflicting: 시가 is 시가/NNG, but"),
        (["시가\t시/NNG+가/JKS\t시가/NNG"], ":1: conflicting: the decision 시가/NNG is not among"),
        (
            ["대학생선\t대학/NNG+생선/NNG", "대학생선을\t대학생/NNG+선/NNG+을/JKO"],
            ":2: conflicting: 대학생선 is 대학생+선 in 대학생선을 but 대학+생선 elsewhere",
        ),
        (["시가\t시/NNG+가/JKS", "시가\t시/NNG+이/JKS"], ":1: unreachable: 시가 has the same"),
        (["쀼뜨롱을\t쀼뜨롱을/NNG"], ":1: unreachable: a user entry decides"),
    ],
)
def test_each_problem_is_named_with_its_line(ld, rows, expected):
    arguments = (write("ld.tsv", *rows), "--user-words", write("words.txt", "쀼뜨롱"))
    problem, _ = ld("check", *arguments, status=1).out.splitlines()
    assert problem.startswith("ld.tsv" + expected)


def test_only_a_settled_row_must_split_as_the_noun_alone_is(ld):
    row = "정보검색을\t\t정/NNG+보검색/NNG+을/JKO\t\t"
    assert "none" in ld("check", write("P2.tsv", row + "corpus")).out
    assert "conflicting" in ld("check", write("P2.tsv", row + "edited"), status=1).out
    assert "conflicting" in ld("check", write("mine.tsv", row + "corpus"), status=1).out


def test_a_folder_is_checked_as_one_set_of_rows(ld):
    Path("tables").mkdir()
    assert "no .tsv" in ld("check", "tables", status=1).err
    write("tables/a.tsv", "시가\t시가/NNG")
    write("tables/b.tsv", "시가\tambiguous")
    assert f"but ambiguous at {Path('tables/b.tsv')}:1" in ld("check", "tables", status=1).out


def test_an_unreadable_row_is_an_error_with_its_line(ld):
    assert "ld.tsv:2: " in ld("check", write("ld.tsv", "# rows", "시가\t시가/XYZ"), status=1).err
