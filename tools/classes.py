"""Which connection class each entry is in.

The splitter cannot change an entry's cost, so a noun's class must say how far to trust it:
two syllables of a rare one turn up by chance in many a name.
"""

from collections import Counter
from collections.abc import Mapping

from kstem._dictionary.resources.lexicon import Entry
from tools.corpora import NOUN_TAGS
from tools.import_names import given_names
from tools.merge import EDITED, WRITTEN
from tools.sources import Sources

_COMMON, _FREQUENT = 12, 300  # occurrences
_LEAST_FUSED, _LEAST_SHORT_FUSED = 2, 5  # a syllable before 있는 is often a bound noun
# How many of the commonest entries of a lexicon get a class of their own. Of the nouns, only those
# of one syllable do. The compiled table grows as the square of the number of classes.
_OWN_CLASSES = {
    "NPP": 60, "endings": 70, "closed": 62, "SV": 30, "SA": 8, "SF": 36, "PF": 12, "adverbs": 12,
    "SN": 20,
}  # fmt: skip


def _noun_class(entry: Entry, count: int, is_sino_korean: bool, is_given: bool) -> str:
    """It starts with the importer's class, if there is one: person, place, action or state."""
    link, is_short = entry.value("link"), len(entry.form) == 2
    is_common = count >= _COMMON or entry.origin == WRITTEN
    if entry.lexicon == "Np":
        return "action-common" if link == "action" and is_common else link
    if entry.lexicon == "SN":
        if not is_common or not is_short:
            return "long" * is_common
        return "frequent" if count >= _FREQUENT else "sino-korean" if is_sino_korean else "short"
    kind = link.partition("-")[0]
    if kind == "given" or (is_given and kind == "person"):
        return "given"
    if kind in ("person", "place"):
        return kind + ("-common" if is_common else "-short" * is_short)
    return "common" * is_common


def _fuses(noun: str, sources: Sources) -> bool:
    """Whether a dictionary, or the text, has it as one adjective with 있다 or 없다."""
    if sources.having[noun] >= (_LEAST_FUSED if len(noun) > 1 else _LEAST_SHORT_FUSED):
        return True
    stems = ((noun + predicate, "VA") for predicate in "있없")
    return any(stem in sources.mecab or stem in sources.paradigms for stem in stems)


def classified(counts: Mapping[Entry, int], sources: Sources) -> dict[Entry, int]:
    """The same entries, with `link=`, `own` and `fuses` brought up to date."""
    uses: Counter[tuple[str, str]] = Counter()  # an affix is ranked by the nouns that it builds
    for noun in sources.solid:
        if len(noun) > 1:
            uses.update([(noun[0][0], "XPN"), (noun[-1][0], "XSN")])
    own: set[Entry] = set()
    for lexicon, most in _OWN_CLASSES.items():
        ranked = Counter({
            e: uses[e.form, e.tag] if lexicon in ("PF", "SF") else count
            for e, count in counts.items()
            if e.lexicon == lexicon and (lexicon != "SN" or len(e.form) == 1)
            and "informal" not in e.features
        })  # fmt: skip
        own.update(entry for entry, count in ranked.most_common(most) if count >= _FREQUENT // 3)
    given, result = given_names(sources), {}
    for entry, count in counts.items():
        features = entry.features
        if entry in own and "own" not in features:
            features = (*features, "own")
        elif entry.tag in NOUN_TAGS and len(entry.form) > 1:
            link = _noun_class(entry, count, entry.form in sources.sino_korean, entry.form in given)
            others = (feature for feature in features if not feature.startswith("link="))
            features = (f"link={link}", *others) if link else (*others,)
        if entry.tag == "NNG" and "fuses" not in features and _fuses(entry.form, sources):
            features = (*features, "fuses")
        result[entry if entry.origin in EDITED else entry._replace(features=features)] = count
    return result
