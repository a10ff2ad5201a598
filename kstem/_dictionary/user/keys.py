"""The keys by which the index finds a user's nouns in a text, however they are spaced."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from kstem._dictionary.compiled.records import utf16
from kstem._dictionary.grammar.user_pieces import UserWord
from kstem._dictionary.opened import Dictionary
from kstem._text.characters import DIGIT, HANGUL, HANJA, JAMO, LATIN, LETTER, SPACE

WHOLE = "whole"  # the last cell of a noun that is never found by its parts
VARIANT_OF = "="  # before the base form, in the last cell of a variant
AFTER_NUMBER = " "  # before a term that a synonym adds only after a number
_LINKS = "-·"
_SHORTEST_READ_PART = 3
_LETTERS = (HANGUL, HANJA, DIGIT, LATIN, LETTER, JAMO)
_ANY_GAP = re.compile(f"[ {_LINKS}]")


class UserKeys(NamedTuple):
    terms: Mapping[str, Sequence[str]] = {}  # by key, those to add; the noun as one term is first
    whole: frozenset[str] = frozenset()


def script_at(text: str, at: int, scripts: str) -> str:
    """Empty outside the text. `scripts` is the compiled file's table."""
    if not 0 <= at < len(text):
        return ""
    return scripts[ord(text[at])] if text[at] <= "\uffff" else LETTER


def end_of_gap(text: str, start: int, scripts: str) -> int:
    """Past white space, or a link between two letters. Nothing between two digits is a gap."""
    end = start
    while script_at(text, end, scripts) == SPACE:
        end += 1
    before = script_at(text, start - 1, scripts)
    is_link = start < len(text) and text[start] in _LINKS
    if is_link and before in _LETTERS and script_at(text, start + 1, scripts) in _LETTERS:
        end += 1
    return start if before == script_at(text, end, scripts) == DIGIT else end


def key_of(form: str, scripts: str) -> str:
    """A word without its gaps."""
    return _ANY_GAP.sub(
        lambda gap: gap[0] * (end_of_gap(form, gap.start(), scripts) == gap.start()), form
    )


def user_keys(
    words: Iterable[UserWord], dictionary: Dictionary, index_terms: Callable[[str], list[str]]
) -> UserKeys:
    """`index_terms` must have the default options, and no user's words."""
    scripts, read = dictionary.scripts, cache(index_terms)
    lines = dictionary.file.text("user spellings").splitlines()
    standards = {cells[0]: cells[1] for line in lines if (cells := line.split("\t"))[1:]}
    terms: dict[str, Sequence[str]] = {}
    whole = set()
    for form, tag, parts, how in words:
        if tag[0] != "N":
            continue
        noun = form.replace(" ", "")
        found = [noun]
        if how == WHOLE:
            whole.add(noun)
        elif noun in standards:
            found.append(standards[noun])
        for part in parts:
            found += part, standards.get(part, part)
            found += read(part) if len(utf16(part)) // 2 >= _SHORTEST_READ_PART else ()
        key = form if form.isalnum() else key_of(form, scripts)
        found[:0] = terms.get(key, ())
        terms[key] = found if len(found) == 1 else list(dict.fromkeys(found))
    return UserKeys(terms, frozenset(whole))


def without_remarks(
    words: Iterable[UserWord], is_helping: bool
) -> tuple[tuple[UserWord, ...], list[tuple[tuple[str, ...], tuple[str, ...]]]]:
    """The words, and a rule of synonyms for each variant among them.

    A file without `helping-lists` knows no variants, and all its nouns are whole.
    """
    kept, rules = [], list[tuple[tuple[str, ...], tuple[str, ...]]]()
    for form, tag, parts, how in words:
        is_variant = how.startswith(VARIANT_OF)
        if is_variant and is_helping:
            ending = "다" * (tag[0] == "V")
            rules.append(((form + ending, how.removeprefix(VARIANT_OF) + ending), ()))
        if is_helping or not is_variant or tag[0] == "N":
            is_dropped = is_variant or (how == WHOLE and not is_helping)
            kept.append((form, tag, parts, "" if is_dropped else how))
    return tuple(kept), rules
