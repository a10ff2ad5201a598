"""Family names and given names, from mecab's personal names."""

from collections import Counter
from collections.abc import Container, Iterator

from kstem._dictionary.resources.lexicon import Entry
from kstem._text.hangul import is_final, to_units
from tools.sources import Sources

_LEAST_BEARERS = 9  # a given name is one that follows so many family names


def _full_names(sources: Sources) -> Iterator[str]:
    for form, tag in sources.mecab:
        if len(form) == 3 and "인명" in sources.meanings((form, tag)):
            yield form


def surnames(sources: Sources) -> set[str]:
    """The syllables that start most of the names, less those that start foreign ones."""
    commonest = Counter(name[0] for name in _full_names(sources)).most_common(45)
    return {syllable for syllable, _ in commonest} - set("마스아카라리")


def given_names(sources: Sources) -> Counter[str]:
    """Each with the number of its bearers."""
    family_names = surnames(sources)
    names = {*_full_names(sources), *(form for form, _ in sources.attested("NNP"))}
    bearers = Counter(n[1:] for n in sorted(names) if len(n) == 3 and n[0] in family_names)
    in_mecab = Counter(name[1:] for name in _full_names(sources) if name[0] in family_names)
    return Counter({n: k for n, k in bearers.items() if k >= _LEAST_BEARERS and in_mecab[n] > 1})


def import_given_names(sources: Sources, listed: Container[str]) -> Iterator[tuple[Entry, int]]:
    """Only those that take 이, as 지민이가 does: a guess serves for the others."""
    for name in given_names(sources):
        if is_final(to_units(name)[-1]) and name not in listed:
            entry = Entry("PN", name, "NNP", features=("link=given",), origin="mecab")
            yield entry, sources.count((name, "NNP"))
