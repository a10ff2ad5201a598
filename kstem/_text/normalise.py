"""Unicode normalisation that keeps the way back to the caller's offsets.

Each character is put in NFKC and lower case, or dropped if it is invisible, and a mark is composed
with the character before it. So the time is linear, a word is normalised the same wherever it
stands, and a table can do the same in any runtime.
"""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from functools import lru_cache

SYMBOL = "\ufffd"

_INVISIBLE = (
    "\u00ad\u034f\u061c\u180b-\u180e\u200b-\u200f\u202a-\u202e\u2060-\u206f\ufe00-\ufe0f\ufeff"
    "\U000e0000-\U000e01ef"
)
_MARKS = (
    "\u0300-\u036f\u0483-\u0489\u0653-\u0655\u1ab0-\u1aff\u1dc0-\u1dff\u3099\u309a\uff9e\uff9f"
    "\u1161-\u11ff"
)
_CLUSTER = re.compile(f"(?s).[{_MARKS}{_INVISIBLE}]+|[^\t-\r -~가-힣]")
_is_invisible = re.compile(f"[{_INVISIBLE}]").match
is_mark = re.compile(f"[{_MARKS}]").match


@lru_cache(maxsize=4096)
def fold(character: str) -> str:
    """What one character becomes."""
    if _is_invisible(character):
        return ""
    if character in "\u3164\uffa0\u115f\u1160":  # fillers, typed as blanks
        return " "
    if "\u3131" <= character <= "\u318e":  # NFKC would turn ㅋㅋ into halves of syllables
        return character
    # NFKC would glue "tm" or a digit to the next word.
    if character in "™℠" or "①" <= character <= "⒛" or "\ud800" <= character <= "\udfff":
        return SYMBOL
    normal = unicodedata.normalize("NFKC", character).lower().replace("ς", "σ").replace("i̇", "i")
    # The table of scripts ends at U+FFFF; past it, whatever is left is a letter.
    return "".join(c if c <= "\uffff" or c.isalnum() else SYMBOL for c in normal)


def compose(base: str, mark: str) -> str:
    """The one character that the two make, if there is one."""
    composed = unicodedata.normalize("NFC", base + mark).replace("i̇", "i")
    return composed if len(composed) == 1 else ""


def _groups(cluster: str) -> list[tuple[int, str]]:
    """The characters that stand for themselves, with what each takes in: lengths and results."""
    groups: list[tuple[int, str]] = []
    for character in cluster:
        normal = fold(character)
        length, before = groups[-1] if groups else (0, "")
        may_compose = before and len(normal) == 1 and is_mark(character)
        if may_compose and (composed := compose(before[-1], normal)):
            before, normal = before[:-1] + composed, ""
        if groups and not normal:
            groups[-1] = length + 1, before
        else:
            groups.append((1, normal))
    return groups


def normalise(text: str) -> str:
    """The normalised text alone."""
    return text.lower() if text.isascii() else NormalisedText(text).text


class NormalisedText:
    """Normalised text, with a map from its indexes to the original's. Both count code points."""

    def __init__(self, original: str) -> None:
        # One item for each group that is not one character for one.
        self._starts: list[int] = []
        self._ends: list[int] = []
        self._original_spans: list[tuple[int, int]] = []
        self._shift = 0
        self._original = original
        self.text = _CLUSTER.sub(self._replace, original).lower()

    def _replace(self, match: re.Match[str]) -> str:
        groups, start = _groups(match[0]), match.start()
        for length, normal in groups:
            if length != 1 or len(normal) != 1:
                self._starts.append(start + self._shift)
                self._ends.append(start + self._shift + len(normal))
                self._original_spans.append((start, start + length))
                self._shift += len(normal) - length
            start += length
        return "".join([normal for _, normal in groups])

    def written(self, at: int) -> str:
        """The character of the original that `text[at]` came from; of several, the first."""
        return self._original[self.original_span(at, at + 1)[0]]

    def original_span(self, start: int, end: int) -> tuple[int, int]:
        """The stretch of the original that `text[start:end]` came from."""
        at = bisect_right(self._starts, start) - 1
        if at >= 0:
            first, last = self._original_spans[at]
            start = first if start < self._ends[at] else last + start - self._ends[at]
        at = bisect_left(self._starts, end) - 1
        if at >= 0:
            end = self._original_spans[at][1] + max(0, end - self._ends[at])
        return start, max(start, end)
