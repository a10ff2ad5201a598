from itertools import combinations
from xml.etree import ElementTree

from hypothesis import given, settings
from hypothesis import strategies as st

import kstem
from kstem._morphology.drawing.graph import merge_readings
from kstem._morphology.drawing.layout import lay_out, text_width
from kstem._morphology.drawing.svg import lattice_svg

SVG = "{http://www.w3.org/2000/svg}"
PIECES = [
    "학교에서",
    "갔다",
    "영환데",
    "가는",
    "고양이",
    "iPhone",
    "3",
    "漢字",
    " ",
    '<&">',
    "\x00",
    "ﬁ",
]
texts = st.lists(st.sampled_from(PIECES), max_size=4).map("".join)


def readings_of(text):
    return [analysis.morphemes for analysis in kstem.analyze(text, limit=6)]


@settings(max_examples=40, deadline=None)
@given(texts)
def test_each_reading_is_a_path_and_edges_lead_forward(text):
    readings = readings_of(text)
    nodes, edges = merge_readings(readings)
    assert all(s is None or t is None or s < t for s, t, _ in edges)
    for index, reading in enumerate(readings):
        following = {edge.source: edge.target for edge in edges if index in edge.readings}
        path, at = [], following[None]
        while at is not None:
            path.append(nodes[at].morpheme)
            at = following[at]
        assert tuple(path) == reading


@settings(max_examples=40, deadline=None)
@given(texts)
def test_boxes_hold_their_text_and_never_overlap(text):
    for block in lay_out(text, merge_readings(readings_of(text)), 0):
        boxes = block.boxes.values()
        assert all(b.right - b.left >= text_width(b.node.morpheme.base) for b in boxes)
        assert all(b.row == 0 for b in boxes if 0 in b.node.readings)
        for a, b in combinations(boxes, 2):
            assert a.row != b.row or a.right < b.left or b.right < a.left


@settings(max_examples=40, deadline=None)
@given(texts)
def test_any_text_stays_text(text):
    root = ElementTree.fromstring(lattice_svg(text, readings_of(text)))
    tags = {element.tag.removeprefix(SVG) for element in root.iter()}
    assert tags <= {"svg", "style", "rect", "g", "text", "path", "circle"}


def test_shared_morphemes_are_drawn_once_and_the_chosen_reading_is_marked():
    readings = readings_of("고양이가")
    assert len(merge_readings(readings).nodes) < sum(map(len, readings))
    root = ElementTree.fromstring(lattice_svg("고양이가", readings, best=1))
    marked = [g[1].text for g in root.iter(f"{SVG}g") if "best" in g.get("class", "")]
    assert marked == [morpheme.base for morpheme in readings[1]]


def test_a_long_sentence_wraps_between_words():
    text = "학교에서 고양이를 보았다 " * 8
    root = ElementTree.fromstring(lattice_svg(text, readings_of(text)))
    assert int(root.get("width")) <= 1000
    assert len(root.findall(f"{SVG}g")) == 24
