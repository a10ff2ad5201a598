"""CSV and TSV as spreadsheets save them: finds the delimiter and the header, then reads rows."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from kstem._errors import InputError, KstemError
from kstem._io.decoding import MAX_LINE_LENGTH, Chunk, lines_of

HEAD_LINES = 50  # how far down a header may stand
MAX_CELLS = 2_000_000  # in a line: each costs eighty bytes to parse
_DELIMITERS = ",;\t|"
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_PADDING = " \t\n\xa0\u3000\ufeff\u200b\x1a"
_OPEN_CELL = re.compile(r'(?:^|[,;\t])"(?:[^"]|"")*+$')
_MAX_CELL_LINES = 50
_BAD_QUOTES = 'a quoted cell is not closed properly; write a quote inside it as ""'

ErrorHandler = Callable[[InputError], object]


class Header(NamedTuple):
    """A row of column names, the number of its last line, and the delimiter that gave it."""

    names: list[str]
    line: int
    delimiter: str


def name_key(name: str) -> str:
    """A field's name, less the differences that a person does not see or mean."""
    return unicodedata.normalize("NFKC", name).strip(_PADDING).casefold()


def find_header(
    head: list[str], fields: Sequence[str], preferred: str = ",", only: str = ""
) -> Header | None:
    """The first row that names all the fields or, with none given, is as wide as the table."""
    _allow_long_cells()
    head = [line if len(line) <= MAX_CELLS else "\n" for line in head]
    delimiters = only or preferred + _DELIMITERS.replace(preferred, "")
    if head and (declared := _DECLARED_DELIMITER.fullmatch(head[0])):
        delimiters, head = declared[1], ["\n", *head[1:]]
    wanted = set(map(name_key, fields))
    candidates = []
    for delimiter in delimiters:
        rows = _leading_rows(head, delimiter)
        widths = Counter(len(row.names) for row in rows)
        usual_width = max(widths, key=lambda width: (widths[width], width), default=0)
        found = [row for row in rows if wanted <= set(map(name_key, row.names))]
        # A title fills one cell, and may be the very word that names a column.
        wide = [row for row in found if _filled(row) > max(1, usual_width // 2)]
        header = next(iter(wide if wide and usual_width > 1 else found), None)
        if header:
            is_split = _filled(header) > 1
            support = widths[len(header.names)] if is_split else 0
            candidates.append(((support, len(header.names)), header))
    return max(candidates, key=lambda candidate: candidate[0], default=(0, None))[1]


class Table(NamedTuple):
    """How to read the rows under a header. `is_padded` says that a space follows each delimiter."""

    source: str
    names: list[str]
    delimiter: str
    is_padded: bool

    def rows(self, chunk: Chunk, on_error: ErrorHandler) -> Iterator[tuple[int, dict[str, str]]]:
        """Each row that is not blank, with its line number."""
        names, width = self.names, len(self.names)
        for at, cells, _ in self._parse(chunk.lines()):
            if cells is None:
                on_error(InputError(self.source, chunk.line + at, _BAD_QUOTES))
                continue
            if _is_blank(cells):
                continue
            if len(cells) < width:
                cells += [""] * (width - len(cells))
            elif width == 1:
                cells = [self.delimiter.join(cells)]
            elif len(cells) > width and not _is_blank(cells[width:]):
                cause = (
                    f"the row has {len(cells)} cells but the header has {width}; "
                    f"put a cell that holds {self.delimiter!r} in double quotes"
                )
                on_error(InputError(self.source, chunk.line + at, cause))
                continue
            data = dict(zip(names, cells, strict=False))
            data.pop("", None)
            yield chunk.line + at, data

    def cells(self, chunk: Chunk, on_error: ErrorHandler) -> Iterator[tuple[int, list[str]]]:
        """Each row as it stands, however wide, with its line number."""
        for at, cells, _ in self._parse(chunk.lines()):
            if cells is None:
                on_error(InputError(self.source, chunk.line + at, _BAD_QUOTES))
            elif not _is_blank(cells):
                yield chunk.line + at, cells if self.names[1:] else [self.delimiter.join(cells)]

    def whole_rows(self, chunks: Iterator[Chunk]) -> Iterator[Chunk]:
        """The same text, cut only between rows, so that each chunk can be read alone."""
        held = Chunk(0, "")
        retry_size = 0  # doubles, or a huge cell would be parsed once for each chunk
        for chunk in chunks:
            self._check_width(chunk)
            held = Chunk(held.line, held.text + chunk.text) if held.text else chunk
            if len(held.text) < retry_size:
                continue
            lines = held.lines() if '"' in held.text else []
            cut = next((at for at, _, is_open in self._parse(lines) if is_open), None)
            rest = "" if cut is None else held.text[sum(map(len, lines[:cut])) + cut :]
            if len(rest) > MAX_LINE_LENGTH:
                cause = f"a row is longer than {MAX_LINE_LENGTH:,} characters, or {_BAD_QUOTES}"
                raise InputError(self.source, held.line + (cut or 0), cause)
            if cut != 0:
                yield Chunk(held.line, held.text[: len(held.text) - len(rest)])
            held = Chunk(held.line + (cut or 0), rest)
            retry_size = min(2 * len(rest), MAX_LINE_LENGTH)
        if held.text:
            yield held

    def _check_width(self, chunk: Chunk) -> None:
        if len(chunk.text) > MAX_CELLS:
            for number, line in enumerate(chunk.lines(), chunk.line):
                if line.count(self.delimiter) > MAX_CELLS:
                    cause = f"the line holds {self.delimiter!r} over {MAX_CELLS:,} times"
                    raise InputError(self.source, number, f"{cause}; break it up")

    def _parse(self, lines: list[str]) -> Iterator[tuple[int, list[str] | None, bool]]:
        """Each row's index, its cells (None if malformed), and whether the lines ran out in it.

        Spreadsheets quote TSV cells and most programs do not, so there quotes count only if they
        fit. After a malformed row, reading resumes on its second line, so that no other is lost.
        """
        _allow_long_cells()
        delimiter, width = self.delimiter, len(self.names)
        at = searched_to = 0
        while at < len(lines):
            text = lines[at]
            plain = text.split(delimiter)
            if self.is_padded:
                plain = [cell.lstrip(" ") for cell in plain]
            if '"' not in text or not any(cell.startswith('"') for cell in plain):
                yield at, plain, False
                at += 1
                continue
            # Lines that a failed row ran over are not searched again, to keep the time linear.
            stop = at + 1 if at + 1 < searched_to else len(lines)
            cells, length, is_open = self._quoted_row(lines, at, stop)
            if (
                delimiter == "\t"
                and cells
                and not (min(len(plain), width) <= len(cells) and _is_blank(cells[width:]))
            ):
                cells = None
            if cells is None:
                searched_to = max(searched_to, at + length)
                yield at, plain if delimiter == "\t" else None, is_open
                at += 1
            else:
                yield at, cells, False
                at += length

    def _quoted_row(
        self, lines: list[str], start: int, stop: int
    ) -> tuple[list[str] | None, int, bool]:
        """The cells of the row at `start`, the number of lines read, and whether they ran out."""
        ran_out = False
        tabs = len(self.names) - 1 if self.delimiter == "\t" else 0

        def row_lines() -> Iterator[str]:
            nonlocal ran_out
            yield lines[start] + "\n"
            could_be_whole = 0 < tabs <= lines[start].count("\t")
            for at in range(start + 1, stop):
                if could_be_whole and lines[at].count("\t") >= tabs:
                    return
                yield lines[at] + "\n"
            ran_out = stop == len(lines)

        reader = csv.reader(
            row_lines(), delimiter=self.delimiter, strict=True, skipinitialspace=self.is_padded
        )
        try:
            return next(reader), reader.line_num, False
        except csv.Error:
            return None, reader.line_num, ran_out


def first_chunks(
    chunks: Iterator[Chunk], is_enough: Callable[[str], bool] = lambda text: False
) -> tuple[list[Chunk], list[str]]:
    """Take the chunks in which a header may stand. With them come the lines that it may be."""
    first = []
    for chunk in chunks:
        first.append(chunk)
        if chunk.line + chunk.text.count("\n") > HEAD_LINES or is_enough(chunk.text):
            break
    return first, list(islice(lines_of(first), HEAD_LINES))


def open_table(
    source: str, chunks: Iterator[Chunk], fields: Sequence[str], delimiter: str
) -> tuple[Table, Iterator[Chunk]]:
    """The table, and the chunks of whole rows under its header. `delimiter` is a first guess."""
    first, head = first_chunks(chunks)
    header = find_header(head, fields, delimiter)
    if header is None:
        refuse_unless_empty(source, head, fields, delimiter)
        if any(line.strip(_PADDING + _DELIMITERS) for line in lines_of(chain(first, chunks))):
            raise InputError(source, None, f"there is no header in the first {HEAD_LINES} lines")
        return Table(source, [], delimiter, False), iter(())
    is_padded = header.delimiter != "\t" and f"{header.delimiter} " in head[header.line - 1]
    table = Table(source, column_names(source, header, fields), header.delimiter, is_padded)
    rest = Chunk(header.line + 1, "".join(islice(lines_of(first), header.line, None)))
    return table, table.whole_rows(chain([rest], chunks))


def all_rows(
    source: str, chunks: Iterator[Chunk], delimiter: str, on_error: ErrorHandler
) -> Iterator[tuple[int, list[str]]]:
    """The cells of every row that is not blank, any header too. `delimiter` is a first guess."""
    first, head = first_chunks(chunks)
    header = find_header(head, (), delimiter) or Header(["", ""], 0, delimiter)
    is_padded = header.delimiter != "\t" and f"{header.delimiter} " in "".join(
        head[: header.line][-1:]
    )
    table = Table(source, header.names, header.delimiter, is_padded)
    skipped = int(bool(head and _DECLARED_DELIMITER.fullmatch(head[0])))
    start = Chunk(1 + skipped, "".join(islice(lines_of(first), skipped, None)))
    for chunk in table.whole_rows(chain([start], chunks)):
        yield from table.cells(chunk, on_error)


def whole_row(line: str, following: Iterator[tuple[str, int, str]]) -> str:
    """A line of a list, joined to the numbered lines that a quoted cell in it runs over."""
    if line.count('"') % 2 == 0 or not _OPEN_CELL.search(line):
        return line
    for _, _, more in islice(following, _MAX_CELL_LINES):
        line += " " + more
        if more.count('"') % 2:
            return line
    raise KstemError("a quoted cell is not closed")


def _allow_long_cells() -> None:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_LENGTH))


