"""Finds the marks of Markdown, which a reader of the rendered page would not see."""

import re
from collections.abc import Iterator

# Every group is a mark, and every repeat is bounded, so that a line takes linear time.
_MARKS = [
    re.compile(pattern, re.MULTILINE)
    for pattern in (
        r"^( {0,8}(?:```|~~~).*|[ \t]*[-=*_|:][-=*_|: \t]{2,400})$",  # fences and rules
        r"^( {0,8}(?:> ?){0,8}(?:#{1,6} |[-*+] (?:\[[ xX]\] )?)?)",
        r"^ {0,3}#{1,6} .{0,400}( #{1,6}) ?$",
        r"(!?\[)[^\[\]\n]{0,400}(\]\((?:[^()\n]|\([^()\n]{0,100}\)){0,1000}\)|\]\[\w{1,40}\])",
        r"(\[\^\w{1,20}\]:?|<!--.{0,1000}?-->|</?(?:b|i|u|em|strong|sub|sup|kbd|mark)>)",
        r"(?<![0-9A-Za-z*])(\*{2,3})(?=[^\s*])[^\n]{0,400}?[^\s*](\1)(?!\*)",
        r"(?<![\w*])(\*|_{1,2}|~~)(?=[^\s*_~])[^*_~\n]{0,400}?[^\s*_~](\1)(?![0-9A-Za-z*_])",
        r"(?<!`)(`{1,2})[^`\n]{1,400}(\1)",
        r"(\\)[*_#\[\]`|]",
    )
]
_ROW = re.compile(r"^ {0,3}\|.*", re.MULTILINE)
_SEPARATOR = re.compile(r"\||<br ?/?>")
FRONT_MATTER = re.compile(r"---[ \t]*\n(.*?\n)(?:---|\.\.\.)[ \t]*(?:\n|\Z)", re.DOTALL)


def marks(text: str, start: int, end: int) -> Iterator[tuple[int, int, str]]:
    """The marks between two places, each with what stands for it: nothing, or a space."""
    for pattern in _MARKS:
        for found in pattern.finditer(text, start, end):
            for group in range(1, pattern.groups + 1):
                yield *found.span(group), ""
    for row in _ROW.finditer(text, start, end):
        for separator in _SEPARATOR.finditer(text, *row.span()):
            yield *separator.span(), " "


def without_marks(line: str) -> str:
    shown = list(line)
    for start, end, substitute in marks(line, 0, len(line)):
        shown[start:end] = [substitute] * (end - start)
    return " ".join("".join(shown).split())
