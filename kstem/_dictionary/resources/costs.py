"""The small tables beside the lexicons: connections, the guesser, Hanja, unindexed words."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

from kstem._dictionary.resources.lexicon import TAGS
from kstem._dictionary.resources.table import SortedRows, Source, at_line, parse_cost, rows
from kstem._errors import InputError
from kstem._text.hangul import is_hangul
from kstem._text.hanja import LONGEST_HANJA, Readings

GUESSES = ("noun", "name")
GUESS_PLACES = ("first", "inside", "last", "last-two", "length")
LONGEST_GUESS = 12
ANY = "*"
_CACHED_COSTS = 1 << 16

CostLookup = Callable[[Any], int | None]  # from the tuple of a row's other cells
GuessCosts = dict[str, dict[str, dict[str, int]]]  # by kind of guess, place in the word and key


def _costed_rows(source: Source, columns: tuple[str, ...]) -> Iterator[tuple[int, list[str], int]]:
    for line, cells in rows(source, columns, required=len(columns)):
        with at_line(source.name, line):
            yield line, cells[:-1], parse_cost(cells[-1])


def cost_lookup(source: Source) -> CostLookup:
    """For a sound and tidy file, of whose rows a word needs few."""
    lines = SortedRows(source, is_tidy=True)

    @lru_cache(_CACHED_COSTS)
    def look_up(keys: tuple[str, ...]) -> int | None:
        found = lines.starting_with("\t".join([*keys, ""]))
        return int(found[-1][-1].split()[-1]) if found else None

    return look_up


def read_connections(source: Source) -> dict[tuple[str, str], int]:
    columns = ("left", "right", "cost")
    return {(left, right): cost for _, (left, right), cost in _costed_rows(source, columns)}


def _is_guess_key(place: str, key: str) -> bool:
    if place == "length":
        return key in map(str, range(1, LONGEST_GUESS + 1))
    if place == "last-two":
        return len(key) == 2 and bool(is_hangul(key))
    return key == ANY or (len(key) == 1 and bool(is_hangul(key)))


def read_guesser(source: Source) -> GuessCosts:
    costs: GuessCosts = {guess: {place: {} for place in GUESS_PLACES} for guess in GUESSES}
    for line, (guess, place, key), cost in _costed_rows(source, ("guess", "place", "key", "cost")):
        if guess not in GUESSES or place not in GUESS_PLACES:
            cause = f"expected one of {', '.join(GUESSES)}, then one of {', '.join(GUESS_PLACES)}"
            raise InputError(source.name, line, cause)
        if not _is_guess_key(place, key):
            raise InputError(source.name, line, f"{key!r} is no key for the place {place}")
        costs[guess][place][key] = cost
    return costs


def read_hanja_readings(source: Source) -> Readings:
    readings = Readings({}, {}, {})
    tables = {"": readings.old, "since=2": readings.new, "surname": readings.surnames}
    for line, (hanja, reading, use) in rows(source, ("hanja", "reading", "use"), required=2):
        if use not in tables or (use == "surname" and len(hanja) > 1):
            cause = "the third column is empty, since=2 or, for one character, surname"
            raise InputError(source.name, line, cause)
        if len(hanja) != len(reading) or not is_hangul(reading) or not hanja.isalpha():
            raise InputError(source.name, line, "expected one Hangul syllable for each character")
        if len(hanja) > LONGEST_HANJA or max(hanja) > "\uffff":
            cause = f"expected at most {LONGEST_HANJA} characters, each below U+10000"
            raise InputError(source.name, line, cause)
        tables[use if use == "surname" or len(hanja) > 1 else ""][hanja] = reading
    return readings


def read_unindexed(source: Source) -> frozenset[tuple[str, str]]:
    """The (form, tag) pairs that give no term; the form may be `*`."""
    pairs = set()
    for line, (form, tag) in rows(source, ("form", "tag"), required=2):
        if tag not in TAGS or tag in ("NNG", "NNP") or not (form == ANY or is_hangul(form)):
            cause = "expected a Hangul form or *, and a Sejong tag other than NNG and NNP"
            raise InputError(source.name, line, cause)
        pairs.add((form, tag))
    return frozenset(pairs)
