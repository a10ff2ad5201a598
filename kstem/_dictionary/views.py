"""The views that a form may belong to, as bits. docs/format.md lists them."""

BASIC = 1  # what `stem` and `nouns` are made of
TERMS = 2
WITH_WHOLE = 4  # no term, but a sign that the whole noun goes beside its parts
