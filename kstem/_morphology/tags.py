"""Tags: Sejong's names, each a category with features."""

import unicodedata
from collections.abc import Mapping
from types import MappingProxyType

# Sejong tag: category, features, and the tag of the Penn Korean Treebank.
_TAGS = {
    "NNG": ("noun", "type=common", "NNC"),
    "NNP": ("noun", "type=proper", "NPR"),
    "NNB": ("noun", "type=bound", "NNX"),
    "NP": ("pronoun", "", "NPN"),
    "NR": ("numeral", "", "NNU"),
    "VV": ("verb", "", "VV"),
    "VA": ("adjective", "", "VJ"),
    "VX": ("auxiliary", "", "VX"),
    "VCP": ("copula", "polarity=positive", "CO"),
    "VCN": ("copula", "polarity=negative", "VJ"),
    "MM": ("determiner", "", "DAN"),
    "MAG": ("adverb", "type=general", "ADV"),
    "MAJ": ("adverb", "type=conjunctive", "ADC"),
    "IC": ("interjection", "", "IJ"),
    "JKS": ("particle", "case=nominative", "PCA"),
    "JKC": ("particle", "case=complement", "PCA"),
    "JKG": ("particle", "case=genitive", "PAN"),
    "JKO": ("particle", "case=accusative", "PCA"),
    "JKB": ("particle", "case=adverbial", "PAD"),
    "JKV": ("particle", "case=vocative", "PCA"),
    "JKQ": ("particle", "case=quotative", "PAD"),
    "JX": ("particle", "type=auxiliary", "PAU"),
    "JC": ("particle", "type=conjunctive", "PCJ"),
    "EP": ("ending", "type=prefinal", "EPF"),
    "EF": ("ending", "type=final", "EFN"),
    "EC": ("ending", "type=connective", "ECS"),
    "ETN": ("ending", "type=nominal", "ENM"),
    "ETM": ("ending", "type=adnominal", "EAN"),
    "XPN": ("prefix", "derives=noun", "XPF"),
    "XSN": ("suffix", "derives=noun", "XSF"),
    "XSV": ("suffix", "derives=verb", "XSV"),
    "XSA": ("suffix", "derives=adjective", "XSJ"),
    "XR": ("root", "", "NNC"),
    "SL": ("foreign", "script=other", "NFW"),
    "SH": ("foreign", "script=hanja", "NFW"),
    "SN": ("number", "", "NNU"),
    "SF": ("symbol", "type=final", "SFN"),
    "SP": ("symbol", "type=pause", "SCM"),
    "SS": ("symbol", "type=enclosing", "SSY"),
    "SE": ("symbol", "type=ellipsis", "SSY"),
    "SO": ("symbol", "type=range", "SSY"),
    "SW": ("symbol", "type=other", "SSY"),
}
_SYMBOLS = {"SF": ".?!。", "SP": ",·ㆍ:;/、", "SS": "'\"`<>", "SE": "…", "SO": "~-∼〜"}


class Tag(str):
    """A Sejong tag. It is that string (`tag == "JKS"`), and knows what the string stands for."""

    __slots__ = ()

    @property
    def category(self) -> str:
        """The part of speech, as `noun` or `particle`."""
        return _TAGS[self][0]

    @property
    def features(self) -> Mapping[str, str]:
        """What sets the tag apart within its category, as `{"case": "nominative"}`."""
        name, _, value = _TAGS[self][1].partition("=")
        return MappingProxyType({name: value} if name else {})

    @property
    def penn(self) -> str:
        """The nearest tag of the Penn Korean Treebank."""
        return _TAGS[self][2]


SEJONG_TAGS = tuple(map(Tag, _TAGS))
# Penn's tags that no Sejong tag maps to, since Sejong's are coarser there.
_FINER_IN_PENN = {"EAU": "EC", "SLQ": "SS", "SRQ": "SS"}


def from_penn(penn: str) -> tuple[str, ...]:
    """The Sejong tags that a tag of the Penn Korean Treebank may stand for; none if unknown."""
    return tuple(tag for tag in SEJONG_TAGS if tag.penn == penn or tag == _FINER_IN_PENN.get(penn))


def symbol_tag(character: str) -> Tag:
    if unicodedata.category(character) in ("Ps", "Pe", "Pi", "Pf"):
        return Tag("SS")
    return Tag(next((tag for tag, symbols in _SYMBOLS.items() if character in symbols), "SW"))
