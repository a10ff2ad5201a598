import csv
import json
from pathlib import Path

TEXT = "정보검색을 배운다. (정보검색을) 정보검색은 학교에서\n반지의 제왕을 본다"


def write(name, text):
    Path(name).write_text(text, "utf-8")
    return name


def changes(command, *arguments):
    data = json.loads(command("diff", *arguments, "--json", "-", stdin=TEXT).out)
    return [(c["count"], c["word"], c["before"], c["after"]) for c in data["changes"]]


def test_a_new_word_shows_its_forms_by_frequency(command):
    assert changes(command, "--user-words", write("w.txt", "정보검색")) == [
        (2, "정보검색을", ["정보", "검색"], ["정보검색"]),
        (1, "정보검색은", ["정보", "검색"], ["정보검색"]),
    ]


def test_two_ld_files_are_compared(command):
    old = write("old.tsv", "학교에서\t학교에서/NNG")
    new = write("new.tsv", "학교에서\t학교/NNG+에서/JKB")
    expected = [(1, "학교에서", ["학교에서"], ["학교"])]
    assert changes(command, "--old-ld", old, "--ld", new) == expected
    assert "No terms change in 8 words" in command("diff", "--ld", new, stdin=TEXT).out


def test_a_name_with_spaces_is_one_change_on_either_side(command):
    name = write("w.txt", "반지의 제왕")
    apart, together = ["반지", "제왕"], ["반지의제왕"]
    assert changes(command, "--user-words", name) == [(1, "반지의 제왕을", apart, together)]
    assert changes(command, "--old-user-words", name) == [(1, "반지의 제왕을", together, apart)]


def test_the_limit_shortens_the_table_but_not_the_csv(command):
    arguments = ("--user-words", write("w.txt", "정보검색"), "--limit", "1", "--csv", "d.csv")
    output = command("diff", *arguments, stdin=TEXT).out
    assert "3 of 8 words (37.50%)" in output and "1 more" in output and "정보검색은" not in output
    rows = list(csv.reader(Path("d.csv").read_text("utf-8-sig").splitlines()))
    assert rows[2][:4] == ["1", "정보검색은", "정보 검색", "정보검색"]


def test_a_change_to_the_index_alone_is_shown(command):
    synonyms = write("s.txt", "학교, 배움터")
    (change,) = json.loads(command("diff", "--synonyms", synonyms, "--json", "-", stdin=TEXT).out)[
        "changes"
    ]
    assert change["before"] == change["after"] == ["학교"]
    assert (change["index_loses"], change["index_gains"]) == ([], ["배움터"])
    assert "-배움터" in command("diff", "--old-synonyms", synonyms, stdin=TEXT).out


def test_a_word_cannot_command_the_terminal(command):
    output = command("diff", "--stop-words", write("s.txt", "학교"), stdin="학교\x1b[2J학교").out
    assert "학교\\x1b[2j학교" in output


def test_without_a_change_there_is_nothing_to_compare(command):
    assert "nothing to compare" in command("diff", stdin=TEXT, status=1).err
