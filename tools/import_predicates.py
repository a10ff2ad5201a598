"""Verbs and adjectives, each with its conjugation class."""

from collections import Counter
from collections.abc import Iterator

from kstem._dictionary.grammar.conjugation import Conjugation
from kstem._dictionary.grammar.user_pieces import conjugation_class
from kstem._dictionary.resources.lexicon import Entry, Part
from kstem._text.hangul import is_hangul
from tools.sources import Sources

# A noun with one of these is read as the two, never as one stem: 연구-되다, 재미-있다.
_AFTER_NOUNS = {
    "되": "XSV", "시키": "XSV", "당하": "XSV", "받": "XSV", "드리": "XSV",
    "스럽": "XSA", "롭": "XSA", "답": "XSA", "있": "VA", "없": "VA",
}  # fmt: skip
_LEAST_NOUN_COUNT = 100  # 아름답다 is no form of the rare noun 아름
_WITH_AUXILIARY = (("VV", "주"), ("VA", "지"))  # these keep the meaning: 보여-주다, 많아-지다
_LEAST_INFINITIVES = 5
_LIKE_GEUREOTA = ("그렇", "이렇", "저렇", "어떻", "아무렇", "고렇", "요렇", "조렇")


def as_noun_and_support(
    stem: Part, nouns: Counter[str], roots: dict[str, bool]
) -> tuple[Part, Part] | None:
    base, tag = stem
    if base.endswith("하") and roots.get(base[:-1]):
        return (base[:-1], "NNG"), ("하", "XSA" if tag == "VA" else "XSV")
    for support, support_tag in _AFTER_NOUNS.items():
        noun = base.removesuffix(support)
        if noun != base and (len(noun) > 1 or support == "있") and nouns[noun] >= _LEAST_NOUN_COUNT:
            return (noun, "NNG"), (support, support_tag)
    return None


def _count(sources: Sources, stem: Part) -> int:
    base, tag = stem
    as_root = sources.count((base[:-1], "XR")) if base.endswith("하") and tag == "VA" else 0
    return sources.count(stem) + as_root


def _worth_listing(sources: Sources, stem: Part) -> bool:
    base, tag = stem
    count = _count(sources, stem)
    other = (base, "VA" if tag == "VV" else "VV")
    if (
        stem not in sources.paradigms
        and (other in sources.paradigms or other in sources.mecab)
        and count < 0.2 * _count(sources, other)
    ):
        return False  # a labeller's slip, which would make 다른다 a word
    if stem not in sources.paradigms and count < 0.02 * sources.count((base, "VX")):
        return False
    if base in ("걷다", "묻다"):  # slips in koparadigm
        return False
    if stem in sources.paradigms:
        # Most of koparadigm is rare words in -하다, which the grammar builds from a guessed root.
        derived = base.endswith(("하", "되", "대")) and len(base) > 2
        derived = derived and not (
            tag == "VA" and (len(base) == 3 or (base[:-1], "MAG") in sources.mecab)
        )
        return (
            count > 0 or not derived or stem in sources.mecab or (base[:-1], "XR") in sources.mecab
        )
    return count >= 3 or (count > 0 and stem in sources.mecab)


def _classes(sources: Sources, stem: Part, conjugation: Conjugation) -> list[str]:
    base, tag = stem
    if base in _LIKE_GEUREOTA:
        return ["그렇"]
    if base.endswith("놓"):
        return ["놓"]
    stated = "irregular" if base in sources.corpora.irregular else ""
    names = sources.paradigms.get(stem) or {conjugation_class(base, tag, stated, conjugation.rules)}
    default, fitting = conjugation.default_class(base), conjugation.fitting_classes(base)
    return sorted({name if name in fitting and name != default else "" for name in names})


def _is_found_by_root(sources: Sources, base: str) -> bool:
    """충분한 is found by 충분, and 말했다 by 말; but not 강한 by 강."""
    root = base[:-1]
    if not base.endswith("하"):
        return False
    if len(root) == 1:
        as_predicate = sources.kiwi[base, "VV"] + sources.kiwi[base, "VA"]
        return sources.supported[root, "XSV"] > max(10, as_predicate)
    return (root, "XR") in sources.mecab or sources.count((root, "XR")) + sources.count(
        (root, "NNG")
    ) > 0


def _term(sources: Sources, base: str) -> str | None:
    """도와주다 is one verb, or 돕다 with an auxiliary; both readings must give the same term."""
    if _is_found_by_root(sources, base):
        return base[:-1]
    for (main, tag), count in sources.infinitives.get(base[:-1], Counter()).most_common(1):
        if (tag, base[-1]) in _WITH_AUXILIARY and len(base) > 2 and count >= _LEAST_INFINITIVES:
            return _term(sources, main) or main + "다"
    return None


def import_predicates(
    sources: Sources, nouns: Counter[str], roots: dict[str, bool], conjugation: Conjugation
) -> Iterator[tuple[Entry, int]]:
    stems = {*sources.paradigms, *sources.attested("VV", "VA")}
    stems.update((root + "하", "VA") for root, _ in sources.attested("XR"))
    for stem in sorted(stems):
        base, tag = stem
        if not is_hangul(base) or base == "아니" or as_noun_and_support(stem, nouns, roots):
            continue
        if _worth_listing(sources, stem):
            root = (base[:-1], "XR")
            has_root = base.endswith("하") and (root in sources.mecab or sources.count(root))
            parts = (root, ("하", "XSA")) if has_root and tag == "VA" and len(base) > 2 else ()
            for name in _classes(sources, stem, conjugation):
                features = [f"class={name}"] if name else []
                if term := _term(sources, base):
                    features.append(f"term={term}")
                if tag == "VA" and base.endswith(("있", "없", "밌")):
                    features.append("existential")
                lexicon = "SV" if tag == "VV" else "SA"
                entry = Entry(lexicon, base, tag, 0, tuple(features), parts, sources.origin(stem))
                yield entry, _count(sources, stem)
