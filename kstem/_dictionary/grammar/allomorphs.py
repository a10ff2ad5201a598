"""The allomorphs of endings, particles and the copula, from their representative forms.

The representative is the form used after a consonant, with its 으 and with 어 (as in Klex).
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from kstem._dictionary.grammar.joints import ANY_SOUND, CONSONANT, JOINTS, RIEUL, SHORT, VOWEL
from kstem._dictionary.resources.rules import Rules
from kstem._text.hangul import from_units, is_final, split_syllable, to_units


class Allomorph(NamedTuple):
    units: str
    needs: int
    form: str  # as the Sejong corpora write it


def _written(*allomorphs: tuple[str, str]) -> list[Allomorph]:
    return [Allomorph(units, JOINTS[joint], from_units(units)) for units, joint in allomorphs]


def conjugation_form(ending: str) -> int:
    """Which of the seven forms of a stem an ending follows."""
    units = to_units(ending)
    if units.startswith("어"):
        return 5
    if ending.startswith("습"):
        return 7
    if ending.startswith("는") and units[2:3] in ("다", "대"):
        return 6
    if ending.startswith("으") and len(ending) > 1:
        return 4 if split_syllable(ending[1])[0] in "ㄴㅅㅂ" or units[1] == "오" else 3
    if units.startswith(("은", "을", "읍")):
        return 4
    if ending.startswith("음"):
        return 3
    return 2 if split_syllable(ending[0])[0] in "ㄴㅅ" or ending[0] == "오" else 1


def ending_allomorphs(ending: str, /) -> list[Allomorph]:
    units = to_units(ending)
    rest = units[1:]
    form = conjugation_form(ending)
    if form == 5:
        full = _written((units, "5어"), ("아" + rest, "5아"), ("여" + rest, "5여"))
        return [*full, Allomorph(rest, JOINTS["5"], ending)]
    if form == 7:
        return _written((units, "7스"), (rest, "7"))
    if form == 6:
        return _written((units, "6는"), (rest, "6"))
    if ending.startswith("음"):
        return [
            *_written((units, "3으"), (rest, "ㅁ")),
            Allomorph("ᆱ" + rest[1:], JOINTS["ㄻ"], from_units(rest)),
        ]
    if form in (3, 4):
        return _written((units, f"{form}으"), (rest, str(form)))
    if ending == "에요":  # 예요 holds the copula's 이, which then has no letters of its own
        return _written((units, "1"), ("예요", "1"))
    return _written((units, str(form)))


def particle_allomorphs(particle: str, /, rules: Rules) -> list[Allomorph]:
    units = to_units(particle)
    closed = CONSONANT | RIEUL
    if particle.startswith("으"):
        return [
            Allomorph(units, CONSONANT, particle),
            Allomorph(units[1:], VOWEL | RIEUL, particle[1:]),
        ]
    paired, _, alone = rules["particle"].get(particle[0], "").partition(" ")
    if particle.startswith("이") and particle[1:].startswith(tuple(rules["drops-i"])):
        after_vowel = particle[1:]
    elif paired and (len(particle) == 1 or not alone):
        after_vowel = paired + particle[1:]
    else:
        return [Allomorph(units, SHORT if particle < "가" else ANY_SOUND, particle)]
    pair = [
        Allomorph(units, closed, particle),
        Allomorph(to_units(after_vowel), VOWEL, after_vowel),
    ]
    if short := rules["short-particle"].get(particle):
        pair.append(Allomorph(to_units(short), SHORT, short))
    return pair


def representatives(form: str, tag: str, rules: Rules) -> list[str]:
    """The representative forms of which `form` could be an allomorph, likeliest first."""
    units = to_units(form)
    allomorphs: Callable[[str], list[Allomorph]]
    if tag.startswith("E"):
        starts = ("느", "스", "으") if is_final(units[0]) else ("", "으")
        candidates = [from_units(start + units) for start in starts]
        if units[0] in "아여":
            candidates.insert(0, from_units("어" + units[1:]))
        if form == "예요":
            candidates.insert(0, "에요")
        allomorphs = ending_allomorphs
    elif tag.startswith("J"):
        pairs = (*rules["short-particle"].items(), *rules["particle"].items())
        swapped = {after_vowel[0]: representative for representative, after_vowel in pairs}
        candidates = ["이" + form, swapped.get(form[0], form[0]) + form[1:], form]
        if to_units(form[0])[0] == "로":
            candidates.insert(0, "으" + form)
        allomorphs = partial(particle_allomorphs, rules=rules)
    else:
        return [form]
    spelled = (c for c in candidates if any(a.form == form for a in allomorphs(c)))
    return list(dict.fromkeys(spelled))


def copula_shapes(rules: Rules) -> list[tuple[str, int, int]]:
    """The units of each, with the joints that it needs and those that it offers."""
    shapes = []
    for shape, joints in rules["copula"].items():
        needs, offers = (sum({JOINTS[name] for name in side.split()}) for side in joints.split(">"))
        shapes.append((to_units(shape.strip("-")), needs, offers))
    return shapes
