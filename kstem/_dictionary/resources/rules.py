"""rules.tsv: what the engine knows beside its lexicons and costs."""

from __future__ import annotations

import re

from kstem._dictionary.resources.table import Source, rows
from kstem._errors import InputError

FILE = "lexicons/rules.tsv"
# In the order of the compiled file's `parameters`.
NUMBERS = ("beam", "allowance")
MARKS = ("thousands", "point")

_WORD = "[가-힣]{1,30}"
_PUNCTUATION = r"[!-/:-@\[-`{-~]"
# For each rule, what its keys and its values look like.
_SHAPES = {
    "number": ("|".join(NUMBERS), "[0-9]{1,4}"),
    "mark": ("|".join(MARKS), _PUNCTUATION),
    "latin-suffix": (_PUNCTUATION + "{1,4}", "(alone)?"),
    "demonstrative": (_WORD, ""),
}

Rules = dict[str, dict[str, str]]


def read_rules(source: Source) -> Rules:
    """Values by rule and key."""
    rules: Rules = {rule: {} for rule in _SHAPES}
    for line, (rule, key, value) in rows(source, ("rule", "key", "value"), required=2):
        if rule not in _SHAPES:
            raise InputError(source.name, line, f"no rule {rule!r}; use {' '.join(_SHAPES)}")
        for what, cell, shape in zip(("key", "value"), (key, value), _SHAPES[rule], strict=True):
            if not re.fullmatch(shape, cell):
                cause = f"{cell!r} is no {what} for the rule {rule}, which takes {shape or 'none'}"
                raise InputError(source.name, line, cause)
        rules[rule][key] = value
    for rule, keys in (("number", NUMBERS), ("mark", MARKS)):
        if missing := next((key for key in keys if key not in rules[rule]), None):
            raise InputError(source.name, None, f"the row `{rule} {missing}` is missing")
    return rules
