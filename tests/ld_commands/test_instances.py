"""The enumeration against a plain reading of the definitions, on small random lexicons."""

from collections import Counter
from itertools import combinations, product

from hypothesis import given, settings
from hypothesis import strategies as st

from kstem._audit.ld.instances import PATTERNS, Instances
from kstem._dictionary.grammar.pieces import pieces_of
from kstem._dictionary.resources.lexicon import Entry
from kstem._stemmer import runtime_of
from kstem._text.hangul import from_units

TAGS = {"PF": "XPN", "SN": "NNG", "SF": "XSN", "NPP": "JX", "SV": "VV", "endings": "EC"}
TAGS |= {"adverbs": "MAG"}
NAMES = {"SV": "stem", "endings": "ending", "adverbs": "adverb"}
# No rule alters these syllables, so a reading is its pieces side by side.
words = st.sets(st.text("도마미", min_size=1, max_size=3), max_size=10)
lexicons = st.fixed_dictionaries(dict.fromkeys(TAGS, words))
WORD_SHAPES = [("PF", "SN"), ("SN", "SN"), ("SN", "SF"), ("SN", "NPP"), ("stem", "ending")]


def enumerated(entries, model):
    pieces = [p for e in entries for p in pieces_of(e, model.conjugation, model.resources)]
    instances = Instances(pieces, model.automaton)
    found = Counter()
    for pattern in PATTERNS:
        for heads, tails in instances.blocks(pattern):
            for head, tail in product(heads, tails):
                readings = (
                    tuple((n, from_units(p.units)) for n, p in zip(names, pair, strict=True) if p)
                    for names, pair in zip(pattern[1:3], zip(head, tail, strict=True), strict=True)
                )
                found[pattern.ambiguity, frozenset(readings)] += 1
    return found


def class_by_definition(one, other):
    """`one` has the longer first piece, xy, or as long a one."""
    first, second = (tuple(lexicon for lexicon, _ in reading) for reading in (one, other))
    both = {first, second}
    if both & {("stem", "ending"), ("adverb",)}:
        return "noun-verb" if both & {("SN",), ("SN", "NPP")} else None
    if one[0][1] == other[0][1]:  # Lee's example (6): one piece in two lexicons
        pairs = [{("PF",), ("SN",)}, {("SN",), ("SF",)}, {("SF",), ("NPP",)}]
        return "P1" if both in [*pairs, {("SN", "SF"), ("SN", "NPP")}] else None
    if first == second:  # (7)
        return "P2"
    if both == {("SN", "SF"), ("SN", "NPP")}:  # (10) and (11)
        return "P3"
    if second == ("PF", "SN") and first in (("SN", "SF"), ("SN", "NPP")):  # (9)
        return "P4"
    if first == ("SN",) and second in (("SN", "SF"), ("SN", "NPP")):
        return "noun-particle"
    return None


def brute_force(lexicons):
    entries = {
        NAMES.get(name, name): [(NAMES.get(name, name), form) for form in forms]
        for name, forms in lexicons.items()
    }
    alone = [(name,) for name in ("PF", "SN", "SF", "NPP", "adverb")]
    by_string = {}
    for shape in alone + WORD_SHAPES:
        for reading in product(*(entries[name] for name in shape)):
            by_string.setdefault("".join(form for _, form in reading), []).append(reading)
    found = Counter()
    for readings in by_string.values():
        for pair in combinations(sorted(readings, key=lambda r: -len(r[0][1])), 2):
            if name := class_by_definition(*pair):
                found[name, frozenset(pair)] += 1
    return found


@settings(max_examples=60)
@given(lexicons)
def test_each_instance_of_the_definitions_is_enumerated_once(stemmer, lexicons):
    entries = [Entry(name, form, TAGS[name]) for name in TAGS for form in sorted(lexicons[name])]
    assert enumerated(entries, runtime_of(stemmer).dictionary.model) == brute_force(lexicons)


def test_full_lexicons_reach_every_class(stemmer):
    forms = ["".join(letters) for n in (1, 2) for letters in product("도마", repeat=n)]
    entries = [Entry(name, form, tag) for name, tag in TAGS.items() for form in forms]
    found = enumerated(entries, runtime_of(stemmer).dictionary.model)
    assert found == brute_force(dict.fromkeys(TAGS, forms))
    assert len({name for name, _ in found}) == 6


def test_particles_must_agree_and_stems_conjugate(stemmer):
    nouns = [Entry("SN", form, "NNG") for form in ("시", "시가", "시이", "산", "산가", "산이")]
    others = [Entry("NPP", "이", "JKS"), Entry("SV", "살", "VV"), Entry("endings", "은", "ETM")]
    assert set(enumerated(nouns + others, runtime_of(stemmer).dictionary.model)) == {
        ("noun-particle", frozenset({(("SN", "시가"),), (("SN", "시"), ("NPP", "가"))})),
        ("noun-particle", frozenset({(("SN", "산이"),), (("SN", "산"), ("NPP", "이"))})),
        ("noun-verb", frozenset({(("SN", "산"),), (("stem", "사"), ("ending", "ㄴ"))})),
    }
