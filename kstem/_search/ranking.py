"""Finds and scores the documents that answer a query."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, pairwise, product

from kstem._engine.token import BIGRAM_MARK
from kstem._search.postings import Postings, Scores
from kstem._search.query import Clause, Node, Not, Phrase, QueryPart, Wildcard

# The share of their score that two terms gain by standing together, as they do in the query.
_TOGETHER_IN_A_WORD = 0.5
_TOGETHER_ACROSS_WORDS = 0.2
_PREDICATE_WEIGHT = 0.5  # 반차 어떻게 써요 asks about 반차
_AMOUNT_WIDTH = 3  # 30000원 is stacked on the first of 3, 만 and 원


class Ranker:
    """Scores documents by their numbers. `sought` gathers the runs of terms worth marking."""

    def __init__(self, postings: Postings) -> None:
        self.sought: set[tuple[str, ...]] = set()
        self._postings = postings
        self._known: dict[tuple[tuple[str, ...], int], Scores] = {}

    def rank(self, query: Node, strict: bool) -> Scores:
        scores = self.scores(query if isinstance(query, Clause) else Clause("", (query,)), strict)
        repeats = self._postings.repeats(scores, set(chain.from_iterable(self.sought)))
        return {number: score for number, score in scores.items() if number not in repeats}

    def scores(self, node: Node, strict: bool, is_wanted: bool = True) -> Scores:
        """Where `strict`, words that stand side by side are all required."""
        match node:
            case Phrase(terms):
                return self._run(terms, is_wanted)
            case QueryPart():
                return self._word(node, strict, is_wanted)
            case Wildcard("*"):
                return self._postings.everything()
            case Wildcard(text, word, as_written):
                shaped = self._postings.expand(text)
                word = word or (None if shaped else as_written)
                best = self._word(word, True, is_wanted) if word else {}
                for term in shaped:
                    for number, score in self._run((term,), is_wanted).items():
                        best[number] = max(score, best.get(number, 0))
                return best
            case Not():
                return self._group(Clause("", (node,)), strict, is_wanted)
            case Clause():
                return self._group(node, strict, is_wanted)

    def _group(self, group: Clause, strict: bool, is_wanted: bool) -> Scores:
        found = []
        excluded: set[int] = set()
        for operand in group.operands:
            if isinstance(operand, Not) and group.operator != "OR":
                excluded.update(self._operand(operand.operand, strict, not is_wanted))
            elif group.operator:
                found.append(self._operand(operand, strict, is_wanted))
            else:
                found.append(self.scores(operand, strict, is_wanted))
        needs_all = group.operator == "AND" or (strict and not group.operator)
        scores = _combine(found, needs_all) if found else self._postings.everything()
        if not group.operator:
            self._rank_as_sentence(group, scores, strict, is_wanted)
        if not needs_all:
            self._favour_fuller(group, scores, strict)
        return {number: score for number, score in scores.items() if number not in excluded}

    def _favour_fuller(self, group: Clause, scores: Scores, strict: bool) -> None:
        """BM25 alone puts a short text that repeats one term above a long one that has them all."""
        subjects: list[Scores] = []
        predicates: list[Scores] = []
        for node in group.operands:
            if isinstance(node, QueryPart):
                kind = predicates if node.is_predicate else subjects
                kind += map(self._postings.term, node.required)
            elif isinstance(node, Phrase | Wildcard):
                subjects.append(self.scores(node, strict, is_wanted=False))
        if predicates:
            _lift(scores, set(chain.from_iterable(subjects)))
        # A term that no document holds, such as a slip, does not count against any.
        _lift(scores, set(scores).intersection(*filter(None, subjects + predicates)))

    def _rank_as_sentence(
        self, group: Clause, scores: Scores, strict: bool, is_wanted: bool
    ) -> None:
        for word in group.operands:
            if isinstance(word, QueryPart) and word.terms != word.required and not strict:
                # 가면 finds no 갔다, but 학교에 가면 ranks 학교에 갔다 above any other 학교.
                matched = self._word(word, strict, is_wanted=False)
                ranked = self._sum(word.terms)
                _raise(
                    scores,
                    {n: score for n, score in ranked.items() if n not in matched},
                    _weight(word),
                )
        for first, second in pairwise(group.operands):
            if isinstance(first, QueryPart) and isinstance(second, QueryPart):
                for pair in product(first.terms[-1:], second.terms[:1]):
                    is_marked = is_wanted and pair == (first.required[-1], second.required[0])
                    _raise(scores, self._together(pair, is_marked), _TOGETHER_ACROSS_WORDS)
                    if min(map(len, pair)) > 1:  # in 국민연금 the two are only additions
                        _raise(scores, self._run(("".join(pair),), is_marked), _TOGETHER_IN_A_WORD)

    def _operand(self, node: Node, strict: bool, is_wanted: bool) -> Scores:
        """Under an operator a word needs all its terms: NOT 정보검색 keeps documents on 정보."""
        return self.scores(node, strict or isinstance(node, QueryPart), is_wanted)

    def _word(self, word: QueryPart, strict: bool, is_wanted: bool) -> Scores:
        required = _combine([self._run((term,), is_wanted) for term in word.required], strict)
        if word.terms != word.required:  # two readings of one word, so they do not add up
            ranked = self._sum(word.terms)
            required = {n: max(score, ranked.get(n, 0)) for n, score in required.items()}
        for pair in pairwise(word.terms):
            is_marked = is_wanted and pair in pairwise(word.required)
            _raise(required, self._together(pair, is_marked), _TOGETHER_IN_A_WORD)
        # A first or last syllable in common lifts a match, but makes none: 친구 and 연구.
        edges = tuple(term for term in word.extras if term.count(BIGRAM_MARK) > 1)
        others = (term for term in word.extras if term not in edges)
        scores = _added([required, *(self._run((t,), is_wanted and not strict) for t in others)])
        _raise(scores, self._sum(edges))
        weight = _weight(word)
        return {number: weight * scores[number] for number in (required if strict else scores)}

    def _sum(self, terms: tuple[str, ...]) -> Scores:
        return _added(self._run((term,), is_wanted=False) for term in terms)

    def _together(self, pair: tuple[str, str], is_wanted: bool) -> Scores:
        if pair[0][0].isdecimal() and not pair[0].replace(".", "").isdecimal():
            return self._run(pair, is_wanted=False, slop=_AMOUNT_WIDTH)
        return self._run(pair, is_wanted)

    def _run(self, terms: tuple[str, ...], is_wanted: bool, slop: int = 1) -> Scores:
        """The documents that have these terms one after another, in one field."""
        if is_wanted:
            self.sought.add(terms)
        if (terms, slop) not in self._known:
            self._known[terms, slop] = self._postings.run(terms, slop)
        return self._known[terms, slop]


def _lift(scores: Scores, chosen: set[int]) -> None:
    """Put some documents above all others, in the order that they have."""
    chosen = chosen & scores.keys()
    if 0 < len(chosen) < len(scores):
        best_other = max(score for number, score in scores.items() if number not in chosen)
        gap = 1.01 * best_other - min(scores[number] for number in chosen)
        _raise(scores, dict.fromkeys(chosen, max(gap, 0)))


def _weight(word: QueryPart) -> float:
    return _PREDICATE_WEIGHT if word.is_predicate else 1


def _combine(parts: Sequence[Scores], needs_all: bool) -> Scores:
    total = _added(parts)
    if not needs_all:
        return total
    counts = Counter(chain.from_iterable(parts))
    return {number: total[number] for number in total if counts[number] == len(parts)}


def _added(parts: Iterable[Scores]) -> Scores:
    total: Scores = {}
    for part in parts:
        for number, score in part.items():
            total[number] = total.get(number, 0) + score
    return total


def _raise(scores: Scores, by: Scores, share: float = 1) -> None:
    """Add to the scores of documents that are found already."""
    for number in scores.keys() & by.keys():
        scores[number] += share * by[number]
