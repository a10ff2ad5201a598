"""Rules that a user adds with `kstem compile --local-grammars`."""

import json
import random
import re
import struct
import unicodedata
from pathlib import Path

import pytest

import kstem
from kstem._cli.main import main
from kstem._compile import with_local_grammars
from kstem._dictionary.compiled.container import pack
from kstem._dictionary.local_grammars.program import SECTION, Op
from kstem._dictionary.opened import Dictionary, open_dictionary
from kstem._dictionary.resources.table import Source
from kstem._engine.runtime import Runtime
from kstem._engine.settings import Settings
from kstem._engine.token import INDEX_MODE, QUERY_MODE, Indexing

PAGE = (Path(__file__).parents[2] / "docs" / "local-grammars.md").read_text("utf-8")
PARTS = re.search(r"```text\n(.*?)```", PAGE, re.DOTALL)[1]


def compile_rules(folder, content, *more):
    (folder / "parts.txt").write_bytes(content.encode() if isinstance(content, str) else content)
    target = folder / "my.kstem"
    arguments = ["--local-grammars", str(folder / "parts.txt"), "-o", str(target), *more]
    return main(["compile", *arguments]), target


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    status, target = compile_rules(tmp_path_factory.mktemp("own"), PARTS)
    assert status == 0
    return target


def runtime_with(rules):
    dictionary = with_local_grammars(open_dictionary(None), [Source("own.txt", rules)])
    return Runtime(dictionary, Settings(Indexing()))


def test_the_manuals_rule_changes_the_tokens_and_the_fingerprint(compiled, stemmer):
    own = kstem.Stemmer(compiled=compiled)
    assert own.query_terms("품번 0042/나") == own.query_terms("PN-42-나") == ["pn42나"]
    assert "pn42" in own.index_terms("품번 42/나를 주문했다")
    assert "pn42나" not in stemmer.index_terms("품번 0042/나")
    assert own.query_terms("민법 제750조") == stemmer.query_terms("민법 제750조")
    assert own.fingerprint != stemmer.fingerprint


def test_explain_names_the_rule_and_its_line(compiled, capsys):
    assert main(["explain", "--compiled", str(compiled), "품번 42/나 3만 원"]) == 0
    printed = capsys.readouterr().out
    line = PARTS.splitlines().index("rule part-number") + 1
    assert re.search(rf"pn42나 +required .* part-number, parts.txt:{line}\n", printed)
    name, number = re.search(
        r"30000원 .* (\S+), lexicons/local-grammars.txt:(\d+)", printed
    ).groups()
    built_in = open_dictionary(None).file.text("lexicons/local-grammars.txt")
    assert built_in.splitlines()[int(number) - 1] == f"rule {name}"
    assert main(["explain", "--json", "3만 원"]) == 0
    assert any(name in held["rule"] for held in json.loads(capsys.readouterr().out)["query"])


def test_later_rules_and_an_export_keep_the_earlier_ones(compiled, tmp_path):
    more = 'rule aisle\n match "통로" [0-9]{1,2}:n\n require aisle{n}\n'
    status, target = compile_rules(tmp_path, more, "--compiled", str(compiled))
    assert status == 0
    assert kstem.Stemmer(compiled=target).query_terms("통로7 품번 42/나") == ["aisle7", "pn42나"]
    assert main(["compile", "--compiled", str(target), "--export", str(tmp_path / "out")]) == 0
    exported = (tmp_path / "out/lexicons/local-grammars.txt").read_text("utf-8")
    assert exported.endswith(f"prefer\n{PARTS}\nprefer\n{more}")


@pytest.mark.parametrize(
    "saved",
    [
        PARTS.encode("cp949"),
        PARTS.encode("utf-16"),
        PARTS.replace("\n", "\r\n\r\n").replace("    ", "\t").encode("utf-8-sig"),
        unicodedata.normalize("NFD", PARTS).encode(),
    ],
    ids=["cp949", "utf-16", "bom-crlf-blank-rows-tabs", "nfd"],
)
def test_a_file_as_people_save_it(saved, compiled, tmp_path):
    status, target = compile_rules(tmp_path, saved)
    assert status == 0
    assert (
        kstem.Stemmer(compiled=target).fingerprint == kstem.Stemmer(compiled=compiled).fingerprint
    )