def _is_blank(cells: list[str]) -> bool:
    return not "".join(cells).strip(_PADDING)


def _filled(header: Header) -> int:
    return sum(bool(name.strip(_PADDING)) for name in header.names)


def _leading_rows(head: list[str], delimiter: str) -> list[Header]:
    reader = csv.reader(head, delimiter=delimiter, skipinitialspace=True)
    try:
        return [Header(row, reader.line_num, delimiter) for row in reader if not _is_blank(row)]
    except csv.Error:
        return []


def refuse_unless_empty(
    source: str, head: list[str], fields: Sequence[str], delimiter: str
) -> None:
    if likely := find_header(head, (), delimiter):
        present = set(map(name_key, likely.names))
        missing = next(field for field in fields if name_key(field) not in present)
        shown = ", ".join(repr(name[:30]) for name in likely.names[:20])
        cause = f"no column is named {missing!r}; the header has {shown}. Choose one with --field"
        raise InputError(source, likely.line, cause)


def column_names(source: str, header: Header, fields: Sequence[str]) -> list[str]:
    """Tidy names, with each of the fields spelled as the caller spells it."""
    names = [unicodedata.normalize("NFC", name).strip(_PADDING) for name in header.names]
    keys = list(map(name_key, names))
    for field in fields:
        columns = [at for at, name in enumerate(names) if name == field]
        columns = columns or [at for at, key in enumerate(keys) if key == name_key(field)]
        if len(columns) > 1:
            cause = f"{len(columns)} columns are named {field!r}; rename all but one"
            raise InputError(source, header.line, cause)
        names[columns[0]] = field
    return names
