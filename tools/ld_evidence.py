"""What the training text says of each word: which basic form it has, and how surely."""

from collections import Counter, defaultdict
from typing import NamedTuple

from kstem._dictionary.resources.lexicon import Part
from tools.corpora import KIWI, NOUN_TAGS, leading_noun
from tools.lessons import SHORT_QUERY_WEIGHT, Examples

QUERY = "query"
_KIWI_RATE = 1 / 25  # its text is this much larger than the tagged
_HUMAN_USES = 3  # a person's label counts as so many uses

Head = tuple[str, str]  # noun, predicate or other; and the basic form
ANY_PREDICATE = ("predicate", "")


class Evidence(NamedTuple):
    human: float
    kiwi: float  # with the queries that its nouns and predicates stand for
    stake: float = 1

    @property
    def votes(self) -> float:
        """A few of Kiwi's labels count nearly as much as a person's; many do not add up as fast."""
        return self.stake * (self.human + max(self.kiwi * _KIWI_RATE, 0.4 * self.kiwi**0.5))


def _heads(morphemes: tuple[Part, ...]) -> frozenset[Head]:
    """The basic forms that agree with a label. Corpora differ on suffixes, so each may go."""
    if noun := leading_noun(morphemes):
        last = max(n for n, (_, tag) in enumerate(noun) if tag in NOUN_TAGS)
        return frozenset(
            ("noun", "".join(base for base, _ in noun[: end + 1])) for end in range(last, len(noun))
        )
    base, tag = morphemes[0]
    if tag[0] == "V" and any(later[0] == "V" for _, later in morphemes[1:]):
        return frozenset([ANY_PREDICATE])  # 찾아오다 is one verb to some and two to others
    return frozenset([("predicate", base + "다") if tag[0] == "V" else ("other", base)])


def _stake(word: str, head: Head) -> float:
    """To read the query 수도 as 수 + 도 loses the search; the opposite error loses little."""
    kind, form = head
    if form == word or kind == "predicate":
        return 1
    return 0.1 if kind == "other" else 0.3 if len(form) == 1 else 1


class Labels:
    def __init__(self, examples: Examples) -> None:
        self.by_word: dict[str, Counter[tuple[str, frozenset[Head]]]] = defaultdict(Counter)
        for source, counts in examples.items():
            for (context, run, morphemes), count in counts.items():
                if context == "Text":
                    self.by_word[run][source, _heads(morphemes)] += count
                    noun = "".join(base for base, _ in leading_noun(morphemes))
                    if noun and noun != run and run.startswith(noun):
                        same_term = frozenset([("noun", noun), ("other", noun)])
                        self.by_word[noun][QUERY, same_term] += count
                    base, tag = morphemes[0]
                    if tag in ("VV", "VA") and run != (query := base + "다"):
                        self.by_word[query][QUERY, frozenset([("predicate", query)])] += count

    def heads(self, word: str) -> set[Head]:
        return {head for _, heads in self.by_word[word] for head in heads}

    def uses(self, word: str, head: Head, but_not: Head) -> tuple[int, int]:
        """How often the text has the word with one basic form and not the other; and in all."""
        uses = total = 0
        for (source, heads), count in self.by_word[word].items():
            if source != QUERY:
                count *= 1 if source == KIWI else _HUMAN_USES
                total += count
                uses += count * (head in heads and but_not not in heads)
        return uses, total

    def evidence(self, word: str, head: Head | None = None) -> Evidence:
        """For one basic form, or for any."""
        human = kiwi = 0.0
        for (source, heads), count in self.by_word[word].items():
            if head is None or head in heads or (head[0], "") in heads:
                if source in (KIWI, QUERY):
                    kiwi += count * (
                        SHORT_QUERY_WEIGHT / 3 if source == QUERY and len(word) == 1 else 1
                    )
                else:
                    human += count
        return Evidence(human, kiwi, _stake(word, head) if head else 1)
