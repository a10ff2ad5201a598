"""What a rule may do to a text's terms: add some for a stretch, and require them in its place."""

from collections.abc import Iterator
from itertools import takewhile

from kstem._engine.terms import HIDDEN, NOTATION, Term


class Amendments:
    def __init__(self, terms: list[Term]) -> None:
        self.terms = list(terms)
        self.additions: list[Term] = []
        self.anchor = 0  # the term that the stretch starts with
        self.rule = ""  # its name and line, for `kstem explain`
        self._covered = 0  # how far a query is settled

    def add(self, text: str, start: int, end: int, kind: str, required: bool = False) -> None:
        self.additions.append(Term(text, start, end, kind, required, NOTATION, self.rule))

    def _before(self, end: int) -> Iterator[int]:
        return takewhile(lambda n: self.terms[n].start < end, range(self.anchor, len(self.terms)))

    def _seen_by_query(self, end: int) -> Iterator[Term]:
        terms = (self.terms[n] for n in self._before(end))
        return (term for term in terms if term.required or not term.added)

    def is_straddled(self, end: int) -> bool:
        return any(self.terms[n].required and self.terms[n].end > end for n in self._before(end))

    def ends_noun(self, end: int) -> bool:
        return any(term.end == end and term.kind == "noun" for term in self._seen_by_query(end))

    def is_anchor_of_query(self) -> bool:
        """The index also has terms where a query has none, and what both require must agree."""
        return any(self._seen_by_query(self.terms[self.anchor].start + 1))

    def replace(self, start: int, end: int) -> bool:
        """Let a query do without the terms of a stretch, if it can."""
        if start < self._covered or self.is_straddled(end):
            return False
        for n in self._before(end):
            if self.terms[n].start >= start:
                self.terms[n] = self.terms[n]._replace(required=False)
        self._covered = end
        return True

    def drop(self, start: int, end: int) -> None:
        """Hide the additions that have just this span, unless a query requires them."""
        for n in self._before(end):
            term = self.terms[n]
            if term.added and not term.required and (term.start, term.end) == (start, end):
                self.terms[n] = term._replace(added=HIDDEN)
