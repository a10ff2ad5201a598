"""The engine's behaviours that a compiled file asks for by name, in the `switch` rows of rules.tsv.

A file that does not name one keeps the tokens that it gave before that behaviour existed. So a
switch is added, and never changed or removed. The twins of this list are in libkstem/src/switches.h
and Switch.java.
"""

SWITCHES: tuple[str, ...] = (
    # The section `local grammars` holds the rules for notation.
    "local-grammars",
)
