"""Joints: how two neighbouring pieces must agree.

A piece *offers* a set of joints and *needs* one of a set; two pieces fit if the sets meet.
Sets are bit masks.
"""

from kstem._text.hangul import is_final

STEM_JOINTS = (
    "1", "2", "3", "3으", "4", "4으", "5", "5아", "5어", "5여", "6", "6는", "7", "7스", "ㅁ", "ㄻ",
)  # fmt: skip
_WORD_JOINTS = (
    "free",  # a word could end here
    "vowel",
    "ㄹ",
    "consonant",  # other than ㄹ
    "short",  # a particle may shrink to a final here: 난, 에선
    "connective",  # an auxiliary may follow
)
JOINTS = {name: 1 << bit for bit, name in enumerate((*STEM_JOINTS, *_WORD_JOINTS))}
FREE, VOWEL, RIEUL, CONSONANT, SHORT, CONNECTIVE = (JOINTS[name] for name in _WORD_JOINTS)
ANY_SOUND = VOWEL | RIEUL | CONSONANT


def last_sound(units: str) -> int:
    if not units or not is_final(units[-1]):
        return VOWEL
    return RIEUL if units[-1] == "ᆯ" else CONSONANT
