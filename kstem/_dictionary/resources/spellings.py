"""spellings.tsv and places.tsv: the words that get another word's terms."""

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from kstem._dictionary.resources.lexicon import LONGEST_FORM
from kstem._dictionary.resources.table import SortedRows, Source, cells_of, rows
from kstem._errors import InputError
from kstem._support.lazy import lazy
from kstem._text.hangul import from_letters, is_hangul, to_letters

FILES = ("lexicons/spellings.tsv", "lexicons/places.tsv")
# Each tag's lexicon. NNG stands for any noun or name.
LEXICON_OF = {"NNG": "SN", "MAG": "adverbs", "VV": "SV", "VA": "SA"}
_COLUMNS = ("variant", "standard", "tag", "origin")
_CACHED = 1 << 14
_LINK = "+ㅅ+"


class Spelling(NamedTuple):
    standard: str
    parts: tuple[str, ...]  # of the standard; there are several where a linking ㅅ may join them
    source: str
    line: int


def _spelling(cell: str, source: str, line: int) -> Spelling:
    """초+ㅅ+불 is spelled 촛불, and 제사+상 is spelled 제사상."""
    first, link, rest = cell.partition(_LINK)
    spelled = first[:-1] + from_letters(to_letters(first[-1:]) + "ㅅ") + rest if link else cell
    parts = cell.replace(_LINK, "+").split("+")
    return Spelling(spelled.replace("+", ""), tuple(parts), source, line)


def read_spellings(sources: Iterable[Source]) -> dict[tuple[str, str], Spelling]:
    """By variant and tag."""
    found = {}
    for source in sources:
        for line, (variant, standard, tag, _) in rows(source, _COLUMNS, required=2):
            spelling = _spelling(standard, source.name, line)
            words = (variant, spelling.standard, *spelling.parts)
            if not all(map(is_hangul, words)) or max(map(len, words)) > LONGEST_FORM:
                cause = f"expected two words of 1 to {LONGEST_FORM} Hangul syllables"
                raise InputError(source.name, line, cause)
            if (tag := tag or "NNG") not in LEXICON_OF:
                raise InputError(source.name, line, f"the tag is one of {' '.join(LEXICON_OF)}")
            found[variant, tag] = spelling
    for (_, tag), spelling in found.items():
        other = found.get((spelling.standard, tag))
        if other and (other.standard != spelling.standard or len(other.parts) == 1):
            where = f"{other.source}:{other.line}"
            cause = f"the standard {spelling.standard} is itself a variant, at {where}"
            raise InputError(spelling.source, spelling.line, cause)
    return found


class SpellingLookup(Mapping[tuple[str, str], Spelling]):
    """What `read_spellings` gives for sound files, with a row parsed only when it is asked for."""

    def __init__(self, sources: Iterable[Source]) -> None:
        self._sources = list(sources)
        self._rows = list(map(SortedRows, self._sources))
        self._by_tag = lru_cache(_CACHED)(self._look_up)

    def _look_up(self, variant: str) -> dict[str, Spelling]:
        found = {}
        for name, number, line in (row for file in self._rows for row in file.of(variant)):
            _, standard, tag, _ = cells_of(name, number, line, _COLUMNS, required=2)
            found[tag or "NNG"] = _spelling(standard, name, number)
        return found

    @lazy
    def _whole(self) -> dict[tuple[str, str], Spelling]:
        return read_spellings(self._sources)

    def get(self, key: tuple[str, str], default: Any = None) -> Any:  # type: ignore[override]
        return self._by_tag(key[0]).get(key[1], default)

    def __getitem__(self, key: tuple[str, str]) -> Spelling:
        return self._by_tag(key[0])[key[1]]

    def __iter__(self) -> Iterator[tuple[str, str]]:
        return iter(self._whole)

    def __len__(self) -> int:
        return len(self._whole)
