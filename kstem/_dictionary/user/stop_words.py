"""Reads lists of stop words: terms that are left out."""

from kstem._dictionary.resources.table import at_line
from kstem._dictionary.user.cells import (
    MAX_ENTRIES,
    PADDING,
    check_length,
    delimiter_of,
    is_number,
    normal_form,
    refuse_json,
    split_cells,
    warn_of_skipped,
    without_comment,
)
from kstem._dictionary.user.sources import Source, numbered_lines
from kstem._dictionary.user.user_tags import PREDICATE_TAGS, read_tag
from kstem._errors import InputError

_WIDE_COMMAS = str.maketrans("，、", ",,")
_MOST_SPACES = 1  # in most phrases


def read_stop_words(source: Source, is_helping: bool = True) -> list[str]:
    """The stop words, spelled as terms are: normalised and with no spaces. Sorted.

    For a file without the switch `helping-lists`, lines are read as they were before it.
    """
    cells: dict[str, tuple[str, int]] = {}
    skipped = []
    for name, number, line in numbered_lines(source):
        with at_line(name, number):
            if is_helping and not any(map(str.isalnum, line)):
                is_blank = not without_comment(line).strip(PADDING + ",;")
                skipped += [] if is_blank else [f"{line.strip()[:30]!r} ({name}:{number})"]
                continue
            if is_helping:
                refuse_json(line := line.translate(_WIDE_COMMAS))
            for cell in _cells_in(line):
                cells.setdefault(cell, (name, number))
        if len(cells) > MAX_ENTRIES:
            raise InputError(name, number, f"a list may have {MAX_ENTRIES:,} stop words at most")
    warn_of_skipped(skipped, len(skipped), "a mark is never a term, so it needs no stopping")
    # A list may hold a few long phrases. If half of it is such, spaces part its words.
    is_spaced = is_helping and 2 * sum(c.count(" ") > _MOST_SPACES for c in cells) >= len(cells)
    words = set()
    for cell, place in cells.items():
        for word in cell.split() if is_spaced else [cell.replace(" ", "")]:
            with at_line(*place):
                check_length(word)
            words.add(word)
    return sorted(words)


def _cells_in(line: str) -> list[str]:
    line = "" if line.startswith('"#') else without_comment(line)
    if line.lower().startswith("sep="):
        return []
    cells = [normal_form(cell) for cell in split_cells(line, delimiter_of(line))]
    # Published lists often give a tag or a count after the word, and a verb as its bare stem.
    tagging = read_tag(cells[1]) if len(cells) > 1 and cells[1].isascii() else None
    if tagging and tagging[0] in PREDICATE_TAGS:
        cells = [cells[0].removesuffix("다") + "다"]
    elif tagging or (len(cells) == 2 and is_number(cells[1])):
        cells = cells[:1]
    return [cell for cell in cells if cell]
