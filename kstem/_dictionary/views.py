"""The views that a form may belong to, as bits. docs/format.md lists them."""

BASIC = 1  # what `stem` and `nouns` are made of
OLD = 2  # the terms under conventions 1
WITH_WHOLE = 4  # no term, but a sign that the whole noun goes beside its parts
WRITTEN = 8  # the terms, with spellings left as they are
FOLDED = 16  # the terms
ADDED = {OLD: 0, WRITTEN: 32, FOLDED: 64}  # what the index holds beside each of them
TERMS = OLD | WRITTEN | FOLDED
