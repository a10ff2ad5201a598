import random
import shutil
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest

import kstem
from kstem._cli.main import main
from kstem._dictionary.compiled.container import CompiledFile, pack

KEPT = (
    "학교\t",
    "정보\t",
    "검색\t",
    "고양이\t",
    "고양\t",
    "먹\t",
    "가\t",
    "가늘\t",
    "빨리\t",
    "연구\t",
    "學\t",
    "校\t",
)
THINNED = ("SN", "PN", "Np", "SV", "SA", "adverbs", "hanja")
TEXT = "學校에서 정보검색을 연구한 고양이가 빨리 먹었다 즈믈란티카를 C++가 '가는'"


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """The built-in resources with only a few open-class words, so that they compile quickly."""
    folder = tmp_path_factory.mktemp("small")
    assert main(["compile", "--export", str(folder)]) == 0
    for name in THINNED:
        path = folder / "lexicons" / f"{name}.tsv"
        lines = path.read_text("utf-8").splitlines(keepends=True)
        path.write_text("".join(line for line in lines if line.startswith(KEPT)), "utf-8")
    with (folder / "lexicons/SA.tsv").open("a", encoding="utf-8") as file:
        file.write("아니\tVCN\n")
    for path in [*folder.glob("ld_tables/*"), *folder.glob("lexicons/tagger*")]:
        path.write_text("")
    assert main(["compile", str(folder), "-o", str(folder / "small.kstem")]) == 0
    return folder


@pytest.fixture
def folder(small, tmp_path):
    return shutil.copytree(small, tmp_path / "edited")


def append(path, line):
    with path.open("a", encoding="utf-8") as file:
        file.write(line + "\n")
    return len(path.read_text("utf-8").splitlines())


def compiled(folder):
    assert main(["compile", str(folder), "-o", str(folder / "new.kstem")]) == 0
    return kstem.Stemmer(compiled=folder / "new.kstem")


def test_edited_rows_change_the_answer(folder):
    before = kstem.Stemmer(compiled=folder / "small.kstem")
    assert before.terms("고양이 정보검색") == ["고양이", "정보", "검색"]
    append(folder / "ld_tables/noun-particle.tsv", "고양이\t\t고양/NNP+이/JKS\t\tedited")
    append(folder / "lexicons/SN.tsv", "정보검색")
    append(folder / "lexicons/SV.tsv", "즈믑\tVV\t\tclass=ㅂ2")
    after = compiled(folder)
    assert after.terms("고양이 정보검색 즈므웠다") == ["고양", "정보검색", "즈믑다"]
    assert after.fingerprint != before.fingerprint


def test_an_edited_grammar_changes_the_answer(folder):
    path = folder / "lexicons/grammar.txt"
    path.write_text(
        path.read_text("utf-8").replace("Text       = Spaceless", "Text = Nominal"), "utf-8"
    )
    assert compiled(folder).nouns("학교에서") == ["학교에서"]


def test_files_as_people_save_them_compile_alike(folder):
    for name, encoding in [("SN", "cp949"), ("SV", "utf-16"), ("NPP", "utf-8-sig")]:
        path = folder / "lexicons" / f"{name}.tsv"
        text = path.read_text("utf-8").replace("\n", "\r\n\r\n")
        path.write_bytes(
            (text if name == "SN" else unicodedata.normalize("NFD", text)).encode(encoding)
        )
    assert (
        compiled(folder).fingerprint == kstem.Stemmer(compiled=folder / "small.kstem").fingerprint
    )


