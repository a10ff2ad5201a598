"""Reads user dictionaries into entries that do not depend on the order of their lines."""

import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, groupby, islice
from operator import itemgetter

from kstem._dictionary.grammar.user_pieces import UserWord
from kstem._dictionary.resources.table import at_line
from kstem._dictionary.user.cells import (
    MAX_ENTRIES,
    PADDING,
    SKIPPED_SHOWN,
    refuse_json,
    warn_of_skipped,
)
from kstem._dictionary.user.keys import WHOLE
from kstem._dictionary.user.sources import Source, numbered_lines
from kstem._dictionary.user.user_rows import (
    read_common_row,
    read_header,
    read_row,
    refuse_words_in_a_row,
)
from kstem._dictionary.user.user_tags import NOUN_TAGS, UNSUPPORTED, read_tag
from kstem._errors import InputError, KstemError
from kstem._io.tables import whole_row
from kstem._support.collector import collector_paused

FORMAT_VERSION = 1
_VERSION_LINE = re.compile(r'"?#\s*kstem user dictionary\W+format\s+(\d{1,9})', re.IGNORECASE)
_DECLARED_DELIMITER = re.compile(r'"?sep=."?[,;]*', re.IGNORECASE)
_HEAD_LINES = 20
_MAX_TITLE_LINES = 3
_ROWS_FOR_A_BAD_ONE = 10
_MOST_BAD_ROWS = 1000
_RANKS = {"": 0, "regular": 1, "irregular": 2, WHOLE: 2}  # a variant ranks above these

_Line = tuple[str, int, str]


@collector_paused()
def read_user_words(source: Source, is_helping: bool = True) -> list[UserWord]:
    """Sorted (form, tag, parts, conjugation), one for each form and tag, NNG and NNP being one.

    Rows that cannot be honoured, such as particles, are skipped with one warning. For a file
    without the switch `helping-lists`, lines are read as they were before it.
    """
    nouns: dict[str, UserWord] = {}
    others: dict[str, UserWord] = {}
    skipped: list[str] = []
    skipped_count = 0
    for name, number, entry in _entries(source, is_helping):
        form, tag, _, _ = entry
        if tag == UNSUPPORTED:
            skipped_count += 1
            if len(skipped) < SKIPPED_SHOWN:
                skipped.append(f"{form[:30]!r} ({name}:{number})")
            continue
        table, key = (nouns, form) if tag in NOUN_TAGS else (others, f"{form}\t{tag}")
        known = table.setdefault(key, entry)
        if known is not entry:
            table[key] = _merge(known, entry)
        elif len(nouns) + len(others) > MAX_ENTRIES:
            raise InputError(name, number, f"a dictionary may have {MAX_ENTRIES:,} entries at most")
    warn_of_skipped(
        skipped,
        skipped_count,
        "a user dictionary can add nouns, verbs, adjectives and adverbs, but not particles, "
        "endings, symbols or inflected forms",
    )
    # Strings sort several times faster than tuples, and the second sort only merges two runs.
    entries = sorted(nouns.values(), key=itemgetter(0))
    return sorted(entries + sorted(others.values())) if others else entries


def _merge(first: UserWord, second: UserWord) -> UserWord:
    """The more specific wins: NNP, the finer split (then the later cut), an irregular verb."""
    return (
        first[0],
        max(first[1], second[1]),
        max(first[2], second[2], key=lambda parts: (len(parts), parts)),
        max(first[3], second[3], key=lambda how: (_RANKS.get(how, len(_RANKS)), how)),
    )


def _entries(source: Source, is_helping: bool) -> Iterator[tuple[str, int, UserWord]]:
    """A stray bad row is skipped. More show that the file is not what it is taken for."""
    for name, group in groupby(numbered_lines(source), itemgetter(0)):
        count, faults = 0, list[InputError]()
        for count, (number, entry) in enumerate(_rows(name, group, is_helping), 1):  # noqa: B007
            if isinstance(entry, InputError):
                faults.append(entry)
            else:
                yield name, number, entry
            if len(faults) > _MOST_BAD_ROWS:
                raise faults[0]
        if len(faults) * _ROWS_FOR_A_BAD_ONE > count:
            raise faults[0]
        if faults:
            warnings.warn(f"skipped {len(faults):,} of {count:,} rows: {faults[0]}", stacklevel=2)


def _rows(
    name: str, group: Iterator[_Line], is_helping: bool
) -> Iterator[tuple[int, UserWord | InputError]]:
    head = list(islice(group, _HEAD_LINES))
    columns, is_usual = None, True
    lines = chain(_without_title(head), group)
    for _, number, line in lines:
        if is_usual and (entry := read_common_row(line)):
            yield number, entry
            continue
        with at_line(name, number):
            if "#" in line and _is_comment(line):
                continue
            if columns and '"' in line:
                line = whole_row(line, lines)
        try:
            if is_helping and not columns and "\t" not in line:
                refuse_json(line)
            if header := read_header(line):
                columns, is_usual = header, header.are_in_usual_order()
            elif entry := read_row(line, columns):
                if is_helping and ("," in entry[0] or ";" in entry[0]):
                    refuse_words_in_a_row(line, entry)
                yield number, entry
        except ValueError as error:
            yield number, InputError(name, number, str(error))


def _is_comment(line: str) -> bool:
    line = line.lstrip(PADDING)
    if (version := _VERSION_LINE.match(line)) and int(version[1]) > FORMAT_VERSION:
        raise KstemError(
            f"this dictionary is in format {version[1]}, and this kstem reads formats up to "
            f"{FORMAT_VERSION}; upgrade kstem"
        )
    return line.startswith("#")


def _without_title(head: list[_Line]) -> list[_Line]:
    """A file's first lines, less Excel's sep= line and a title that stands above a header."""
    head = [item for item in head if not _DECLARED_DELIMITER.fullmatch(item[2])]
    title: list[_Line] = []
    for item in head:
        line = item[2].strip(PADDING + ',;"')
        if not line or line.startswith("#"):
            continue
        with suppress(KstemError):
            if read_header(item[2]):
                return [kept for kept in head if kept not in title]
        title.append(item)
        if len(title) > _MAX_TITLE_LINES or any(map(read_tag, re.split("[,;\t]", line)[1:3])):
            break
    return head
