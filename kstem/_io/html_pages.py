"""The title of a web page, and the text that a reader sees on it."""

from html.parser import HTMLParser

_UNSEEN = frozenset(("script", "style", "template", "noscript", "iframe", "svg", "rp", "rt"))
# These stand inside a word as often as around one: <b>학교</b>에서.
_INLINE = frozenset((
    "a", "abbr", "b", "bdi", "bdo", "big", "cite", "code", "data", "del", "dfn", "em", "font", "i",
    "ins", "kbd", "mark", "nobr", "q", "rb", "ruby", "s", "samp", "small", "span", "strike",
    "strong", "sub", "sup", "time", "tt", "u", "var", "wbr",
))  # fmt: skip


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.title: list[str] = []
        self.text: list[str] = []
        self._unseen = ""  # the element that is being passed over
        self._depth = 0
        self._is_in_title = False

    def handle_starttag(self, tag: str, attrs: object) -> None:
        if self._unseen:
            self._depth += tag == self._unseen and tag not in ("rp", "rt")
        elif tag in _UNSEEN:
            self._unseen, self._depth = tag, 1
        else:
            self._is_in_title = tag == "title" or (self._is_in_title and tag in _INLINE)
            self._end_block(tag)

    def handle_endtag(self, tag: str) -> None:
        if not self._unseen:
            self._is_in_title &= tag != "title"
            self._end_block(tag)
        elif tag in (self._unseen, "body") or (tag == "ruby" and self._unseen in ("rp", "rt")):
            self._depth -= 1
            if not self._depth:
                self._unseen = ""

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            (self.title if self._is_in_title else self.text).append(data.replace("\n", " "))

    def parse_marked_section(self, i: int, report: bool = True) -> int:
        """As a browser does. The base class fails on a <![ that it does not know."""
        return self.parse_bogus_comment(i)

    def _end_block(self, tag: str) -> None:
        if tag not in _INLINE:
            self.text.append("\n")


def read_page(markup: str) -> dict[str, str]:
    """A record with `title` and `text`, which has a line for each paragraph, cell or item."""
    page = _Page()
    page.feed(markup)
    page.close()
    lines = map(_single_spaced, "".join(page.text).split("\n"))
    return {"title": _single_spaced("".join(page.title)), "text": "\n".join(filter(None, lines))}


def _single_spaced(text: str) -> str:
    text = text.replace("\t", " ").replace("\xa0", " ").strip()
    while "  " in text:  # `split` would make an object of every word
        text = text.replace("  ", " ")
    return text
