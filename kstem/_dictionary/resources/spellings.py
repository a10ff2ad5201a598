"""spellings.tsv and places.tsv: the words that get another word's terms."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from kstem._dictionary.resources.lexicon import LONGEST_FORM
from kstem._dictionary.resources.table import Source, rows
from kstem._errors import InputError
from kstem._text.hangul import is_hangul

FILES = ("lexicons/spellings.tsv", "lexicons/places.tsv")
# Each tag's lexicon. NNG stands for any noun or name.
LEXICON_OF = {"NNG": "SN", "MAG": "adverbs", "VV": "SV", "VA": "SA"}
_COLUMNS = ("variant", "standard", "tag", "origin")


class Spelling(NamedTuple):
    parts: tuple[str, ...]  # of the standard; there are several where the variant has a linking ㅅ
    source: str
    line: int

    @property
    def standard(self) -> str:
        return "".join(self.parts)


def read_spellings(sources: Iterable[Source]) -> dict[tuple[str, str], Spelling]:
    """By variant and tag."""
    found = {}
    for source in sources:
        for line, (variant, standard, tag, _) in rows(source, _COLUMNS, required=2):
            parts = tuple(standard.split("+"))
            words = (variant, "".join(parts), *parts)
            if not all(map(is_hangul, words)) or max(map(len, words)) > LONGEST_FORM:
                cause = f"expected two words of 1 to {LONGEST_FORM} Hangul syllables"
                raise InputError(source.name, line, cause)
            if (tag := tag or "NNG") not in LEXICON_OF:
                raise InputError(source.name, line, f"the tag is one of {' '.join(LEXICON_OF)}")
            found[variant, tag] = Spelling(parts, source.name, line)
    for (_, tag), spelling in found.items():
        if other := found.get((spelling.standard, tag)):
            where = f"{other.source}:{other.line}"
            cause = f"the standard {spelling.standard} is itself a variant, at {where}"
            raise InputError(spelling.source, spelling.line, cause)
    return found
