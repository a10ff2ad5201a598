"""A text as it is read with a user's words, and without: the index holds both readings."""

from collections.abc import Callable, Container, Iterator, Sequence

from kstem._dictionary.user.keys import UserKeys
from kstem._engine.additions import merged
from kstem._engine.terms import HIDDEN, Term
from kstem._engine.token import EXTRA_KINDS
from kstem._text.hangul import is_hangul

PLAIN = "without your words"  # why the index holds a term
_MOST_SUFFIXES = 2


def _stretches(
    own: Sequence[Term], plain: Sequence[Term]
) -> Iterator[tuple[int, int, Sequence[Term], Sequence[Term]]]:
    """Both readings, cut at each place that no required token of either straddles."""
    readings, taken = (own, plain), [0, 0]
    while starts := [r[n].start for r, n in zip(readings, taken, strict=True) if n < len(r)]:
        start, first, before = min(starts), list(taken), None
        end = start + 1
        while before != taken:
            before = list(taken)
            for side, terms in enumerate(readings):
                while taken[side] < len(terms) and (term := terms[taken[side]]).start < end:
                    end = max(end, term.end * term.required)
                    taken[side] += 1
        yield start, end, own[first[0] : taken[0]], plain[first[1] : taken[1]]


def _is_known(noun: str, is_listed: Callable[[str], bool]) -> bool:
    """Whether it is listed, perhaps less its suffixes: 계획법, 공무원법상."""
    ends = range(max(len(noun) - _MOST_SUFFIXES, 2), len(noun))
    return is_listed(noun) or any(is_listed(noun[:end]) for end in ends)


def _is_asked_plainly(
    text: str,
    start: int,
    end: int,
    required: Sequence[Term],
    entries: Container[str],
    is_listed: Callable[[str], bool],
) -> bool:
    """Whether a query would lose matches by the user's reading of a stretch.

    It would if the plain one has other spellings (돈까스), or if an entry only cuts into listed
    nouns (대학생 in 대학생활).
    """
    if not required or (required[0].start, required[-1].end) != (start, end):
        return False
    if not is_hangul(text[start:end]) or any(term.kind != "noun" for term in required):
        return False
    if any(term.text != text[term.start : term.end] for term in required):
        return True
    return text[start:end] not in entries and all(_is_known(t.text, is_listed) for t in required)


def with_plain_reading(
    text: str,
    own: Sequence[Term],
    plain: Sequence[Term],
    keys: UserKeys,
    is_listed: Callable[[str], bool],
    is_query: bool,
) -> list[Term]:
    terms, additions = list[Term](), list[Term]()
    for start, end, ours, theirs in _stretches(own, plain):
        asked, required = ([t for t in side if t.required] for side in (ours, theirs))
        is_whole = any(term.text in keys.whole for term in asked)
        is_plain = (
            not is_whole
            and [term[:2] for term in asked] != [term[:2] for term in required]
            and _is_asked_plainly(text, start, end, required, keys.terms, is_listed)
        )
        terms += (term._replace(required=False) if is_plain else term for term in ours)
        additions += (
            term.addition(PLAIN, is_plain and term.required)
            for term in theirs
            if term.added != HIDDEN and term.kind not in EXTRA_KINDS
            if not (is_whole and term.end <= end)
        )
    return merged(terms, [term for term in additions if term.required or not is_query])
