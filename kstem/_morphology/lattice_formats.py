"""A sentence's lattice as text, JSON, DOT or SVG."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, cast

from kstem._io.escaping import printable
from kstem._io.terminal import indented_table
from kstem._morphology.drawing.svg import lattice_svg
from kstem._morphology.printing import guesses, morpheme_json, reading_text
from kstem._morphology.sentence import AnalysedEojeol, lattice_of, whole_readings
from kstem._morphology.tags import Tag

_BEST = 'color="#0b62c4" penwidth=2.5'


def text_lines(text: str, words: Sequence[AnalysedEojeol], penn: bool) -> Iterator[str]:
    for start, end, readings in words:
        yield printable(f"{' '.join(text[start:end].split())}  [{start}:{end}]")
        yield from indented_table([
            (
                " " if rank else "*",
                reading_text(reading, penn),
                "-".join(morpheme.surface or "()" for morpheme in reading),
                guesses(reading),
            )
            for rank, reading in enumerate(readings)
        ])  # fmt: skip


def as_json(text: str, words: Sequence[AnalysedEojeol], penn: bool) -> dict[str, Any]:
    nodes, arcs = lattice_of(words)
    return {
        "text": text,
        "words": [
            {"start": start, "end": end, "readings": [reading_text(r, penn) for r in readings]}
            for start, end, readings in words
        ],
        "nodes": [{**morpheme_json(morpheme, penn), "best": best} for morpheme, best in nodes],
        "edges": [arc._asdict() for arc in arcs],
    }


def _dot_label(*lines: str) -> str:
    # Graphviz reads backslash escapes and HTML entities in a label.
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    return 'label="' + "\\n".join(printable(line).translate(escapes) for line in lines) + '"'


def dot_lines(words: Sequence[AnalysedEojeol], penn: bool) -> Iterator[str]:
    nodes, arcs = lattice_of(words)
    yield "digraph lattice {"
    yield "  rankdir=LR; node [shape=box style=rounded]; edge [arrowsize=0.6];"
    yield "  start [shape=point]; end [shape=point];"
    for number, (morpheme, best) in enumerate(nodes):
        label = _dot_label(morpheme.base, morpheme.tag.penn if penn else morpheme.tag)
        marks = [label, *[_BEST] * best, *['style="rounded,dashed"'] * morpheme.guessed]
        yield f"  {number} [{' '.join(marks)}];"
    for source, target, best in arcs:
        ends = f"{'start' if source is None else source} -> {'end' if target is None else target}"
        yield f"  {ends} [{_BEST}];" if best else f"  {ends};"
    yield "}"


def as_svg(text: str, words: Sequence[AnalysedEojeol], penn: bool) -> str:
    readings = whole_readings(words)
    if penn:  # the drawing only prints a tag
        readings = [tuple(replace(m, tag=cast(Tag, m.tag.penn)) for m in r) for r in readings]
    return lattice_svg(text, readings)
