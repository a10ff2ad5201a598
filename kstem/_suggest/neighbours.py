"""The strings within one or two edits of a string, by the forward-backward method.

Cut the string in two. A neighbour either ends with the second half exactly, or begins with the
first half less one of the edits. Each is a range of a sorted list, which is then scanned.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator

_LAST_CHARACTER = "\U0010ffff"


def _starting_with(prefix: str, strings: list[str]) -> list[str]:
    low = bisect_left(strings, prefix)
    if low == len(strings) or not strings[low].startswith(prefix):
        return []
    return strings[low : bisect_left(strings, prefix + _LAST_CHARACTER, low)]


def _next_characters(prefix: str, strings: list[str]) -> Iterator[str]:
    at = bisect_left(strings, prefix + "\0")
    while at < len(strings) and strings[at].startswith(prefix):
        yield (character := strings[at][len(prefix)])
        at = bisect_left(strings, prefix + character + _LAST_CHARACTER, at)


def _within_one_edit(prefix: str, strings: list[str]) -> set[str]:
    """What a string may begin with, if it begins within an edit of `prefix`."""
    edited = {prefix[:-1]}  # which stands for every edit of the last character
    for at in range(len(prefix) - 1):
        head, rest = prefix[:at], prefix[at:]
        edited |= {head + rest[1:], head + rest[1] + rest[0] + rest[2:]}
        for character in _next_characters(head, strings):
            edited |= {head + character + rest, head + character + rest[1:]}
    return {start for start in edited if start == prefix[:-1] or not start.startswith(prefix[:-1])}


def _is_within(one: str, other: str, edits: int) -> bool:
    """By optimal string alignment, for 1 edit or more."""
    at, shortest = 0, min(len(one), len(other))
    while at < shortest and one[at] == other[at]:
        at += 1
    if at == shortest:
        return abs(len(one) - len(other)) <= edits
    rest, other_rest = one[at + 1 :], other[at + 1 :]
    remainders = [(rest, other_rest), (one[at:], other_rest), (rest, other[at:])]
    if rest[:1] == other[at] and other_rest[:1] == one[at]:
        remainders.append((rest[1:], other_rest[1:]))
    for left, right in remainders:
        if left == right or (
            edits > 1 and abs(len(left) - len(right)) < edits and _is_within(left, right, edits - 1)
        ):
            return True
    return False


def _scan(string: str, strings: list[str], edits: int) -> list[str]:
    # An edit brings at most one new character and loses at most one, which is far quicker to test.
    characters = set(string)
    alike = [other for other in strings if len(characters.difference(other)) <= edits]
    return [
        other
        for other in alike
        if len(set(other) - characters) <= edits and _is_within(string, other, edits)
    ]


class Neighbours:
    """An edit adds, drops or changes a character, or swaps two."""

    def __init__(self, strings: Iterable[str]) -> None:
        by_length: defaultdict[int, list[str]] = defaultdict(list)
        for string in strings:
            by_length[len(string)].append(string)
        self._forward = {length: sorted(alike) for length, alike in by_length.items()}
        self._backward = {
            length: sorted(string[::-1] for string in alike) for length, alike in by_length.items()
        }

    def of(self, string: str, edits: int) -> set[str]:
        half = len(string) // 2
        # The character between the two is in neither, since it may be swapped with either side.
        start, end = string[:half], string[:half:-1]
        forward, backward = [], []
        for length in range(len(string) - edits, len(string) + edits + 1):
            if strings := self._forward.get(length):
                for prefix in _within_one_edit(start, strings) if edits == 2 else [start]:
                    forward += _starting_with(prefix, strings)
                backward += _starting_with(end, self._backward[length])
        from_the_end = (found[::-1] for found in _scan(string[::-1], backward, edits))
        return {*_scan(string, forward, edits), *from_the_end}
