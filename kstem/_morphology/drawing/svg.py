"""A lattice as SVG. Boxes and edges name their readings in `data-in`, so a page can mark any."""

import html
import re
from collections.abc import Iterator, Sequence

from kstem._morphology.analysis import Morpheme
from kstem._morphology.drawing.graph import merge_readings
from kstem._morphology.drawing.layout import PlacedWord, lay_out

STYLE = """\
.kstem-lattice{--paper:#fff;--ink:#1c2330;--faint:#5b6575;--line:#98a2b3;--mark:#0b62c4;
--wash:#e3efff;text-anchor:middle;
font:14px system-ui,"Malgun Gothic","Apple SD Gothic Neo","Noto Sans CJK KR",sans-serif}
@media (prefers-color-scheme:dark){.kstem-lattice{--paper:#171c24;--ink:#e6eaf0;--faint:#a3adbd;
--line:#667285;--mark:#7ab7ff;--wash:#16335a}}
.kstem-lattice rect{fill:var(--paper);stroke:var(--line)}
.kstem-lattice .paper{stroke:none}
.kstem-lattice path{fill:none;stroke:var(--line)}
.kstem-lattice circle{fill:var(--mark)}
.kstem-lattice text{fill:var(--ink)}
.kstem-lattice .tag{fill:var(--faint);font-size:10px}
.kstem-lattice .heading{font-size:16px;font-weight:600}
.kstem-lattice .guessed rect{stroke-dasharray:4 3}
.kstem-lattice path.best,.kstem-lattice .best rect{stroke:var(--mark);stroke-width:2.5}
.kstem-lattice .best rect{fill:var(--wash)}
"""
_MARGIN = 10
_HEADING = 28
_BOX = 38
_ROW = 46
_LINE_WIDTH = 960  # a sentence wraps here, between words
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _escaped(text: str) -> str:
    return html.escape(_NOT_IN_XML.sub("\ufffd", text))


def _marks(readings: tuple[int, ...], best: int, guessed: bool = False) -> str:
    classes = " ".join(["best"] * (best in readings) + ["guessed"] * guessed)
    through = " ".join(map(str, readings))
    return f'class="{classes}" data-in="{through}"' if classes else f'data-in="{through}"'


def _middle(row: int) -> int:
    return _HEADING + row * _ROW + _BOX // 2


def _elements(block: PlacedWord, best: int) -> Iterator[str]:
    for x, text in block.headings:
        yield f'<text class="heading" x="{x}" y="17">{_escaped(text)}</text>'
    for source, target, readings in sorted(block.edges, key=lambda edge: best in edge.readings):
        x1, y1, x2, y2 = 0, _middle(0), block.width, _middle(0)
        if source is not None:
            x1, y1 = block.boxes[source].right, _middle(block.boxes[source].row)
        if target is not None:
            x2, y2 = block.boxes[target].left, _middle(block.boxes[target].row)
        x = (x1 + x2) // 2
        yield f'<path {_marks(readings, best)} d="M{x1} {y1}C{x} {y1} {x} {y2} {x2} {y2}"/>'
    for x in (0, block.width):
        yield f'<circle cx="{x}" cy="{_middle(0)}" r="4"/>'
    for (morpheme, _, readings), left, right, row in block.boxes.values():
        x, y = (left + right) // 2, _HEADING + row * _ROW
        yield (
            f"<g {_marks(readings, best, morpheme.guessed)}>"
            f'<rect x="{left}" y="{y}" width="{right - left}" height="{_BOX}" rx="6"/>'
            f'<text x="{x}" y="{y + 18}">{_escaped(morpheme.base)}</text>'
            f'<text class="tag" x="{x}" y="{y + 31}">{_escaped(morpheme.tag)}</text></g>'
        )


def lattice_svg(
    text: str, readings: Sequence[Sequence[Morpheme]], best: int = 0, *, styled: bool = True
) -> str:
    """Draw readings of `text` with `readings[best]` marked. A guessed morpheme has a dashed box.

    A page with many drawings passes `styled=False` and includes STYLE once.
    """
    groups = []
    x = y = width = height = 0
    for block in lay_out(text, merge_readings(readings), best):
        if x and x + block.width > _LINE_WIDTH:
            x, y = 0, height + 2 * _MARGIN
        inside = "".join(_elements(block, best))
        groups.append(f'<g transform="translate({x + _MARGIN} {y + _MARGIN})">{inside}</g>')
        x += block.width
        width = max(width, x)
        height = max(height, y + _HEADING + (block.rows - 1) * _ROW + _BOX)
    width, height = width + 2 * _MARGIN, height + 2 * _MARGIN
    label = _escaped(f"{text}: {' + '.join(map(str, readings[best]))}" if readings else text)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="kstem-lattice" width="{width}"'
        f' height="{height}" viewBox="0 0 {width} {height}" role="img" aria-label="{label}">'
        + (f"<style>{STYLE}</style>" if styled else "")
        + f'<rect class="paper" width="{width}" height="{height}" rx="8"/>'
        + "".join(groups)
        + "</svg>"
    )