@pytest.mark.parametrize(
    "rules, line, cause",
    [
        ("rule a\n match [0-9]+\n index x", 2, "greatest count"),
        ("rule a\n match [0-9]{1,}\n index x", 2, "greatest count"),
        ("rule a\n match ([0-9]{1,200}){2}\n index x", 1, "the most is 256"),
        ("rule a\n match ((DIGIT DIGIT | SPACE){60}){60}\n index x", 1, "too large"),
        ("rule a\n match PART\n index x", 2, "PART is not defined"),
        ('rule a\n match ("a"\n index x', 2, "a ) should come"),
        ('rule a\n match "a\n index x', 2, "not closed"),
        ("rule a\n match [A-Z]\n index x", 2, "rules see it as 'a'"),
        ("rule a\n match [9-0]\n index x", 2, "no range"),
        ("rule a\n match NUMBER:n\n\n index {m}", 4, "captured as m"),
        ("rule a\n match NUMBER:n\n index {n", 3, "no partner"),
        ("rule a\n match NUMBER:n\n index {n} {n}", 3, "is no term"),
        ("rule a\n match (NUMBER:n){2}\n index {n}", 1, "inside a repeat"),
        ("rule a\n match NUMBER", 1, "needs a `match`, and an `index`"),
        ("rule a\n find x | y", 2, "no clause 'find'"),
        ("rule a\n match NUMBER:n\n index {n}\n finds 학교", 4, "QUERY | TEXT"),
        ("rule a\n match NUMBER:n\n index {n}\n finds 학교 | 교실", 4, "the query requires 학교"),
        ("rule a\n match NUMBER:n\n index {n}\n misses 학교 | 학교에", 4, "학교 finds 학교에"),
        ("list EMPTY\nrule a", 1, "the list is empty"),
        ("list A\n a = 가\n b = 가", 3, "already"),
        ("품번,PN", 1, "expected `rule NAME`"),
        ("A = " + "(" * 2000 + "DIGIT" + ")" * 2000, 1, "nested too deeply"),
        ("# kstem local grammars, format 2", 1, "upgrade kstem"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_bad_rule_gets_file_line_and_cause(rules, line, cause, tmp_path, capsys):
    status, target = compile_rules(tmp_path, rules)
    error = capsys.readouterr().err
    assert status and not target.exists()
    assert f"parts.txt:{line}:" in error and cause in error


def test_a_rule_with_endless_choices_is_given_up_alike_in_both_engines():
    runtime = runtime_with("rule a\n match ((DIGIT | DIGIT){1,100}):n\n index x{n}")
    text = "1" * 100 + " 22"
    terms = runtime.engine.terms(text, INDEX_MODE)
    assert terms == runtime.reference.terms(text, INDEX_MODE)
    assert {"x" + "1" * 100, "x22", "x2"} <= set(terms) and "x1" not in terms


def random_pattern(chance, depth=0):
    atoms = (
        '[0-9]{1,2} [a-b] [가-힣]{1,2} "." "," SPACE SPACE? NUMBER AMOUNT SPELLED-AMOUNT COUNTER'
    )
    atoms += ' UNIT DOT whole noun-end "만" "원" after[0-9] written[A-B] "a">"z"'
    if depth == 2 or chance.random() < 0.35:
        return chance.choice(atoms.split())
    one, other = (random_pattern(chance, depth + 1) for _ in range(2))
    shapes = "{} {};{} {};{} | {};({})? {};({}){{1,2}} {};ahead({}) {};"
    shapes += "{} not({});{} ahead({});first({}) {}"
    return "(" + chance.choice(shapes.split(";")).format(one, other) + ")"


def test_random_rules_match_alike_in_both_engines():
    """The reference heeds only the first of the three openings, so this checks the others."""
    chance = random.Random(19)
    rules = (
        f"rule r{n}\n match {random_pattern(chance)}:x\n {action} r{n}{{x}}\n"
        for n, action in enumerate(chance.choices(["index", "require"], [9, 1], k=120))
    )
    runtime = runtime_with("".join(rules))
    pieces = [
        "1",
        "23",
        "4,000",
        "5.6",
        ".",
        ",",
        " ",
        " ",
        "a",
        "B",
        "만",
        "삼",
        "원",
        "학교",
        "kg",
        "·",
    ]
    for _ in range(150):
        text = "".join(chance.choices(pieces, k=chance.randint(1, 6)))
        for mode in (INDEX_MODE, QUERY_MODE):
            assert runtime.engine.tokenize(text, mode) == runtime.reference.tokenize(text, mode), (
                text
            )


def with_program(change):
    sections = {
        name: bytes(content) for name, content in open_dictionary(None).file.sections.items()
    }
    numbers = list(struct.unpack(f"<{len(sections[SECTION]) // 2}H", sections[SECTION]))
    change(numbers)
    sections[SECTION] = struct.pack(f"<{len(numbers)}H", *numbers)
    return Runtime(Dictionary("changed.kstem", pack(sections)), Settings(Indexing()))


@pytest.mark.parametrize("engine", ["engine", "reference"])
@pytest.mark.parametrize(
    "instruction, cause",
    [
        ([max(Op) + 1, 0, 0, 0], "newer"),
        ([Op.TEST, 99, 0, 0], "newer"),
        ([Op.JUMP, 0, 0, 0], "damaged"),
    ],
)
def test_a_program_that_this_engine_cannot_run_is_refused(engine, instruction, cause):
    runtime = with_program(lambda numbers: numbers.__setitem__(slice(5, 9), instruction))
    with pytest.raises(kstem.KstemError, match=f"changed.kstem: .*{cause}"):
        getattr(runtime, engine).terms("3만 원", INDEX_MODE)
