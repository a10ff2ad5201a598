"""Finding the keys of a user's nouns and synonyms in a text that has its tokens."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product

from kstem._dictionary.user.keys import AFTER_NUMBER, end_of_gap
from kstem._engine.terms import HIDDEN, SYNONYM, Term
from kstem._text.hangul import is_hangul

ENTRY = "your word"  # why the index holds a term
_MOST_STATES = 256
_SHORTEST_INNER_ENTRY = 3
_LONGEST_JUMP = 16  # from one term of a key to the next, and back to a number


class Keys:
    """A table whose keys can be followed a character at a time."""

    def __init__(self, table: Mapping[str, Sequence[Sequence[str]]]) -> None:
        self.table = table
        self._sorted = sorted(table)

    def opens(self, start: str) -> bool:
        place = bisect_left(self._sorted, start)
        return place < len(self._sorted) and self._sorted[place].startswith(start)


class KeyMatcher:
    def __init__(
        self, text: str, terms: Sequence[Term], scripts: str, is_listed: Callable[[str], bool]
    ) -> None:
        self._text, self._scripts, self._is_listed = text, scripts, is_listed
        self._terms = [term for term in terms if term.added != HIDDEN and term.kind != "bigram"]
        self._starts = [term.start for term in self._terms]

    def entries(self, keys: Keys, is_whole: bool) -> Iterator[Term]:
        for start, end, key in self._matches(keys, self._may_end_entry):
            texts = keys.table[key][0]
            yield from self._new(texts[:1] if is_whole else texts, start, end, ENTRY)

    def synonyms(self, keys: Keys) -> Iterator[Term]:
        for start, end, key in self._matches(keys, self._leaves_noun):
            gap = start - (self._text[start - 1 : start] == " ")
            before = self._between(start - _LONGEST_JUMP, start)
            numbers = [term for term in before if term.kind == "number" and term.end == gap]
            texts = [
                text.removeprefix(AFTER_NUMBER)
                for rule in keys.table[key]
                for text in rule
                if numbers or not text.startswith(AFTER_NUMBER)
            ]
            yield from self._new(texts, start, end, SYNONYM)
            for number, text in product(numbers, texts):  # a query requires 10kg as one
                yield Term(number.text + text, number.start, end, "noun", False, SYNONYM)

    def _between(self, start: int, end: int) -> list[Term]:
        return self._terms[bisect_left(self._starts, start) : bisect_left(self._starts, end)]

    def _new(self, texts: Sequence[str], start: int, end: int, reason: str) -> Iterator[Term]:
        held = {term.text for term in self._between(start, end)}
        return (Term(text, start, end, "noun", False, reason) for text in texts if text not in held)

    def _is_respelled(self, term: Term) -> bool:
        return term.text != self._text[term.start : term.end]

    def _matches(
        self, keys: Keys, may_end: Callable[[int, int], bool]
    ) -> Iterator[tuple[int, int, str]]:
        """A key ends where a token does, or where `may_end` allows."""
        for start in dict.fromkeys(self._starts):
            # A state is a place, the key so far, and whether a gap led there.
            states = [(start, "", True)]
            for at, key, is_after_gap in states:
                is_end = any(term.end == at for term in self._between(start, at))
                is_match = not is_after_gap and key in keys.table
                if is_match and (is_end or may_end(start, at)):
                    yield start, at, key
                for state in self._steps(start, at, key, is_after_gap, is_end):
                    if keys.opens(state[1]) and state not in states and len(states) < _MOST_STATES:
                        states.append(state)

    def _steps(
        self, start: int, at: int, key: str, is_after_gap: bool, is_end: bool
    ) -> Iterator[tuple[int, str, bool]]:
        if at < len(self._text):
            yield at + 1, key + self._text[at], False
        for term in filter(self._is_respelled, self._between(at, at + 1)):
            yield term.end, key + term.text, False
        if is_after_gap:
            return
        is_determiner = at == start + 1 and self._between(start, at)[0].kind == "other"  # 이 사회
        if (end := end_of_gap(self._text, at, self._scripts)) > at and not is_determiner:
            yield end, key, True
        if is_end and (following := self._between(at, at + _LONGEST_JUMP)):
            yield following[0].start, key + " ", True

    def _may_end_entry(self, start: int, end: int) -> bool:
        """Inside a word if it is long and has no gap, or after a suffix that gives no term: 님."""
        if end - start >= _SHORTEST_INNER_ENTRY and is_hangul(self._text[start:end]):
            return True
        terms = self._between(start, end)
        is_after_term = any(term.end == end - 1 for term in terms)
        return (
            is_after_term
            and all(t.end < end for t in terms)
            and bool(is_hangul(self._text[end - 1]))
        )

    def _leaves_noun(self, start: int, end: int) -> bool:
        """Whether a noun that starts with the stretch goes on with a listed one.

        One syllable is enough only in a variant, whose term hides its parts: 검정색 is 검은색.
        """
        return end - start > 1 and any(
            term.kind == "noun"
            and term.end - end >= (1 if self._is_respelled(term) else 2)
            and is_hangul(rest := self._text[end : term.end])
            and self._is_listed(rest)
            for term in self._between(start, start + 1)
        )