@pytest.mark.parametrize(
    ("name", "line", "cause"),
    [
        ("lexicons/SN.tsv", "school", "Hangul"),
        ("lexicons/SN.tsv", "나무\tVV", "does not belong"),
        ("lexicons/SN.tsv", "나무\tNNG\tcheap", "whole number"),
        ("lexicons/SN.tsv", "나무\tNNG\t99999", "outside"),
        ("lexicons/SN.tsv", "나무집\tNNG\t\tas=나무+길", "do not spell"),
        ("lexicons/SN.tsv", "# kstem lexicon SN, format 9", "upgrade kstem"),
        ("lexicons/SV.tsv", "막\tVV\t\tclass=ㅂ2", "does not fit"),
        ("lexicons/conjugation.tsv", "x\tㅂ\tㅂ\t9", "unknown joint"),
        ("lexicons/guesser.tsv", "noun\tlength\t99\t1", "no key"),
        ("lexicons/hanja.tsv", "學校學校學\t학교학교학", "at most 4"),
        ("lexicons/connections.tsv", "NNG\t5", "columns"),
        ("lexicons/grammar.txt", "  | Nuon", "neither a rule nor a label"),
        ("lexicons/grammar.txt", "  | Compound", "recursive"),
        ("lexicons/grammar.txt", "no equals sign", "expected"),
        ("ld_tables/P1.tsv", "가는\t\t먹/VV", "does not spell"),
    ],
)
def test_a_malformed_line_is_named_and_the_old_file_is_kept(folder, capsys, name, line, cause):
    number = append(folder / name, line)
    old = (folder / "small.kstem").read_bytes()
    assert main(["compile", str(folder), "-o", str(folder / "small.kstem")]) != 0
    message = capsys.readouterr().err
    assert f"{folder / name}:{number}: " in message
    assert cause in message
    assert (folder / "small.kstem").read_bytes() == old


def test_too_many_entries_of_one_spelling_are_refused(folder, capsys):
    for number in range(64):
        append(folder / "lexicons/SN.tsv", f"나무\tNNG\t{number}\tlink=n{number}")
    assert main(["compile", str(folder), "-o", str(folder / "new.kstem")]) != 0
    assert "spelled like 나무" in capsys.readouterr().err


def test_export_overwrites_nothing(small, capsys):
    assert main(["compile", "--export", str(small)]) != 0
    assert "may hold edits" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: b"", "too short"),
        (lambda data: data[: len(data) // 2], "truncated"),
        (lambda data: b"x" * 100, "not a compiled"),
        (lambda data: data[:8] + b"\x63" + data[9:], "upgrade kstem"),
        (lambda data: data[:-9] + bytes([data[-9] ^ 1]) + data[-8:], "checksum"),
    ],
)
def test_a_bad_file_gives_an_error(small, tmp_path, damage, cause):
    (tmp_path / "bad.kstem").write_bytes(damage((small / "small.kstem").read_bytes()))
    with pytest.raises(kstem.KstemError, match=f"bad.kstem.*{cause}"):
        kstem.Stemmer(compiled=tmp_path / "bad.kstem")


def test_an_unbuilt_checkout_says_what_to_do(tmp_path):
    unbuilt = shutil.ignore_patterns("_data", "*.so")
    shutil.copytree(Path(kstem.__file__).parent, tmp_path / "kstem", ignore=unbuilt)
    (tmp_path / "lexicons").mkdir()
    command = [sys.executable, "-m", "kstem", "stem", "학교"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1
    assert "run Python from another folder" in done.stderr


def test_a_missing_file_gives_an_error(tmp_path):
    with pytest.raises(kstem.KstemError, match="cannot be read"):
        kstem.Stemmer(compiled=tmp_path / "none.kstem")


@pytest.mark.skipif(not kstem.has_kernel(), reason="only the kernel reads these sections")
def test_damage_under_a_right_checksum_gives_an_error_or_a_result(small, tmp_path):
    from tools.fuzz import damaged, exercise

    sections = {
        name: bytes(view)
        for name, view in CompiledFile(str(small / "small.kstem")).sections.items()
    }
    chance = random.Random(1)
    outcomes = set()
    for number in range(150):
        path = tmp_path / f"{number}.kstem"
        path.write_bytes(pack(damaged(sections, chance)))
        try:
            exercise(
                kstem.Stemmer(["즈믈란", "C++"], compounds="both", bigrams=True, compiled=path),
                TEXT,
            )
            outcomes.add("result")
        except kstem.KstemError:
            outcomes.add("error")
        path.unlink()
    assert outcomes == {"result", "error"}
