import json
import re
import unicodedata
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kstem._morphology.sentence import lattice_of, read_words
from kstem._stemmer import runtime_of

SENTENCE = "나는 학교에 갔다."
HOSTILE = '<b>"\\&amp;\x1b[31m 학교\udc80'


def lattice(command, *arguments):
    return json.loads(command("analyze", "--json", *arguments).out)


def best_path(found):
    following = {edge["source"]: edge["target"] for edge in found["edges"] if edge["best"]}
    node = following[None]
    while node is not None:
        yield found["nodes"][node]
        node = following[node]


def test_text_marks_one_reading_of_each_word(command):
    lines = command("analyze", SENTENCE).out.splitlines()
    assert [line for line in lines if line[0] != " "] == [
        "나는  [0:2]",
        "학교에  [3:6]",
        "갔다.  [7:10]",
    ]
    marked = [line.split()[1:] for line in lines if line.startswith("  *")]
    assert len(marked) == 3
    assert marked[2] == ["가/VV+었/EP+다/EF+./SF", "가-ㅆ-다-."]


def test_a_boundary_may_fall_inside_a_syllable(command):
    stem, past, _ = best_path(lattice(command, "갔다"))
    assert (stem["surface"], stem["start"], stem["end"]) == ("가", 0, 1)
    assert past == {
        "surface": "ㅆ",
        "base": "었",
        "tag": "EP",
        "category": "ending",
        "features": {"type": "prefinal"},
        "start": 0,
        "end": 1,
        "guessed": False,
        "best": True,
    }


@pytest.mark.parametrize(
    "text", ["미국에 갈 수 있다", "이박사의 수 많은 작품들", "글쎄... 3.5%의 iPhone은"]
)
def test_the_best_path_is_the_taggers(command, stemmer, text):
    tags = [node["tag"] for node in best_path(lattice(command, text))]
    assert tags == [tag for _, tag in stemmer.pos(text)]


def test_a_hanja_stem_is_recognised(command):
    nodes = lattice(command, "學校에서")["nodes"]
    assert ("學校", "학교", "NNG") in [(n["surface"], n["base"], n["tag"]) for n in nodes]


def test_spans_index_the_text_as_given(command):
    text = unicodedata.normalize("NFD", "그 학교에")
    spans = [text[node["start"] : node["end"]] for node in best_path(lattice(command, text))]
    assert unicodedata.normalize("NFC", " ".join(spans)) == "그 학교 에"


def test_the_limit_bounds_the_readings(command):
    assert [
        len(word["readings"]) for word in lattice(command, "-n", "2", "가는 나는")["words"]
    ] == [2, 2]


@pytest.mark.parametrize("format", ["text", "json", "dot", "svg"])
def test_penn_tags(command, format):
    output = command("analyze", "--penn", "-f", format, "학교에").out
    assert "NNC" in output
    assert "NNG" not in output


def test_dot_has_the_nodes_and_edges_of_the_json(command):
    found, dot = lattice(command, SENTENCE), command("analyze", "-f", "dot", SENTENCE).out
    assert dot.count("label=") == len(found["nodes"])
    assert dot.count(" -> ") == len(found["edges"])
    assert len(re.findall("->.*penwidth", dot)) == len(list(best_path(found))) + 1


def test_svg_marks_the_best_path(command):
    drawing = ElementTree.fromstring(command("analyze", "-f", "svg", SENTENCE).out)
    boxes = [g for g in drawing.iterfind(".//{*}g") if "best" in g.get("class", "")]
    assert [box[1].text for box in boxes] == [
        n["base"] for n in best_path(lattice(command, SENTENCE))
    ]


def test_text_stays_text_in_every_format(command):
    outputs = {f: command("analyze", "-f", f, HOSTILE).out for f in ("text", "json", "dot", "svg")}
    assert not any("\x1b" in output for output in outputs.values())
    assert json.loads(outputs["json"])["text"] == HOSTILE
    assert ElementTree.fromstring(outputs["svg"]).find(".//{*}b") is None
    labelled = [line for line in outputs["dot"].splitlines() if "label=" in line]
    assert all(re.match(r'  \d+ \[label="(?:[^"\\]|\\.)*"[ \]]', line) for line in labelled)


def test_standard_input_gives_a_lattice_for_each_line(command):
    lines = command("analyze", "--json", stdin="학교에\n\n갔다\n".encode("utf-16")).out.splitlines()
    assert [len(json.loads(line)["words"]) for line in lines] == [1, 0, 1]


@pytest.mark.parametrize("format", ["text", "json", "dot", "svg"])
def test_blank_text_is_no_error(command, format):
    assert command("analyze", "-f", format, " ").err == ""


@settings(max_examples=50)
@given(st.text("가는학교에했다學3a.'㈜\u200b\u1100 ", max_size=10))
def test_every_node_is_on_a_path_and_one_path_is_best(stemmer, text):
    nodes, arcs = lattice_of(list(read_words(runtime_of(stemmer), stemmer._tagger, text, 4)))
    every = {None, *range(len(nodes))}
    assert {arc.source for arc in arcs} == {arc.target for arc in arcs} == every
    assert all(None in (source, target) or source < target for source, target, _ in arcs)
    best = [number for number, (_, is_best) in enumerate(nodes) if is_best]
    assert {arc[:2] for arc in arcs if arc.best} == set(
        zip([None, *best], [*best, None], strict=True)
    )
