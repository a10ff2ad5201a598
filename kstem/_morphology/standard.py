"""Where standard writing is narrower than what analysis accepts, and which variant is commoner."""

from itertools import pairwise, starmap

from kstem._dictionary.grammar.pieces import Morph, Piece
from kstem._text.hangul import to_units

# These pronouns change before 가: 내가, never 나가.
_ALTERED_PRONOUNS = ("나", "너", "저", "누구")
_COLLOQUIAL = ("니가",)
# Shortened stems, which take no ending that begins with a vowel: 가져, never 갖아.
_DEFECTIVE = ("갖", "딛", "헛딛", "내딛", "머물", "서툴", "서둘")
# Shapes that go with a few final endings alone: 계세요, 마라.
_BOUND_SHAPES = {("시", "세"): ("어요",), ("말", "마"): ("어", "어라", "어요")}
# After a vowel the copula is lost only before these: 학교다, 학교라서; but 학교임, 학교이기.
_DROPS_COPULA = tuple("다라란랄랍래야예요지죠잖고구군며면나니냐네거건든더던겠")
_KEEPS_COPULA_MORE_OFTEN = tuple("다고며면나니거더")
# 피어 and 말아 are commoner than 펴 and 마, whereas 봐, 해 and 가져 beat their full forms.
_COMMONER_IN_FULL = tuple("기끼띠비이피개데메배베세말")
_LAST_PARTICLES = ("JKS", "JKC", "JKO", "JKG", "JKV")
_AFTER_ANY_PARTICLE = ("요", "커녕")
_RARER_HOMOGRAPH = 10
_TENSES = ("었", "었었", "겠")


def _particle_takes(left: Morph, right: Morph) -> bool:
    """Whether another particle, or the copula, may follow a particle: 에서-는, but not 를-은."""
    is_last = left.tag in _LAST_PARTICLES or (left.tag == "JX" and left.base in ("은", "도", "요"))
    return left.base != right.base and (right.base in _AFTER_ANY_PARTICLE or not is_last)


def is_standard(piece: Piece) -> bool:
    """Short particles (학굔) and the short 하 (연구케) suit few words, and are left out."""
    if "with-support" in piece.kind.labels or piece.entry.form in _COLLOQUIAL:
        return False
    particles = [morph for morph in piece.morphs if morph.tag[0] == "J"]
    return all(starmap(_particle_takes, pairwise(particles))) and not any(
        particle.form < "가" <= particle.base for particle in particles
    )


def _copula_fits(copula: Piece, ending: Piece) -> bool:
    if ending.units.startswith(("에요", "예요")):
        return ending.units.startswith("예") == copula.kind.empty
    return not copula.kind.empty or _first_syllable(ending).startswith(_DROPS_COPULA)


def _first_syllable(piece: Piece) -> str:
    return piece.morphs[0].form[:1]


def _stem_fits(stem: Piece, ending: Piece) -> bool:
    base, first = stem.morphs[-1].base, ending.morphs[0]
    joins_by_vowel = to_units(first.base).startswith("어")
    if base in _DEFECTIVE and (joins_by_vowel or ending.units.startswith("으")):
        return False
    allowed = _BOUND_SHAPES.get((stem.entry.value("class"), stem.units[-1]))
    if allowed and joins_by_vowel:
        return first.tag == "EF" and first.base in allowed
    # ㅎ may be lost before ㄴ (그러네), but not before 소 (그렇소).
    return not (first.base == "소" and to_units(base)[-1] == "ᇂ" and stem.units != to_units(base))


def may_follow(before: Piece, after: Piece) -> bool:
    left, right = before.morphs[-1], after.morphs[0]
    if left.tag == "NP" and right.tag in ("JKS", "JKC") and right.base == "이":
        return left.base not in _ALTERED_PRONOUNS
    if left.tag[0] == "J" and (right.tag[0] == "J" or right.tag == "VCP"):
        return _particle_takes(left, right)
    if left.tag == "XR":
        return right.tag in ("XSA", "XSV")
    if left.tag == "VCP":
        return _copula_fits(before, after)
    if right.base == "에요":
        return right.form == "에요"
    if left.tag == "EP" and left.base in _TENSES:
        if left.base == "겠":
            return right.tag != "EP"
        return (right.base, right.tag) != ("는", "ETM") and right.base != "으시"
    return _stem_fits(before, after) if right.tag[0] == "E" and left.tag != "EP" else True


def rarity(before: Piece, after: Piece) -> int:
    """0 for the commonest way to write this joint, and more for the others."""
    left, right = before.morphs[-1], after.morphs[0]
    if right.tag[0] != "E":
        # 내 is commoner than 나의, but 것이 than 게; a contraction is one piece, and pays nothing.
        return int(left.tag == "NP" and right.tag in ("JKG", "JKB"))
    if left.tag == "VCP" and not to_units(right.base).startswith("어"):
        return int(before.kind.empty == _first_syllable(after).startswith(_KEEPS_COPULA_MORE_OFTEN))
    if not to_units(right.base).startswith("어"):
        # 그러네 and 그렇네 are both right; the short one is commoner.
        return int(before.units[-1] == "ᇂ")
    is_contracted = right.length < len(to_units(right.base))
    if left.tag != "VCP" and (left.base in _COMMONER_IN_FULL or left.base.endswith("놓")):
        return int(is_contracted)
    is_bound = (before.entry.value("class"), before.units[-1]) in _BOUND_SHAPES
    return 0 if is_bound else 1 if is_contracted else 2


def own_rarity(piece: Piece) -> int:
    """Among homographs the irregular verb is the commoner (걸어, 걷어); 게 is rarer than 것이."""
    if piece.entry.tag in ("VV", "VA"):
        return 0 if piece.entry.value("class") else _RARER_HOMOGRAPH
    return int("contracted" in piece.entry.features and piece.morphs[0].base.endswith("것"))
