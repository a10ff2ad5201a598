"""The formats in which `kstem stem` prints what it found."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from kstem._io.escaping import long_tsv_cell, printable, printable_json, to_json, tsv_cell

FORMATS = ("text", "jsonl", "tsv")
_TOKEN_FIELDS = ("text", "start", "end", "position", "kind")
_TOKEN_COLUMNS = ("term", *_TOKEN_FIELDS[1:])

# A record's line number, the values of its kept fields, and its strings or Tokens.
Result = tuple[int, Sequence[Any], Sequence[Any]]


class OutputOptions(NamedTuple):
    """How results are printed. `unit` is terms, nouns, stems or tokens."""

    format: str
    unit: str
    kept_fields: Sequence[str] = ()
    names_files: bool = False

    def own_names(self) -> list[str]:
        """The keys or columns that are printed besides the kept fields."""
        if self.format != "tsv":
            return [self.unit]
        return [*self._place_columns(), *(_TOKEN_COLUMNS if self.unit == "tokens" else [self.unit])]

    def header(self) -> str:
        """What comes before the first result."""
        if self.format != "tsv":
            return ""
        names, at = self.own_names(), len(self._place_columns())
        return "\t".join(map(tsv_cell, [*names[:at], *self.kept_fields, *names[at:]])) + "\n"

    def render(self, source: str, results: Iterable[Result]) -> str:
        """The lines for these results."""
        if self.format == "jsonl":
            return printable_json(_join(self._json_lines(results)))
        if self.format == "tsv":
            return _join(self._tsv_lines(source, results))
        return printable(_join(self._text_lines(results)))

    def render_long(
        self, source: str, line: int, kept: Sequence[Any], parts: Iterable[Sequence[Any]]
    ) -> Iterator[str]:
        """What `render` gives for one result, in pieces, from its items in parts."""
        parts = filter(None, parts)
        if self.format == "tsv" and self.unit == "tokens":
            yield from (self.render(source, [(line, kept, part)]) for part in parts)
            return
        empty = self.render(source, [(line, kept, [])])
        end = "]}\n" if self.format == "jsonl" else "\n"
        yield empty.removesuffix(end)
        if self.format == "tsv":
            yield from long_tsv_cell(map(" ".join, parts))
        else:
            bare = OutputOptions(self.format, self.unit)
            start = len(bare.render("", [(0, (), [])])) - len(end)
            separator = ", " if self.format == "jsonl" else " "
            for number, part in enumerate(parts):
                yield separator * bool(number) + bare.render("", [(0, (), part)])[start : -len(end)]
        yield end

    def _place_columns(self) -> list[str]:
        return ["file", "line"] if self.names_files else ["line"]

    def _text_lines(self, results: Iterable[Result]) -> Iterator[str]:
        for _, kept, items in results:
            if self.unit == "tokens":
                items = [f"{token.text}/{token.kind}/{token.start}-{token.end}" for token in items]
            yield "\t".join([*map(_cell, kept), " ".join(items)]) if kept else " ".join(items)

    def _json_lines(self, results: Iterable[Result]) -> Iterator[str]:
        keys = [*self.kept_fields, self.unit]
        for _, kept, items in results:
            if self.unit == "tokens":
                items = [dict(zip(_TOKEN_FIELDS, token, strict=False)) for token in items]
            yield to_json(dict(zip(keys, (*kept, items), strict=True)))

    def _tsv_lines(self, source: str, results: Iterable[Result]) -> Iterator[str]:
        file = [tsv_cell(source)] if self.names_files else []
        for line, kept, items in results:
            lead = "\t".join([*file, str(line), *map(_cell, kept)])
            if self.unit == "tokens":
                for text, start, end, position, kind in items:
                    yield f"{lead}\t{tsv_cell(text)}\t{start}\t{end}\t{position}\t{kind}"
            else:
                yield f"{lead}\t{tsv_cell(' '.join(items))}"


def _cell(value: Any) -> str:
    return tsv_cell(value if isinstance(value, str) else "" if value is None else to_json(value))


def _join(lines: Iterable[str]) -> str:
    return "\n".join([*lines, ""])
