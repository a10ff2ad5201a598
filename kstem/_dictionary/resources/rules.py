"""rules.tsv: what the engine knows beside its lexicons and costs."""

import re

from kstem._dictionary.grammar.joints import JOINTS
from kstem._dictionary.resources.switches import SWITCHES
from kstem._dictionary.resources.table import Source, rows
from kstem._errors import InputError

FILE = "lexicons/rules.tsv"
# In the order of the compiled file's `parameters`.
MARGINS = (
    "listed",
    "guessed",
    "shorter",
    "syllable",
    "predicate",
    "other",
    "part",
    "listed-query",
    "guessed-query",
)
NUMBERS = ("beam", "allowance", *(f"{name}-margin" for name in MARGINS), "longest-rivalled")
DATE_PARTS = ("year", "month", "day")
COUNTER_LEVELS = ("", "spelled", "money")
MARKS = ("thousands", "point")

_WORD = "[가-힣]{1,30}"
_PUNCTUATION = r"[!-/:-@\[-`{-~]"
_ANY_MARK = r"_|[^\w\s\U00010000-\U0010ffff]"
_STEM_END = f"[ㄱ-ㅎ]|{_WORD}"
_JOINT = f"({'|'.join(JOINTS)})"
# For each rule, what its keys and its values look like.
_SHAPES = {
    "number": ("|".join(NUMBERS), "[0-9]{1,4}"),
    "switch": ("|".join(SWITCHES), "([1-9][0-9]{0,3})?"),
    "mark": ("|".join(MARKS), _PUNCTUATION),
    "latin-suffix": (_PUNCTUATION + "{1,4}", "(alone)?"),
    "demonstrative": (_WORD, ""),
    "negating": ("[가-힣]", ""),
    "joins-noun": (_WORD, "(fuses)?"),
    "leaning": ("[가-힣]", ""),
    "honorific": ("[가-힣]", ""),
    "link": (_ANY_MARK, ""),
    "dot": (f"{_ANY_MARK}|ㆍ", ""),
    "date": ("|".join(DATE_PARTS), _WORD),
    "numeral": ("[가-힣]", "[1-9]|10{1,4}|10{8}"),
    "counter": (_WORD, "|".join(COUNTER_LEVELS)),
    "particle": ("[가-힣]", "[가-힣]( alone)?"),
    "short-particle": (_WORD, "[ㄴㄹㅁㅂ]"),
    "drops-i": (_WORD, ""),
    "copula": ("[가-힣]|-", f"({_JOINT} )+>( {_JOINT})+"),
    "stem-end": (_STEM_END, "regular|irregular|adjective"),
    "irregular-class": (_STEM_END, r"\S+"),
    "regular-class": (_STEM_END, r"\S+"),
    "reading": ("[1-9A-Z]", _WORD),
    "tail": (_WORD, ""),
    "domain": ("[a-z]{1,30}", ""),
}
_REQUIRED = {"number": NUMBERS, "mark": MARKS, "date": DATE_PARTS, "copula": ("이",)}

Rules = dict[str, dict[str, str]]


def read_rules(source: Source, is_sound: bool = False) -> Rules:
    """Values by rule and key. The cells of a sound file are not checked again."""
    rules: Rules = {rule: {} for rule in _SHAPES}
    for line, (rule, key, value) in rows(source, ("rule", "key", "value"), required=2):
        if rule not in _SHAPES:
            raise InputError(source.name, line, f"no rule {rule!r}; use {' '.join(_SHAPES)}")
        for what, cell, shape in zip(("key", "value"), (key, value), _SHAPES[rule], strict=True):
            if not is_sound and not re.fullmatch(shape, cell):
                cause = f"{cell!r} is no {what} for the rule {rule}, which takes {shape or 'none'}"
                raise InputError(source.name, line, cause)
        rules[rule][key] = value
    for rule, keys in _REQUIRED.items():
        if missing := next((key for key in keys if key not in rules[rule]), None):
            raise InputError(source.name, None, f"the row `{rule} {missing}` is missing")
    return rules


def switch(rules: Rules, name: str) -> int:
    """0 if it is off; otherwise its number, which is 1 unless the row gives one."""
    return int(rules["switch"][name] or 1) if name in rules["switch"] else 0


def margins(rules: Rules) -> dict[str, int]:
    return {name: int(rules["number"][f"{name}-margin"]) for name in MARGINS}


def widest_margin(rules: Rules) -> int:
    return max(margins(rules).values())
