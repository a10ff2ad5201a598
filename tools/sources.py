"""Everything that the importers draw on, with the counts that they share."""

from collections import Counter, defaultdict
from itertools import pairwise

from kstem._text.hangul import is_hangul
from tools.corpora import KIWI, Corpora, leading_noun
from tools.import_hanja import is_hanja
from tools.label_raw import Morpheme
from tools.mecab_dictionary import MecabEntry

HUMAN_WEIGHT = 5  # a human label counts as this many of Kiwi's


class Sources:
    def __init__(
        self, corpora: Corpora, mecab: list[MecabEntry], paradigms: dict[Morpheme, set[str]]
    ) -> None:
        self.corpora = corpora
        self.paradigms = paradigms
        self.mecab: dict[Morpheme, list[MecabEntry]] = defaultdict(list)
        for entry in mecab:
            if entry.kind != "Inflect" and is_hangul(entry.surface):
                self.mecab[entry.surface, entry.tag.replace("NNBC", "NNB")].append(entry)
        self.mecab = dict(self.mecab)
        self.sino_korean = {entry.reading for entry in mecab if is_hanja(entry.surface)}
        self.human: Counter[Morpheme] = Counter()
        self.kiwi: Counter[Morpheme] = Counter()
        self.supported: Counter[Morpheme] = Counter()  # a noun or root, and the support after it
        self.rates: dict[Morpheme, float] = defaultdict(
            float
        )  # of predicates, and of roots before 하다
        self.inflected: Counter[str] = Counter()  # words that end in an ending
        self.infinitives: dict[str, Counter[Morpheme]] = defaultdict(Counter)  # 도와: 돕
        self.solid: Counter[tuple[Morpheme, ...]] = Counter()  # the nouns that words start with
        self.declined: Counter[str] = Counter()  # those that a particle or the like follows
        self.having: Counter[str] = Counter()  # what is written solid with 있는 or 없는
        self._count(corpora)

    def _count(self, corpora: Corpora) -> None:
        kiwi_size = corpora.examples[KIWI].total()
        human_size = sum(examples.total() for examples in corpora.examples.values()) - kiwi_size
        for source, examples in corpora.examples.items():
            counts = self.kiwi if source == KIWI else self.human
            size = kiwi_size if source == KIWI else human_size
            for example, count in examples.items():
                if example.morphemes[-1][1] in ("EF", "EC"):
                    self.inflected[example.run] += count
                if example.run.endswith(("있는", "없는")):
                    self.having[example.run[:-2]] += count
                if example.morphemes[1:] in ((("어", "EC"),), (("아", "EC"),)):
                    self.infinitives[example.run][example.morphemes[0]] += count
                if example.context == "Text" and (noun := leading_noun(example.morphemes)):
                    self.solid[noun] += count
                    if len(noun) < len(example.morphemes):
                        self.declined["".join(base for base, _ in noun)] += count
                for morpheme in example.morphemes:
                    counts[morpheme] += count
                    if morpheme[1] in ("VV", "VA"):
                        self.rates[morpheme] += count / size
                for root, (support, tag) in pairwise(example.morphemes):
                    if tag in ("XSV", "XSA"):
                        self.supported[root[0], tag] += count
                        self.rates[root] += count / size * (support == "하")

    def count(self, morpheme: Morpheme) -> int:
        return self.kiwi[morpheme] + self.human[morpheme]

    def attested(self, *tags: str) -> list[Morpheme]:
        seen = self.kiwi.keys() | self.human.keys()
        return sorted(m for m in seen if m[1] in tags and is_hangul(m[0]) and len(m[0]) <= 20)

    def meanings(self, morpheme: Morpheme) -> set[str]:
        return {entry.meaning for entry in self.mecab.get(morpheme, ())}

    def origin(self, morpheme: Morpheme) -> str:
        if morpheme in self.mecab:
            return "mecab"
        if morpheme in self.paradigms:
            return "koparadigm"
        return "corpus" if self.human[morpheme] else "model-labelled"
