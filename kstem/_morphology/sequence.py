"""Reading what `generate` is given: morphemes as form/TAG, joined by +."""

import re
from typing import NamedTuple

from kstem._errors import KstemError, checked_text
from kstem._morphology.tags import SEJONG_TAGS, from_penn
from kstem._text.hangul import from_units, is_hangul

MOST_MORPHEMES = 64
_LONGEST_FORM = 64
_ITEM = re.compile(r"\s*(\S[^+/]*?)\s*/\s*([A-Za-z]+)\s*(\+|\Z)")
_AFFIX = re.compile("[ㄱ-ㅎ]?[가-힣]*").fullmatch
_EXAMPLE = "돕/VV+었/EP+다/EF"


class Item(NamedTuple):
    form: str
    tags: tuple[str, ...]  # Sejong's; several where they stand for one of Penn's

    @property
    def is_foreign(self) -> bool:
        """Whether it is outside the lexicons: a symbol, a number, or a word in another script."""
        return self.tags[0][0] == "S" or not _AFFIX(self.form)


def _tags(tag: str, penn: bool) -> tuple[str, ...]:
    if tags := from_penn(tag) if penn else (tag,) * (tag in SEJONG_TAGS):
        return tags
    if not penn and from_penn(tag):
        raise KstemError(f"{tag} is a Penn Korean Treebank tag; ask for those (penn=True, --penn)")
    known = dict.fromkeys(known.penn if penn else known for known in SEJONG_TAGS)
    raise KstemError(f"unknown tag {tag[:20]!r}; use {' '.join(known)}")


def _item(form: str, tag: str, penn: bool) -> Item:
    item = Item(from_units(form), _tags(tag.upper(), penn))
    if len(form) > _LONGEST_FORM or len(form.split()) > 1:
        raise KstemError(f"{form[:40]!r} is not one morpheme of up to {_LONGEST_FORM} characters")
    may_be_foreign = any(tag[0] in "SN" for tag in item.tags)
    fits = _AFFIX if item.tags[0][0] in "EJ" else is_hangul
    if not may_be_foreign and not fits(item.form):
        raise KstemError(f"expected Hangul syllables before /{tag}, not {form!r}")
    return item


def read_sequence(text: str, penn: bool = False) -> list[Item]:
    text = " ".join(checked_text(text).split())  # runs of spaces would make the pattern slow
    items: list[Item] = []
    at, more = 0, True
    while more:
        if not (match := _ITEM.match(text, at)):
            found = repr(text[at : at + 40]) if text[at:] else "nothing"
            raise KstemError(f"expected form/TAG joined by +, as in {_EXAMPLE}, but found {found}")
        if len(items) == MOST_MORPHEMES:
            raise KstemError(f"a word may have {MOST_MORPHEMES} morphemes at most")
        items.append(_item(match[1], match[2], penn))
        at, more = match.end(), bool(match[3])
    return items
