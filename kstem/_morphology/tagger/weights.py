"""The trained costs of features: tagger.tsv, and the same as sections of the compiled file.

A feature is a template and up to three names, such as `pair  ㄹ/ETM  _  수/NNB`. Names are strings
in the file, so the weights outlive any change to the lexicons. In memory each name is a number,
and a feature is one integer.
"""

from collections.abc import Iterable, Iterator
from typing import Protocol

from kstem._dictionary.resources.table import Source, at_line, parse_cost, rows, version_line
from kstem._errors import KstemError

FILE = "lexicons/tagger.tsv"
# Each template with its number of names.
TEMPLATES = {
    "morpheme": 1, "pair": 3, "skip": 2, "triple": 3, "starts": 1, "ends": 1, "ahead": 2,
    "entry": 2, "length": 2, "first": 2, "inside": 2, "last": 2, "retag": 1,
}  # fmt: skip
MORPHEME, PAIR, SKIP, TRIPLE, STARTS, ENDS, AHEAD, ENTRY, LENGTH, FIRST, INSIDE, LAST, RETAG = (
    number << 60 for number in range(1, len(TEMPLATES) + 1)
)
NAME_BITS = 20
TEMPLATE_MASK = 15 << 60
UNKNOWN = 0  # the number of a name that no feature has
_NAME_COUNTS = tuple(TEMPLATES.values())
_COLUMNS = ("template", "names", "cost")
_HEADER = f"""{version_line("tagger")}
# Costs that the tagger adds to those of the lexicons. Written by training; see docs/tagger.md.
#
# template\tnames\tcost
"""


class FeatureCosts(Protocol):
    """By feature. A dict, or the kernel's table."""

    def get(self, feature: int, default: int, /) -> int: ...

    def __setitem__(self, feature: int, cost: int, /) -> None: ...


class Names(dict[str, int]):
    """The number of each name. While `growing`, a new name gets a new number."""

    growing = False

    def __missing__(self, name: str) -> int:
        if not self.growing:
            return UNKNOWN
        if len(self) + 1 >= 1 << NAME_BITS:
            raise KstemError(f"the tagger has room for {len(self):,} different morphemes")
        return self.setdefault(name, len(self) + 1)


def feature(template: int, first: int, second: int = 0, third: int = 0) -> int:
    return template | first << 2 * NAME_BITS | second << NAME_BITS | third


def read_weights(source: Source) -> tuple[Names, dict[int, int]]:
    names, costs = Names(), {}
    names.growing = True
    numbers = {template: number << 60 for number, template in enumerate(TEMPLATES, 1)}
    for line, (template, cell, cost) in rows(source, _COLUMNS, required=len(_COLUMNS)):
        with at_line(source.name, line):
            if template not in TEMPLATES:
                raise ValueError(f"the template {template!r} is none of {', '.join(TEMPLATES)}")
            if len(listed := cell.split()) != TEMPLATES[template]:
                raise ValueError(f"{template} takes {TEMPLATES[template]} names, not {len(listed)}")
            costs[feature(numbers[template], *[names[name] for name in listed])] = parse_cost(cost)
    names.growing = False
    return names, costs


def format_weights(names: Names, costs: Iterable[tuple[int, int]]) -> str:
    spellings = ["", *names]
    templates = list(TEMPLATES.items())

    def lines() -> Iterator[str]:
        for key, cost in costs:
            template, count = templates[(key >> 60) - 1]
            listed = [spellings[number] for number in names_in(key)[:count]]
            if cost or template == "retag":
                yield f"{template}\t{' '.join(listed)}\t{cost}\n"

    return _HEADER + "".join(sorted(lines()))


def names_in(key: int) -> tuple[int, int, int]:
    mask = (1 << NAME_BITS) - 1
    return key >> 2 * NAME_BITS & mask, key >> NAME_BITS & mask, key & mask


def is_named(key: int) -> bool:
    """Whether a feature has all its names. It lacks one at the edge of a sentence, for instance."""
    return UNKNOWN not in names_in(key)[: _NAME_COUNTS[(key >> 60) - 1]]
