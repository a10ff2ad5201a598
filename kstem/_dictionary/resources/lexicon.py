"""Lexicon files: one entry a row."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from kstem._dictionary.resources.table import Source, cells_of, content_lines, parse_cost
from kstem._errors import InputError

PARTICLE_TAGS = ("JKS", "JKC", "JKG", "JKO", "JKB", "JKV", "JKQ", "JX", "JC")
ENDING_TAGS = ("EP", "EF", "EC", "ETN", "ETM")
PREDICATE_TAGS = ("VV", "VA", "VX", "VCP", "VCN", "XSV", "XSA")
# Each lexicon with the Sejong tags that it may hold. Ties between readings go to the earlier one.
LEXICONS: dict[str, tuple[str, ...]] = {
    "Np": ("NNG",),
    "SN": ("NNG",),
    "PN": ("NNP",),
    "PF": ("XPN",),
    "SF": ("XSN",),
    "NPP": PARTICLE_TAGS,
    "SV": ("VV",),
    "SA": ("VA", "VCN"),
    "endings": ENDING_TAGS,
    "adverbs": ("MAG", "MAJ"),
    "closed": ("NNB", "NP", "NR", "MM", "IC", "VX", "VCP", "XSV", "XSA"),
}
TAGS = frozenset(tag for tags in LEXICONS.values() for tag in tags) | {"XR"}
COLUMNS = ("form", "tag", "cost", "features", "origin")
DEFAULT_COST = 500  # that of a common word, so that a word added without a cost is found
LONGEST_FORM = 30

_FORM = re.compile(f"[ㄱ-ㅎ가-힣][가-힣]{{0,{LONGEST_FORM - 1}}}").fullmatch
_FEATURE = re.compile(
    r"(class|link)=\S+|term=[가-힣]{1,30}|(parts|heads)=[가-힣+]+|since=2|[A-Za-z][\w-]*"
).fullmatch
_CUTS = re.compile(r"\b(?:parts|heads)=(\S*)").findall

Part = tuple[str, str]  # base form, tag


class Entry(NamedTuple):
    lexicon: str
    form: str
    tag: str
    cost: int = DEFAULT_COST
    features: tuple[str, ...] = ()
    parts: tuple[Part, ...] = ()  # empty for a single morpheme
    origin: str = ""
    line: int = 0

    def value(self, name: str) -> str:
        """The value of a `name=value` feature, or an empty string."""
        prefix = name + "="
        for feature in self.features:  # a generator would cost the compiler a second
            if feature.startswith(prefix):
                return feature[len(prefix) :]
        return ""


def parse_parts(text: str, default_tag: str = "") -> tuple[Part, ...]:
    """Read `form/TAG+form/TAG`. Raises ValueError with the cause."""
    parts = []
    for item in text.split("+"):
        form, _, tag = item.strip().partition("/")
        tag = tag.upper() or default_tag
        if not _FORM(form) or not tag or (form < "가" and tag[0] not in "EJ"):
            raise ValueError(f"expected a Hangul form/TAG, as in 학교/NNG, but found {item!r}")
        if tag not in TAGS:
            raise ValueError(f"unknown tag {tag!r} in {item!r}; use {' '.join(sorted(TAGS))}")
        parts.append((form, tag))
    return tuple(parts)


def format_parts(parts: tuple[Part, ...], default_tag: str = "") -> str:
    return "+".join(form if tag == default_tag else f"{form}/{tag}" for form, tag in parts)


@lru_cache(maxsize=1024)
def _parse_features(cell: str) -> tuple[str, ...]:
    features = tuple(cell.split())
    for feature in features:
        if not _FEATURE(feature):
            raise ValueError(f"cannot read the feature {feature!r}")
    return features


def _parse_entry(lexicon: str, line: int, cells: list[str]) -> Entry:
    form, tag, cost, features, origin = cells
    tags = LEXICONS[lexicon]
    if not _FORM(form) or (form < "가" and lexicon != "NPP"):
        raise ValueError(f"the form {form!r} is not 1 to {LONGEST_FORM} Hangul syllables")
    if (tag := tag or tags[0]) not in tags:
        raise ValueError(f"the tag {tag!r} does not belong in {lexicon}; use {' '.join(tags)}")
    parts: tuple[Part, ...] = ()
    if "as=" in features:
        before, _, rest = features.partition("as=")
        analysis, _, after = rest.partition(" ")
        features, parts = before + after, parse_parts(analysis, tag)
        if tag in ("NNG", "NNP") and "".join(part for part, _ in parts) != form:
            raise ValueError(f"the parts {analysis} do not spell {form}")
    for stated in _CUTS(features) if "s=" in features else ():
        if not all(stated.split("+")) or stated.replace("+", "") != form:
            raise ValueError(f"the parts {stated} do not spell {form}")
    cost_value = parse_cost(cost) if cost else DEFAULT_COST
    return Entry(lexicon, form, tag, cost_value, _parse_features(features), parts, origin, line)


def read_row(lexicon: str, name: str, number: int, line: str) -> Entry:
    cells = cells_of(name, number, line, COLUMNS, required=1)
    try:
        return _parse_entry(lexicon, number, cells)
    except ValueError as error:
        raise InputError(name, number, str(error)) from None


def read_lexicon(lexicon: str, source: Source) -> Iterator[Entry]:
    return (read_row(lexicon, *line) for line in content_lines(source.lines()))


def format_entry(entry: Entry) -> str:
    analysis = [f"as={format_parts(entry.parts, entry.tag)}"] if entry.parts else []
    features = " ".join([*entry.features, *analysis])
    return "\t".join((entry.form, entry.tag, str(entry.cost), features, entry.origin)).rstrip()
