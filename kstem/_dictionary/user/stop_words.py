"""Reads lists of stop words: terms that are left out."""

from kstem._dictionary.resources.table import at_line
from kstem._dictionary.user.cells import (
    MAX_ENTRIES,
    check_length,
    delimiter_of,
    is_number,
    normal_form,
    split_cells,
    without_comment,
)
from kstem._dictionary.user.sources import Source, numbered_lines
from kstem._dictionary.user.user_tags import PREDICATE_TAGS, read_tag
from kstem._errors import InputError


def read_stop_words(source: Source) -> list[str]:
    """The stop words, spelled as terms are: normalised and with no spaces. Sorted."""
    words: set[str] = set()
    for name, number, line in numbered_lines(source):
        with at_line(name, number):
            words.update(_stop_words_in(line))
        if len(words) > MAX_ENTRIES:
            raise InputError(name, number, f"a list may have {MAX_ENTRIES:,} stop words at most")
    return sorted(words)


def _stop_words_in(line: str) -> list[str]:
    line = "" if line.startswith('"#') else without_comment(line)
    if line.lower().startswith("sep="):
        return []
    cells = [normal_form(cell).replace(" ", "") for cell in split_cells(line, delimiter_of(line))]
    # Published lists often give a tag or a count after the word, and a verb as its bare stem.
    tagging = read_tag(cells[1]) if len(cells) > 1 and cells[1].isascii() else None
    if tagging and tagging[0] in PREDICATE_TAGS:
        cells = [cells[0].removesuffix("다") + "다"]
    elif tagging or (len(cells) == 2 and is_number(cells[1])):
        cells = cells[:1]
    for cell in cells:
        check_length(cell)
    return [cell for cell in cells if cell]
