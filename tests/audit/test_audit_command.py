import csv
import gzip
import json
import os
import re
from pathlib import Path

import pytest

from kstem import audit


def test_the_command_writes_what_the_python_call_does(command, corpus):
    output = command("audit", corpus, "--html", "a.html", "--json", "a.json", "--csv", "a.csv").out
    result = audit(corpus)
    assert output == f"{result}\n"
    assert json.loads(Path("a.json").read_bytes()) == result.to_dict()
    for kind in ("html", "json", "csv"):
        getattr(result, f"write_{kind}")(f"b.{kind}")
        assert Path(f"b.{kind}").read_bytes() == Path(f"a.{kind}").read_bytes()


def test_every_kind_of_input_gives_the_same_findings(command):
    lines = ["뀨릉칩을 샀다", "그가 쓴 시가 좋다"]
    text = "\n".join(lines)
    Path("a.txt").write_bytes(text.replace("\n", "\r\n").encode("cp949"))
    Path("a.txt.gz").write_bytes(gzip.compress(text.encode("utf-16")))
    Path("a.jsonl").write_text("\n".join(json.dumps({"body": line}) for line in lines))
    Path("a.csv").write_text("id,body\n" + "".join(f"1,{line}\n" for line in lines), "utf-8-sig")
    expected = audit(lines).to_dict()
    for arguments in ("", "a.txt", "a.txt.gz", "a.jsonl --field body", "a.csv --field body"):
        captured = command("audit", *arguments.split(), "--json", "-", stdin=text)
        assert json.loads(captured.out) == expected
        assert "covered" in captured.err


@pytest.mark.parametrize("start", ["=1+1", "+1", "-x", "@SUM(1)", "＝1", '="a",b'])
def test_corpus_text_stays_text_in_the_csv(command, start):
    command("audit", "--csv", "a.csv", stdin=f"{start} 뀨릉칩을\x1b[2J")
    data = Path("a.csv").read_bytes()
    assert data.startswith(b"\xef\xbb\xbf") and data.endswith(b"\r\n")
    (*_, row) = csv.DictReader(data.decode("utf-8-sig").splitlines())
    assert (row["kind"], row["word"], row["particles"]) == ("candidate", "뀨릉칩", "을 1")
    assert row["context_1"] == f"'{start} [뀨릉칩을]\\x1b[2J"


def test_the_page_holds_no_markup_from_the_corpus_and_loads_nothing(command):
    command("audit", "--html", "a.html", stdin="</script><img src=x>$data 뀨릉칩을 <!--")
    page = Path("a.html").read_text("utf-8")
    assert page.count("</script>") == 2
    assert not re.search(r"<img|<link|<!--|url\(|@import|\b(src|href)=\"", page)
    assert "\\u003cimg src=x>$data" in page


def test_a_bad_record_stops_the_audit_and_spares_the_old_report(command):
    Path("a.jsonl").write_text('{"text": "뀨릉칩을"}\n{"text": \n', "utf-8")
    Path("a.html").write_text("old")
    assert "a.jsonl:2" in command("audit", "a.jsonl", "--html", "a.html", status=1).err
    assert Path("a.html").read_text() == "old"
    assert sorted(os.listdir()) == ["a.html", "a.jsonl"]
    captured = command("audit", "a.jsonl", "--skip-bad")
    assert "skipped a.jsonl:2" in captured.err and "뀨릉칩" in captured.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("a.txt --csv a.txt", "is an input too"),
        ("--user-words a.txt --json ./a.txt", "is an input too"),
        ("a.txt --csv b --json b", "both name b"),
        ("a.txt --html missing/a.html", "missing/a.html"),
        ("missing.txt", "missing.txt"),
    ],
)
def test_bad_paths_are_refused(command, arguments, message):
    Path("a.txt").write_text("학교", "utf-8")
    assert message in command("audit", *arguments.split(), status=1).err
    assert Path("a.txt").read_text("utf-8") == "학교"


def test_text_without_hangul_is_said_to_have_none(command):
    assert "no Hangul" in command("audit", "--html", "a.html", "--csv", "a.csv", stdin="hi").out
