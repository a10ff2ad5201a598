"""What all resource files share: a version line, comments, and tab-separated cells."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate, dropwhile
from typing import NamedTuple

from kstem._errors import InputError

FORMAT = 1
COST_LIMIT = 7000  # four of them add up to a connection cost, which must fit 16 bits
_BLOCK = 1 << 12  # characters, whose lines are counted in advance
_VERSION_LINE = re.compile(r"#\s*kstem .*\bformat (\d{1,9})\b")


class Source(NamedTuple):
    """A resource file's text, with the name to give in errors."""

    name: str
    text: str

    def lines(self) -> Iterator[tuple[str, int, str]]:
        return ((self.name, number, line) for number, line in enumerate(self.text.split("\n"), 1))


def is_tidy(source: Source) -> bool:
    """Whether only rows follow its comments, in order and with no white space around a cell."""
    *lines, rest = source.text.split("\n")
    # The search takes comments for lines that sort before every row.
    lines = ["$", *dropwhile(lambda line: line.startswith("#"), lines)]
    cells = "\t".join(lines).split("\t")
    return not rest and lines == sorted(lines) and cells == list(map(str.strip, cells))


class SortedRows:
    """Finds rows by their first cell, and parses none. The file must be known to be sound.

    If it is also known to be tidy, its text is searched as it is.
    """

    def __init__(self, source: Source, is_tidy: bool = False) -> None:
        self._name, self._text = source
        self._numbers: Sequence[int] = range(1, len(source.text) + 2)
        if not is_tidy:
            numbered = sorted((line.lstrip(), number) for _, number, line in source.lines())
            self._text = "".join(line + "\n" for line, _ in numbered)
            self._numbers = [number for _, number in numbered]
        blocks = range(0, len(self._text), _BLOCK)
        counts = (self._text.count("\n", start, start + _BLOCK) for start in blocks)
        self._lines_before = list(accumulate(counts, initial=0))

    def _line_around(self, at: int) -> str:
        return self._text[self._text.rfind("\n", 0, at) + 1 : self._text.find("\n", at)]

    def starting_with(self, start: str, before: str = "\U0010ffff") -> list[tuple[str, int, str]]:
        """The lines in which all that follows `start` sorts before `before`, in file order."""
        text, found = self._text, []
        at = bisect_left(range(len(text)), start, key=self._line_around)
        while at < len(text) and (line := self._line_around(at)) < start + before:
            place = self._lines_before[at // _BLOCK] + text.count("\n", at - at % _BLOCK, at)
            found.append((self._name, self._numbers[place], line))
            at += len(line) + 1
        return sorted(found)

    def of(self, key: str) -> list[tuple[str, int, str]]:
        # All white space that can follow the key sorts before any letter that can.
        lines = self.starting_with(key, "가") if key else ()
        return [line for line in lines if line[-1].partition("\t")[0].rstrip() == key]


def lines_with(source: Source, text: str) -> Iterator[tuple[str, int, str]]:
    """The content lines that hold `text`."""
    lines = enumerate(source.text.split("\n"), 1)
    return content_lines([(source.name, number, line) for number, line in lines if text in line])


def version_line(what: str) -> str:
    return f"# kstem {what}, format {FORMAT}"


def content_lines(lines: Iterable[tuple[str, int, str]]) -> Iterator[tuple[str, int, str]]:
    """The lines that are neither blank nor comments. A newer format is refused."""
    for name, number, line in lines:
        bare = line.lstrip(' \t"')  # a spreadsheet quotes a comment that holds a comma
        if bare.startswith("#"):
            if (version := _VERSION_LINE.match(bare)) and int(version[1]) > FORMAT:
                cause = f"format {version[1]} is newer than format {FORMAT}; upgrade kstem"
                raise InputError(name, number, cause)
        elif bare.strip():
            yield name, number, line


def cells_of(
    name: str, number: int, line: str, columns: tuple[str, ...], required: int
) -> list[str]:
    """A row's cells, padded to the number of columns."""
    cells = [cell.strip() for cell in line.rstrip().split("\t")]
    if not required <= len(cells) <= len(columns):
        cause = f"expected the tab-separated columns {', '.join(columns)}; found {len(cells)}"
        raise InputError(name, number, cause)
    return cells + [""] * (len(columns) - len(cells))


def rows(
    source: Source, columns: tuple[str, ...], required: int
) -> Iterator[tuple[int, list[str]]]:
    """Each row's line number and its cells."""
    for name, number, line in content_lines(source.lines()):
        yield number, cells_of(name, number, line, columns, required)


@contextmanager
def at_line(source: object, line: int | None) -> Iterator[None]:
    """Give this place to a ValueError that has only a cause."""
    try:
        yield
    except ValueError as error:
        raise InputError(source, line, str(error)) from None


def parse_cost(cell: str) -> int:
    """A cost, in hundredths of a natural logarithm. Raises ValueError with the cause."""
    try:
        cost = int(cell)
    except ValueError:
        raise ValueError(f"the cost {cell!r} is not a whole number") from None
    if abs(cost) > COST_LIMIT:
        raise ValueError(f"the cost {cost} is outside -{COST_LIMIT}..{COST_LIMIT}")
    return cost
