"""cuts.tsv: where people put a space in listed nouns, and the last syllables that take none."""

import re
from typing import NamedTuple

from kstem._dictionary.resources.table import Source, rows
from kstem._errors import InputError

FILE = "lexicons/cuts.tsv"
_ROW = re.compile("-[가-힣]|[가-힣]+ [가-힣]+")


class Cuts(NamedTuple):
    places: dict[str, list[int]]  # by the noun, in syllables
    bound: set[str]


def read_cuts(source: Source) -> Cuts:
    cuts = Cuts({}, set())
    for line, (cell,) in rows(source, ("spaced",), required=1):
        if not _ROW.fullmatch(cell):
            cause = f"{cell!r} is neither a noun with one space (딥 러닝) nor a last syllable (-물)"
            raise InputError(source.name, line, cause)
        if cell.startswith("-"):
            cuts.bound.add(cell[1:])
        else:
            cuts.places.setdefault(cell.replace(" ", ""), []).append(cell.index(" "))
    return cuts
