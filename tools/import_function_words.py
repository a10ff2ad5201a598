"""Particle sequences, adverbs and the closed classes, and counts for the rows written here."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise, product

from kstem._dictionary.grammar.allomorphs import representatives
from kstem._dictionary.grammar.conjugation import Conjugation
from kstem._dictionary.grammar.pieces import entry_shapes
from kstem._dictionary.opened import open_dictionary
from kstem._dictionary.resources.lexicon import Entry, Part, parse_parts
from kstem._text.hangul import from_units
from tools.sources import Sources

# The three places of a particle sequence: 학생-에게서-만-은.
_CASES = (
    "에 에서 에게 에게서 한테 한테서 께 으로 으로서 으로써 으로부터 에서부터 에게로 과 이랑 하고"
    " 보다 처럼 만큼 같이 에다 에다가 더러 께서/JKS 대로/JX 마다/JX 부터/JX 까지/JX"
)
_LIMITS = "만 까지 부터 조차 마저"
_CLOSERS = "은 도 이나 이라도 이야 이나마 이든 이든지 요 밖에 의/JKG 이/JKS 을/JKO"
_CLOSED_TAGS = ("NNB", "NP", "NR", "MM", "IC")


class Representatives:
    """Maps the corpora's spelling of an ending or particle to the entry that we list."""

    def __init__(self, listed: Iterable[Entry]) -> None:
        self._listed = {(entry.form, entry.tag) for entry in listed}
        self._rules = open_dictionary(None).rules
        self._known: dict[Part, Part | None] = {}

    def __call__(self, morpheme: Part) -> Part | None:
        if morpheme not in self._known:
            candidates = ((base, morpheme[1]) for base in representatives(*morpheme, self._rules))
            self._known[morpheme] = next((c for c in candidates if c in self._listed), None)
        return self._known[morpheme]


def _sequence_counts(
    sources: Sources, representative: Representatives
) -> Counter[tuple[Part, ...]]:
    """How often each run of particles, and each ending, occurs."""
    counts: Counter[tuple[Part, ...]] = Counter()
    for examples in sources.corpora.examples.values():
        for example, count in examples.items():
            for initial, group in groupby(example.morphemes, lambda morpheme: morpheme[1][0]):
                if initial in "JE":
                    found = [representative(morpheme) for morpheme in group]
                    parts = tuple(part for part in found if part)
                    if initial == "E":
                        counts.update({(part,): count for part in parts})
                    elif len(parts) == len(found):
                        counts[parts] += count
    return counts


def _is_sequence(parts: tuple[Part, ...]) -> bool:
    """Not where Kiwi has cut a noun's last syllable off as a particle: 주-의-의."""
    return len(parts) > 1 and all(
        after in ("요", "커녕")
        or not (tag in ("JKS", "JKC", "JKO", "JKG", "JKV") or base in ("은", "도"))
        or (base == "께서")
        for (base, tag), (after, _) in pairwise(parts)
    )


def _adverb_features(adverb: str, roots: dict[str, bool]) -> tuple[str, ...]:
    """완전히 is found by 완전."""
    root = adverb[:-1]
    if adverb.endswith("히") and len(root) > 1 and root in roots:
        return (f"term={root}",)
    return ()


def _patterned_sequences() -> Iterator[tuple[Part, ...]]:
    def choices(forms: str, tag: str) -> list[tuple[Part, ...]]:
        return [(), *(parse_parts(form, tag) for form in forms.split())]

    for case, limit, closer in product(
        choices(_CASES, "JKB"), choices(_LIMITS, "JX"), choices(_CLOSERS, "JX")
    ):
        parts = case + limit + closer
        # 이 and 을 follow a limiter, not another case.
        doubly_cased = closer and closer[0][1] in ("JKS", "JKO") and not limit
        if (
            len(parts) > 1
            and not doubly_cased
            and not (case and limit and case[0][0].endswith(limit[0][0]))
        ):
            yield parts


def import_function_words(
    sources: Sources, written: list[Entry], roots: dict[str, bool], conjugation: Conjugation
) -> Iterator[tuple[Entry, int]]:
    """The written rows come first, so that they win over an imported twin."""
    sequences = _sequence_counts(sources, Representatives(written))
    for entry in written:
        if "contracted" in entry.features:
            yield entry, min(sources.count(part) for part in entry.parts) // 50
        elif entry.tag[0] in "JE":
            yield entry, sequences[((entry.form, entry.tag),)]
        else:
            yield entry, sources.count((entry.form, entry.tag))
    seen = (parts for parts, count in sequences.items() if count >= 5 and _is_sequence(parts))
    patterned = set(_patterned_sequences())
    for parts in sorted(patterned.union(seen)):
        entry = Entry(
            "NPP",
            "",
            parts[0][1],
            parts=parts,
            origin="pattern" if parts in patterned else "model-labelled",
        )
        if shapes := entry_shapes(entry, conjugation):
            yield entry._replace(form=from_units(shapes[0].units)), sequences[parts]
    contracted = {entry.form for entry in written if entry.parts}
    adverbs = (
        m for m in sources.mecab if m[1] == "MAG" and (m[0] + "하", "VV") in sources.paradigms
    )
    for word in sorted({*sources.attested("MAG", "MAJ", *_CLOSED_TAGS), *adverbs}):
        count, is_adverb = sources.count(word), word[1][:2] == "MA"
        if word[0] in contracted and word[1] == "NP":
            continue
        known = word in sources.mecab and (
            count >= 2 or (is_adverb and (count or len(word[0]) > 3))
        )
        if known or (count >= 5 and (sources.kiwi[word] or is_adverb)):
            features = _adverb_features(word[0], roots) if is_adverb else ()
            lexicon = "adverbs" if is_adverb else "closed"
            yield Entry(lexicon, *word, features=features, origin=sources.origin(word)), count
