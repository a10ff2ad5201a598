"""Nouns, with their splits, and the affixes."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator

from kstem._dictionary.resources.lexicon import Entry, Part
from tools.corpora import NOUN_TAGS
from tools.sources import HUMAN_WEIGHT, Sources

_PRODUCTIVE = 3  # an affix is a syllable that this many compounds start or end with
_PRODUCTIVE_IN_TEXT = 25
_COMMON = 20  # occurrences
_LEAST_DERIVED = 12  # occurrences of a derived noun that mecab lacks
_LIKE_A_PARTICLE = "가도과로의만서"
_PLACES = {"지명": "place", "인명": "person"}


def noun_roots(sources: Sources) -> dict[str, bool]:
    """For each X of an X하다: is X a noun (가능) or only a root (깨끗)?

    The sources differ, and one answer must hold for all the forms of a word. The commoner reading
    wins, with the human-tagged text and the model-labelled text given equal weight.
    """
    roots = {base for base, tag in (*sources.mecab, *sources.attested("XR")) if tag == "XR"}
    stems = (*sources.paradigms, *sources.mecab, *sources.attested("VV", "VA"))
    roots.update(base[:-1] for base, tag in stems if tag in ("VV", "VA") and base.endswith("하"))
    is_noun = {}
    for root in sorted(roots - {""}):
        as_noun = sources.rates[root, "NNG"]
        as_predicate = sum(
            sources.rates[m] for m in ((root, "XR"), (root + "하", "VV"), (root + "하", "VA"))
        )
        if as_noun or as_predicate:
            is_noun[root] = as_noun > as_predicate
        else:
            is_noun[root] = len(root) > 1 and (root, "NNG") in sources.mecab
    return is_noun


def _worth_listing(sources: Sources, noun: Part) -> bool:
    count = sources.count(noun)
    if noun in sources.mecab:
        simple = any(entry.kind == "*" for entry in sources.mecab[noun])
        return count > 0 or (simple and noun[1] == "NNG" and len(noun[0]) > 1)
    is_plural = noun[0].endswith("들") and sources.count((noun[0][:-1], "NNG")) > 0
    is_title = len(noun[0]) > 2 and sources.inflected[noun[0]] >= count / 4  # 사랑해요
    return count >= 2 and not is_plural and not is_title


def noun_counts(sources: Sources, roots: dict[str, bool]) -> Counter[Part]:
    """The nouns to list. A noun takes its commoner tag, and the other if that is common too."""
    candidates = {*sources.attested(*NOUN_TAGS), *(m for m in sources.mecab if m[1] == "NNG")}
    counts = Counter(
        {m: sources.count(m) for m in sorted(candidates) if _worth_listing(sources, m)}
    )
    for root, is_noun in roots.items():
        as_root = sources.count((root, "XR")) + sources.count((root + "하", "VA"))
        if is_noun and (as_root or sources.count((root, "NNG"))):
            counts[root, "NNG"] += as_root
    for form, tag in list(counts):
        if tag == "NNP" and (form, "NNG") in counts:
            rare, common = sorted([(form, "NNP"), (form, "NNG")], key=counts.__getitem__)
            if counts[rare] < max(5, 0.15 * counts[common]) and not (
                rare[1] == "NNG" and roots.get(form)
            ):
                counts[common] += counts.pop(rare)
    return counts


class _Splitter:
    def __init__(self, sources: Sources, counts: Counter[Part]) -> None:
        self._sources = sources
        self._counts: Counter[str] = Counter()
        self._tags: dict[str, str] = {}
        for (form, tag), count in reversed(counts.most_common()):
            self._counts[form] += count
            self._tags[form] = tag
        self._prefixes = {base for base, tag in sources.mecab if tag == "XPN"}
        self._suffixes = {
            base for base, tag in sources.attested("XSN") if sources.count((base, tag)) > 50
        }

    def _by_spacing(self, form: str) -> list[str]:
        """Where people also write the word with a space."""
        pairs = [(form[:n], form[n:]) for n in range(2, len(form) - 1)]
        best = max(pairs, key=self._sources.corpora.spaced.__getitem__, default=None)
        seen = self._sources.corpora.spaced[best] if best else 0
        return list(best) if best and seen and seen >= 0.01 * self._counts[form] else []

    def _by_mecab(self, form: str) -> list[str]:
        tag = self._tags.get(form, "NNG")
        entries = self._sources.mecab.get((form, tag)) or self._sources.mecab.get((form, "NNG"), [])
        splits = ([base for base, _ in entry.parts] for entry in entries)
        return next((parts for parts in splits if len(parts) > 1 and "".join(parts) == form), [])

    def _by_origin(self, form: str) -> list[str]:
        """Common Sino-Korean nouns in a row, which a loanword never is: 국민-건강-보험."""

        def is_common(part: str) -> bool:
            return self._counts[part] >= _COMMON and part in self._sources.sino_korean

        for cut in range(2, len(form) - 1):
            head, rest = form[:cut], form[cut:]
            if is_common(head) and (parts := [rest] if is_common(rest) else self._by_origin(rest)):
                return [head, *parts]
        return []

    def _by_frequency(self, form: str) -> list[str]:
        """For a word that mecab lacks: two nouns, or a noun and a suffix, both commoner than it."""
        if any((form, tag) in self._sources.mecab for tag in NOUN_TAGS):
            return []
        pairs = [[form[:n], form[n:]] for n in range(2, len(form))]
        least = max(_COMMON, 2 * self._counts[form])
        pairs = [
            p
            for p in pairs
            if len(p[1]) > 1 or (p[1] in self._suffixes and self._tags.get(form) == "NNG")
        ]
        pairs = [pair for pair in pairs if min(map(self._counts.__getitem__, pair)) >= least]
        return max(
            pairs,
            key=lambda pair: (len(pair[1]) > 1, min(map(self._counts.__getitem__, pair))),
            default=[],
        )

    def split(self, form: str) -> tuple[Part, ...]:
        """The morphemes of a noun: itself alone, if it is simple."""
        whole = ((form, self._tags.get(form, "NNG")),)
        pieces = (
            self._by_mecab(form)
            or self._by_spacing(form)
            or self._by_origin(form)
            or self._by_frequency(form)
        )
        if len(pieces) > 1 and len(pieces[0]) == 1 and pieces[0] not in self._prefixes:
            pieces[:2] = ["".join(pieces[:2])]  # 논두렁: no prefix, and too short for a term
        if len(pieces) < 2 or len(form) < 3:
            return whole
        parts: list[Part] = []
        for piece in pieces:
            if len(piece) == 1 and not parts:
                parts.append((piece, "XPN"))
            elif piece in self._suffixes and len(piece) == 1:
                parts.append((piece, "XSN"))
            else:
                parts += self.split(piece) if len(piece) > 1 else [(piece, "NNG")]
        return tuple(parts)


def _noun_entry(sources: Sources, noun: Part, count: int, is_root: bool) -> Entry:
    form, tag = noun
    meanings = sources.meanings(noun)
    as_verb, as_adjective = sources.supported[form, "XSV"], sources.supported[form, "XSA"]
    lexicon, link = "PN" if tag == "NNP" else "SN", ""
    if tag == "NNP":
        link = _PLACES.get(min(meanings), "") if len(meanings) == 1 and len(form) > 1 else ""
    elif as_verb + as_adjective >= max(1, 0.03 * count) or (
        count < 10 and (is_root or "행위" in meanings)
    ):
        lexicon = "Np"
        link = (
            "state"
            if as_adjective > as_verb or (not as_verb and (form, "XR") in sources.mecab)
            else "action"
        )
        link += "-mostly" * (as_verb + as_adjective > 0.7 * count and count > 3)
        link = link if len(form) > 1 else ""
    origin = "mecab" if (form, "XR") in sources.mecab else sources.origin(noun)
    return Entry(lexicon, form, tag, features=(f"link={link}",) if link else (), origin=origin)


def import_nouns(
    sources: Sources, roots: dict[str, bool], counts: Counter[Part]
) -> Iterator[tuple[Entry, int]]:
    splitter = _Splitter(sources, counts)
    for noun, count in counts.items():
        parts = splitter.split(noun[0])
        entry = _noun_entry(sources, noun, count, roots.get(noun[0], False))
        yield entry._replace(parts=parts if len(parts) > 1 else ()), count


def import_derived_nouns(
    sources: Sources, listed: Container[str], unindexed: Container[Part]
) -> Iterator[tuple[Entry, int]]:
    """Everyday words that the labeller always cuts into a noun and a syllable: 대-법원, 전기-차."""
    readings: dict[str, Counter[tuple[Part, ...]]] = defaultdict(Counter)
    for noun, count in sources.solid.items():
        if sorted(len(base) for base, _ in noun) == [1, 2]:
            readings[noun[0][0] + noun[1][0]][noun] += count
    for form, seen in sorted(readings.items()):
        (first, first_tag), (last, last_tag) = seen.most_common(1)[0][0]
        count = seen.total()
        if form in listed or (last, "XSN") in unindexed or {first_tag, last_tag} & {"NNB", "NR"}:
            continue
        in_mecab = (form, "NNG") in sources.mecab
        # These must be listed, or the bare noun would lose its last syllable.
        is_at_risk = last in _LIKE_A_PARTICLE and sources.declined[form] > 1
        is_common = count >= _LEAST_DERIVED and count > 3 * sources.corpora.spaced[first, last]
        is_word = first_tag != "NNP" and sources.declined[form] >= count / 4
        if (in_mecab and count > 1) or is_at_risk or (is_common and is_word):
            parts = (
                (first, "XPN" if first_tag == "XPN" else "NNG"),
                (last, "XSN" if last_tag == "XSN" else "NNG"),
            )
            origin = "mecab" if in_mecab else "model-labelled"
            yield Entry("SN", form, "NNG", parts=parts, origin=origin), count


def import_affixes(sources: Sources) -> Iterator[tuple[Entry, int]]:
    """Those tagged as affixes anywhere, and the syllables that build many compounds."""
    productive: Counter[Part] = Counter()
    for (_, tag), entries in sources.mecab.items():
        if tag == "NNG" and len(parts := entries[0].parts) == 2:
            (first, _), (last, _) = parts
            if min(len(first), len(last)) == 1 < max(len(first), len(last)):
                productive[(first, "XPN") if len(first) == 1 else (last, "XSN")] += 1
    listed = {m for m in sources.mecab if m[1] in ("XPN", "XSN")}
    listed.update(m for m, compounds in productive.items() if compounds >= _PRODUCTIVE)
    in_text: Counter[Part] = Counter()
    for noun in sources.solid:
        if len(noun) == 2 and noun[0][1] == noun[1][1] == "NNG":
            (first, _), (last, _) = noun
            if min(len(first), len(last)) == 1 < max(len(first), len(last)):
                in_text[(first, "XPN") if len(first) == 1 else (last, "XSN")] += 1
    for affix, compounds in sorted(in_text.items()):
        if compounds >= _PRODUCTIVE_IN_TEXT and affix not in listed and not sources.count(affix):
            yield Entry("PF" if affix[1] == "XPN" else "SF", *affix, origin="model-labelled"), 0
    for affix in sorted(listed | set(sources.attested("XPN", "XSN"))):
        if affix in listed or sources.kiwi[affix] + HUMAN_WEIGHT * sources.human[affix] >= 15:
            origin = "mecab" if affix in listed else sources.origin(affix)
            yield (
                Entry("PF" if affix[1] == "XPN" else "SF", *affix, origin=origin),
                sources.count(affix),
            )
