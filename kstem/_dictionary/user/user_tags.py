"""The tags that user dictionaries use, and which of kstem's five each one becomes."""

from functools import lru_cache

from kstem._text.normalise import normalise

NOUN_TAGS = ("NNG", "NNP")
PREDICATE_TAGS = ("VV", "VA")
UNSUPPORTED = "-"  # particles, endings, affixes and symbols belong to the grammar

_SPELLINGS = {
    "NNG": "nng nn n nnb nnbc nr xr sl sh sn un unknown na nf noun 명사 일반명사 보통명사 복합명사",
    "NNP": "nnp propn name propernoun 고유명사 인명 지명 w_url w_email w_hashtag w_mention "
    "w_serial user0 user1 user2 user3 user4",
    "VV": "vv vx verb 동사",
    "VA": "va adj adjective 형용사",
    "MAG": "mag maj mm ic adv adverb 부사 관형사 감탄사",
    UNSUPPORTED: "np jks jkc jkg jko jkb jkv jkq jx jc ep ef ec etn etm xpn xsn xsv xsa xsm vcp "
    "vcn sf sp ss sso ssc se so sw sb sc sy z_coda z_siot w_emoji 대명사 조사 어미 접두사 접미사",
}
_TAGS = {name: tag for tag, names in _SPELLINGS.items() for name in names.split()}
_MARKED_CONJUGATIONS = {"": "", "r": "regular", "i": "irregular"}
CONJUGATIONS = {
    "regular": "regular",
    "irregular": "irregular",
    "규칙": "regular",
    "불규칙": "irregular",
}


def tag_lines() -> str:
    """Each name of a tag, a tab, and which of kstem's it is: for the runtimes without Python."""
    marked = {
        f"{name}-{mark}": tag
        for name, tag in _TAGS.items()
        for mark in filter(None, _MARKED_CONJUGATIONS)
        if tag in PREDICATE_TAGS
    }
    return "".join(f"{name}\t{tag}\n" for name, tag in sorted((_TAGS | marked).items()))


@lru_cache(maxsize=256)
def read_tag(cell: str) -> tuple[str, str] | None:
    """The tag and conjugation that a cell names, as in Kiwi's VV-I, or None if it is no tag."""
    name, _, mark = normalise(cell).replace(" ", "").partition("-")
    if name in _TAGS and mark in _MARKED_CONJUGATIONS:
        return _TAGS[name], _MARKED_CONJUGATIONS[mark]
    # mecab-ko joins the tags of a word's morphemes.
    joined = [name.strip() for name in normalise(cell).split("+")]
    if len(joined) > 1 and all(name in _TAGS for name in joined):
        return noun_tag_of(joined) or UNSUPPORTED, ""
    return None


def noun_tag_of(names: list[str]) -> str | None:
    """The tag of a word made of morphemes with these tags, or None if it is not a noun."""
    tags = {_TAGS.get(name.lower()) for name in names if name.lower() not in ("xpn", "xsn")}
    return max(map(str, tags)) if tags and tags <= set(NOUN_TAGS) else None
