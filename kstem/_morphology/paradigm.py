"""The paradigm of a verb or adjective, arranged by Hirano and Matsumoto's seven forms."""

from collections.abc import Iterator
from typing import NamedTuple

from kstem._dictionary.grammar.allomorphs import conjugation_form
from kstem._dictionary.grammar.model import Model
from kstem._dictionary.grammar.user_pieces import UserWord
from kstem._dictionary.resources.lexicon import LONGEST_FORM, Entry
from kstem._engine.runtime import Runtime
from kstem._errors import KstemError
from kstem._morphology.generate import write
from kstem._morphology.sequence import read_sequence
from kstem._morphology.vocabulary import Vocabulary, is_standard, open_entry, vocabulary_of
from kstem._text.hangul import is_hangul, to_units
from kstem._text.normalise import normalise

_COMMON_ENDINGS = (
    ("다/EF", "dictionary form"),
    ("고/EC", "and"),
    ("지만/EC", "but"),
    ("게/EC", "so that"),
    ("기/ETN", "gerund"),
    ("던/ETM", "recalled modifier"),
    ("겠/EP+다/EF", "future"),
    ("자/EF", "let's"),
    ("는/ETM", "present modifier"),
    ("는데/EC", "background"),
    ("네/EF", "exclamation"),
    ("으면/EC", "if"),
    ("으며/EC", "while"),
    ("으려고/EC", "in order to"),
    ("음/ETN", "nominal"),
    ("은/ETM", "modifier"),
    ("을/ETM", "future modifier"),
    ("은데/EC", "background"),
    ("으니까/EC", "because"),
    ("으시/EP+어요/EF", "honorific"),
    ("읍시다/EF", "formal let's"),
    ("어/EF", "intimate"),
    ("어요/EF", "polite"),
    ("어서/EC", "so"),
    ("어라/EF", "command or exclamation"),
    ("었/EP+다/EF", "past"),
    ("었/EP+어요/EF", "polite past"),
    ("에요/EF", "polite"),
    ("는다/EF", "present"),
    ("는다면/EC", "supposing"),
    ("습니다/EF", "formal"),
    ("습니까/EF", "formal question"),
)
_ADJECTIVE_ENDS = ("스럽", "롭", "답", "있", "없", "같")
_HOSTS = ("학생", "학교")  # the copula is shown after a consonant and after a vowel


class ParadigmRow(NamedTuple):
    form: int  # 1 to 7
    ending: str
    name: str
    words: list[str]


class Paradigm(NamedTuple):
    stem: str  # as generate takes it: 돕/VV
    conjugation: str
    listed: bool  # if not, its tag and class were told from its spelling
    rows: list[ParadigmRow]


def _likely_tag(stem: str, vocabulary: Vocabulary) -> str:
    roots = vocabulary.entries(stem[:-1], "NNG") if stem.endswith("하") else []
    is_state = any(root.value("link") == "state" for root in roots)
    return "VA" if is_state or stem.endswith(_ADJECTIVE_ENDS) else "VV"


def _could_be_stem(stem: str) -> bool:
    """Not 먹었 or 먹는 or 합니, which are left when 다 is taken from an inflected word."""
    if not is_hangul(stem) or len(stem) > LONGEST_FORM:
        return False
    units = to_units(stem)
    if units.endswith("ᆻ"):
        return stem.endswith("있")
    return not units.endswith(("ᆫ", "ᆸ니"))


def _known_entries(
    stem: str, tags: tuple[str, ...], vocabulary: Vocabulary, user_words: tuple[UserWord, ...]
) -> Iterator[Entry]:
    for tag in tags:
        added = vocabulary.user_entry(stem, tag, user_words)
        yield from [added] if added else vocabulary.entries(stem, tag)


def _endings(model: Model, every: bool) -> list[tuple[str, str]]:
    if not every:
        return list(_COMMON_ENDINGS)
    listed = (
        f"{entry.form}/{entry.tag}" + "+다/EF" * (entry.tag == "EP")
        for entry in model.resources.entries
        if entry.lexicon == "endings" and not entry.parts and is_standard(entry)
    )
    names = dict(_COMMON_ENDINGS)
    return [(ending, names.get(ending, "")) for ending in dict.fromkeys([*names, *listed])]


def _rows(stem: str, entry: Entry, model: Model, every: bool) -> Iterator[ParadigmRow]:
    for ending, name in _endings(model, every):
        items = read_sequence(f"{stem}+{ending}")
        if words := write(items, model, {(entry.form, entry.tag): entry}):
            yield ParadigmRow(conjugation_form(ending.partition("/")[0]), ending, name, words)


def paradigms(
    word: str, runtime: Runtime, *, tag: str | None = None, every_ending: bool = False
) -> Iterator[Paradigm]:
    """One for each verb or adjective that is spelled `word`: 굽다 gives 구워 and 굽어."""
    model, user_words = runtime.dictionary.model, runtime.settings.user_words
    vocabulary = vocabulary_of(model)
    text = normalise(word).strip()
    stem = text.removesuffix("다")
    tags = (tag,) if tag else ("VCP", "VCN", "VV", "VA")
    known = sorted(_known_entries(stem, tags, vocabulary, user_words), key=lambda e: e.cost)
    if not known and not (stem != text and _could_be_stem(stem)):
        raise KstemError(f"expected a dictionary form, as 돕다, not {word[:40]!r}")
    if tag and not known and not any(vocabulary.pieces_for(stem, tag)):
        raise KstemError(f"{stem}다 is listed, but not as {tag}")
    entries = known or [open_entry(stem, tag or _likely_tag(stem, vocabulary), vocabulary.rules)]
    for entry in entries:
        name = entry.value("class") or model.conjugation.default_class(stem)
        for host in [f"{noun}/NNG+" for noun in _HOSTS] if entry.tag == "VCP" else [""]:
            start = f"{host}{stem}/{entry.tag}"
            rows = sorted(_rows(start, entry, model, every_ending), key=lambda row: row.form)
            yield Paradigm(start, "copula" if host else name, bool(known), rows)
