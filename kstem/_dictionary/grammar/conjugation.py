"""Conjugation classes: the shapes that a stem takes, by rewriting its last letters."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from kstem._dictionary.grammar.joints import JOINTS, STEM_JOINTS
from kstem._dictionary.resources.rules import Rules
from kstem._dictionary.resources.table import Source, rows
from kstem._errors import InputError
from kstem._text.hangul import (
    FINALS,
    INITIALS,
    VOWELS,
    from_letters,
    is_hangul,
    to_letters,
    to_units,
)

_BRIGHT = "ㅏㅑㅗ"
_LETTERS = set(INITIALS + VOWELS + FINALS)


class _Rule(NamedTuple):
    ends: str
    becomes: str
    joints: tuple[str, ...]

    def fits(self, letters: str) -> bool:
        if self.ends in ("C", "V"):
            return (letters[-1] in VOWELS) == (self.ends == "V")
        return letters.endswith(self.ends)

    def apply(self, letters: str) -> tuple[str, int]:
        kept = letters if self.ends in ("C", "V") else letters.removesuffix(self.ends)
        bright = next((c for c in reversed(kept) if c in VOWELS), "ㅓ") in _BRIGHT
        added = self.becomes.strip("CV-").replace("A", "ㅏ" if bright else "ㅓ")
        harmony = "5아" if bright else "5어"
        offers = sum({JOINTS[harmony if joint == "5A" else joint] for joint in self.joints})
        return from_letters(kept + added), offers

    def undo(self, letters: str) -> Iterator[str]:
        """The letters of the stems that this rule might have turned into `letters`."""
        added, removed = self.becomes.strip("CV-"), self.ends.strip("CV")
        for end in dict.fromkeys(added.replace("A", vowel) for vowel in "ㅏㅓ"):
            if letters.endswith(end):
                yield letters.removesuffix(end) + removed


class Conjugation:
    def __init__(self, source: Source, rules: Rules) -> None:
        self.rules = rules  # for the copula, particles and users' predicates
        self.classes: dict[str, list[_Rule]] = {}
        self._defaults: dict[str, None] = {}
        self._fitting: dict[str, list[str]] = {}  # by a stem's last syllable
        columns = ("class", "ends", "becomes", "joints")
        for line, (name, ends, becomes, joints) in rows(source, columns, required=4):
            if unknown := set(joints.split()) - {*STEM_JOINTS, "5A"}:
                raise InputError(source.name, line, f"unknown joint {min(unknown)!r}")
            if not ends or not set(ends + becomes) <= _LETTERS | set("ACV-"):
                raise InputError(source.name, line, "write ends and becomes in letters, as ㄹㅡ")
            if name.startswith("*"):
                name = name[1:]
                self._defaults[name] = None
            self.classes.setdefault(name, []).append(_Rule(ends, becomes, tuple(joints.split())))

    def fitting_classes(self, stem: str) -> list[str]:
        if (fitting := self._fitting.get(stem[-1])) is None:
            letters = to_letters(stem[-1])
            fitting = [
                name for name, rules in self.classes.items() if any(r.fits(letters) for r in rules)
            ]
            self._fitting[stem[-1]] = fitting
        return list(fitting)

    def default_class(self, stem: str) -> str:
        """The class that the stem's spelling implies."""
        fitting = (name for name in self.fitting_classes(stem) if name in self._defaults)
        # 르 borrows a final for the syllable before it, which must be there and be open.
        open_before = len(stem) > 1 and to_letters(stem[-2])[-1] in VOWELS
        return next((name for name in fitting if name != "르" or open_before), "")

    def shapes(self, stem: str, name: str = "") -> dict[str, int]:
        """Each shape of the stem, in units, with the joints it offers. May raise ValueError."""
        name = name or self.default_class(stem)
        if name not in self.classes:
            raise ValueError(f"no conjugation class {name!r}; use {' '.join(self.classes)}")
        letters = to_letters(stem)
        shapes: dict[str, int] = {}
        fitting = [rule for rule in self.classes[name] if rule.fits(letters)]
        for rule in fitting:
            if not any(r.joints == rule.joints and len(r.ends) > len(rule.ends) for r in fitting):
                shape, offers = rule.apply(letters)
                if any(c < "가" for c in shape):
                    raise ValueError(f"class {name} turns {stem} into {shape}, which is no word")
                units = to_units(shape)
                shapes[units] = shapes.get(units, 0) | offers
        if not shapes:
            raise ValueError(f"the stem {stem} does not fit the conjugation class {name}")
        return shapes

    def stems_of(self, shape: str) -> list[tuple[str, str, int]]:
        """The inverse of `shapes`: each stem, its class (empty if implied) and its joints."""
        letters, units = to_letters(shape), to_units(shape)
        found = {}
        for name, rules in self.classes.items():
            for stem in (from_letters(undone) for rule in rules for undone in rule.undo(letters)):
                with suppress(ValueError):  # the class does not suit this stem
                    if is_hangul(stem) and (offers := self.shapes(stem, name).get(units)):
                        found[stem, "" if name == self.default_class(stem) else name] = offers
        return [(stem, name, offers) for (stem, name), offers in found.items()]
