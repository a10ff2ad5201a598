"""Examples of words in their sentences."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import IO, NamedTuple, TypeVar

from kstem._audit.words import WordCounts

EXAMPLES = 3
_REACH = 30  # characters on each side
_SPOOL_EVERYTHING = 64_000_000  # characters

Key = TypeVar("Key")
Split = Callable[[str], list[str]]


class Place(NamedTuple):
    """A stretch of a word as the corpus spells it, punctuation and all."""

    spelling: str
    start: int
    end: int


class Context(NamedTuple):
    before: str
    word: str
    after: str


def count_words(texts: Iterable[str], split: Split, spool: IO[str]) -> Counter[str]:
    """Count, and copy to `spool` enough of the texts to find each word again: a pipe is read once.

    Past a fixed size only texts with a new word are kept, so the copy grows as the vocabulary does.
    """
    words, written = WordCounts(), 0
    for text in texts:
        if words.add(split(text)) or written < _SPOOL_EVERYTHING:
            written += spool.write(text.replace("\n", "\r") + "\n")
    return words.counts


def _context(words: list[str], number: int, place: Place) -> Context:
    spelling, start, end = place
    before = " ".join([*words[max(0, number - _REACH) : number], spelling[:start]])
    after = " ".join([spelling[end:], *words[number + 1 : number + 1 + _REACH]])
    return Context(
        "…" + before[-_REACH:] if len(before) > _REACH else before,
        spelling[start:end],
        after[:_REACH] + "…" if len(after) > _REACH else after,
    )


def find_contexts(
    spool: IO[str], split: Split, places: Mapping[Key, Sequence[Place]]
) -> dict[Key, list[Context]]:
    """The first few different contexts for each key, at any of its places."""
    found: dict[Key, list[Context]] = {key: [] for key in places}
    wanted: dict[str, list[tuple[list[Context], Place]]] = {}
    for key, its_places in places.items():
        for place in its_places:
            wanted.setdefault(place.spelling, []).append((found[key], place))
    spool.seek(0)
    for line in spool:
        if not wanted:
            break
        words = split(line.replace("\r", "\n"))
        for number in [number for number, word in enumerate(words) if word in wanted]:
            seekers = wanted.get(words[number], ())
            for contexts, place in seekers:
                context = _context(words, number, place)
                if len(contexts) < EXAMPLES and context not in contexts:
                    contexts.append(context)
            if all(len(contexts) == EXAMPLES for contexts, _ in seekers):
                wanted.pop(words[number], None)
    return found
