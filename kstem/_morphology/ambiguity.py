"""Naming the ambiguity between two readings of one string, by where they first part."""

from collections.abc import Sequence

from kstem._dictionary.grammar.pieces import Morph

MEANINGS = {
    "P1": "one piece is in two lexicons",
    "P2": "the boundary between two pieces may move",
    "P3": "the boundary may move, and the second piece changes its lexicon",
    "P4": "a prefix and a noun, or a noun and a suffix or particle",
    "noun-particle": "a noun, or a shorter one with a particle or suffix",
    "noun-verb": "a noun, or a verb or another kind of word",
}
_Stretch = tuple[int, str]  # where it ends, in units, and its lexicon


def _lexicon(tag: str) -> str:
    if tag in ("NNG", "NNP", "NNB", "NR"):
        return "SN"
    if tag in ("XPN", "XSN"):
        return "PF" if tag == "XPN" else "SF"
    return "NPP" if tag[0] in "JE" or tag in ("VCP", "XSV", "XSA", "VX") else "other"


def _stretches(morphs: Sequence[Morph]) -> list[_Stretch]:
    """All the particles and endings in a row count as one NPP."""
    stretches: list[_Stretch] = []
    end = 0
    for morph in morphs:
        end += morph.length
        lexicon = _lexicon(morph.tag)
        if lexicon == "NPP" and stretches and stretches[-1][1] == "NPP":
            stretches.pop()
        stretches.append((end, lexicon))
    return stretches


def classify(one: Sequence[Morph], other: Sequence[Morph]) -> str:
    """One of MEANINGS. The order of the two readings does not matter."""
    short, long = _stretches(one), _stretches(other)
    same = next((n for n, (a, b) in enumerate(zip(short, long, strict=False)) if a != b), None)
    if same is None:
        return "noun-verb" if any(lexicon == "other" for _, lexicon in short) else "P1"
    short, long = sorted((short[same:], long[same:]))
    (short_end, short_lexicon), (long_end, long_lexicon) = short[0], long[0]
    after_short = short[1][1] if len(short) > 1 else ""
    after_long = long[1][1] if len(long) > 1 else ""
    if "other" in (short_lexicon, long_lexicon, after_short):
        return "noun-verb"
    if short_end == long_end:
        return "P1"
    if short_lexicon == "PF" and long_lexicon != "PF":
        return "P4"
    absorbed = len(short) > 1 and short[1][0] == long_end
    if short_lexicon == long_lexicon == "SN" and absorbed:
        return "noun-particle" if after_short in ("SF", "NPP") else "P2"
    return "P2" if after_short == after_long or not after_long else "P3"
