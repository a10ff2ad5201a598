"""The HTML report: one file that loads nothing, and runs no script but its own."""

import base64
import hashlib
from importlib.resources import files
from string import Template

from kstem._audit.findings import Findings
from kstem._audit.outcomes import outcomes_of
from kstem._audit.reports import as_data, left_out_text
from kstem._dictionary.resources.ld import COLUMNS
from kstem._dictionary.resources.table import version_line
from kstem._io.escaping import json_text
from kstem._morphology.ambiguity import MEANINGS
from kstem._morphology.drawing.svg import STYLE, lattice_svg
from kstem._morphology.tags import SEJONG_TAGS, Tag
from kstem._stemmer import Stemmer


def _asset(name: str) -> str:
    return (files("kstem._audit") / name).read_text("utf-8")


def _hash(text: str) -> str:
    return base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()


def _tag_name(tag: Tag) -> str:
    """As `bound noun`, or `nominative particle`."""
    return " ".join([*tag.features.values(), tag.category]).removeprefix("general ")


def html_text(findings: Findings, stemmer: Stemmer) -> str:
    data = as_data(findings) | {
        "left_out_text": left_out_text(findings),
        "outcomes": outcomes_of(findings, stemmer),
        "tags": {tag: _tag_name(tag) for tag in SEJONG_TAGS},
        "splits": findings.compounds_option != "whole",
        "meanings": MEANINGS,
        "ld_header": [version_line("LD rows"), "# " + "\t".join(COLUMNS)],
        "words_header": [version_line("user dictionary")],
    }
    text = json_text(data, separators=(",", ":"))
    drawn = [(found.word, found.options.readings) for found in findings.ambiguities]
    drawn += [(found.example, (found.reading,)) for found in findings.candidates]
    lattices = (
        lattice_svg(word, [option.morphemes for option in options], styled=False)
        for word, options in drawn
    )
    style, script = _asset("page.css") + STYLE, _asset("page.js")
    return Template(_asset("page.html")).substitute(
        style=style,
        style_hash=_hash(style),
        script=script,
        script_hash=_hash(script),
        report_id=_hash(text),
        data=text.replace("<", "\\u003c"),
        lattices="\n".join(lattices),
    )
