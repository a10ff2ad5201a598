"""What stands around a text's words: stops, quotes, list markers and abbreviations."""

import re
from collections.abc import Iterator

from kstem._dictionary.resources.table import Source, rows
from kstem._errors import InputError
from kstem._text.normalise import normalise

FILE = "lexicons/sentences.tsv"
BONUSES = (
    "stop",
    "question",
    "quoted",
    "quotation",
    "ellipsis",
    "emoticon",
    "comma",
    "bullet",
    "line",
)
_LISTS = ("abbreviation", "quotative", "reporting", "bullet", "counting", "pair")
_LONGEST_ENCLOSED = 300  # characters; a quote or bracket that stays open for longer is a stray
# 2019. 3. 5. and 3. 5., but not the end of one item and the number of the next.
_DATE = re.compile(r"(?<![\d.])(?:\d{2,4}\. ?)?\d{1,2}\. ?\d{1,2}\.(?!\d)")
_MARKER = re.compile(r"(?<!\S)(?:(\(?)(\d{1,2}|[가-힣]|[\u1100-\u11ff]{2})([.)])(?=\s)|([①-⑳]))")


class Marks:
    def __init__(self, source: Source) -> None:
        self.bonus: dict[str, int] = {}
        lists: dict[str, list[str]] = {kind: [] for kind in _LISTS}
        for number, (kind, value) in rows(source, ("kind", "value"), 2):
            if kind == "bonus" and (found := re.fullmatch(r"(\w+) (-?\d+)", value)):
                self.bonus[found[1]] = int(found[2])
            elif kind in lists and (kind != "pair" or {*map(len, value.split())} == {2}):
                lists[kind] += value.split()
            else:
                raise InputError(source.name, number, f"{kind} and {value} do not make a row")
        if missing := set(BONUSES) - self.bonus.keys():
            raise InputError(source.name, 1, f"no row gives the bonus of {min(missing)}")
        self.abbreviations = frozenset(lists["abbreviation"])
        self.quotatives = frozenset(lists["quotative"])
        self.reporting = frozenset(lists["reporting"])
        self.bullets = "".join(lists["bullet"])
        self.openers = "".join(pair[0] for pair in lists["pair"])
        self.closers = "".join(pair[1] for pair in lists["pair"])
        self.reported = frozenset("?!" + self.closers)
        self._counting = {letter: n for n, letter in enumerate(lists["counting"], 1)}
        self._enclosing = re.compile(f"[{re.escape(self.openers + self.closers)}\n]")

    def enclosed(self, text: str) -> list[tuple[int, int]]:
        """The outermost stretches of a line between paired quotes or brackets, in order."""
        spans: list[tuple[int, int]] = []
        opened: dict[str, list[int]] = {}  # by the sign that would close them
        for match in self._enclosing.finditer(text):
            sign, at = match[0], match.start()
            before, after = text[at - 1 : at].strip(), text[at + 1 : at + 2].strip()
            starts = opened.get(sign)
            if sign == "\n":
                opened.clear()
            elif (
                starts
                and at - starts[-1] <= _LONGEST_ENCLOSED
                and (sign not in self.openers or before or not after)
            ):
                start = starts.pop()
                while spans and spans[-1][1] > start:
                    start = min(start, spans.pop()[0])
                spans.append((start, at))
            elif sign in self.openers:
                # A straight quote opens only at the start of a word: not in don't, nor as inches.
                is_stray = sign in self.closers and (not after or before.isalnum())
                is_face = before in (":", ";", "-") and not after
                if not (is_stray or is_face):
                    opened.setdefault(self.closers[self.openers.index(sign)], []).append(at)
        return spans

    def markers(self, text: str) -> Iterator[int]:
        """Where the items of lists start: at a line's start, or counting up within a line."""
        dates = {at for date in _DATE.finditer(text) for at in range(*date.span())}
        last: dict[tuple[object, ...], tuple[int, int]] = {}
        for match in _MARKER.finditer(text):
            (opener, label, closer, circled), at = match.groups(), match.start()
            label = normalise(label or circled)
            number = int(label) if label.isdecimal() else self._counting.get(label)
            if number is None or at in dates:
                continue
            style = (opener, closer, label.isdecimal())
            before = text[max(0, at - 20) : at].rstrip(" \t")
            previous_number, previous = last.get(style, (-1, 0))
            if number == previous_number + 1:
                yield previous
                yield at
            elif not before or before[-1] in "\n\r":
                yield at
            elif number != 1:
                continue
            last[style] = number, at
