"""A tagged word's right nominal basic form, beside the stemmer's."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, takewhile
from typing import NamedTuple

from kstem._io.conllu import KAIST_TO_SEJONG, Eojeol
from kstem._stemmer import Stemmer
from kstem._text.hangul import is_hangul
from kstem._text.normalise import normalise

_PUNCTUATION = ".,!?'\"‘’“”()~…"
_SYMBOL_TAGS = frozenset(("SF", "SP", "SS", "SSO", "SSC", "SC", "SE", "SO", "SW", "SY"))
_NOUN_TAGS = frozenset(("NNG", "NNP"))
_NOMINAL_TAGS = _NOUN_TAGS | {"XPN", "XSN", "NNB", "NR", "XR"}
_PREDICATE_AND_ADVERB_TAGS = frozenset(("VV", "VA", "VX", "VCN", "MAG", "MAJ"))
_SEJONG_TAGS = {*KAIST_TO_SEJONG.values(), *_NOMINAL_TAGS, "VCN", "SH", "SN"}

SKIP_REASONS = {
    "not_hangul": "punctuation, or not all Hangul",
    "other_word_class": "begins with no noun, predicate or adverb",
    "no_morphemes": "LEMMA and XPOS lack morphemes and a tag for each, as 학교+에서 and NNG+JKB",
    "unknown_tag": "XPOS is not a Sejong or KAIST tag",
    "misspelt_noun": "the noun in LEMMA is not how the word begins",
}
# The other words are left out by the measure itself.
FAULTS_OF_THE_FILE = ("no_morphemes", "unknown_tag", "misspelt_noun")


class Verdict(NamedTuple):
    word: str
    accepted: tuple[str, ...]  # shortest first; empty if the word has no noun
    given: str | None

    @property
    def is_right(self) -> bool:
        return self.given in self.accepted if self.accepted else self.given is None


def _accepted(word: str, morphemes: Sequence[tuple[str, str]]) -> tuple[str, ...] | None:
    """Treebanks differ on suffixes, so a noun is right with or without each; never with 들."""
    tags = [tag for _, tag in morphemes]
    if tags[0] in _PREDICATE_AND_ADVERB_TAGS and _NOMINAL_TAGS.isdisjoint(tags):
        return ()
    nominal = list(takewhile(lambda morpheme: morpheme[1] in _NOMINAL_TAGS, morphemes))
    nominal[1:] = takewhile(lambda morpheme: morpheme[0] != "들", nominal[1:])
    last_noun = max((n for n, (_, tag) in enumerate(nominal) if tag in _NOUN_TAGS), default=None)
    if last_noun is None:
        return None
    forms = list(accumulate(form for form, _ in nominal))[last_noun:]
    return tuple(filter(word.startswith, forms)) or None


def verdict_on(word: Eojeol, stemmer: Stemmer) -> Verdict | str:
    """The verdict on a word, or the key in SKIP_REASONS that says why it has none."""
    form = normalise(word.form.strip(_PUNCTUATION))
    morphemes = [morpheme for morpheme in word.morphemes if morpheme[1] not in _SYMBOL_TAGS]
    if not (form and is_hangul(form)) or (word.morphemes and not morphemes):
        return "not_hangul"
    if not morphemes:
        return "no_morphemes"
    if morphemes[0][1] not in _SEJONG_TAGS:
        return "unknown_tag"
    accepted = _accepted(form, morphemes)
    if accepted is None:
        is_noun = morphemes[0][1] in _NOUN_TAGS
        return "misspelt_noun" if is_noun else "other_word_class"
    return Verdict(form, accepted, next(iter(stemmer.nouns(form)), None))


def judge(words: Iterable[Eojeol], stemmer: Stemmer) -> Iterable[tuple[Eojeol, Verdict]]:
    """A verdict on each word that is all Hangul and starts with a noun, predicate or adverb."""
    for word in words:
        if isinstance(verdict := verdict_on(word, stemmer), Verdict):
            yield word, verdict
