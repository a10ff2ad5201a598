"""What a search gives."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from kstem._highlight import mark_html
from kstem._text.snippets import Span


@dataclass(frozen=True)
class Hit:
    """A document that was found. `spans` mark the matches in `snippet`, a stretch of its `text`.

    `source` is its file, or "" for a record. `line` is the row of a table, or else the line of the
    best match in `text`. `page`, `slide` and `sheet` are None where the format has none.
    """

    __module__ = "kstem"

    score: float
    source: str
    line: int
    id: str | None
    title: str
    title_spans: list[Span]
    snippet: str
    spans: list[Span]
    page: int | None
    slide: int | None
    sheet: str | None
    text: str = field(repr=False)

    @property
    def html(self) -> str:
        """The snippet, escaped, with <mark> around each match."""
        return mark_html(self.snippet, self.spans)


class Hits(list[Hit]):
    """The best hits, and the `total` number of documents that match."""

    def __init__(self, hits: Iterable[Hit] = (), total: int = 0) -> None:
        super().__init__(hits)
        self.total = total
