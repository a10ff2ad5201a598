"""What a wrong reading would do to searches, given that the index holds the close rivals."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

from kstem._audit.options import Option
from kstem._stemmer import Stemmer

# How often a term of each sort is searched for, beside a noun that the corpus has elsewhere.
_UNATTESTED_NOUN = 0.15
_OTHER_WORD = 0.01  # a verb, an adverb, a function word, or any one syllable
_STRAY_SHARE = 0.05  # a noun this much rarer than a word like it is that word misread: 위한
_WRONG_FIND = 0.5  # beside a miss: ranking may bury a wrong hit, but cannot bring back a lost one


class Stake(NamedTuple):
    """Of one occurrence, if the winner is wrong."""

    missed: tuple[str, ...]  # the rivals' terms that the index lacks
    wrongly_found: tuple[str, ...]  # the winner's terms that the closest rival lacks
    weight: float


def _runs(terms: Sequence[str]) -> set[str]:
    return {"".join(terms[a:b]) for a, b in combinations(range(len(terms) + 1), 2)}


def _wrongly_found(winner: Option, rival: Option) -> tuple[str, ...]:
    """To find 한 번 by 한번, or 여기저기 by 여기, is no error: they differ as spacing does."""
    if rival.terms and not _runs(winner.terms).issuperset(rival.terms):
        return tuple(term for term in winner.terms if term not in _runs(rival.terms))
    return tuple(term for term in winner.terms if term not in "".join(rival.terms))


class Searches:
    def __init__(self, stemmer: Stemmer, nouns: Counter[str]) -> None:
        """`nouns` counts the corpus's noun terms."""
        self._stemmer, self._nouns = stemmer, nouns

    def worth(self, terms: Iterable[str], own: int) -> float:
        """Of a winner's terms, of whose occurrences `own` are in doubt."""
        counts = (self._nouns[term] * (len(term) > 1) for term in terms)
        return sum(1 if n > own else _UNATTESTED_NOUN if n else _OTHER_WORD for n in counts)

    def _worth_of_rival(self, term: str, rival: Option, own: int) -> float:
        is_noun = any(m.tag in ("NNG", "NNP") and m.base in term for m in rival.morphemes)
        if len(term) < 2 or not is_noun:
            return _OTHER_WORD
        return 1 if self._nouns[term] > own * _STRAY_SHARE else _UNATTESTED_NOUN

    def stake(self, word: str, readings: Sequence[Option], own: int = 0) -> Stake:
        """Each rival counts by its share of the rivals' likelihood."""
        winner, *rivals = readings
        held = set(self._stemmer.index_terms(word))
        lowest = min(rival.cost for rival in rivals)
        chances = [math.exp((lowest - rival.cost) / 100) for rival in rivals]
        weight = 0.0
        for rival, chance in zip(rivals, chances, strict=True):
            lost = sum(self._worth_of_rival(t, rival, own) for t in rival.terms if t not in held)
            wrong = self.worth(_wrongly_found(winner, rival), own)
            weight += chance * (lost + _WRONG_FIND * wrong)
        return Stake(
            tuple(term for term in rivals[0].terms if term not in held),
            _wrongly_found(winner, rivals[0]),
            weight / sum(chances),
        )
