"""Nouns that are no nouns: Kiwi takes a whole word for one when it does not know the stem."""

from collections import Counter

from kstem._dictionary.resources.lexicon import Part
from tools.corpora import NOUN_TAGS
from tools.sources import Sources
from tools.synthetic import fitting_particles

_SURE_ENDING = 0.97  # the share of the words ending in two syllables that are predicates
_LEAST_ENDINGS = 30
_LEAST_PRONOUNS = 20


def find_slips(sources: Sources, nouns: Counter[str]) -> dict[str, tuple[Part, ...]]:
    """Each with its noun and particle, or its pronoun, or nothing if it is a predicate's form.

    A true noun is in mecab, or has been seen with a particle or by a person.
    """
    as_ending = Counter(word[-2:] for word in sources.inflected if len(word) > 2)
    as_noun = Counter(form[-2:] for form, tag in sources.mecab if tag in NOUN_TAGS)
    slips: dict[str, tuple[Part, ...]] = {}
    for form, tag in sources.attested(*NOUN_TAGS):
        is_vouched = any((form, t) in sources.mecab or sources.human[form, t] for t in NOUN_TAGS)
        if len(form) < 3 or is_vouched or sources.declined[form]:
            continue
        endings = as_ending[form[-2:]]
        if endings >= max(_LEAST_ENDINGS, _SURE_ENDING * (endings + as_noun[form[-2:]])):
            slips[form] = ()
        for cut in range(max(2, len(form) - 2), len(form)):
            noun, rest = form[:cut], form[cut:]
            particle = next((p for p, _ in fitting_particles(noun) if p[0] == rest), None)
            # A short name may well end like a particle: 김정-은.
            least = sources.count((form, tag)) * (1 if cut > 2 else 50)
            if particle and nouns[noun] >= least:
                slips[form] = ((noun, tag), particle)
    for pronoun in sources.attested("NP"):
        as_noun_too = pronoun[0], "NNG"  # the treebanks take 이곳 for either
        if sources.kiwi[pronoun] >= _LEAST_PRONOUNS and as_noun_too not in sources.mecab:
            slips[pronoun[0]] = (pronoun,)
    return slips
