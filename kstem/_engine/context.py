"""A query's other words choose among a word's readings: 가면 판매, but 박물관에 가면.

Only the readings that a word puts in the index by itself compete, so any text with the word holds
the winner. docs/format.md explains the names of readings and cues.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from kstem._dictionary.resources.context import ContextCosts
from kstem._engine.terms import HIDDEN, Term
from kstem._engine.token import EXTRA_KINDS
from kstem._text.characters import HANGUL, SPACE

ALWAYS = "*"  # the cue that every reading has
KEYWORDS = "keywords"  # the cue that no neighbour is more than a bare noun
_WORD = re.compile("[hcdal]+")  # in scripts


class Word(NamedTuple):
    text: str
    scripts: str
    start: int
    terms: list[Term]  # those that start in it

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def own(self) -> list[Term]:
        return [term for term in self.terms if not term.added]

    @property
    def has_tail(self) -> bool:
        return not self.own or self.own[-1].end != self.end

    @property
    def is_keyword(self) -> bool:
        return not self.has_tail and self.own[-1].kind not in ("predicate", "adverb")


class Candidate(NamedTuple):
    term: Term | None  # None: the word gives no term
    shape: str  # what it shares with the readings of other words
    name: str
    status: str

    def features(self, cues: Sequence[str]) -> list[tuple[str, str]]:
        cues = ALWAYS, self.status, *cues
        return [(reading, cue) for reading in (self.shape, self.name) for cue in cues]


def _candidate(word: Word, term: Term | None) -> Candidate:
    if term is None:
        return Candidate(None, "0" + word.text[-1], word.text + "=", "term")
    tail = word.text[term.end - word.start :]
    shape = "-" + tail if tail or term.text == word.text else "~" + word.text[-1]
    status = ("both", "term", "alone", "rival")[2 * bool(term.added) + (not term.required)]
    return Candidate(term, shape, f"{word.text}={term.text}", status)


def candidates(word: Word) -> list[Candidate]:
    """The readings from its last term on, each of one token, so that phrases hold.

    The first is what a query makes of the word alone.
    """
    focus = word.own[-1].start if word.own else word.start
    required = [term for term in word.terms if term.required and term.end > focus]
    whole = [term for term in word.terms if term.start == focus and term.end <= word.end]
    if set(word.scripts) != {HANGUL} or len(required) != 1 or required[0] not in whole:
        return []
    if focus > word.start and not required[0].added:
        return []
    rest = word._replace(text=word.text[focus - word.start :], start=focus)
    others = [term for term in whole if not term.required]
    return [_candidate(rest, term) for term in (*required, *others, *([] if word.own else [None]))]


def _cues_before(word: Word | None) -> list[str]:
    if not word:
        return ["<"]
    last = word.own[-1:]
    is_bare = not word.has_tail and last[0].kind != "predicate"
    ending = "<" + last[0].kind if is_bare else "<-" + word.text[-1]
    return [ending, *("<<" + term.text for term in last)]


def _cues_after(word: Word | None) -> list[str]:
    if not word:
        return [">"]
    opening = ">-" + word.text[0]
    for term in word.own[:1]:
        return [opening, ">" + term.kind + "-" * word.has_tail, ">>" + term.text]
    return [opening, ">0"]


def cues(before: Word | None, word: Word, after: Word | None) -> list[str]:
    """Nothing, if the word stands alone."""
    # To require no token moves the later ones up. A query that ends with the word and a text that
    # goes on must agree on that.
    after = after if word.own else None
    if not (neighbours := [each for each in (before, after) if each]):
        return []
    are_keywords = all(each.is_keyword for each in neighbours)
    return _cues_before(before) + _cues_after(after) + [KEYWORDS] * are_keywords


def _words(text: str, scripts: str, terms: Sequence[Term]) -> Iterator[Word]:
    plain = [term for term in terms if term.kind not in EXTRA_KINDS and term.added != HIDDEN]
    starts = [term.start for term in plain]
    for match in _WORD.finditer(scripts):
        start, end = match.span()
        inside = plain[bisect_left(starts, start) : bisect_left(starts, end)]
        yield Word(text[start:end], match[0], start, inside)


def preferred(
    text: str, scripts: str, terms: Sequence[Term], costs: ContextCosts
) -> Iterator[tuple[Term, Term | None]]:
    """What a word requires alone and what it requires here, where they differ."""
    words = list(_words(text, scripts, terms))
    for before, word, after in zip([None, *words], words, [*words[1:], None], strict=False):
        before = before if before and scripts[before.end : word.start] == SPACE else None
        after = after if after and scripts[word.end : after.start] == SPACE else None
        found = candidates(word)
        known = [each for each in found if (each.shape, ALWAYS) in costs]
        if len(known) > 1 and known[0] is found[0] and (seen := cues(before, word, after)):
            totals = [sum(costs.get(key, 0) for key in each.features(seen)) for each in known]
            alone, best = known[0].term, known[totals.index(min(totals))].term
            if alone and best != alone:
                yield alone, best


def with_preferred(terms: Sequence[Term], changes: Mapping[Term, Term | None]) -> list[Term]:
    """A word that notation has taken over is no key any more, and stays as it is."""
    chosen = {changes[term] for term in terms if term in changes}
    return [
        term._replace(required=term in chosen) if term in changes or term in chosen else term
        for term in terms
    ]
